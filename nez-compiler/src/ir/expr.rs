//! The operators of the IR.

use nez_runtime::__private::machine::{ExpectedId, OnFailure, OnMatch, ProbeId};
use nez_runtime::__private::{Kind, Slice, Slot, SymbolKind};

use crate::char_set::CharSet;
use crate::grammar::{FlagId, Spelling};
use crate::syntax::{FlagState, Repetition};

/// An expression of an [`Ir`](super::Ir). Equal expressions have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub(crate) usize);

/// An index into [`Ir::rules`](super::Ir::rules).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleRef(pub usize);

/// An operator over its operands. An [`ExpectedId`] is what an error lists if it fails.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// Matches, and consumes nothing.
    Empty,
    /// Never matches.
    Fail,
    /// This text, which is never empty.
    Literal(String, ExpectedId),
    /// One character of a set.
    Class(CharSet, ExpectedId),
    /// A call.
    Call(RuleRef),
    /// Each in turn.
    Sequence(Vec<ExprId>),
    /// The first that matches.
    Choice(Vec<ExprId>),
    /// An operator with one operand, its body.
    Wrap(Wrapper, ExprId),
    /// A body, and what is skipped in its place.
    Recover([ExprId; 2]),
    /// Sets the open node's tag, an index into the vocabulary's `tags`.
    Tag(u16),
    /// Sets the open node's text. It counts the vocabulary's `texts` from 1, since 0 is no text.
    Text(u16),
    /// `<match A>`
    Match(SymbolKind),
    /// `<exists A>`, `<exists A 'x'>`
    Exists(SymbolKind, Option<String>),
    /// An operator of the stack, whose texts are the symbols of this kind.
    Stack(SymbolKind, Stack),
    /// `<start>`
    Start,
    /// `<if F>`
    If(FlagId, FlagState),
}

/// What the stack can do beyond other symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Stack {
    /// `<put 'x'>`
    Put(String),
    /// `<drop>`
    Drop,
    /// `<peek all>`, `<peek 1..>`
    Match(Slice),
}

/// The operators with one operand. Each does one thing: a link, say, is `Assign` around
/// `DropTags` around `Scope`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Wrapper {
    /// An option or a loop. A loop undoes an optional round that neither consumes nor lowers the stack, and ends.
    Repeat(Repetition),
    /// Gives back what its body consumed, and nothing else.
    Ahead,
    /// `!e`
    Not(Report),
    /// `{ e }`
    Node(Node),
    /// `{$ e }`
    Fold(Fold),
    /// Offers a slot to the nodes that its body leaves.
    Assign(Slot),
    /// Keeps its body's tags and texts from the open node.
    DropTags,
    /// Drops the nodes that its body leaves.
    Drop,
    /// Drops the nodes that its body leaves, unless they are linked.
    KeepLinked,
    /// Keeps its body's folds from the nodes before it.
    Scope,
    /// If its body adds a node, a following fold starts where the body did.
    Operand,
    /// `<symbol A>`
    Define(SymbolKind),
    /// `<is A>`
    Is(SymbolKind, ExpectedId),
    /// `<isa A>`
    Isa(SymbolKind, ExpectedId),
    /// Drops the symbols that its body defines. With a kind, it hides the earlier ones of that kind.
    Block(Option<SymbolKind>),
    /// Its body's text must pass the test.
    Spelled(Spelling),
    /// Its body is the layout before a token. [`Ir::with_layout`](super::Ir::with_layout) removes it,
    /// except at the start of what a [`Expr::Recover`] skips, where it is no part of the skipped text.
    Layout,
    /// Makes trivia of the nodes that its body leaves.
    Trivia,
    /// Sets the nodes that its body leaves aside. They wait among the trivia for the untyped tree.
    Aside,
    /// Notes, among the trivia, that the text of its body is layout.
    Gap(Gap),
    /// Drops the trivia of its body.
    DropTrivia,
    /// The node, operand, symbol or root right around it starts at the first `Lead` in it that
    /// consumes, or else where it ends. Anywhere else it only matches its body.
    Trim(Trim),
    /// Text starts where its body does, if that consumes.
    Lead,
    /// Its body's span is that of a root that is made around the nodes.
    Root,
    /// `<on F e>`
    On(FlagId, FlagState),
    /// Changes what an error lists of the failures in its body.
    Region(OnMatch, OnFailure),
    /// Its body is a token of a grammar with layout, with this text if it is a `"text"`. Only errors need it.
    Token(Option<String>),
    /// Tells an observer of each try of its body.
    Probe(ProbeId),
}

/// How the layout in a [`Wrapper::Gap`] is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// Before a token.
    Skipped,
    /// By a direct call of the layout rule.
    Called,
}

/// Whose span the start that a [`Wrapper::Trim`] finds is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trim {
    /// Its own.
    Own,
    /// Also that of the next trim around it.
    Shared,
}

/// Whether a failed `!e` counts for the error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Report {
    /// It does not.
    Quietly,
    /// It does, as this.
    Expecting(ExpectedId),
}

/// What a node is stored as.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    /// The kind for each tag that the body can end with. Never empty.
    pub kinds: Vec<(u16, Kind)>,
    /// Its slot, unless an [`Wrapper::Assign`] gives it a better one.
    pub slot: Slot,
}

/// A node that takes the last node of its scope, its operand, as its first child.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fold {
    /// What it is stored as.
    pub node: Node,
    /// The slot that it offers to its operand.
    pub operand_slot: Slot,
    /// Whether it is sure to have an operand.
    pub operand: Operand,
    /// Where it starts if it has one.
    pub start: FoldStart,
}

/// Where a fold that has an operand starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FoldStart {
    /// Where the operand does.
    Operand,
    /// The same, or at the next text if the operand has none.
    Text,
}

/// Whether a fold's scope is known to hold a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// It may be empty.
    Possible,
    /// It holds one.
    Certain,
}

impl Expr {
    /// The operands, in order.
    pub fn children(&self) -> &[ExprId] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Wrap(_, body) => std::slice::from_ref(body),
            Self::Recover(parts) => parts,
            _ => &[],
        }
    }

    /// The same operator over as many other operands.
    pub fn with_children(&self, children: Vec<ExprId>) -> Self {
        match self {
            Self::Sequence(_) => Self::Sequence(children),
            Self::Choice(_) => Self::Choice(children),
            Self::Wrap(wrapper, _) => Self::Wrap(wrapper.clone(), children[0]),
            Self::Recover(_) => Self::Recover([children[0], children[1]]),
            leaf => leaf.clone(),
        }
    }
}
