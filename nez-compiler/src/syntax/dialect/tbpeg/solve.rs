//! Finds the storage type of each rule, callees first. Rules that call each other are repeated
//! until their types stop changing; if they never do, the type is infinite.

use super::infer::{Inference, MAX_WIDTH};
use super::outline::{Outline, Role};
use super::plan::Plan;
use super::storage::{self, Field, Types, UNNAMED, Value};
use crate::diagnostic::Diagnostic;

/// A round passes types on along every call but those that close a cycle, so a few are enough.
const MAX_ROUNDS: usize = 32;

pub(super) struct Solution {
    /// The body of each rule.
    pub(super) plans: Vec<Plan>,
    /// What a call of each rule stores.
    pub(super) stored: Vec<Vec<Field>>,
    pub(super) types: Types,
}

pub(super) fn solve(outline: &Outline, errors: &mut Vec<Diagnostic>) -> Solution {
    let calls = outline.calls(|callee| outline.passes_type_on(callee));
    let known = |rule: usize| match outline.roles[rule] {
        Role::Layout => Some(Vec::new()),
        _ => (!outline.passes_type_on(rule)).then(|| vec![Field::one(UNNAMED, Value::Node(rule))]),
    };
    let mut inference = Inference::new(outline, &calls, (0..outline.rules.len()).map(known).collect());
    let mut plans: Vec<Option<Plan>> = outline.rules.iter().map(|_| None).collect();

    for members in calls.components() {
        let is_recursive = calls.is_recursive(members[0]);
        let mut unsettled = None;
        inference.overflowed = false;
        for _ in 0..MAX_ROUNDS {
            unsettled = None;
            for &rule in members {
                let plan = inference.rule(rule);
                if outline.passes_type_on(rule) {
                    let stored = (!plan.is_pending).then(|| plan.fields.clone());
                    let shape = |fields: &Option<Vec<Field>>| fields.as_deref().map(storage::shape);
                    if is_recursive && shape(&stored) != shape(&inference.stored[rule]) {
                        unsettled = Some(rule);
                    }
                    inference.stored[rule] = stored;
                }
                plans[rule] = Some(plan);
            }
            if unsettled.is_none() {
                break;
            }
        }
        let culprit = unsettled.or(inference.overflowed.then_some(members[0]));
        if let Some(rule) = culprit.filter(|&rule| outline.roles[rule] != Role::Layout) {
            let name = &outline.rules[rule].name;
            let (message, help) = if is_recursive {
                ("would contain itself".to_owned(), "define it with `<=`: a node rule's type can refer to itself")
            } else {
                (format!("has more than {MAX_WIDTH} parts"), "gather some of them in a node rule, defined with `<=`")
            };
            let message = format!("the storage type of `{}` {message}", name.text);
            errors.push(Diagnostic::error(name.span, message).with_help(help));
            members.iter().for_each(|&rule| inference.stored[rule] = Some(Vec::new()));
        }
    }
    let stored = inference.stored.into_iter().map(Option::unwrap_or_default).collect();
    Solution { plans: plans.into_iter().flatten().collect(), stored, types: inference.types }
}
