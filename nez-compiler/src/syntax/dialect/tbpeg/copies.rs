//! Keeps one copy of a rule for each set of names that its callers need.
//!
//! Labels are set where a value is built, but it is the node around it that decides them. Here
//! the second `Point` must fill other fields than the first, so it gets a numbered copy:
//!
//! ```text
//! Point <- X Y             Point  = $x(X) $y(Y)
//! Line  <= Point Point     Point2 = $x2(X) $y2(Y)
//!                          Line   = { Point Point2 #Line }
//! ```

use std::collections::HashMap;

use super::super::names::Namespace;
use super::rule_set::RuleSet;
use super::storage::{self, StoredField};
use crate::source::Span;

/// The most copies beyond the first of each rule.
pub(super) const MAX_COPIES: usize = 1000;

/// One rule of the translation.
#[derive(Clone)]
pub(super) struct RuleCopy {
    /// The index of the written rule.
    pub(super) rule: usize,
    /// What it stores. A single field has no label, since the caller links it.
    pub(super) fields: Vec<StoredField>,
    pub(super) name: String,
}

pub(super) struct Copies<'a> {
    rule_set: &'a RuleSet,
    /// In the order that they were asked for.
    pub(super) list: Vec<RuleCopy>,
    indices: HashMap<(usize, Vec<StoredField>), usize>,
    /// The names of the rules, of their copies, and of the tags that nobody wrote.
    pub(super) names: Namespace,
    /// The call that needed one copy too many.
    pub(super) excess: Option<Span>,
}

impl<'a> Copies<'a> {
    /// Starts with the first copy of each rule, given what each stores. Any rule can be an entry
    /// point, so its own name always stands for its own labels.
    pub(super) fn new(rule_set: &'a RuleSet, stored: &[Vec<StoredField>]) -> Self {
        let names = rule_set.names();
        let mut copies = Self { rule_set, list: Vec::new(), indices: HashMap::new(), names, excess: None };
        for (index, rule) in rule_set.rules.iter().enumerate() {
            copies.add(index, as_key(storage::labelled(&stored[index])), rule.name.text.clone());
        }
        copies
    }

    /// The name of the copy that matches as `rule` does, and stores `fields`.
    pub(super) fn name(&mut self, rule: usize, fields: Vec<StoredField>, call: Span) -> String {
        let (key, name) = ((rule, as_key(fields)), &self.rule_set.rules[rule].name.text);
        if let Some(&index) = self.indices.get(&key) {
            return self.list[index].name.clone();
        }
        if self.list.len() == self.rule_set.rules.len() + MAX_COPIES {
            self.excess.get_or_insert(call);
            return name.clone();
        }
        let name = self.names.fresh(name);
        self.add(rule, key.1, name.clone());
        name
    }

    fn add(&mut self, rule: usize, fields: Vec<StoredField>, name: String) {
        self.indices.insert((rule, fields.clone()), self.list.len());
        self.list.push(RuleCopy { rule, fields, name });
    }
}

fn as_key(mut fields: Vec<StoredField>) -> Vec<StoredField> {
    if let [only] = &mut fields[..] {
        only.label.clear();
    }
    fields
}
