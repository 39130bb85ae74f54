//! Turns a typed term into our operators: gaps become calls of `Spacing`, and values become linked nodes.
//!
//! ```text
//! Pair <= Key "=" [0-9]+      Pair = { $key(Key) Spacing? '=' Spacing? $value({ [0-9]+ #Text }) #Pair }
//! ```

use super::super::build;
use super::copies::Copies;
use super::rule_set::{RuleSet, SPACING};
use super::solve::Solution;
use super::storage::{self, StoredField, StoredValue};
use super::term::Gap;
use super::typed::{TreeTail, TypedKind, TypedTerm};
use crate::collect::CollectVec;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Repetition};

/// What the surroundings need of a term's values. It has the term's structure, but their names.
#[derive(Clone, Copy)]
pub(super) enum Want<'a> {
    /// No node.
    Nothing,
    /// The nodes of its only field, not linked.
    Values(&'a [StoredValue]),
    /// Each node linked under its field's label.
    Fields(&'a [StoredField]),
}

impl Want<'_> {
    /// Splits off what is wanted of `part`, which comes next in a tuple.
    fn take(&mut self, part: &TypedTerm) -> Self {
        let Self::Fields(fields) = *self else { return *self };
        let (taken, rest) = fields.split_at(part.fields.len().min(fields.len()));
        *self = Self::Fields(rest);
        Self::Fields(taken)
    }

    fn name_all(self, field: &mut StoredField) {
        for value in &mut field.values {
            *value = self.name(*value);
        }
    }

    /// `value` under the name that is wanted for its structure.
    fn name(self, value: StoredValue) -> StoredValue {
        if let Self::Values(names) = self { value.named_by(names) } else { value }
    }
}

pub(super) struct Emitter<'a> {
    pub(super) rule_set: &'a RuleSet,
    pub(super) solution: &'a Solution,
    pub(super) copies: Copies<'a>,
    pub(super) calls_spacing: bool,
    /// The tags of a stored character and of a stored string.
    char_tag: String,
    text_tag: String,
    /// The rule being written.
    rule: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(rule_set: &'a RuleSet, solution: &'a Solution) -> Self {
        let mut copies = Copies::new(rule_set, &solution.stored);
        let mut tag = |usual, other| copies.names.fresh(if copies.names.has(usual) { other } else { usual });
        let (char_tag, text_tag) = (tag("Char", "Character"), tag("Text", "Str"));
        Self { rule_set, solution, copies, calls_spacing: false, char_tag, text_tag, rule: 0 }
    }

    pub(super) fn rule(&mut self, rule: usize, want: Want) -> Expr {
        self.rule = rule;
        self.emit(&self.solution.bodies[rule], want)
    }

    fn emit(&mut self, typed: &TypedTerm, want: Want) -> Expr {
        let span = typed.span;
        let is_void = typed.fields.is_empty() || matches!(want, Want::Fields([]));
        match (&typed.kind, if is_void { Want::Nothing } else { want }) {
            (TypedKind::Terminal(kind), _) => Expr { kind: kind.clone(), span },
            (TypedKind::And(body), _) => Expr { kind: ExprKind::And(self.emit(body, Want::Nothing).into()), span },
            (TypedKind::Not(body), _) => Expr { kind: ExprKind::Not(self.emit(body, Want::Nothing).into()), span },
            (TypedKind::Sequence(items), want) => self.sequence(items, want, span),
            (TypedKind::Repeat(body, repetition, gap), want) => {
                let body = self.emit(body, want);
                self.repeat(body, *repetition, *gap, span)
            }
            (TypedKind::Join(item, separator, gap), mut want) => {
                let item = self.emit(item, want.take(item));
                let parts = vec![self.gap(*gap, span), self.emit(separator, want), self.gap(*gap, span)];
                Expr { kind: ExprKind::Separated(item.into(), build::sequence(parts, separator.span).into()), span }
            }
            (_, Want::Fields([field])) => {
                let label = build::name(&field.label, span);
                build::around(self.emit(typed, Want::Values(&field.values)), |body| ExprKind::Link(Some(label), body))
            }
            (TypedKind::Choice(typed_terms), want) => {
                build::choice(typed_terms.iter().map(|it| self.emit(it, want)).collect_vec(), span)
            }
            (TypedKind::Call(name), want) => self.call(name, want, span),
            (TypedKind::Capture(body, _) | TypedKind::Group(body, _), Want::Nothing) => self.emit(body, Want::Nothing),
            (TypedKind::Capture(body, value) | TypedKind::Group(body, value), want) => {
                let (tag, fields) = match want.name(*value) {
                    StoredValue::Group(id) => {
                        let group = self.solution.groups.get(id);
                        (group.tag.clone(), &group.fields[..])
                    }
                    StoredValue::Char => (self.char_tag.clone(), &[][..]),
                    _ => (self.text_tag.clone(), &[][..]),
                };
                build::node(self.emit(body, Want::Fields(fields)), build::name(&tag, span))
            }
            (TypedKind::Tree(operand, tail), want) => self.tree(operand, tail, want, span),
        }
    }

    /// A call of the copy of a rule that stores what is wanted.
    fn call(&mut self, name: &str, want: Want, span: Span) -> Expr {
        self.calls_spacing |= name == SPACING;
        let Some(callee) = self.rule_set.index(name) else { return build::call(name, span) };
        let stored = &self.solution.stored[callee];
        let fields = match want {
            Want::Nothing if stored.is_empty() => return build::call(name, span),
            Want::Nothing => return build::around(build::call(name, span), ExprKind::Drop),
            Want::Fields(fields) => fields.to_vec(),
            Want::Values(_) => {
                let mut fields = stored.clone();
                for field in fields.iter_mut() {
                    want.name_all(field);
                }
                fields
            }
        };
        build::call(&self.copies.name(callee, fields, span), span)
    }

    /// What matches in a gap before `span`.
    fn gap(&mut self, gap: Gap, span: Span) -> Expr {
        let span = Span { end: span.start, ..span };
        match gap {
            Gap::None => build::sequence(vec![], span),
            Gap::Optional => build::repeat(self.call(SPACING, Want::Nothing, span), Repetition::OPTIONAL, span),
            Gap::Required => self.call(SPACING, Want::Nothing, span),
        }
    }

    fn after_gap(&mut self, gap: Gap, typed: &TypedTerm, want: Want) -> Expr {
        build::sequence(vec![self.gap(gap, typed.span), self.emit(typed, want)], typed.span)
    }

    /// `e*`, or `(e % Spacing?)?` if there is a gap between the rounds.
    fn repeat(&mut self, body: Expr, repetition: Repetition, gap: Gap, span: Span) -> Expr {
        if gap == Gap::None {
            return build::repeat(body, repetition, span);
        }
        let rounds = Expr { kind: ExprKind::Separated(body.into(), self.gap(gap, span).into()), span };
        if repetition.min == 0 { build::repeat(rounds, Repetition::OPTIONAL, span) } else { rounds }
    }

    fn sequence(&mut self, items: &[(Gap, TypedTerm)], mut want: Want, span: Span) -> Expr {
        let mut parts = Vec::new();
        // A predicate that stands on its own looks at the place where the next item starts.
        let mut is_at_item = true;
        for (index, (written, item)) in items.iter().enumerate() {
            // Implicit spacing would leave nothing for spacing that is written out.
            let gap = if (is_at_item || item.is_spacing()) && *written == Gap::Optional { Gap::None } else { *written };
            is_at_item = item.is_predicate() && (is_at_item || gap != Gap::None);
            let is_joined = items.get(index + 1).is_some_and(|(next, _)| *next == Gap::None);
            let want = want.take(item);
            parts.push(match (&item.kind, gap) {
                // An item that is absent has no gap before it.
                (TypedKind::Repeat(body, rounds @ Repetition::OPTIONAL, _), Gap::Optional)
                | (TypedKind::Repeat(body, rounds @ Repetition::STAR, Gap::Optional), Gap::Optional)
                    if !is_joined =>
                {
                    build::repeat(self.after_gap(gap, body, want), *rounds, item.span)
                }
                _ => self.after_gap(gap, item, want),
            });
        }
        build::sequence(parts, span)
    }

    /// The body of a tree rule `P`, which builds its node only if more than the operand `Q` matches:
    /// `Q {$q … #P }?`.
    fn tree(&mut self, operand: &TypedTerm, tail: &TreeTail, want: Want, span: Span) -> Expr {
        let mut fields = match tail {
            TreeTail::Rounds(_, None) => operand.as_list(),
            TreeTail::Rounds(_, Some(separator)) => [operand.as_list(), separator.as_list()].concat(),
            TreeTail::Once(_, last) => [operand.fields.clone(), last.fields.clone()].concat(),
        };
        let first = self.emit(operand, want);
        if matches!(want, Want::Nothing) {
            fields.clear();
        }
        if let Some(of_operand) = fields.first_mut() {
            want.name_all(of_operand);
        }
        let fields = storage::labelled(&fields);
        let mut of_rest = Want::Fields(&fields);
        let of_operand = of_rest.take(operand);
        let mut rest = match tail {
            TreeTail::Once(gap, last) => self.after_gap(*gap, last, of_rest),
            TreeTail::Rounds(gap, separator) => {
                let mut round = Vec::new();
                if let Some(separator) = separator {
                    round.push(self.after_gap(*gap, separator, of_rest));
                }
                round.push(self.after_gap(*gap, operand, of_operand));
                build::repeat(build::sequence(round, span), Repetition::PLUS, span)
            }
        };
        if let Some(field) = fields.first().filter(|_| !operand.is_pending) {
            let label = build::name(&field.label, operand.span);
            let body = build::tagged(rest, self.rule_set.rules[self.rule].name.clone());
            rest = build::around(body, |body| ExprKind::Fold(Some(label), body));
        }
        build::sequence(vec![first, build::repeat(rest, Repetition::OPTIONAL, span)], span)
    }
}
