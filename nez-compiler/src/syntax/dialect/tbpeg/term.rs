//! A TBPEG as it was written.

use crate::collect::CollectVec;
use crate::source::Span;
use crate::syntax::{Class, ClassItem, Name, Repetition};

pub(super) struct TbpegRule {
    pub(super) doc: Vec<String>,
    pub(super) name: Name,
    pub(super) kind: RuleKind,
    /// Without the `|` of a tree rule.
    pub(super) body: Term,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RuleKind {
    /// `P <- e`
    Plain,
    /// `P <= e`
    Node,
    /// `P <= Q |% R`, `P <= Q|+` or `P <= Q R|?`: a node only where there is more than one `Q`, or an `R`.
    Tree,
}

pub(super) struct Term {
    pub(super) kind: TermKind,
    pub(super) span: Span,
}

pub(super) enum TermKind {
    Literal(String),
    Class(Class),
    /// `\s`
    Space,
    Any,
    Call(String),
    /// Each item with the gap before it. The first one's is `Gap::None`.
    Sequence(Vec<(Gap, Term)>),
    Choice(Vec<Term>),
    /// `e?`, `e*`, `e^+`
    Repeat(Box<Term>, Repetition, Gap),
    /// `e % s`, `e ^% s`
    Join(Box<Term>, Box<Term>, Gap),
    /// `&e`
    And(Box<Term>),
    /// `&!e`
    Not(Box<Term>),
    /// `!e`: any other character if `e` matches one, else `&!e`.
    Except(Box<Term>),
    Invalid,
}

/// Whether `Spacing` stands between two parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Optional,
    Required,
}

impl Term {
    pub(super) fn operands(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Sequence(items) => items.iter().map(|(_, item)| item).collect_vec(),
            TermKind::Choice(items) => items.iter().collect_vec(),
            TermKind::Join(item, separator, _) => vec![item, separator],
            TermKind::Repeat(body, ..) | TermKind::And(body) | TermKind::Not(body) | TermKind::Except(body) => {
                vec![body]
            }
            _ => Vec::new(),
        }
    }

    /// This term and every term in it, each before its operands.
    pub(super) fn descendants(&self) -> Vec<&Self> {
        let mut all = vec![self];
        for operand in self.operands() {
            all.append(&mut operand.descendants());
        }
        all
    }
}

/// The characters of `\s`.
pub(super) fn spaces(span: Span) -> impl Iterator<Item = (ClassItem, Span)> {
    [ClassItem::Range(' ', ' '), ClassItem::Range('\t', '\r')].into_iter().map(move |item| (item, span))
}
