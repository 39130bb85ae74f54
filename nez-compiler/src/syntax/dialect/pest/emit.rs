//! Writes a term in our notation.

use super::super::names::{Namespace, rule_name};
use super::super::{Purpose, build};
use super::builtins;
use super::facts::{Analysis, Change, Pairs};
use super::term::{Kind, Term};
use crate::collect::CollectVec;
use crate::source::Span;
use crate::syntax::{Case, Class, ClassItem, Expr, ExprKind, Repetition};

/// One of pest's [modes](super::facts). A rule that inherits its mode is written as spaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Spaced,
    Compound,
    Atomic,
}

/// What becomes of the nodes that a call leaves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nodes {
    Kept,
    /// They are linked, so that the rule around the call does not give them its own name.
    Linked,
    /// A `~` stands around the whole body.
    Dropped,
    /// They are in a lookahead.
    Ignored,
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) mode: Mode,
    pub(super) nodes: Nodes,
    /// The flag `atomic` may tell the rules that are called here of the mode.
    pub(super) has_flag: bool,
    /// Nothing can have been consumed before it.
    pub(super) is_at_start: bool,
}

/// The rules that are added to a translation if it calls them.
#[derive(Default)]
pub(super) struct Helpers {
    pub(super) gap: bool,
    pub(super) newline: bool,
    /// The name of the template for `e+`.
    pub(super) one_or_more: Option<String>,
}

pub(super) struct Emitter<'a> {
    pub(super) analysis: Analysis<'a>,
    pub(super) purpose: Purpose,
    pub(super) names: Namespace,
    /// For each rule, the modes for which it is copied, and the names of the copies.
    pub(super) copies: Vec<Vec<(Mode, String)>>,
    /// The copies that are still to be written.
    pub(super) due: Vec<(usize, Mode, String)>,
    pub(super) helpers: Helpers,
    /// How many expressions counts have repeated.
    pub(super) repeated: usize,
    /// The count at which they became too many.
    pub(super) overflow: Option<Span>,
}

impl Context {
    /// The same, after something that may consume.
    pub(super) fn later(self) -> Self {
        Self { is_at_start: false, ..self }
    }
}

impl Emitter<'_> {
    pub(super) fn name(&self, rule: usize) -> String {
        let name = &self.analysis.rule_set.rules[rule].name.text;
        if self.purpose == Purpose::Printing { rule_name(name) } else { name.clone() }
    }

    pub(super) fn term(&mut self, term: &Term, cx: Context) -> Expr {
        let span = term.span;
        let ahead = Context { nodes: Nodes::Ignored, ..cx };
        let kind = match &term.kind {
            Kind::Text(text) => return build::literal(text, span),
            Kind::Caseless(text) => ExprKind::Literal(text.clone(), case(text)),
            Kind::Range(low, high) => {
                ExprKind::Class(Class { negated: false, items: vec![(ClassItem::Range(*low, *high), span)] })
            }
            Kind::Name(name) => return self.named(name, span, cx),
            Kind::Any => ExprKind::Any,
            Kind::Start if cx.is_at_start => ExprKind::Sequence(Vec::new()),
            Kind::Start => ExprKind::Start,
            Kind::End => ExprKind::Not(Expr { kind: ExprKind::Any, span }.into()),
            Kind::Stack(operator) => ExprKind::Stack(operator.clone()),
            Kind::Push => ExprKind::Push(self.term(&term.parts[0], cx).into()),
            Kind::And => {
                let (body, change) = (self.term(&term.parts[0], ahead), self.analysis.of(&term.parts[0]).stack);
                ExprKind::And(if change == Change::None { body } else { build::around(body, ExprKind::Block) }.into())
            }
            Kind::Not => ExprKind::Not(self.term(&term.parts[0], ahead).into()),
            Kind::Label(_) => return self.labelled(term, cx, Self::term),
            Kind::Repeat(Repetition::OPTIONAL) => {
                ExprKind::Repeat(self.term(&term.parts[0], cx).into(), Repetition::OPTIONAL)
            }
            Kind::Repeat(times) => return self.repeat(&term.parts[0], *times, span, cx.later()),
            Kind::Sequence => return self.sequence(&term.parts, span, cx),
            Kind::Choice => return choice(term.parts.iter().map(|part| self.term(part, cx)).collect_vec(), span),
            Kind::Invalid => ExprKind::Invalid,
        };
        Expr { kind, span }
    }

    /// `#tag = e`, whose `e` is written by `write`. Without a pair to label, a link would build a node.
    pub(super) fn labelled(&mut self, term: &Term, cx: Context, write: fn(&mut Self, &Term, Context) -> Expr) -> Expr {
        let Kind::Label(label) = &term.kind else { return write(self, term, cx) };
        let facts = self.analysis.of(term);
        let has_pairs = if cx.mode == Mode::Atomic { facts.keeps_pairs } else { facts.pairs != Pairs::None };
        if !has_pairs || cx.nodes == Nodes::Ignored {
            return write(self, &term.parts[0], cx);
        }
        let body = write(self, &term.parts[0], Context { nodes: Nodes::Kept, ..cx });
        Expr { kind: ExprKind::Link(Some(label.clone()), body.into()), span: term.span }
    }

    fn named(&mut self, name: &str, span: Span, cx: Context) -> Expr {
        if let Some(rule) = self.analysis.rule_set.find(name) {
            return self.call(rule, span, cx);
        }
        if let Some(class) = builtins::class(name, span) {
            return Expr { kind: ExprKind::Class(class), span };
        }
        self.helpers.newline = true;
        build::call(builtins::NEWLINE, span)
    }
}

/// The plainest way to say that `text` matches in any case of its ASCII letters.
fn case(text: &str) -> Case {
    match text {
        _ if !text.contains(|c: char| c.is_ascii_alphabetic()) => Case::Exact,
        // Only these two have a case outside ASCII.
        _ if text.is_ascii() && !text.contains(['k', 'K', 's', 'S']) => Case::Ignored,
        _ => Case::IgnoredInAscii,
    }
}

/// `[a-z] / '_' / Escape` is written `[a-z_] / Escape`.
fn choice(alternatives: Vec<Expr>, span: Span) -> Expr {
    let items = |expr: &Expr| match &expr.kind {
        ExprKind::Class(class) => Some(class.items.clone()),
        ExprKind::Literal(text, Case::Exact) => text.parse().ok().map(|c| vec![(ClassItem::Range(c, c), expr.span)]),
        _ => None,
    };
    let is_class = |expr: &Expr| matches!(expr.kind, ExprKind::Class(_));
    let mut merged: Vec<Expr> = Vec::new();
    for mut next in alternatives {
        while let Some(last) = merged.last().filter(|&last| is_class(last) || is_class(&next))
            && let Some((mut all, more)) = items(last).zip(items(&next))
        {
            all.extend(more);
            next = Expr { kind: ExprKind::Class(Class { negated: false, items: all }), span: last.span.to(next.span) };
            merged.pop();
        }
        merged.push(next);
    }
    build::choice(merged, span)
}
