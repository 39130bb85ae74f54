//! The `layout` and `word` rules of each file, and the parts that tokens need of them.

use std::sync::Arc;

use super::scope::Definition;
use super::{Expr, ExprKind, Grammar, Part, RuleId, Shown, characters, words};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Modifier, Repetition};

/// How the tokens of one file are read.
#[derive(Clone, Copy, Default)]
pub(super) struct Lexicon {
    /// The [`Part::Layout`] of its `layout` rule.
    pub(super) layout: Option<RuleId>,
    word: Option<RuleId>,
}

/// One for each of `files`. `rules` has each definition that is no template, with its rule.
pub(super) fn of_files(
    files: usize,
    rules: &[(Definition<'_>, RuleId)],
    grammar: &mut Grammar,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Lexicon> {
    let mut lexicons = vec![Lexicon::default(); files];
    for &(definition, rule) in rules {
        let lexicon = &mut lexicons[definition.file];
        let (known, modifier) = match grammar[rule].modifier {
            Some(modifier @ Modifier::Layout) => (&mut lexicon.layout, modifier),
            Some(modifier @ Modifier::Word) => (&mut lexicon.word, modifier),
            _ => continue,
        };
        if let Some(first) = *known {
            let fix = if modifier == Modifier::Word { "make one of them a `token`" } else { "join the two with `/`" };
            let error =
                Diagnostic::error(definition.name.span, format!("a file has at most one `{}` rule", modifier.word()));
            errors.push(error.with_note(grammar[first].name.span, "the first is here").with_help(fix));
        } else if modifier == Modifier::Word {
            *known = Some(rule);
            let body = grammar.add_part(rule, Part::WordBody);
            grammar.found.get_or_insert((body, Arc::default()));
        } else {
            let (part, span) = (grammar.add_part(rule, Part::Layout), definition.name.span);
            let rounds = ExprKind::Repeat(Expr::new(ExprKind::Call(rule), span).into(), Repetition::STAR);
            grammar.rules[part.0].body =
                Expr::new(ExprKind::Trivia(Expr::new(rounds, span).into(), Shown::Apart), span);
            *known = Some(part);
        }
    }
    for &(definition, rule) in rules {
        grammar.rules[rule.0].layout = lexicons[definition.file].layout;
    }
    if let (None, Some(layout)) = (&grammar.found, lexicons[0].layout) {
        add_default_word(grammar, layout);
    }
    lexicons
}

/// Without a `word` rule, an error shows the run of identifier characters that it has found.
fn add_default_word(grammar: &mut Grammar, layout: RuleId) {
    let (part, span) = (grammar.add_part(layout, Part::WordBody), grammar[layout].name.span);
    let character = Expr::new(ExprKind::Class(characters::word_parts(), String::new()), span);
    grammar.rules[part.0].body = Expr::new(ExprKind::Repeat(character.into(), Repetition::PLUS), span);
    grammar.found = Some((part, Arc::default()));
}

impl Lexicon {
    /// `"text"` without a token rule, which `literal` matches. It must not end inside a word.
    pub(super) fn text(self, text: &str, literal: Expr) -> Expr {
        let span = literal.span;
        let kind = match self.word {
            Some(word) => ExprKind::Keyword(text.to_owned(), Some(word), literal.into()),
            None if self.layout.is_some() && text.ends_with(unicode_ident::is_xid_continue) => {
                ExprKind::Keyword(text.to_owned(), None, words::not_before(literal, characters::word_parts()).into())
            }
            None => return literal,
        };
        Expr::new(kind, span)
    }
}
