//! Types, and constructors that keep them simple.

use std::collections::BTreeSet;
use std::rc::Rc;

/// An index into [`Types::definitions`](super::Types::definitions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// A set of sequences of nodes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Type(Rc<Measured>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Measured {
    size: usize,
    count: Count,
    kind: TypeKind,
}

/// The forms of a type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TypeKind {
    /// `T, T`; with no item, `Empty`.
    Sequence(Vec<Type>),
    /// `T | T`; with no alternative, `Never`, the type of what cannot match.
    Choice(Vec<Type>),
    /// `T*`
    Star(Type),
    /// `Tag[T]`: one node without a label. The tag may be empty.
    Node(String, Type),
    /// `$label=T`: the nodes of `T`, linked. The outermost label is the one that they carry.
    Link(Option<String>, Type),
    /// What a definition says.
    Variable(Variable),
}

/// What can be said of a type's sequences without looking into its variables. It errs towards `true`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Count {
    /// One has no node.
    pub(super) none: bool,
    /// One has a node or more.
    pub(super) some: bool,
    /// One has two nodes or more.
    pub(super) many: bool,
    /// One has a linked node.
    pub(super) linked: bool,
}

impl Count {
    pub(super) const NEVER: Self = Self { none: false, some: false, many: false, linked: false };
    pub(super) const EMPTY: Self = Self { none: true, ..Self::NEVER };
    pub(super) const ONE: Self = Self { some: true, ..Self::NEVER };

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            none: self.none || other.none,
            some: self.some || other.some,
            many: self.many || other.many,
            linked: self.linked || other.linked,
        }
    }

    fn then(self, other: Self) -> Self {
        let either = self.or(other);
        Self { none: self.none && other.none, many: either.many || (self.some && other.some), ..either }
    }
}

impl Type {
    /// Its form.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The types directly inside it.
    pub fn parts(&self) -> &[Self] {
        self.kind().parts()
    }

    fn new(kind: TypeKind, count: Count) -> Self {
        let size = 1 + kind.parts().iter().map(Self::size).sum::<usize>();
        Self(Rc::new(Measured { size, count, kind }))
    }

    pub(super) fn count(&self) -> Count {
        self.0.count
    }

    pub(super) fn size(&self) -> usize {
        self.0.size
    }

    /// Tells apart equal types that are not one value.
    pub(super) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn empty() -> Self {
        Self::new(TypeKind::Sequence(Vec::new()), Count::EMPTY)
    }

    pub(super) fn never() -> Self {
        Self::new(TypeKind::Choice(Vec::new()), Count::NEVER)
    }

    pub(super) fn is_never(&self) -> bool {
        self.count() == Count::NEVER
    }

    pub(super) fn variable(variable: Variable, count: Count) -> Self {
        match count {
            Count::NEVER => Self::never(),
            Count { some: false, .. } => Self::empty(),
            _ => Self::new(TypeKind::Variable(variable), count),
        }
    }

    pub(super) fn node(tag: &str, children: Self) -> Self {
        if children.is_never() { children } else { Self::new(TypeKind::Node(tag.to_owned(), children), Count::ONE) }
    }

    pub(super) fn link(label: Option<&str>, nodes: Self) -> Self {
        match nodes.kind() {
            _ if !nodes.count().some => nodes,
            TypeKind::Link(inner, nodes) => Self::link(label.or(inner.as_deref()), nodes.clone()),
            _ => {
                let count = Count { linked: true, ..nodes.count() };
                Self::new(TypeKind::Link(label.map(str::to_owned), nodes), count)
            }
        }
    }

    pub(super) fn star(round: Self) -> Self {
        let round = match round.kind() {
            _ if !round.count().some => return Self::empty(),
            TypeKind::Star(_) => return round,
            TypeKind::Choice(items) => Self::choice(items.iter().filter(|item| item.count().some).cloned()),
            _ => round,
        };
        let count = Count { none: true, many: true, ..round.count() };
        Self::new(TypeKind::Star(round), count)
    }

    pub(super) fn sequence(types: impl IntoIterator<Item = Self>) -> Self {
        let mut items = Vec::new();
        for next in types {
            match next.kind() {
                _ if next.is_never() => return next,
                TypeKind::Sequence(parts) => items.extend_from_slice(parts),
                _ => items.push(next),
            }
        }
        let count = items.iter().map(Self::count).fold(Count::EMPTY, Count::then);
        if items.len() == 1 { items.remove(0) } else { Self::new(TypeKind::Sequence(items), count) }
    }

    pub(super) fn choice(types: impl IntoIterator<Item = Self>) -> Self {
        let (mut items, mut seen) = (Vec::new(), BTreeSet::new());
        for next in types {
            for alternative in next.alternatives() {
                if seen.insert(alternative.clone()) {
                    items.push(alternative.clone());
                }
            }
        }
        if items.iter().any(|item| matches!(item.kind(), TypeKind::Star(_))) {
            items.retain(|item| item.count().some);
        }
        let count = items.iter().map(Self::count).fold(Count::NEVER, Count::or);
        if items.len() == 1 { items.remove(0) } else { Self::new(TypeKind::Choice(items), count) }
    }

    pub(super) fn alternatives(&self) -> &[Self] {
        match self.kind() {
            TypeKind::Choice(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        Self::choice([self.clone(), other.clone()])
    }

    pub(super) fn then(&self, other: &Self) -> Self {
        Self::sequence([self.clone(), other.clone()])
    }

    /// The same form, with each part changed.
    pub(super) fn map(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self.kind() {
            TypeKind::Sequence(items) => Self::sequence(items.iter().map(change)),
            TypeKind::Choice(items) => Self::choice(items.iter().map(change)),
            TypeKind::Star(round) => Self::star(change(round)),
            TypeKind::Node(tag, children) => Self::node(tag, change(children)),
            TypeKind::Link(label, nodes) => Self::link(label.as_deref(), change(nodes)),
            TypeKind::Variable(_) => self.clone(),
        }
    }

    /// This type and all inside it, outer ones first.
    pub(super) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().iter().rev());
            Some(next)
        })
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> {
        self.descendants().filter_map(|part| match part.kind() {
            TypeKind::Variable(variable) => Some(*variable),
            _ => None,
        })
    }
}

impl TypeKind {
    fn parts(&self) -> &[Type] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Star(part) | Self::Node(_, part) | Self::Link(_, part) => std::slice::from_ref(part),
            Self::Variable(_) => &[],
        }
    }
}
