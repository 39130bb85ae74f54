//! Makes one rule for each distinct use of a template.
//!
//! ```text
//! A       = List(B) List(B)          A     = ListB ListB
//! List(X) = X (',' X)*        →      ListB = B (',' B)*
//! ```

use std::collections::{HashMap, VecDeque};

use super::budget;
use super::edit::Shape;
use super::scope::{Definition, DefinitionId};
use super::{Expr, Grammar, Origin, Part, RuleId};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Name;

/// The most distinct uses of templates in a grammar.
const MAX_INSTANCES: usize = 2000;
/// An instance's name takes no further argument once it is this long.
const LONG_NAME: usize = 60;

/// One use of a template.
pub(super) struct Use {
    pub(super) template: DefinitionId,
    pub(super) arguments: Vec<Expr>,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct Instances {
    known: HashMap<(DefinitionId, Vec<Shape>), RuleId>,
    /// Instances that have no body yet.
    pub(super) pending: VecDeque<(RuleId, Use)>,
    /// Whether no more are made: the cap is reached, or only unused templates are left to check.
    pub(super) closed: bool,
}

impl Instances {
    /// The rule that a use stands for. A new one is declared in `grammar`, and is pending.
    pub(super) fn of(
        &mut self,
        used: Use,
        definition: Definition<'_>,
        grammar: &mut Grammar,
        errors: &mut Vec<Diagnostic>,
    ) -> Option<RuleId> {
        let key = (used.template, used.arguments.iter().map(Expr::shape).collect_vec());
        if let Some(&rule) = self.known.get(&key) {
            return Some(rule);
        }
        if self.known.len() == MAX_INSTANCES && !self.closed {
            let error = Diagnostic::error(used.span, format!("templates have more than {MAX_INSTANCES} distinct uses"));
            errors.push(error.with_help(budget::GROWING_ARGUMENT));
            self.closed = true;
        }
        if self.closed {
            return None;
        }
        let mut text = definition.name.text.clone();
        for rule in used.arguments.iter().flat_map(Expr::calls).map(|rule| &grammar[rule]) {
            if rule.origin != Origin::Token
                && !matches!(rule.origin, Origin::Part(_, Part::Layout))
                && text.len() < LONG_NAME
            {
                text += &rule.name.text;
            }
        }
        let rule =
            grammar.add(definition.declared(Name { text, span: definition.name.span }, Origin::Instance(used.span)));
        self.known.insert(key, rule);
        self.pending.push_back((rule, used));
        Some(rule)
    }

    /// The templates that have an instance.
    pub(super) fn used(&self) -> BitSet {
        self.known.keys().map(|(template, _)| template.0).collect()
    }
}

pub(super) fn wrong_count(definition: Definition<'_>, given: usize, span: Span) -> Diagnostic {
    let (name, wanted) = (&definition.name.text, definition.parameters().len());
    let parameters = definition.parameters().iter().map(|parameter| parameter.text.as_str()).collect_vec();
    let (message, help) = if wanted == 0 {
        (format!("`{name}` takes no arguments"), "for a sequence, put a space before the `(`".into())
    } else {
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        let help = format!("write `{name}({})`, with no space before the `(`", parameters.join(", "));
        (format!("`{name}` takes {wanted} {noun}, but is given {given}"), help)
    };
    Diagnostic::error(span, message).with_note(definition.name.span, "defined here").with_help(help)
}
