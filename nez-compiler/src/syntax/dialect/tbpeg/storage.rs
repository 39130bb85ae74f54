//! The paper's storage types, in a normal form that maps onto nodes.
//!
//! What a term stores is a list of fields: none is `void`, and several are a tuple. A field that
//! can hold several kinds of value is a variant. Each value is one node.
//!
//! `Name (Number / Name)?` stores two fields: exactly one `Name`, and maybe a `Number` or a `Name`.

use super::super::names::Namespace;
use crate::interner::Interner;

/// What one node stores.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum StoredValue {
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
    structure: usize,
    index: usize,
}

/// How many values a field holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Multiplicity {
    One,
    Optional,
    Many,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct StoredField {
    pub(super) label: String,
    pub(super) multiplicity: Multiplicity,
    /// No two have the same structure.
    pub(super) values: Vec<StoredValue>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct StoredGroup {
    pub(super) tag: String,
    pub(super) fields: Vec<StoredField>,
}

/// Fields without their names, and with their values sorted. It is what the paper calls a type.
pub(super) type Structure = Vec<(Multiplicity, Vec<StoredValue>)>;

/// The label of a field that no rule gives its name to.
pub(super) const UNNAMED: &str = "value";

impl StoredValue {
    /// The same for all values that differ only in their names.
    pub(super) fn structure(self) -> Self {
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
        names.iter().copied().find(|it| it.structure() == self.structure()).unwrap_or(self)
    }
}

impl StoredField {
    pub(super) fn one(label: &str, value: StoredValue) -> Self {
        Self { label: label.to_owned(), multiplicity: Multiplicity::One, values: vec![value] }
    }
}

pub(super) fn structure(fields: &[StoredField]) -> Structure {
    let mut structure = Vec::new();
    for field in fields {
        let mut sorted = Vec::new();
        for value in &field.values {
            insert(&mut sorted, value.structure());
        }
        structure.push((field.multiplicity, sorted));
    }
    structure
}

/// The first value of each structure.
pub(super) fn distinct(mut values: Vec<StoredValue>) -> Vec<StoredValue> {
    let mut seen = Vec::new();
    values.retain(|value| insert(&mut seen, value.structure()));
    values
}

/// Adds `value` to a sorted list, and says whether it is new.
fn insert(sorted: &mut Vec<StoredValue>, value: StoredValue) -> bool {
    let Err(index) = sorted.binary_search(&value) else { return false };
    sorted.insert(index, value);
    true
}

/// The fields of one node: a label that repeats gets a number.
pub(super) fn labelled(fields: &[StoredField]) -> Vec<StoredField> {
    let (mut labels, mut fields) = (Namespace::default(), fields.to_vec());
    for field in &mut fields {
        field.label = labels.fresh(&field.label);
    }
    fields
}

/// The groups of a grammar.
#[derive(Default)]
pub(super) struct Groups {
    groups: Interner<StoredGroup>,
    structures: Interner<Structure>,
}

impl Groups {
    pub(super) fn add(&mut self, tag: String, fields: &[StoredField]) -> StoredValue {
        let index = self.groups.intern(StoredGroup { tag, fields: labelled(fields) });
        StoredValue::Group(GroupId { structure: self.structures.intern(structure(fields)), index })
    }

    pub(super) fn get(&self, id: GroupId) -> &StoredGroup {
        &self.groups[id.index]
    }
}
