//! Finds the storage type of each rule, callees first. Rules that call each other are repeated
//! until their types stop changing; if they never do, the type is infinite.
//!
//! ```text
//! Term <- Number / "(" Term ")"     settles: it stores what `Number` does
//! List <- Number List?              gets deeper in each round, and so is an error
//! ```

use super::infer::{MAX_WIDTH, StorageInference};
use super::rule_set::{Role, RuleSet};
use super::storage::{self, Groups, StoredField, StoredValue, UNNAMED};
use super::typed::TypedTerm;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;

/// A round passes types on along every call but those that close a cycle, so a few are enough.
const MAX_ROUNDS: usize = 32;

pub(super) struct Solution {
    /// The body of each rule.
    pub(super) bodies: Vec<TypedTerm>,
    /// What a call of each rule stores.
    pub(super) stored: Vec<Vec<StoredField>>,
    pub(super) groups: Groups,
}

pub(super) fn solve(rule_set: &RuleSet, errors: &mut Vec<Diagnostic>) -> Solution {
    let calls = rule_set.calls(&|callee| rule_set.passes_type_on(callee));
    let known = |rule: usize| match rule_set.roles[rule] {
        Role::Layout => Some(Vec::new()),
        _ => (!rule_set.passes_type_on(rule)).then(|| vec![StoredField::one(UNNAMED, StoredValue::Node(rule))]),
    };
    let mut inference = StorageInference::new(rule_set, &calls, (0..rule_set.rules.len()).map(known).collect_vec());
    let mut bodies: Vec<Option<TypedTerm>> = rule_set.rules.iter().map(|_| None).collect_vec();

    for members in calls.components() {
        let is_recursive = calls.is_recursive(members[0]);
        let mut unsettled = None;
        inference.overflowed = false;
        for _ in 0..MAX_ROUNDS {
            unsettled = None;
            for &rule in members {
                let typed = inference.rule(rule);
                if rule_set.passes_type_on(rule) {
                    let stored = (!typed.is_pending).then(|| typed.fields.clone());
                    let structure = |fields: &Option<Vec<StoredField>>| fields.as_deref().map(storage::structure);
                    if is_recursive && structure(&stored) != structure(&inference.stored[rule]) {
                        unsettled = Some(rule);
                    }
                    inference.stored[rule] = stored;
                }
                bodies[rule] = Some(typed);
            }
            if unsettled.is_none() {
                break;
            }
        }
        let culprit = unsettled.or(inference.overflowed.then_some(members[0]));
        if let Some(rule) = culprit.filter(|&rule| rule_set.roles[rule] != Role::Layout) {
            let name = &rule_set.rules[rule].name;
            let (message, help) = if is_recursive {
                ("would contain itself".to_owned(), "define it with `<=`: a node rule's type can refer to itself")
            } else {
                (format!("has more than {MAX_WIDTH} parts"), "gather some of them in a node rule, defined with `<=`")
            };
            let message = format!("the storage type of `{}` {message}", name.text);
            errors.push(Diagnostic::error(name.span, message).with_help(help));
            for &rule in members {
                inference.stored[rule] = Some(Vec::new());
            }
        }
    }
    let stored = inference.stored.into_iter().map(Option::unwrap_or_default).collect_vec();
    Solution { bodies: bodies.into_iter().flatten().collect_vec(), stored, groups: inference.groups }
}
