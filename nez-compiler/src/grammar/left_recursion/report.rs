//! Shows a left-recursive cycle, and why it cannot be rewritten.

use std::collections::{HashMap, VecDeque};

use super::Written;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::source::Span;

/// A longer cycle is cut short.
const MOST_STEPS: usize = 8;

/// Why a rule cannot be the head of its cycle.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    NoSeed,
    TooLarge,
    SecondCycle(Span),
    Hidden(Span),
    InsideOperator(Span),
    EmptyTail(Span),
    NotOneNode(Span),
    StrayTag(Span),
    FoldInNode(Span),
    WideLink(Span),
    LinkOutsideNode(Span),
    Unlike(Span),
}

impl Refusal {
    fn explain(self, error: Diagnostic, head: &str) -> Diagnostic {
        let (span, why, fix) = match self {
            Self::NoSeed => return error.with_help(format!("add an alternative that does not start with `{head}`")),
            Self::TooLarge => return error.with_help("the rewritten rules would be too large; write a loop of folds"),
            Self::SecondCycle(span) => {
                (span, "this is on a second cycle", "make all recursive alternatives start with the same rule".into())
            }
            Self::Hidden(span) => (
                span,
                "this can match nothing",
                format!("make `{head}` the first item, or consume something before it"),
            ),
            Self::InsideOperator(span) => (
                span,
                "the call is inside this operator",
                "only `{ }`, `$( )`, `( )`, `?` and `<expect>` may stand around a left-recursive call".into(),
            ),
            Self::EmptyTail(span) => {
                (span, "this alternative may consume nothing more", format!("consume something after `{head}`"))
            }
            Self::NotOneNode(span) => (
                span,
                "this needs exactly one node as its first child",
                format!("make each alternative of `{head}` leave exactly one node, as `{{ … }}` does"),
            ),
            Self::StrayTag(span) => {
                (span, "this node would miss a tag or text", format!("move each tag and text of `{head}` into a node"))
            }
            Self::FoldInNode(span) => {
                (span, "this node folds its first child", "make the fold an alternative of its own".into())
            }
            Self::WideLink(span) => {
                (span, "this links more than the recursive call", format!("link `{head}` alone, and the rest apart"))
            }
            Self::LinkOutsideNode(span) => {
                (span, "this label is outside any node of its rule", "put `{ }` around the alternative".into())
            }
            Self::Unlike(span) => (
                span,
                "these alternatives use the call in different ways",
                "repeat what follows them in each alternative".into(),
            ),
        };
        error.with_note(span, why).with_help(fix)
    }
}

/// An error that shows the shortest way from `head` back to itself.
pub(super) fn cycle(written: &Written<'_>, head: RuleId, refusal: Refusal) -> Diagnostic {
    let grammar = written.grammar;
    let mut reached_by = HashMap::new();
    let mut pending = VecDeque::from([head]);
    while let Some(caller) = pending.pop_front().filter(|_| !reached_by.contains_key(&head)) {
        for (callee, call) in grammar[caller].body.first_calls() {
            if !written.first_calls.same_component(callee.0, head.0) {
                continue;
            }
            reached_by.entry(callee).or_insert_with(|| {
                pending.push_back(callee);
                (caller, call.span)
            });
        }
    }
    let mut steps = Vec::new();
    let mut callee = head;
    while let Some(&(caller, span)) = reached_by.get(&callee).filter(|_| steps.is_empty() || callee != head) {
        steps.push((caller, callee, span));
        callee = caller;
    }
    steps.reverse();

    let name = |rule: RuleId| grammar[rule].name.text.as_str();
    let mut names = steps.iter().take(MOST_STEPS).map(|&(caller, ..)| name(caller)).collect_vec();
    names.extend((steps.len() > MOST_STEPS).then_some("…"));
    let message = format!("left recursion that cannot be rewritten: {} -> {}", names.join(" -> "), name(head));
    let mut error = Diagnostic::error(grammar[head].name.span, message);
    for (index, &(caller, callee, span)) in steps.iter().take(MOST_STEPS).enumerate() {
        let text = format!("`{}` calls `{}` before it consumes anything", name(caller), name(callee));
        if index == 0 {
            error.primary.span = span;
            error = error.saying(text);
        } else {
            error = error.with_note(span, text);
        }
    }
    refusal.explain(error, name(head))
}
