//! Finds the keywords of each `word` rule, and keeps them and its words apart.
//!
//! ```text
//! Let       = "let" Name "="          Let  = 'let' ![a-z0-9] Name '='
//! word Name = [a-z] [a-z0-9]*    →    Name = [a-z] [a-z0-9]*, unless that is `let`
//! ```
//!
//! A word rule of any other form is run at each keyword, to see that it ends there too.
//!
//! A keyword that a `soft` rule has is matched alike, and is a word too.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use nez_runtime::__private::{Escaped, Words};

use super::partial::{Answer, Budget, Run};
use super::{Expr, ExprKind, Grammar, Origin, Part, RuleId, Spelling, Wanted};
use crate::char_set::CharSet;
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by;
use crate::syntax::{Modifier, Repetition};

/// How many rules and brackets are looked through for the form of a word.
const MAX_DEPTH: usize = 12;

/// The grammar must be analysed, and have no left recursion.
pub(super) fn settle(grammar: &mut Grammar, errors: &mut Vec<Diagnostic>) {
    let mut words = Vec::new();
    for (body_rule, rule) in grammar.iter() {
        if let Origin::Part(word, Part::WordBody) = rule.origin
            && grammar[word].modifier == Some(Modifier::Word)
        {
            let unreached = grammar.call_graph().reachable([word.0]).iter().filter(|&&is_reached| !is_reached).count();
            words.push((unreached, word, body_rule));
        }
    }
    // A word rule that calls an imported one goes first, while that can still be run on a text.
    sort_by(&mut words, &|&(unreached, word, _)| [unreached, word.0, 0]);
    for &(_, word, body_rule) in &words {
        settle_word(grammar, word, body_rule, errors);
    }
    if !words.is_empty() {
        grammar.analyse();
    }
}

fn settle_word(grammar: &mut Grammar, word: RuleId, body_rule: RuleId, errors: &mut Vec<Diagnostic>) {
    // A text in the word rule is a part of words, and no word.
    let is_inside = grammar.call_graph().reachable([word.0]);
    let form = simple_form(grammar, &grammar[word].body);
    let (mut verdicts, mut keywords) = (HashMap::new(), Vec::new());
    for (_, rule) in grammar.iter().filter(|(id, _)| !is_inside[id.0]) {
        for expr in rule.body.descendants() {
            if let ExprKind::Keyword(text, Some(owner), literal) = &expr.kind
                && *owner == word
            {
                verdicts.entry(literal.shape()).or_insert_with(|| {
                    let verdict = is_word(grammar, word, literal, text, errors);
                    let is_reserved = verdict && !grammar.soft_keywords.contains(&expr.shape());
                    keywords.extend(is_reserved.then(|| literal.kind.clone()));
                    verdict
                });
            }
        }
    }

    for (rule, is_inside) in grammar.rules.iter_mut().zip(is_inside) {
        let mut pending = vec![&mut rule.body];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Keyword(text, Some(owner), literal) if *owner == word => {
                    expr.kind = match form.as_ref() {
                        _ if is_inside || !verdicts[&literal.shape()] => literal.kind.clone(),
                        Some(form) => ExprKind::Keyword(text.clone(), None, before_no_more(literal, form).into()),
                        None => ExprKind::Keyword(text.clone(), None, whole_word(literal, body_rule).into()),
                    };
                }
                _ => pending.extend(expr.kind.children_mut()),
            }
        }
    }
    grammar.rules[body_rule.0].body = wrapped(ExprKind::Drop, grammar[word].body.clone());
    let words = Arc::new(words(&keywords));
    if grammar.found.as_ref().is_some_and(|found| found.0 == body_rule) {
        grammar.found = Some((body_rule, words.clone()));
    }
    // An error describes a keyword as it does any other text that is no word.
    let mut text = &mut grammar.rules[word.0].body;
    while let ExprKind::Expect(..) = text.kind {
        text = text.kind.children_mut().next().expect("`<expect>` has a body");
    }
    *text = wrapped(|body| ExprKind::Spelled(Spelling { words, wanted: Wanted::NoneOf }, body), text.clone());
}

fn wrapped(kind: impl FnOnce(Box<Expr>) -> ExprKind, body: Expr) -> Expr {
    let span = body.span;
    Expr::new(kind(body.into()), span)
}

/// Whether the body of `word` matches all of `text`, or for a caseless literal, of one of its cases.
fn is_word(grammar: &Grammar, word: RuleId, literal: &Expr, text: &str, errors: &mut Vec<Diagnostic>) -> bool {
    let mut spellings = vec![text.to_owned()];
    if let ExprKind::Caseless(..) = literal.kind {
        spellings.extend([text.to_lowercase(), text.to_uppercase()]);
    }
    spellings.iter().filter(|text| !text.is_empty()).any(|text| {
        let steps = Cell::new(u32::MAX);
        match Run::on_text(grammar, std::slice::from_ref(&grammar[word].body), text, &mut Budget::new(&steps)) {
            Answer::Ends(end) => end == text.chars().count(),
            Answer::Fails => false,
            Answer::Matches | Answer::Unknown => {
                let error =
                    Diagnostic::error(literal.span, format!("cannot tell whether \"{}\" is a keyword", Escaped(text)))
                        .with_note(grammar[word].name.span, "whether this matches it depends on flags or symbols")
                        .with_help(
                            "let the `word` rule match just the text, and move each test to a rule that calls it",
                        );
                errors.push(error);
                false
            }
        }
    })
}

/// The two sets of a word that is written `first rest*` or `rest+`.
fn simple_form(grammar: &Grammar, body: &Expr) -> Option<(CharSet, CharSet)> {
    let mut items = Vec::new();
    add_items(grammar, body, MAX_DEPTH, &mut items)?;
    let set = |expr| as_set(grammar, expr, MAX_DEPTH);
    match (&items[..], &items.last()?.kind) {
        ([_], ExprKind::Repeat(rest, Repetition::PLUS)) => set(rest).zip(set(rest)),
        ([first, _], ExprKind::Repeat(rest, Repetition::STAR)) => set(first).zip(set(rest)),
        _ => None,
    }
}

/// Adds what `expr` matches in turn. Gives up at more items than a simple word has.
fn add_items<'g>(grammar: &'g Grammar, expr: &'g Expr, depth: usize, items: &mut Vec<&'g Expr>) -> Option<()> {
    let depth = depth.checked_sub(1).filter(|_| items.len() <= 2)?;
    match &expr.kind {
        ExprKind::Call(rule) => add_items(grammar, &grammar[*rule].body, depth, items),
        _ if expr.is_transparent() => expr.children().try_for_each(|item| add_items(grammar, item, depth, items)),
        _ => {
            items.push(expr);
            Some(())
        }
    }
}

fn as_set(grammar: &Grammar, expr: &Expr, depth: usize) -> Option<CharSet> {
    let depth = depth.checked_sub(1).filter(|_| expr.properties.look.character)?;
    match &expr.kind {
        ExprKind::Class(set, _) => Some(set.clone()),
        ExprKind::Literal(text) => text.parse().ok().map(CharSet::of),
        ExprKind::Call(rule) => as_set(grammar, &grammar[*rule].body, depth),
        ExprKind::Choice(items) => {
            items.iter().try_fold(CharSet::default(), |all, item| Some(all.union(&as_set(grammar, item, depth)?)))
        }
        _ => None,
    }
}

/// `literal !rest`
fn before_no_more(literal: &Expr, (first, rest): &(CharSet, CharSet)) -> Expr {
    let mut literal = literal.clone();
    // A case that no word can hold is no keyword either.
    if let ExprKind::Caseless(_, sets) = &mut literal.kind {
        for (index, set) in sets.iter_mut().enumerate() {
            *set = set.intersection(if index == 0 { first } else { rest });
        }
    }
    not_before(literal, rest.clone())
}

/// `literal ![set]`
pub(super) fn not_before(literal: Expr, set: CharSet) -> Expr {
    let span = literal.span;
    Expr::sequence(vec![literal, wrapped(ExprKind::Not, Expr::new(ExprKind::Class(set, String::new()), span))], span)
}

/// `&literal`, and a word that is just that.
fn whole_word(literal: &Expr, body_rule: RuleId) -> Expr {
    let spelling = Spelling { words: words(std::slice::from_ref(&literal.kind)).into(), wanted: Wanted::OneOf };
    let word = wrapped(|body| ExprKind::Spelled(spelling, body), Expr::new(ExprKind::Call(body_rule), literal.span));
    Expr::sequence(vec![wrapped(ExprKind::And, literal.clone()), word], literal.span)
}

fn words(literals: &[ExprKind]) -> Words {
    let mut words = Words::default();
    for literal in literals {
        let (list, word) = match literal {
            ExprKind::Caseless(_, sets) => {
                let mut word = String::new();
                for cases in sets.iter().map(|set| Vec::from_iter(set.ranges().flat_map(|(low, high)| low..=high))) {
                    word.push(cases[0]);
                    words.folds.extend(
                        cases[1..].iter().filter(|c| !c.is_ascii()).map(|&c| (u32::from(c), u32::from(cases[0]))),
                    );
                }
                (&mut words.caseless, word)
            }
            ExprKind::Literal(text) => (&mut words.exact, text.clone()),
            _ => continue,
        };
        if let Err(at) = list.binary_search(&word) {
            list.insert(at, word);
        }
    }
    sort_by(&mut words.folds, &|fold| [fold.0 as usize, 0, 0]);
    words.folds.dedup();
    words
}
