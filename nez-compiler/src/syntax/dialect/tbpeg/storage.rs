//! The paper's storage types, in a normal form that maps onto nodes.
//!
//! What a term stores is a list of fields: none is `void`, and several are a tuple. A field that
//! can hold several kinds of value is a variant. Each value is one node.

use std::collections::{BTreeSet, HashSet};

use super::super::names::Namespace;
use crate::interner::Interner;

/// What one node stores.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Value {
    Char,
    Text,
    /// The node of the rule with this index.
    Node(usize),
    /// A tuple, a list or an option that is a part of a list or of a variant.
    Group(GroupId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct GroupId {
    /// The same for groups that differ only in their names. To the paper, they are one type.
    shape: usize,
    index: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Field {
    pub(super) label: String,
    pub(super) count: Count,
    /// No two have the same shape.
    pub(super) values: Vec<Value>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Group {
    pub(super) tag: String,
    pub(super) fields: Vec<Field>,
}

/// Fields without their names.
pub(super) type Shape = Vec<(Count, BTreeSet<Value>)>;

/// The label of a field that no rule gives its name to.
pub(super) const UNNAMED: &str = "value";

impl Value {
    pub(super) fn shape(self) -> Self {
        match self {
            Self::Group(id) => Self::Group(GroupId { index: 0, ..id }),
            other => other,
        }
    }

    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Char | Self::Text)
    }

    /// This value as `names` calls it.
    pub(super) fn named_by(self, names: &[Self]) -> Self {
        let Self::Group(_) = self else { return self };
        names.iter().copied().find(|it| it.shape() == self.shape()).unwrap_or(self)
    }
}

impl Field {
    pub(super) fn one(label: &str, value: Value) -> Self {
        Self { label: label.to_owned(), count: Count::One, values: vec![value] }
    }
}

pub(super) fn shape(fields: &[Field]) -> Shape {
    fields.iter().map(|field| (field.count, field.values.iter().map(|value| value.shape()).collect())).collect()
}

/// The first value of each shape.
pub(super) fn distinct(values: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let mut seen = HashSet::new();
    values.into_iter().filter(|value| seen.insert(value.shape())).collect()
}

/// The fields of one node: a label that repeats gets a number.
pub(super) fn labelled(fields: &[Field]) -> Vec<Field> {
    let mut labels = Namespace::default();
    fields.iter().map(|field| Field { label: labels.fresh(&field.label), ..field.clone() }).collect()
}

/// The groups of a grammar.
#[derive(Default)]
pub(super) struct Types {
    groups: Interner<Group>,
    shapes: Interner<Shape>,
}

impl Types {
    pub(super) fn add(&mut self, tag: String, fields: &[Field]) -> Value {
        let index = self.groups.intern(Group { tag, fields: labelled(fields) });
        Value::Group(GroupId { shape: self.shapes.intern(shape(fields)), index })
    }

    pub(super) fn group(&self, id: GroupId) -> &Group {
        &self.groups[id.index]
    }
}
