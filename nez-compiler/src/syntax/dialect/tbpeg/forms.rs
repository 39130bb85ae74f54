//! Writes each rule once for each set of names that its callers need.
//!
//! Labels and tags are set where a value is built, but it is the node around it that decides them:
//! in `Line <= Point Point`, the second `Point` must fill other fields than the first. Such a rule
//! gets a numbered copy.

use std::collections::HashMap;

use super::super::build;
use super::super::names::Namespace;
use super::emit::{Emitter, Want};
use super::outline::{Outline, Role, SPACING};
use super::solve::Solution;
use super::storage::{self, Count, Field};
use super::term::spaces;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Class, Declaration, Expr, ExprKind, Repetition};

const MAX_COPIES: usize = 1000;

/// One rule of the result.
#[derive(Clone)]
struct Form {
    rule: usize,
    /// What it stores. A single field has no label, since the caller links it.
    fields: Vec<Field>,
    name: String,
}

pub(super) struct Forms<'a> {
    outline: &'a Outline,
    list: Vec<Form>,
    indices: HashMap<(usize, Vec<Field>), usize>,
    pub(super) names: Namespace,
    pub(super) calls_spacing: bool,
    /// The call that needed one copy too many.
    excess: Option<Span>,
}

impl Forms<'_> {
    /// The name of the rule that matches as `rule` does, and stores `fields`.
    pub(super) fn name(&mut self, rule: usize, fields: Vec<Field>, call: Span) -> String {
        let (key, name) = ((rule, as_key(fields)), &self.outline.rules[rule].name.text);
        if let Some(&index) = self.indices.get(&key) {
            return self.list[index].name.clone();
        }
        if self.list.len() == self.outline.rules.len() + MAX_COPIES {
            self.excess.get_or_insert(call);
            return name.clone();
        }
        let name = self.names.fresh(name);
        self.add(rule, key.1, name.clone());
        name
    }

    fn add(&mut self, rule: usize, fields: Vec<Field>, name: String) {
        self.indices.insert((rule, fields.clone()), self.list.len());
        self.list.push(Form { rule, fields, name });
    }
}

fn as_key(mut fields: Vec<Field>) -> Vec<Field> {
    if let [only] = &mut fields[..] {
        only.label.clear();
    }
    fields
}

/// The rules of the translation, with the start rule first. After an error they only match, so
/// that later stages still find theirs.
pub(super) fn declarations(outline: &Outline, solution: &Solution, errors: &mut Vec<Diagnostic>) -> Vec<Declaration> {
    let names = Namespace::of(outline.rules.iter().map(|rule| rule.name.text.as_str()));
    let (list, indices) = (Vec::new(), HashMap::new());
    let mut forms = Forms { outline, list, indices, names, calls_spacing: false, excess: None };
    // Any rule can be an entry point, so its own name always stands for its own labels.
    for (index, rule) in outline.rules.iter().enumerate() {
        forms.add(index, as_key(storage::labelled(&solution.stored[index])), rule.name.text.clone());
    }

    let mut emitter = Emitter::new(outline, solution, forms);
    let mut written = Vec::new();
    while let Some(form) = emitter.forms.list.get(written.len()).cloned() {
        let rule = &outline.rules[form.rule];
        let body = if errors.is_empty() { body(&mut emitter, &form) } else { emitter.rule(form.rule, Want::Nothing) };
        let name = build::name(&form.name, rule.name.span);
        written.push((form.rule, build::rule(name, rule.doc.clone(), body, rule.span)));
    }
    if let Some(call) = emitter.forms.excess {
        let error = Diagnostic::error(call, format!("the rules that store tuples need more than {MAX_COPIES} copies"));
        errors.push(error.with_help("define the rules that are called often with `<=`"));
    }

    written.sort_by_key(|&(rule, _)| (Some(rule) != outline.start, rule));
    let lacks_spacing = emitter.forms.calls_spacing && outline.index(SPACING).is_none();
    let spacing = outline.rules.last().filter(|_| lacks_spacing).map(|last| default_spacing(last.span));
    written.into_iter().map(|(_, declaration)| declaration).chain(spacing).collect()
}

fn body(emitter: &mut Emitter, form: &Form) -> Expr {
    let (outline, plan) = (emitter.outline, &emitter.solution.plans[form.rule]);
    let is_one_node = matches!(form.fields[..], [] | [Field { count: Count::One, .. }]);
    // Nothing else gives a root's values a node, and the tree's root should not depend on their number.
    let builds_node = outline.is_node(form.rule) || (outline.roles[form.rule] == Role::Root && !is_one_node);
    if builds_node {
        let fields = storage::labelled(&plan.fields);
        let body = emitter.rule(form.rule, if plan.is_capture() { Want::Nothing } else { Want::Fields(&fields) });
        return build::node(body, outline.rules[form.rule].name.clone());
    }
    let want = match &form.fields[..] {
        [only] => Want::Values(&only.values),
        fields => Want::Fields(fields),
    };
    emitter.rule(form.rule, want)
}

/// `Spacing <- \s+`, placed at the end of the last rule.
fn default_spacing(last: Span) -> Declaration {
    let span = Span { start: last.end, ..last };
    let class = Expr { kind: ExprKind::Class(Class { negated: false, items: spaces(span).collect() }), span };
    build::rule(build::name(SPACING, span), Vec::new(), build::repeat(class, Repetition::PLUS, span), span)
}
