//! Types, and constructors that keep them simple.

use std::collections::HashSet;
use std::rc::Rc;

use nez_runtime::__private::SlotClass;

use crate::collect::CollectVec;
use crate::count::Count;
use crate::grammar::{RuleId, TagId};
use crate::syntax::Repetition;

/// An index into [`Types::definitions`](super::Types::definitions).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// A set of sequences of nodes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(Rc<Measured>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Measured {
    size: usize,
    bounds: Bounds,
    kind: TypeKind,
}

/// The forms of a type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TypeKind {
    /// `T, T`; with no item, `Empty`.
    Sequence(Vec<Type>),
    /// `T | T`; with no alternative, `Never`, the type of what cannot match.
    Choice(Vec<Type>),
    /// `T*`
    Star(Type),
    /// The same sequences as `T`, which spells out the rounds of one loop: `(A B){2}` is `A, B, A, B`.
    Rounds(Type),
    /// `Tag[T]`
    Node(Node, Type),
    /// `$label=T`: the nodes of `T`, which are offered a label or a name.
    Link(Link, Type),
    /// What a definition says.
    Variable(Variable),
}

/// The `Tag` of a `Tag[T]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    /// It may be the empty tag.
    pub tag: TagId,
    /// The rule that the node is written in.
    pub rule: RuleId,
    /// Its name as a child, unless a link or a call gives it another.
    pub name: Rc<str>,
}

/// How a node came to be a child. It replaces an inner link of the same or a lower class.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    /// `Unlinked` is for the name that a plain call gives.
    pub class: SlotClass,
    /// The label, or the name of a child without one.
    pub name: Rc<str>,
}

/// How long a type's sequences are. It is known without looking into the type's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bounds {
    pub(super) nodes: Count,
    /// Those of them that `&` would keep.
    pub(super) linked: Count,
}

impl Bounds {
    pub(super) const NEVER: Self = Self { nodes: Count::NEVER, linked: Count::NEVER };
    pub(super) const EMPTY: Self = Self { nodes: Count::ZERO, linked: Count::ZERO };
    /// One node, which is not linked.
    pub const NODE: Self = Self { nodes: Count::ONE, linked: Count::ZERO };

    pub(super) fn or(self, other: Self) -> Self {
        Self { nodes: self.nodes.or(other.nodes), linked: self.linked.or(other.linked) }
    }

    fn plus(self, other: Self) -> Self {
        Self { nodes: self.nodes.plus(other.nodes), linked: self.linked.plus(other.linked) }
    }
}

impl Type {
    fn new(kind: TypeKind, bounds: Bounds) -> Self {
        let is_unwritten =
            matches!(kind, TypeKind::Rounds(_) | TypeKind::Link(Link { class: SlotClass::Unlinked, .. }, _));
        let size = usize::from(!is_unwritten) + kind.parts().iter().map(Self::size).sum::<usize>();
        Self(Rc::new(Measured { size, bounds, kind }))
    }

    /// Its form.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The types directly inside it.
    pub fn parts(&self) -> &[Self] {
        self.kind().parts()
    }

    /// How many nodes its sequences have.
    pub fn count(&self) -> Count {
        self.0.bounds.nodes
    }

    pub(super) fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    /// How many forms it takes to write it.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// `Empty`
    pub fn empty() -> Self {
        Self::new(TypeKind::Sequence(Vec::new()), Bounds::EMPTY)
    }

    pub(super) fn never() -> Self {
        Self::new(TypeKind::Choice(Vec::new()), Bounds::NEVER)
    }

    pub(super) fn is_never(&self) -> bool {
        self.count().is_never()
    }

    /// A use of a variable whose definition has these bounds.
    pub fn variable(variable: Variable, bounds: Bounds) -> Self {
        match bounds.nodes {
            Count::ZERO => Self::empty(),
            count if count.is_never() => Self::never(),
            _ => Self::new(TypeKind::Variable(variable), bounds),
        }
    }

    /// `Tag[T]`
    pub fn node(node: Node, children: Self) -> Self {
        if children.is_never() { children } else { Self::new(TypeKind::Node(node, children), Bounds::NODE) }
    }

    pub(super) fn link(link: Link, nodes: Self) -> Self {
        match nodes.kind() {
            _ if !nodes.count().can_be_some() => nodes,
            TypeKind::Link(inner, _) if inner.class > link.class => nodes,
            TypeKind::Link(_, inner) => Self::link(link, inner.clone()),
            _ => {
                let linked = if link.class == SlotClass::Unlinked { nodes.bounds().linked } else { nodes.count() };
                let bounds = Bounds { linked, ..nodes.bounds() };
                Self::new(TypeKind::Link(link, nodes), bounds)
            }
        }
    }

    pub(super) fn star(round: Self) -> Self {
        let round = match round.kind() {
            _ if !round.count().can_be_some() => return Self::empty(),
            TypeKind::Star(_) => return round,
            TypeKind::Choice(items) => Self::choice(items.iter().filter(|item| item.count().can_be_some()).cloned()),
            _ => round,
        };
        let [nodes, linked] = [round.count(), round.bounds().linked].map(|count| count.times(Repetition::STAR));
        Self::new(TypeKind::Star(round), Bounds { nodes, linked })
    }

    pub(super) fn rounds(rounds: Self) -> Self {
        let bounds = rounds.bounds();
        match rounds.kind() {
            TypeKind::Star(_) | TypeKind::Rounds(_) => rounds,
            _ if !bounds.nodes.can_be_several() => rounds,
            _ => Self::new(TypeKind::Rounds(rounds), bounds),
        }
    }

    pub(super) fn sequence(types: Vec<Self>) -> Self {
        let mut items = Vec::new();
        for next in types {
            match next.kind() {
                _ if next.is_never() => return next,
                TypeKind::Sequence(parts) => items.extend_from_slice(parts),
                _ => items.push(next),
            }
        }
        let bounds = items.iter().fold(Bounds::EMPTY, |all, item| all.plus(item.bounds()));
        if items.len() == 1 { items.remove(0) } else { Self::new(TypeKind::Sequence(items), bounds) }
    }

    /// `T | T`. Only the first alternative is spread out, since brackets around later ones can
    /// change the order in which fields are first met.
    pub fn choice(types: impl IntoIterator<Item = Self>) -> Self {
        Self::choice_of(&types.into_iter().collect_vec())
    }

    fn choice_of(types: &[Self]) -> Self {
        let mut possible = types.iter().filter(|it| !it.is_never());
        let Some(first) = possible.next() else { return Self::never() };
        if possible.clone().next().is_none() {
            return first.clone();
        }
        let mut seen = HashSet::new();
        let mut items =
            first.alternatives().iter().chain(possible).filter(|&it| seen.insert(it)).cloned().collect_vec();
        if items.iter().any(|item| matches!(item.kind(), TypeKind::Star(_))) {
            items.retain(|item| item.count().can_be_some());
        }
        let bounds = items.iter().fold(Bounds::NEVER, |all, item| all.or(item.bounds()));
        if items.len() == 1 { items.remove(0) } else { Self::new(TypeKind::Choice(items), bounds) }
    }

    /// Those of a choice; any other type is its only one.
    pub fn alternatives(&self) -> &[Self] {
        match self.kind() {
            TypeKind::Choice(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        Self::choice_of(&[self.clone(), other.clone()])
    }

    pub(super) fn then(&self, other: &Self) -> Self {
        match (self.count(), other.count()) {
            (_, Count::ZERO) => self.clone(),
            (Count::ZERO, _) => other.clone(),
            _ => Self::sequence(vec![self.clone(), other.clone()]),
        }
    }

    /// The same form, with each part changed.
    #[must_use]
    pub fn map(&self, change: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self.kind() {
            TypeKind::Sequence(items) => Self::sequence(items.iter().map(change).collect_vec()),
            TypeKind::Choice(items) => Self::choice(items.iter().map(change)),
            TypeKind::Star(round) => Self::star(change(round)),
            TypeKind::Rounds(rounds) => Self::rounds(change(rounds)),
            TypeKind::Node(node, children) => Self::node(node.clone(), change(children)),
            TypeKind::Link(link, nodes) => Self::link(link.clone(), change(nodes)),
            TypeKind::Variable(_) => self.clone(),
        }
    }
}

impl TypeKind {
    fn parts(&self) -> &[Type] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Star(part) | Self::Rounds(part) | Self::Node(_, part) | Self::Link(_, part) => {
                std::slice::from_ref(part)
            }
            Self::Variable(_) => &[],
        }
    }
}
