//! Shows a left-recursive cycle.

use std::collections::{BTreeMap, VecDeque};

use super::first_calls;
use crate::diagnostic::Diagnostic;
use crate::grammar::nullable::Nullable;
use crate::grammar::{Grammar, RuleId};

/// A longer cycle is cut short.
const MOST_STEPS: usize = 8;

/// An error that shows the shortest way from `head` back to itself.
pub(super) fn cycle(grammar: &Grammar, nullable: &Nullable, head: RuleId) -> Diagnostic {
    let mut reached_by = BTreeMap::new();
    let mut pending = VecDeque::from([head]);
    while let Some(caller) = pending.pop_front().filter(|_| !reached_by.contains_key(&head)) {
        for (callee, span) in first_calls(&grammar[caller].body, nullable) {
            reached_by.entry(callee).or_insert_with(|| {
                pending.push_back(callee);
                (caller, span)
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
    let mut names: Vec<_> = steps.iter().take(MOST_STEPS).map(|&(caller, ..)| name(caller)).collect();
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
    error
}
