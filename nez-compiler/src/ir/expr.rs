//! The operators of the IR.

use nez_runtime::__private::machine::{ExpectedId, OnFailure, OnMatch, ProbeId};
use nez_runtime::__private::{Kind, Slot, SymbolKind};

use crate::char_set::CharSet;
use crate::grammar::FlagId;
use crate::syntax::{FlagState, Repetition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ExprId(pub(crate) usize);

/// An index into [`Ir::rules`](super::Ir::rules).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RuleRef(pub(crate) usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Empty,
    Fail,
    /// Never empty.
    Literal(String, ExpectedId),
    Class(CharSet, ExpectedId),
    Call(RuleRef),
    Sequence(Vec<ExprId>),
    Choice(Vec<ExprId>),
    Wrap(Wrapper, ExprId),
    /// A body, and what is skipped in its place.
    Recover([ExprId; 2]),
    Tag(u16),
    Text(u16),
    Match(SymbolKind),
    Exists(SymbolKind, Option<String>),
    If(FlagId, FlagState),
}

/// The operators with one operand. Each does one thing: a link, say, is `Assign` around
/// `DropTags` around `Scope`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wrapper {
    Repeat(Repetition),
    /// Gives back what its body consumed, and nothing else.
    Ahead,
    Not(Report),
    Node(Node),
    Fold(Fold),
    /// Offers a slot to the nodes that its body leaves.
    Assign(Slot),
    /// Keeps its body's tags and texts from the open node.
    DropTags,
    /// Drops the nodes that its body leaves.
    Drop,
    KeepLinked,
    /// Keeps its body's folds from the nodes before it.
    Scope,
    /// If its body adds a node, a following fold starts where the body did.
    Operand,
    Define(SymbolKind),
    Is(SymbolKind, ExpectedId),
    Isa(SymbolKind, ExpectedId),
    /// With a kind, the earlier symbols of that kind are hidden.
    Block(Option<SymbolKind>),
    On(FlagId, FlagState),
    Region(OnMatch, OnFailure),
    Probe(ProbeId),
}

/// Whether a failed `!e` counts for the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Report {
    Quietly,
    Expecting(ExpectedId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    /// The kind for each tag that the body can end with. Never empty.
    pub(crate) kinds: Vec<(u16, Kind)>,
    pub(crate) slot: Slot,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fold {
    pub(crate) node: Node,
    pub(crate) operand_slot: Slot,
    pub(crate) operand: Operand,
}

/// Whether a fold's scope is known to hold a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operand {
    Possible,
    Certain,
}

impl Expr {
    pub(crate) fn children(&self) -> &[ExprId] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Wrap(_, body) => std::slice::from_ref(body),
            Self::Recover(parts) => parts,
            _ => &[],
        }
    }

    /// The same operator over as many other operands.
    pub(crate) fn with_children(&self, children: Vec<ExprId>) -> Self {
        match self {
            Self::Sequence(_) => Self::Sequence(children),
            Self::Choice(_) => Self::Choice(children),
            Self::Wrap(wrapper, _) => Self::Wrap(wrapper.clone(), children[0]),
            Self::Recover(_) => Self::Recover([children[0], children[1]]),
            leaf => leaf.clone(),
        }
    }
}
