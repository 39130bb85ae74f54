//! The leaves that are values, and not structs.
//!
//! ```text
//! enum Mode = "r" #Read / "w" #Write      enum Mode { Read, Write }
//! Let = { $mutable?("mut") #Let }         struct Let { mutable: bool }
//! ```

use std::collections::HashMap;

use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::{Expr, ExprKind, Grammar, Origin, Part};
use nez_compiler::ir::Vocabulary;
use nez_compiler::regular::Types;
use nez_compiler::syntax::Modifier;
use nez_runtime::__private::Kind;

use super::contents::{self, Contents};
use super::{Plain, PlainVariant};

pub(super) struct Leaves {
    /// Without their names.
    pub(super) plains: Vec<Plain>,
    /// For the kind of each such leaf, the index of its plain enum, or one past the last for a `bool`.
    pub(super) of_kind: HashMap<usize, usize>,
}

pub(super) fn of(types: &Types, grammar: &Grammar, vocabulary: &Vocabulary, contents: &Contents) -> Leaves {
    let (mut plains, mut of_kind) = (Vec::new(), HashMap::new());
    for (id, rule) in grammar.iter() {
        if rule.modifier != Some(Modifier::Enum) || !contents.rules[id.0].is_typed {
            continue;
        }
        let mut variants = Vec::new();
        for kind in contents::kinds_in_order(types, vocabulary, id) {
            of_kind.insert(kind, plains.len());
            let tag = vocabulary.tags[usize::from(vocabulary.kinds[kind].1)].clone();
            variants.push(PlainVariant { name: String::new(), tag, kind: Kind(kind as u16) });
        }
        if !variants.is_empty() {
            let texts = texts(grammar, &rule.body, &variants);
            plains.push(Plain { name: String::new(), rule: id, variants, texts });
        }
    }
    for (kind, &(rule, _)) in vocabulary.kinds.iter().enumerate() {
        if rule.is_some_and(|rule| matches!(grammar[rule].origin, Origin::Part(_, Part::Presence))) {
            of_kind.insert(kind, plains.len());
        }
    }
    Leaves { plains, of_kind }
}

/// The text of each variant, if each is one literal.
fn texts(grammar: &Grammar, body: &Expr, variants: &[PlainVariant]) -> Option<Vec<String>> {
    let (mut text_of, mut pending) = (HashMap::new(), body.children().collect_vec());
    while let Some(alternative) = pending.pop() {
        if let ExprKind::Choice(items) = &alternative.kind {
            pending.extend(items);
            continue;
        }
        let text = literal(grammar, alternative)?;
        for tag in alternative.properties.tags.iter() {
            if *text_of.entry(&grammar.tags[tag]).or_insert(text) != text {
                return None;
            }
        }
    }
    let mut texts = Vec::new();
    for variant in variants {
        texts.push((*text_of.get(&variant.tag)?).to_owned());
    }
    Some(texts)
}

/// The one literal that `expr` is written to consume. Marks and predicates may stand beside it.
fn literal<'g>(grammar: &'g Grammar, expr: &'g Expr) -> Option<&'g str> {
    use ExprKind as K;
    match &expr.kind {
        K::Literal(text) | K::Caseless(text, _) | K::Keyword(text, ..) => Some(text),
        K::Call(rule) if grammar[*rule].origin == Origin::Token => Some(&grammar[*rule].name.text),
        K::Token(_, inner) | K::Expect(_, inner) => literal(grammar, inner),
        K::Sequence(items) => {
            let consumes =
                |item: &&Expr| !matches!(item.kind, K::Tag(_) | K::Text(_) | K::And(_) | K::Not(_) | K::If(..));
            let [only] = items.iter().filter(consumes).collect_vec()[..] else { return None };
            literal(grammar, only)
        }
        _ => None,
    }
}
