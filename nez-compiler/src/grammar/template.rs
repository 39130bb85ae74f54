//! Makes one rule for each distinct use of a template.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::budget;
use super::edit::Shape;
use super::resolve::Resolver;
use super::scope::{Definition, DefinitionId};
use super::{Expr, Origin, RuleId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{ExprKind, Name};

/// The most distinct uses of templates in a grammar.
const MAX_INSTANCES: usize = 2000;
/// An instance's name takes no further argument once it is this long.
const LONG_NAME: usize = 60;

#[derive(Default)]
pub(super) struct Instances {
    known: BTreeMap<(DefinitionId, Vec<Shape>), RuleId>,
    /// Instances that have no body yet.
    pending: VecDeque<(DefinitionId, RuleId, Vec<Expr>)>,
    /// Whether no more are made: the cap is reached, or only unused templates are left to check.
    closed: bool,
}

impl Resolver<'_> {
    /// The rule that a definition with these arguments stands for.
    pub(super) fn apply(&mut self, id: DefinitionId, arguments: Vec<Expr>, span: Span) -> Option<RuleId> {
        let definition = self.scopes.definitions[id.0];
        if arguments.len() != definition.parameters().len() {
            let is_broken = matches!(definition.body.kind, ExprKind::Invalid);
            self.errors.extend((!is_broken).then(|| wrong_count(definition, arguments.len(), span)));
            return None;
        }
        if arguments.is_empty() {
            return self.rule_of[id.0];
        }
        let arguments: Vec<_> = arguments.into_iter().map(|expr| budget::within_depth(expr, self.errors)).collect();
        let key = (id, arguments.iter().map(Expr::shape).collect());
        if let Some(&rule) = self.instances.known.get(&key) {
            return Some(rule);
        }
        if self.instances.known.len() == MAX_INSTANCES && !self.instances.closed {
            let error = Diagnostic::error(span, format!("templates have more than {MAX_INSTANCES} distinct uses"));
            self.errors.push(error.with_help(budget::GROWING_ARGUMENT));
            self.instances.closed = true;
        }
        if self.instances.closed {
            return None;
        }
        let mut text = definition.name.text.clone();
        for rule in arguments.iter().flat_map(Expr::calls).map(|rule| &self.grammar[rule]) {
            if rule.origin != Origin::Token && text.len() < LONG_NAME {
                text += &rule.name.text;
            }
        }
        let rule = self.declare(definition, Name { text, span: definition.name.span }, Origin::Instance(span));
        self.instances.known.insert(key, rule);
        self.instances.pending.push_back((id, rule, arguments));
        Some(rule)
    }

    pub(super) fn expand_instances(&mut self) {
        while let Some((id, rule, arguments)) = self.instances.pending.pop_front() {
            let (definition, errors) = (self.scopes.definitions[id.0], self.errors.len());
            if self.budget.is_spent() {
                break;
            }
            let body = self.body(definition, rule, &arguments.into_iter().map(Some).collect::<Vec<_>>());
            self.budget.charge(&body, definition.name.span, self.errors);
            self.grammar.rules[rule.0].body = body;
            // An error in one round of a recursive template would be met again in each later one.
            self.instances.closed |=
                self.errors.len() > errors && self.instances.pending.iter().any(|next| next.0 == id);
        }
        self.instances.closed = true;
    }

    /// Finds the errors in templates that nothing uses.
    pub(super) fn check_unused_templates(&mut self) {
        let used: BTreeSet<_> = self.instances.known.keys().map(|key| key.0.0).collect();
        let (flags, symbols) = (self.grammar.flags.len(), self.grammar.symbols.len());
        for (index, definition) in self.scopes.definitions.clone().into_iter().enumerate() {
            if self.rule_of[index].is_none() && !used.contains(&index) {
                self.body(definition, RuleId(0), &vec![None; definition.parameters().len()]);
            }
        }
        self.grammar.flags.truncate(flags);
        self.grammar.symbols.truncate(symbols);
    }
}

fn wrong_count(definition: Definition<'_>, given: usize, span: Span) -> Diagnostic {
    let (name, wanted) = (&definition.name.text, definition.parameters().len());
    let parameters: Vec<_> = definition.parameters().iter().map(|parameter| parameter.text.as_str()).collect();
    let (message, help) = if wanted == 0 {
        (format!("`{name}` takes no arguments"), "for a sequence, put a space before the `(`".into())
    } else {
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        let help = format!("write `{name}({})`, with no space before the `(`", parameters.join(", "));
        (format!("`{name}` takes {wanted} {noun}, but is given {given}"), help)
    };
    Diagnostic::error(span, message).with_note(definition.name.span, "defined here").with_help(help)
}
