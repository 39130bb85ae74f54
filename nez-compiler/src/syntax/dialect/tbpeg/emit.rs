//! Turns a plan into our operators: gaps become calls of `Spacing`, and values become linked nodes.

use super::super::build;
use super::forms::Forms;
use super::infer::list;
use super::outline::{Outline, SPACING};
use super::plan::{Plan, PlanKind, Tail};
use super::solve::Solution;
use super::storage::{self, Field, Value};
use super::term::Gap;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Repetition};

/// What the surroundings need of a plan's values. It has the plan's shape, but their names.
#[derive(Clone, Copy)]
pub(super) enum Want<'a> {
    /// No node.
    Nothing,
    /// The nodes of its only field, not linked.
    Values(&'a [Value]),
    /// Each node linked under its field's label.
    Fields(&'a [Field]),
}

impl Want<'_> {
    /// Splits off what is wanted of `part`, which comes next in a tuple.
    fn take(&mut self, part: &Plan) -> Self {
        let Self::Fields(fields) = *self else { return *self };
        let (taken, rest) = fields.split_at(part.fields.len().min(fields.len()));
        *self = Self::Fields(rest);
        Self::Fields(taken)
    }

    fn name(self, value: Value) -> Value {
        if let Self::Values(names) = self { value.named_by(names) } else { value }
    }
}

pub(super) struct Emitter<'a> {
    pub(super) outline: &'a Outline,
    pub(super) solution: &'a Solution,
    pub(super) forms: Forms<'a>,
    char_tag: String,
    text_tag: String,
    rule: usize,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(outline: &'a Outline, solution: &'a Solution, mut forms: Forms<'a>) -> Self {
        let mut tag = |usual, other| forms.names.fresh(if forms.names.has(usual) { other } else { usual });
        let (char_tag, text_tag) = (tag("Char", "Character"), tag("Text", "Str"));
        Self { outline, solution, forms, char_tag, text_tag, rule: 0 }
    }

    pub(super) fn rule(&mut self, rule: usize, want: Want) -> Expr {
        self.rule = rule;
        self.emit(&self.solution.plans[rule], want)
    }

    fn emit(&mut self, plan: &Plan, want: Want) -> Expr {
        let span = plan.span;
        let is_void = plan.fields.is_empty() || matches!(want, Want::Fields([]));
        match (&plan.kind, if is_void { Want::Nothing } else { want }) {
            (PlanKind::Terminal(kind), _) => Expr { kind: kind.clone(), span },
            (PlanKind::And(body), _) => Expr { kind: ExprKind::And(self.emit(body, Want::Nothing).into()), span },
            (PlanKind::Not(body), _) => Expr { kind: ExprKind::Not(self.emit(body, Want::Nothing).into()), span },
            (PlanKind::Sequence(items), want) => self.sequence(items, want, span),
            (PlanKind::Repeat(body, repetition, gap), want) => {
                let body = self.emit(body, want);
                self.repeat(body, *repetition, *gap, span)
            }
            (PlanKind::Join(item, separator, gap), mut want) => {
                let item = self.emit(item, want.take(item));
                let parts = [self.gap(*gap, span), self.emit(separator, want), self.gap(*gap, span)];
                Expr { kind: ExprKind::Separated(item.into(), build::sequence(parts, separator.span).into()), span }
            }
            (_, Want::Fields([field])) => {
                let label = build::name(&field.label, span);
                build::around(self.emit(plan, Want::Values(&field.values)), |body| ExprKind::Link(Some(label), body))
            }
            (PlanKind::Choice(plans), want) => {
                build::choice(plans.iter().map(|it| self.emit(it, want)).collect(), span)
            }
            (PlanKind::Call(name), want) => self.call(name, want, span),
            (PlanKind::Capture(body, _) | PlanKind::Group(body, _), Want::Nothing) => self.emit(body, Want::Nothing),
            (PlanKind::Capture(body, value) | PlanKind::Group(body, value), want) => {
                let (tag, fields) = match want.name(*value) {
                    Value::Group(id) => {
                        let group = self.solution.types.group(id);
                        (group.tag.clone(), &group.fields[..])
                    }
                    Value::Char => (self.char_tag.clone(), &[][..]),
                    _ => (self.text_tag.clone(), &[][..]),
                };
                build::node(self.emit(body, Want::Fields(fields)), build::name(&tag, span))
            }
            (PlanKind::Tree(operand, tail), want) => self.tree(operand, tail, want, span),
        }
    }

    fn call(&mut self, name: &str, want: Want, span: Span) -> Expr {
        self.forms.calls_spacing |= name == SPACING;
        let Some(callee) = self.outline.index(name) else { return build::call(name, span) };
        let stored = &self.solution.stored[callee];
        let fields = match want {
            Want::Nothing if stored.is_empty() => return build::call(name, span),
            Want::Nothing => return build::around(build::call(name, span), ExprKind::Drop),
            Want::Fields(fields) => fields.to_vec(),
            Want::Values(_) => {
                let named = |field: &Field| field.values.iter().map(|&value| want.name(value)).collect();
                stored.iter().map(|field| Field { values: named(field), ..field.clone() }).collect()
            }
        };
        build::call(&self.forms.name(callee, fields, span), span)
    }

    /// What matches in a gap before `span`.
    fn gap(&mut self, gap: Gap, span: Span) -> Expr {
        let span = Span { end: span.start, ..span };
        match gap {
            Gap::None => build::sequence([], span),
            Gap::Optional => build::repeat(self.call(SPACING, Want::Nothing, span), Repetition::OPTIONAL, span),
            Gap::Required => self.call(SPACING, Want::Nothing, span),
        }
    }

    fn after_gap(&mut self, gap: Gap, plan: &Plan, want: Want) -> Expr {
        build::sequence([self.gap(gap, plan.span), self.emit(plan, want)], plan.span)
    }

    fn repeat(&mut self, body: Expr, repetition: Repetition, gap: Gap, span: Span) -> Expr {
        if gap == Gap::None {
            return build::repeat(body, repetition, span);
        }
        let rounds = Expr { kind: ExprKind::Separated(body.into(), self.gap(gap, span).into()), span };
        if repetition.min == 0 { build::repeat(rounds, Repetition::OPTIONAL, span) } else { rounds }
    }

    fn sequence(&mut self, items: &[(Gap, Plan)], mut want: Want, span: Span) -> Expr {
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
                (PlanKind::Repeat(body, rounds @ Repetition::OPTIONAL, _), Gap::Optional)
                | (PlanKind::Repeat(body, rounds @ Repetition::STAR, Gap::Optional), Gap::Optional)
                    if !is_joined =>
                {
                    build::repeat(self.after_gap(gap, body, want), *rounds, item.span)
                }
                _ => self.after_gap(gap, item, want),
            });
        }
        build::sequence(parts, span)
    }

    /// `Q {$q … #P }?`
    fn tree(&mut self, operand: &Plan, tail: &Tail, want: Want, span: Span) -> Expr {
        let mut fields: Vec<_> = match tail {
            Tail::Rounds(_, separator) => list(operand).chain(separator.iter().flat_map(|it| list(it))).collect(),
            Tail::Once(_, last) => operand.fields.iter().chain(&last.fields).cloned().collect(),
        };
        let first = self.emit(operand, want);
        if matches!(want, Want::Nothing) {
            fields.clear();
        }
        fields.iter_mut().take(1).flat_map(|field| &mut field.values).for_each(|value| *value = want.name(*value));
        let fields = storage::labelled(&fields);
        let mut of_rest = Want::Fields(&fields);
        let of_operand = of_rest.take(operand);
        let mut rest = match tail {
            Tail::Once(gap, last) => self.after_gap(*gap, last, of_rest),
            Tail::Rounds(gap, separator) => {
                let separator = separator.as_ref().map(|separator| self.after_gap(*gap, separator, of_rest));
                let round = separator.into_iter().chain([self.after_gap(*gap, operand, of_operand)]);
                build::repeat(build::sequence(round, span), Repetition::PLUS, span)
            }
        };
        if let Some(field) = fields.first().filter(|_| !operand.is_pending) {
            let label = build::name(&field.label, operand.span);
            let body = build::tagged(rest, self.outline.rules[self.rule].name.clone());
            rest = build::around(body, |body| ExprKind::Fold(Some(label), body));
        }
        build::sequence([first, build::repeat(rest, Repetition::OPTIONAL, span)], span)
    }
}
