//! A rule with its storage worked out: where text is captured, and where values are grouped.

use std::ops::Range;

use super::outline::{Extent, SPACING};
use super::storage::{Count, Field, UNNAMED, Value};
use super::term::Gap;
use crate::source::Span;
use crate::syntax::{ExprKind, Repetition};

pub(super) struct Plan {
    pub(super) kind: PlanKind,
    /// What it stores.
    pub(super) fields: Vec<Field>,
    /// Every match goes through a recursive call whose type is not known yet, so `fields` is empty.
    pub(super) is_pending: bool,
    pub(super) span: Span,
}

pub(super) enum PlanKind {
    /// A constant without operands.
    Terminal(ExprKind),
    Call(String),
    Sequence(Vec<(Gap, Plan)>),
    Choice(Vec<Plan>),
    Repeat(Box<Plan>, Repetition, Gap),
    Join(Box<Plan>, Box<Plan>, Gap),
    And(Box<Plan>),
    Not(Box<Plan>),
    /// Stores the matched text, and nothing of what its operand stores.
    Capture(Box<Plan>, Value),
    /// Stores its operand's fields in one node.
    Group(Box<Plan>, Value),
    /// The body of a tree rule: its first operand, and what makes a node of it.
    Tree(Box<Plan>, Tail),
}

pub(super) enum Tail {
    /// More of the first operand, maybe after separators.
    Rounds(Gap, Option<Box<Plan>>),
    Once(Gap, Box<Plan>),
}

impl Plan {
    pub(super) fn new(kind: PlanKind, fields: Vec<Field>, span: Span) -> Self {
        Self { kind, fields, is_pending: false, span }
    }

    #[must_use]
    pub(super) fn pending_if(self, is_pending: bool) -> Self {
        if is_pending { Self { fields: Vec::new(), is_pending, ..self } } else { self }
    }

    /// Stores the text that this matches, as a `Char` or a `Text`.
    pub(super) fn captured(self, value: Value) -> Self {
        let (span, is_pending) = (self.span, self.is_pending);
        Self::new(PlanKind::Capture(self.into(), value), vec![Field::one(UNNAMED, value)], span).pending_if(is_pending)
    }

    /// The only field, unless it is a list.
    pub(super) fn scalar(&self) -> Option<&Field> {
        self.fields.first().filter(|field| self.fields.len() == 1 && field.count != Count::Many)
    }

    pub(super) fn stores_text(&self) -> bool {
        self.scalar().is_some_and(|field| field.values.iter().all(|value| value.is_text()))
    }

    /// Whether what it stores is all the text that it matches.
    pub(super) fn is_capture(&self) -> bool {
        match &self.kind {
            PlanKind::Choice(alternatives) => alternatives.iter().all(Self::is_capture),
            kind => matches!(kind, PlanKind::Capture(..)),
        }
    }

    pub(super) fn is_predicate(&self) -> bool {
        matches!(self.kind, PlanKind::And(_) | PlanKind::Not(_))
    }

    /// Whether it is `Spacing` or `\s`, which is the only class that is not captured, or a loop of one.
    pub(super) fn is_spacing(&self) -> bool {
        match &self.kind {
            PlanKind::Call(name) => name == SPACING,
            PlanKind::Repeat(body, ..) => body.is_spacing(),
            kind => matches!(kind, PlanKind::Terminal(ExprKind::Class(_))),
        }
    }

    /// The tuple of what the items store.
    pub(super) fn tuple(items: Vec<(Gap, Self)>, span: Span) -> Self {
        let fields = items.iter().flat_map(|(_, item)| item.fields.clone()).collect();
        let is_pending = items.iter().any(|(_, item)| item.is_pending);
        Self::new(PlanKind::Sequence(items), fields, span).pending_if(is_pending)
    }

    /// A sequence, in which characters and strings that are joined become one string.
    pub(super) fn sequence(items: Vec<(Gap, Self)>, extents: &[Extent], span: Span) -> Self {
        let mut strings = strings(&items, extents).into_iter().peekable();
        let mut parts = Vec::new();
        let mut items = items.into_iter().enumerate();
        while let Some((index, (gap, item))) = items.next() {
            let Some(string) = strings.next_if(|string| string.start == index) else {
                parts.push((gap, item));
                continue;
            };
            let first = item.span;
            let mut joined = vec![(Gap::None, item)];
            joined.extend(items.by_ref().take(string.len() - 1).map(|(_, item)| item));
            let span = joined.last().map_or(first, |(_, last)| first.to(last.span));
            parts.push((gap, Self::tuple(joined, span).captured(Value::Text)));
        }
        if parts.len() == 1 { parts.remove(0).1 } else { Self::tuple(parts, span) }
    }
}

/// The runs of items that collapse: from one that stores text to the last, over constants without gaps.
fn strings(items: &[(Gap, Plan)], extents: &[Extent]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for (index, ((gap, item), &extent)) in items.iter().zip(extents).enumerate() {
        is_open &= *gap == Gap::None;
        if item.stores_text() {
            match runs.last_mut().filter(|_| is_open) {
                Some(run) => run.end = index + 1,
                None => runs.push(index..index + 1),
            }
            is_open = true;
        } else {
            is_open &= item.fields.is_empty() && extent != Extent::Phrase;
        }
    }
    runs.retain(|run| run.len() > 1);
    runs
}
