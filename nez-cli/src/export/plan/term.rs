//! The expressions of a plan. Their constructors drop what a settled flag has made dead.

use nez_compiler::char_set::CharSet;
use nez_compiler::source::Span;
use nez_compiler::syntax::Repetition;

use super::RuleRef;

/// An expression. Symbols go by the name of their kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::export) enum Term<'g> {
    Empty,
    Fail,
    /// Text that is not empty.
    Literal(&'g str),
    /// One character of a set that is not empty.
    Set(CharSet),
    Call(RuleRef),
    /// Two or more items.
    Sequence(Vec<Self>),
    /// Two or more alternatives.
    Choice(Vec<Self>),
    /// An option, a fixed count, or a loop whose rounds always consume.
    Repeat(Box<Self>, Repetition, Span),
    And(Box<Self>),
    Not(Box<Self>),
    /// Saves the symbols, runs the term, and restores them if it or the guard fails. Any other
    /// term that fails may leave symbols behind, so each choice point that needs one has a guard.
    Guarded(Guard<'g>, Box<Self>),
    /// `<match A>`
    Match(&'g str),
    /// `<exists A>`, `<exists A 'x'>`
    Exists(&'g str, Option<&'g str>),
    /// Matches as the term does, and acts on what it builds.
    Tree(TreeStep<'g>, Box<Self>),
}

/// What [`Term::Guarded`] does with a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::export) enum Guard<'g> {
    /// Nothing.
    Attempt,
    /// Refuses an empty one. It is the body of a loop.
    Advance,
    Block,
    Local(&'g str),
    Define(&'g str),
    Is(&'g str),
    Isa(&'g str),
}

/// What [`Term::Tree`] does with the nodes, tags and texts of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::export) enum TreeStep<'g> {
    Node,
    Fold(Option<&'g str>),
    Link(Option<&'g str>),
    /// Sets the tag after them.
    Tag(&'g str),
    /// Sets the text after them.
    Text(&'g str),
    Drop,
    /// `&e`: consumes nothing, and drops the unlinked nodes.
    Ahead,
    /// Hides earlier nodes from the folds inside.
    Scope,
    /// Notes that a fold over the node starts where the term did.
    Operand,
}

impl<'g> Term<'g> {
    pub(super) fn set(set: &CharSet) -> Self {
        if set.is_empty() { Self::Fail } else { Self::Set(set.clone()) }
    }

    pub(super) fn sequence(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut items = Vec::new();
        for term in terms {
            match term {
                Self::Empty => {}
                Self::Fail => return Self::Fail,
                Self::Sequence(inner) => items.extend(inner),
                _ => items.push(term),
            }
        }
        if items.len() > 1 { Self::Sequence(items) } else { items.pop().unwrap_or(Self::Empty) }
    }

    pub(super) fn choice(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut items = Vec::new();
        for term in terms {
            match term {
                Self::Fail => {}
                Self::Choice(inner) => items.extend(inner),
                _ => items.push(term),
            }
            if items.last() == Some(&Self::Empty) {
                break;
            }
        }
        if items.len() > 1 { Self::Choice(items) } else { items.pop().unwrap_or(Self::Fail) }
    }

    pub(super) fn repeat(self, repetition: Repetition, span: Span) -> Self {
        match (self, repetition.min, repetition.max) {
            (_, _, Some(0)) | (Self::Empty, ..) | (Self::Fail, 0, _) => Self::Empty,
            (term, 1, Some(1)) | (term @ Self::Fail, ..) => term,
            (term, ..) => Self::Repeat(Box::new(term), repetition, span),
        }
    }

    pub(super) fn and(self) -> Self {
        if matches!(self, Self::Empty | Self::Fail) { self } else { Self::And(Box::new(self)) }
    }

    pub(super) fn not(self) -> Self {
        match self {
            Self::Empty => Self::Fail,
            Self::Fail => Self::Empty,
            _ => Self::Not(Box::new(self)),
        }
    }

    pub(super) fn guarded(self, guard: Guard<'g>) -> Self {
        match (guard, &self) {
            (_, Self::Fail) | (Guard::Advance, Self::Empty) => Self::Fail,
            (Guard::Attempt, Self::Empty | Self::Guarded(..)) => self,
            _ => Self::Guarded(guard, Box::new(self)),
        }
    }

    pub(super) fn tree(self, step: TreeStep<'g>) -> Self {
        if self == Self::Fail { self } else { Self::Tree(step, Box::new(self)) }
    }

    pub(in crate::export) fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat(body, ..) | Self::And(body) | Self::Not(body) => std::slice::from_ref(body),
            Self::Guarded(_, body) | Self::Tree(_, body) => std::slice::from_ref(body),
            Self::Empty | Self::Fail | Self::Literal(_) | Self::Set(_) => &[],
            Self::Call(_) | Self::Match(_) | Self::Exists(..) => &[],
        }
    }

    /// This term and all inside it.
    pub(in crate::export) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|term| pending.extend(term.children().iter().rev())))
    }

    /// The rule of each call inside it.
    pub(in crate::export) fn calls(&self) -> impl Iterator<Item = RuleRef> {
        self.descendants().filter_map(|term| if let Self::Call(rule) = term { Some(*rule) } else { None })
    }

    /// How many operators nest in it.
    pub(super) fn height(&self) -> usize {
        self.children().iter().map(|child| child.height() + 1).max().unwrap_or(0)
    }
}
