//! Sequences and loops, with a call of `_` wherever pest skips white space.
//!
//! | pest | at the end of a sequence | before another item |
//! | --- | --- | --- |
//! | `e?` | `e?` | `(e _)?` |
//! | `e*` | `(e % _)?` | `(e _)*` |
//! | `e+`, which is `e ~ e*` | `e _ (e % _)?` | `(e _)+` |
//! | `e{2,4}`, which is `e ~ e ~ e? ~ e?` | `e _ e (_ e?){2}` | the same, and `_` |
//!
//! The last column holds since skipping twice is skipping once.

use super::super::build;
use super::emit::{Context, Emitter, Mode};
use super::term::{Kind, Term};
use crate::collect::CollectVec;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind, Repetition, RuleName, StackOperator};

/// The rule that skips. pest lets no rule have this name.
pub(super) const GAP: &str = "_";
/// The most expressions that counts may repeat.
pub(super) const MAX_REPEATED: usize = 200_000;

impl Emitter<'_> {
    fn skips(&self, cx: Context) -> bool {
        cx.mode == Mode::Spaced && !self.analysis.rule_set.spacing.is_empty()
    }

    /// A call of `_` at the end of `before`.
    fn gap(&mut self, before: Span) -> Expr {
        self.helpers.gap = true;
        build::call(GAP, Span { start: before.end, ..before })
    }

    pub(super) fn sequence(&mut self, items: &[Term], span: Span, mut cx: Context) -> Expr {
        let facts = items.iter().map(|item| self.analysis.of(item)).collect_vec();
        let (mut written, mut at) = (Vec::new(), 0);
        while let Some(item) = items.get(at) {
            let closing = self.analysis.closing(&items[at..], &facts[at..]);
            let next = at + closing.unwrap_or(1);
            let mut needs_gap = self.skips(cx) && next < items.len();
            let inner = if let Kind::Label(_) = item.kind { &item.parts[0] } else { item };
            written.push(match inner.kind {
                _ if closing.is_some() => self.block(&items[at..next], cx),
                Kind::Repeat(times @ (Repetition::STAR | Repetition::PLUS | Repetition::OPTIONAL))
                    if needs_gap
                        && (times != Repetition::OPTIONAL || at > 0)
                        && !self.analysis.of(&inner.parts[0]).nullable =>
                {
                    needs_gap = at == 0 && times.min == 0;
                    self.labelled(item, cx.later(), Self::rounds_with_gaps)
                }
                _ => self.term(item, cx),
            });
            if needs_gap {
                written.push(self.gap(items[next - 1].span));
            }
            (at, cx) = (next, cx.later());
        }
        build::sequence(written, span)
    }

    fn rounds_with_gaps(&mut self, repeat: &Term, cx: Context) -> Expr {
        let (Kind::Repeat(times), [body]) = (&repeat.kind, &repeat.parts[..]) else { unreachable!("it is a loop") };
        let round = vec![self.term(body, cx), self.gap(body.span)];
        build::repeat(build::sequence(round, body.span), *times, repeat.span)
    }

    /// `PUSH(a) ~ b ~ POP` as `<block <push a> b <peek>>`, of which the memo knows that it leaves the stack as it was.
    fn block(&mut self, items: &[Term], cx: Context) -> Expr {
        let (mut items, span) = (items.to_vec(), items[0].span.to(items[items.len() - 1].span));
        if let Some(last) = items.last_mut() {
            let matches = last.kind == Kind::Stack(StackOperator::Pop);
            last.kind = if matches { Kind::Stack(StackOperator::Peek) } else { Kind::Text(String::new()) };
        }
        build::around(self.sequence(&items, span, cx), ExprKind::Block)
    }

    /// Any repetition but `e?`.
    pub(super) fn repeat(&mut self, body: &Term, times: Repetition, span: Span, cx: Context) -> Expr {
        let (Repetition { min, max }, round) = (times, self.term(body, cx));
        let optional = |round| build::repeat(round, Repetition::OPTIONAL, span);
        if !self.skips(cx) {
            // Unlike a round of a loop, an `e?` stands even if it is empty.
            let Some(max) = max.filter(|&max| max > min && self.analysis.of(body).nullable) else {
                return build::repeat(round, times, span);
            };
            let parts = vec![counted(self.again(&round, span), min), counted(optional(round), max - min)];
            return build::sequence(parts, span);
        }
        let gap = self.gap(body.span);
        if times == Repetition::STAR {
            return any_number(round, gap, span);
        }
        if times == Repetition::PLUS && round.children().next().is_some() {
            let name = self.helpers.one_or_more.get_or_insert_with(|| self.names.fresh("OneOrMore"));
            return Expr { kind: ExprKind::Call(RuleName::Plain(build::name(name, span)), vec![round]), span };
        }
        let after_gap = |round| build::sequence(vec![gap.clone(), round], span);
        let mut parts = Vec::new();
        if min > 1 {
            parts.push(counted(after_gap(self.again(&round, span)), min - 1));
        }
        match max.map(|max| max - min.max(1)) {
            None => parts.push(after_gap(any_number(self.again(&round, span), gap.clone(), span))),
            Some(0) => {}
            Some(more) => parts.push(counted(after_gap(optional(self.again(&round, span))), more)),
        }
        parts.insert(0, if min == 0 { optional(round) } else { round });
        build::sequence(parts, span)
    }

    /// A copy of the round of the count at `span`, while the budget lasts.
    fn again(&mut self, round: &Expr, span: Span) -> Expr {
        if self.overflow.is_none() {
            self.repeated += round.descendants().len();
            self.overflow = (self.repeated > MAX_REPEATED).then_some(span);
        }
        if self.overflow.is_some() { Expr { kind: ExprKind::Invalid, span } } else { round.clone() }
    }
}

/// `(round % gap)?`
pub(super) fn any_number(round: Expr, gap: Expr, span: Span) -> Expr {
    build::repeat(Expr { kind: ExprKind::Separated(round.into(), gap.into()), span }, Repetition::OPTIONAL, span)
}

/// Exactly `count` rounds.
fn counted(round: Expr, count: u32) -> Expr {
    let span = round.span;
    match count {
        0 => build::sequence(Vec::new(), span),
        1 => round,
        _ => build::repeat(round, Repetition { min: count, max: Some(count) }, span),
    }
}
