//! A pest grammar as it is written.

use crate::source::Span;
use crate::syntax::{Name, Repetition, StackOperator};

pub(super) struct Rule {
    pub(super) doc: Vec<String>,
    pub(super) name: Name,
    pub(super) sort: Sort,
    pub(super) body: Term,
    pub(super) span: Span,
}

/// What the sign before a rule's brace says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Normal,
    /// `_`
    Silent,
    /// `@`
    Atomic,
    /// `$`
    Compound,
    /// `!`
    NonAtomic,
}

/// Terms are equal if they are written alike, labels aside.
#[derive(Clone)]
pub(super) struct Term {
    pub(super) kind: Kind,
    /// The terms directly inside it.
    pub(super) parts: Vec<Term>,
    pub(super) span: Span,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Text(String),
    /// `^"abc"`
    Caseless(String),
    Range(char, char),
    /// A rule, or a built-in that a rule could shadow.
    Name(String),
    Any,
    /// `SOI`
    Start,
    /// `EOI`
    End,
    Stack(StackOperator),
    Push,
    And,
    Not,
    /// `#tag = e`
    Label(Name),
    Repeat(Repetition),
    /// As in pest, `a ~ b ~ c` is `a ~ (b ~ c)`, so the last part is never a sequence.
    Sequence,
    /// Likewise, the last part is never a choice.
    Choice,
    /// What could not be read.
    Invalid,
}

impl Rule {
    /// Whether pest calls it between the items of a sequence.
    pub(super) fn is_spacing(&self) -> bool {
        matches!(self.name.text.as_str(), "WHITESPACE" | "COMMENT")
    }

    /// Whether its body runs in the mode of its caller.
    pub(super) fn inherits(&self) -> bool {
        matches!(self.sort, Sort::Normal | Sort::Silent) && !self.is_spacing()
    }

    /// Whether it makes a pair, except when it is called from an atomic rule.
    pub(super) fn can_lose_pair(&self) -> bool {
        matches!(self.sort, Sort::Normal | Sort::Atomic)
    }
}

impl Term {
    pub(super) fn leaf(kind: Kind, span: Span) -> Self {
        Self { kind, parts: Vec::new(), span }
    }

    pub(super) fn inside(self, kind: Kind, span: Span) -> Self {
        Self { kind, parts: vec![self], span }
    }

    /// A sequence or a choice of at least one part.
    pub(super) fn list(kind: Kind, mut parts: Vec<Self>, span: Span) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        if let Some(last) = parts.pop_if(|last| last.kind == kind) {
            parts.extend(last.parts);
        }
        Self { kind, parts, span }
    }

    /// This term and all inside it, in the order in which they are written.
    pub(super) fn descendants(&self) -> Vec<&Self> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            all.push(term);
            pending.extend(term.parts.iter().rev());
        }
        all
    }

    pub(super) fn height(&self) -> usize {
        self.parts.iter().map(Self::height).max().unwrap_or(0) + 1
    }

    fn unlabelled(&self) -> &Self {
        if let Kind::Label(_) = self.kind { self.parts[0].unlabelled() } else { self }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (self.unlabelled(), other.unlabelled());
        a.kind == b.kind && a.parts == b.parts
    }
}
