//! Splits each rule of a cycle into seeds and tails: the rule means `head tails / seeds`.

use std::collections::HashMap;

use super::Written;
use super::report::Refusal;
use crate::collect::CollectVec;
use crate::count::Count;
use crate::grammar::analysis::Effect;
use crate::grammar::budget::{self, Budget};
use crate::grammar::{Expr, ExprKind, RuleId};
use crate::sort::sort_by;
use crate::source::Span;
use crate::syntax::{Name, Repetition};

#[derive(Clone, Default)]
pub(super) struct Split {
    pub(super) seeds: Vec<Expr>,
    pub(super) tails: Vec<Tail>,
}

/// What follows the head in one alternative. The *operand* is the head's node, or the last fold of it.
#[derive(Clone)]
pub(super) struct Tail {
    /// All up to the end of the operand.
    done: Vec<Expr>,
    /// The operand's label, for the next node around it.
    pub(super) label: Option<Name>,
    /// What follows the operand, and goes into the next node around it.
    rest: Vec<Expr>,
    span: Span,
}

impl Tail {
    pub(super) fn into_expr(mut self) -> Expr {
        self.done.append(&mut self.rest);
        Expr::sequence(self.done, self.span)
    }
}

impl Split {
    fn parts(&self) -> impl Iterator<Item = &Expr> {
        self.seeds.iter().chain(self.tails.iter().flat_map(|tail| tail.done.iter().chain(&tail.rest)))
    }

    /// Joins the seeds into one, and puts `wrap` around it.
    fn wrap_seeds(&mut self, span: Span, wrap: impl FnOnce(Expr) -> ExprKind) {
        if !self.seeds.is_empty() {
            self.seeds = vec![Expr::new(wrap(Expr::choice(std::mem::take(&mut self.seeds), span)), span)];
        }
    }
}

pub(super) struct Splitter<'a> {
    written: &'a Written<'a>,
    head: RuleId,
    splits: HashMap<RuleId, Split>,
    budget: &'a mut Budget,
}

impl<'a> Splitter<'a> {
    /// `order` has each rule after those that it starts with.
    pub(super) fn run(
        written: &'a Written<'a>,
        head: RuleId,
        order: &[RuleId],
        budget: &'a mut Budget,
    ) -> Result<Vec<(RuleId, Split)>, Refusal> {
        let mut splitter = Self { written, head, splits: HashMap::new(), budget };
        for &rule in order {
            let split = splitter.split(&written.grammar[rule].body)?;
            if split.parts().any(budget::is_too_deep) {
                return Err(Refusal::TooLarge);
            }
            splitter.splits.insert(rule, split);
        }
        let mut splits = splitter.splits.into_iter().collect_vec();
        sort_by(&mut splits, &|(rule, _)| [rule.0, 0, 0]);
        Ok(splits)
    }

    /// The first call by which `expr` may enter the cycle before it consumes.
    fn entry(&self, expr: &Expr) -> Option<Span> {
        let on_cycle = |&(rule, _): &(RuleId, &Expr)| self.written.first_calls.same_component(rule.0, self.head.0);
        expr.first_calls().into_iter().find(on_cycle).map(|(_, call)| call.span)
    }

    fn split(&mut self, expr: &Expr) -> Result<Split, Refusal> {
        if self.entry(expr).is_none() {
            return Ok(Split { seeds: vec![expr.clone()], tails: Vec::new() });
        }
        let span = expr.span;
        let mut split = match &expr.kind {
            ExprKind::Call(rule) => self.call(*rule, span)?,
            ExprKind::Choice(items) => return self.choice(items),
            ExprKind::Sequence(items) => self.sequence(items, span)?,
            ExprKind::Node(owner, body) => self.split(body).and_then(|split| self.node(split, *owner, span))?,
            ExprKind::Link(owner, label, body) => {
                self.split(body).and_then(|split| self.link(split, *owner, label.as_ref(), span))?
            }
            ExprKind::Repeat(body, Repetition::OPTIONAL) => {
                let mut split = self.split(body)?;
                split.seeds.push(Expr::sequence(Vec::new(), span));
                split
            }
            ExprKind::Expect(text, body) => {
                let mut split = self.split(body)?;
                split.wrap_seeds(span, |seed| ExprKind::Expect(text.clone(), seed.into()));
                split
            }
            _ => return Err(Refusal::InsideOperator(span)),
        };
        if let [only] = &mut split.tails[..] {
            only.span = span;
        }
        Ok(split)
    }

    fn call(&mut self, rule: RuleId, span: Span) -> Result<Split, Refusal> {
        let Some(split) = self.splits.get(&rule).filter(|_| rule != self.head) else {
            let tail = Tail { done: Vec::new(), label: None, rest: Vec::new(), span };
            return Ok(Split { seeds: Vec::new(), tails: vec![tail] });
        };
        if self.budget.affords(split.parts(), split.tails.len()) { Ok(split.clone()) } else { Err(Refusal::TooLarge) }
    }

    fn choice(&mut self, items: &[Expr]) -> Result<Split, Refusal> {
        let mut all = Split::default();
        for item in items {
            let Split { seeds, tails } = self.split(item)?;
            all.seeds.extend(seeds);
            all.tails.extend(tails);
        }
        Ok(all)
    }

    fn sequence(&mut self, items: &[Expr], span: Span) -> Result<Split, Refusal> {
        // These neither consume nor look at the input, so they may as well follow the head.
        let is_movable = |item: &&Expr| matches!(item.kind, ExprKind::Tag(_) | ExprKind::Text(_) | ExprKind::If(..));
        let (before, from_first) = items.split_at(items.iter().take_while(is_movable).count());
        let Some((first, after)) = from_first.split_first() else { return Err(Refusal::Hidden(span)) };
        let at_start = from_first.iter().take_while(|item| item.is_nullable()).count();
        if after.iter().take(at_start).any(|item| self.entry(item).is_some()) {
            return Err(Refusal::Hidden(first.span));
        }
        let mut split = self.split(first)?;
        if !split.seeds.is_empty() && !self.budget.affords(before.iter().chain(after), 0) {
            return Err(Refusal::TooLarge);
        }
        split.wrap_seeds(span, |seed| ExprKind::Sequence([before, &[seed], after].concat()));
        // A mark cannot fail, so it undoes no choice.
        if before.is_empty() && matches!(after, [Expr { kind: ExprKind::CoverageMark, .. }]) {
            for tail in &mut split.tails {
                tail.rest.extend_from_slice(after);
            }
            return Ok(split);
        }
        let mut tail = self.merge(split.tails, first.span)?;
        tail.rest = [before, &tail.rest, after].concat();
        Ok(Split { seeds: split.seeds, tails: vec![tail] })
    }

    /// Makes one tail of several, so that what follows them does not undo their choice.
    fn merge(&self, tails: Vec<Tail>, span: Span) -> Result<Tail, Refusal> {
        let tails = match <[Tail; 1]>::try_from(tails) {
            Ok([only]) => return Ok(only),
            Err(tails) => tails,
        };
        let label = tails.first().and_then(|tail| tail.label.clone());
        let has_label =
            |tail: &Tail| tail.label.as_ref().map(|name| &name.text) == label.as_ref().map(|name| &name.text);
        let all_rest = tails.iter().all(|tail| tail.done.is_empty());
        let all_done = tails.iter().all(|tail| Effect::of_sequence(&tail.rest).is_inert());
        if !tails.iter().all(has_label) || !(all_rest || all_done) {
            return Err(Refusal::Unlike(span));
        }
        let choice = vec![Expr::choice(tails.into_iter().map(Tail::into_expr).collect_vec(), span)];
        let (done, rest) = if all_rest { (Vec::new(), choice) } else { (choice, Vec::new()) };
        Ok(Tail { done, label, rest, span })
    }

    fn node(&self, mut split: Split, owner: RuleId, span: Span) -> Result<Split, Refusal> {
        let head = self.written.grammar[self.head].body.properties.effect;
        if head.nodes().can_be_several() || head.nodes().can_be_zero() && !self.written.has_errors {
            return Err(Refusal::NotOneNode(span));
        } else if head.marks {
            return Err(Refusal::StrayTag(span));
        }
        split.wrap_seeds(span, |seed| ExprKind::Node(owner, seed.into()));
        for tail in &mut split.tails {
            if Effect::of_sequence(&tail.rest).folds_earlier_node() {
                return Err(Refusal::FoldInNode(span));
            }
            let body = Expr::sequence(std::mem::take(&mut tail.rest), span);
            tail.done.push(Expr::new(ExprKind::Fold(owner, tail.label.take(), body.into()), span));
        }
        Ok(split)
    }

    fn link(&self, mut split: Split, owner: RuleId, label: Option<&Name>, span: Span) -> Result<Split, Refusal> {
        let linked = split.seeds.iter().fold(Count::NEVER, |all, seed| all.or(seed.properties.effect.nodes()));
        if linked == Count::ZERO && !self.written.has_errors {
            return Err(Refusal::NotOneNode(span));
        }
        split.wrap_seeds(span, |seed| ExprKind::Link(owner, label.cloned(), seed.into()));
        for tail in &mut split.tails {
            if !Effect::of_sequence(&tail.rest).is_inert() {
                return Err(Refusal::WideLink(span));
            }
            tail.label = label.cloned().or(tail.label.take());
        }
        Ok(split)
    }
}
