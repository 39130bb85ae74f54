//! A term with its storage worked out: where text is captured, and where values are grouped.
//!
//! `[0-9]+` is a `Capture` around a `Repeat`, and stores one string. `(Key Value)*` is a `Repeat`
//! around a `Group`, and stores a list of pairs.

use std::ops::Range;

use super::rule_set::{Granularity, SPACING};
use super::storage::{Multiplicity, StoredField, StoredValue, UNNAMED};
use super::term::Gap;
use crate::source::Span;
use crate::spelling::plural;
use crate::syntax::{ExprKind, Repetition};

pub(super) struct TypedTerm {
    pub(super) kind: TypedKind,
    /// What it stores.
    pub(super) fields: Vec<StoredField>,
    /// Every match goes through a recursive call whose type is not known yet, so `fields` is empty.
    pub(super) is_pending: bool,
    pub(super) span: Span,
}

pub(super) enum TypedKind {
    /// A constant without operands.
    Terminal(ExprKind),
    Call(String),
    Sequence(Vec<(Gap, TypedTerm)>),
    Choice(Vec<TypedTerm>),
    Repeat(Box<TypedTerm>, Repetition, Gap),
    Join(Box<TypedTerm>, Box<TypedTerm>, Gap),
    And(Box<TypedTerm>),
    Not(Box<TypedTerm>),
    /// Stores the matched text, and nothing of what its operand stores.
    Capture(Box<TypedTerm>, StoredValue),
    /// Stores its operand's fields in one node.
    Group(Box<TypedTerm>, StoredValue),
    /// The body of a tree rule: its first operand, and what makes a node of it.
    Tree(Box<TypedTerm>, TreeTail),
}

/// What follows the first operand of a tree rule.
pub(super) enum TreeTail {
    /// More of the first operand, maybe after separators.
    Rounds(Gap, Option<Box<TypedTerm>>),
    /// The `R` of `Q R|?`.
    Once(Gap, Box<TypedTerm>),
}

impl TypedTerm {
    pub(super) fn new(kind: TypedKind, fields: Vec<StoredField>, span: Span) -> Self {
        Self { kind, fields, is_pending: false, span }
    }

    #[must_use]
    pub(super) fn pending_if(self, is_pending: bool) -> Self {
        if is_pending { Self { fields: Vec::new(), is_pending, ..self } } else { self }
    }

    /// Stores the text that this matches, as a `Char` or a `Text`.
    pub(super) fn captured(self, value: StoredValue) -> Self {
        let (span, is_pending) = (self.span, self.is_pending);
        Self::new(TypedKind::Capture(self.into(), value), vec![StoredField::one(UNNAMED, value)], span)
            .pending_if(is_pending)
    }

    /// What a loop over this stores: a list, or nothing if this is a constant.
    pub(super) fn as_list(&self) -> Vec<StoredField> {
        let mut fields = self.fields.clone();
        for field in &mut fields {
            (field.label, field.multiplicity) = (plural(&field.label), Multiplicity::Many);
        }
        fields
    }

    /// The only field, unless it is a list.
    pub(super) fn scalar(&self) -> Option<&StoredField> {
        self.fields.first().filter(|field| self.fields.len() == 1 && field.multiplicity != Multiplicity::Many)
    }

    pub(super) fn stores_text(&self) -> bool {
        self.scalar().is_some_and(|field| field.values.iter().all(|value| value.is_text()))
    }

    /// Whether what it stores is all the text that it matches.
    pub(super) fn is_capture(&self) -> bool {
        match &self.kind {
            TypedKind::Choice(alternatives) => alternatives.iter().all(Self::is_capture),
            kind => matches!(kind, TypedKind::Capture(..)),
        }
    }

    pub(super) fn is_predicate(&self) -> bool {
        matches!(self.kind, TypedKind::And(_) | TypedKind::Not(_))
    }

    /// Whether it is `Spacing` or `\s`, which is the only class that is not captured, or a loop of one.
    pub(super) fn is_spacing(&self) -> bool {
        match &self.kind {
            TypedKind::Call(name) => name == SPACING,
            TypedKind::Repeat(body, ..) => body.is_spacing(),
            kind => matches!(kind, TypedKind::Terminal(ExprKind::Class(_))),
        }
    }

    /// The tuple of what the items store.
    pub(super) fn tuple(items: Vec<(Gap, Self)>, span: Span) -> Self {
        let (mut fields, mut is_pending) = (Vec::new(), false);
        for (_, item) in &items {
            fields.extend_from_slice(&item.fields);
            is_pending |= item.is_pending;
        }
        Self::new(TypedKind::Sequence(items), fields, span).pending_if(is_pending)
    }

    /// A sequence, in which characters and strings that are joined become one string.
    pub(super) fn sequence(items: Vec<(Gap, Self)>, granularities: &[Granularity], span: Span) -> Self {
        let strings = strings(&items, granularities);
        let mut strings = &strings[..];
        let (mut parts, mut joined) = (Vec::new(), Vec::new());
        for (index, item) in items.into_iter().enumerate() {
            let Some(string) = strings.first().filter(|string| string.contains(&index)) else {
                parts.push(item);
                continue;
            };
            let last = item.1.span;
            joined.push(item);
            if index + 1 == string.end {
                // The gap before the first item stays outside the string.
                let (gap, span) = (std::mem::replace(&mut joined[0].0, Gap::None), joined[0].1.span.to(last));
                parts.push((gap, Self::tuple(std::mem::take(&mut joined), span).captured(StoredValue::Text)));
                strings = &strings[1..];
            }
        }
        if parts.len() == 1 { parts.remove(0).1 } else { Self::tuple(parts, span) }
    }
}

/// The runs of items that collapse: from one that stores text to the last, over constants without gaps.
/// In `"-" ^ [0-9]+ ^ "." ^ [0-9]+ Unit`, the run is the second item to the fourth.
fn strings(items: &[(Gap, TypedTerm)], granularities: &[Granularity]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for (index, ((gap, item), &granularity)) in items.iter().zip(granularities).enumerate() {
        is_open &= *gap == Gap::None;
        if item.stores_text() {
            match runs.last_mut().filter(|_| is_open) {
                Some(run) => run.end = index + 1,
                None => runs.push(index..index + 1),
            }
            is_open = true;
        } else {
            is_open &= item.fields.is_empty() && granularity != Granularity::Phrase;
        }
    }
    runs.retain(|run| run.len() > 1);
    runs
}
