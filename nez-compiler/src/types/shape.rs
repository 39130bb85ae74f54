//! Infers which children each kind of node can have, by running the IR on counts.
//!
//! A fold takes the last node, so an outcome keeps the last node apart from the others.

use std::collections::{BTreeMap, HashMap};

use nez_runtime::__private::{Kind, Slot};

use super::bag::{Bag, Count, Holds};
use crate::bit_set::BitSet;
use crate::graph::Graph;
use crate::ir::{Expr, ExprId, Ir, Node, RuleRef, Wrapper};
use crate::syntax::Repetition;

/// How a match treats the nodes before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Start {
    /// It leaves no node.
    #[default]
    Idle,
    /// It leaves nodes after them.
    Pushes,
    /// Its first node is a fold of the last of them.
    Folds,
}

/// All the matches of an expression with one last tag and one [`Start`].
#[derive(Clone, Debug, Default, PartialEq)]
struct Outcome {
    tag: u16,
    start: Start,
    replaces_text: bool,
    all: Bag,
    last: Bag,
    but_last: Bag,
    /// The folds that take the node before.
    takers: BitSet,
}

/// The outcomes of an expression; none if it cannot match.
#[derive(Clone, Debug)]
enum Shape {
    /// It does nothing to the tree. Most expressions are like this.
    Plain,
    Of(Vec<Outcome>),
}

/// The children of a node, or what a rule leaves.
#[derive(Clone, Debug, Default)]
pub(super) struct Content {
    pub(super) children: Bag,
    pub(super) replaces_text: bool,
    /// It folds a node of its caller.
    pub(super) folds: bool,
}

pub(super) struct Shapes {
    /// Each kind that can be built.
    pub(super) kinds: BTreeMap<Kind, Content>,
    pub(super) rules: Vec<Content>,
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Plain, Self::Plain) => true,
            (Self::Of(a), Self::Of(b)) => a.len() == b.len() && a.iter().all(|outcome| b.contains(outcome)),
            _ => false,
        }
    }
}

impl Shape {
    const NEVER: Self = Self::Of(Vec::new());

    fn new(outcomes: impl IntoIterator<Item = Outcome>) -> Self {
        let mut merged: Vec<Outcome> = Vec::new();
        for next in outcomes {
            match merged.iter_mut().find(|known| (known.tag, known.start) == (next.tag, next.start)) {
                None => merged.push(next),
                Some(known) => {
                    known.replaces_text |= next.replaces_text;
                    known.all = known.all.or(&next.all);
                    known.last = known.last.or(&next.last);
                    known.but_last = known.but_last.or(&next.but_last);
                    known.takers.add(&next.takers);
                }
            }
        }
        match merged[..] {
            [Outcome { tag: 0, start: Start::Idle, replaces_text: false, .. }] => Self::Plain,
            _ => Self::Of(merged),
        }
    }

    fn outcomes(self) -> Vec<Outcome> {
        match self {
            Self::Plain => vec![Outcome::default()],
            Self::Of(outcomes) => outcomes,
        }
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Plain, Self::Plain) => Self::Plain,
            (a, b) => Self::new(a.outcomes().into_iter().chain(b.outcomes())),
        }
    }

    fn map(self, change: impl FnMut(Outcome) -> Outcome) -> Self {
        match self {
            Self::Plain => self,
            Self::Of(outcomes) => Self::new(outcomes.into_iter().map(change)),
        }
    }

    fn map_bags(self, change: impl Fn(&mut Bag)) -> Self {
        self.map(|mut outcome| {
            [&mut outcome.all, &mut outcome.last, &mut outcome.but_last].into_iter().for_each(&change);
            outcome
        })
    }
}

impl Content {
    fn or(self, other: Self) -> Self {
        let (replaces_text, folds) = (self.replaces_text || other.replaces_text, self.folds || other.folds);
        Self { children: self.children.or(&other.children), replaces_text, folds }
    }
}

impl From<Outcome> for Content {
    fn from(outcome: Outcome) -> Self {
        Self { children: outcome.all, replaces_text: outcome.replaces_text, folds: outcome.start == Start::Folds }
    }
}

struct Inference<'a> {
    ir: &'a Ir,
    rules: &'a [Shape],
    /// Filled in once the rules' shapes are final.
    found: Option<Found>,
}

#[derive(Default)]
struct Found {
    bodies: Vec<(ExprId, Kind, Content)>,
    operands: HashMap<ExprId, Bag>,
}

pub(super) fn infer(ir: &Ir, entries: &[RuleRef]) -> Shapes {
    let exposed = Graph::new(ir.rules.iter().map(|rule| exposed_calls(ir, rule.body)).collect());
    let rules = ir.call_graph().solve(Shape::NEVER, |rule, rules| {
        let shape = Inference { ir, rules, found: None }.shape(ir.rules[rule].body).or(rules[rule].clone());
        // A rule that calls itself beside its nodes is a repetition too.
        if exposed.is_recursive(rule) { shape.map_bags(|bag| bag.mingle(Count::MANY - 1)) } else { shape }
    });

    let mut inference = Inference { ir, rules: &rules, found: Some(Found::default()) };
    for rule in &ir.rules {
        inference.shape(rule.body);
    }
    for entry in entries {
        inference.close_scope(rules[entry.0].clone());
    }
    let Found { bodies, operands } = inference.found.unwrap_or_default();
    let mut kinds = BTreeMap::new();
    for (site, kind, mut content) in bodies {
        if let (Expr::Wrap(Wrapper::Fold(fold), _), Some(operand)) = (&ir[site], operands.get(&site)) {
            content.children = operand.assign(fold.operand_slot).plus(&content.children);
        }
        let content = kinds.remove(&kind).into_iter().fold(content, |content, known: Content| known.or(content));
        kinds.insert(kind, content);
    }
    let content =
        |shape: Shape| shape.outcomes().into_iter().map(Content::from).reduce(Content::or).unwrap_or_default();
    Shapes { kinds, rules: rules.into_iter().map(content).collect() }
}

/// The rules whose nodes `id` can leave as they are.
fn exposed_calls(ir: &Ir, id: ExprId) -> Vec<usize> {
    match &ir[id] {
        Expr::Call(rule) => vec![rule.0],
        Expr::Wrap(Wrapper::Node(_) | Wrapper::Fold(_) | Wrapper::DropTags, _) => Vec::new(),
        expr => expr.children().iter().flat_map(|&child| exposed_calls(ir, child)).collect(),
    }
}

impl Inference<'_> {
    fn shape(&mut self, id: ExprId) -> Shape {
        let ir = self.ir;
        match &ir[id] {
            Expr::Call(rule) => match self.rules[rule.0].clone() {
                Shape::Plain => Shape::Plain,
                shape => {
                    let callee = BitSet::of(rule.0);
                    shape.map_bags(|bag| bag.entries.iter_mut().for_each(|entry| entry.holds.rules.add(&callee)))
                }
            },
            Expr::Sequence(items) => items.iter().fold(Shape::Plain, |before, &item| {
                let next = self.shape(item);
                self.then(before, next)
            }),
            Expr::Choice(items) => items.iter().map(|&item| self.shape(item)).reduce(Shape::or).unwrap_or(Shape::NEVER),
            Expr::Wrap(wrapper, body) => {
                let body = self.shape(*body);
                self.wrapped(id, wrapper, body)
            }
            Expr::Recover([body, skip]) => {
                self.shape(*skip);
                self.shape(*body).or(Shape::Plain)
            }
            Expr::Tag(tag) => Shape::new([Outcome { tag: *tag, ..Outcome::default() }]),
            Expr::Text(_) => Shape::new([Outcome { replaces_text: true, ..Outcome::default() }]),
            _ => Shape::Plain,
        }
    }

    fn wrapped(&mut self, site: ExprId, wrapper: &Wrapper, body: Shape) -> Shape {
        let without_nodes =
            |it: &Outcome| Outcome { tag: it.tag, replaces_text: it.replaces_text, ..Outcome::default() };
        match wrapper {
            Wrapper::Repeat(repetition) => self.repeated(body, *repetition),
            Wrapper::Not(_) => Shape::Plain,
            Wrapper::Node(node) => self.node(site, node, Start::Pushes, body),
            Wrapper::Fold(fold) => self.node(site, &fold.node, Start::Folds, body),
            Wrapper::Assign(slot) => body.map_bags(|bag| *bag = bag.assign(*slot)),
            Wrapper::DropTags => body.map(|outcome| Outcome { tag: 0, replaces_text: false, ..outcome }),
            Wrapper::Drop => body.map(|outcome| without_nodes(&outcome)),
            Wrapper::Scope => self.close_scope(body),
            Wrapper::KeepLinked => Shape::new(body.outcomes().into_iter().flat_map(|outcome| {
                let all = outcome.all.linked();
                let none = (all.total().min == 0).then(|| without_nodes(&outcome));
                all.split().map(|(last, but_last)| Outcome { all, last, but_last, ..outcome }).into_iter().chain(none)
            })),
            _ => body,
        }
    }

    fn node(&mut self, site: ExprId, node: &Node, start: Start, body: Shape) -> Shape {
        let mut kinds = Vec::new();
        for outcome in body.outcomes() {
            // Lowering lists every tag that a match can end with, and maybe more.
            let &(_, kind) = node.kinds.iter().find(|(tag, _)| *tag == outcome.tag).unwrap_or(&node.kinds[0]);
            kinds.push(usize::from(kind.0));
            if let Some(found) = &mut self.found {
                found.bodies.push((site, kind, outcome.into()));
            }
        }
        if kinds.is_empty() {
            return Shape::NEVER;
        }
        let takers = if start == Start::Folds { BitSet::of(site.0) } else { BitSet::default() };
        let all = one(node.slot, kinds);
        Shape::Of(vec![Outcome { start, last: all.clone(), all, takers, ..Outcome::default() }])
    }

    fn take(&mut self, takers: &BitSet, operand: &Bag) {
        if let Some(found) = &mut self.found {
            for site in takers.iter().map(ExprId) {
                found
                    .operands
                    .entry(site)
                    .and_modify(|known| *known = known.or(operand))
                    .or_insert_with(|| operand.clone());
            }
        }
    }

    fn close_scope(&mut self, shape: Shape) -> Shape {
        shape.map(|mut outcome| {
            if outcome.start == Start::Folds {
                self.take(&std::mem::take(&mut outcome.takers), &Bag::default());
                outcome.start = Start::Pushes;
            }
            outcome
        })
    }

    fn then(&mut self, before: Shape, after: Shape) -> Shape {
        match (before, after) {
            (Shape::Plain, only) | (only, Shape::Plain) => only,
            (Shape::Of(mut before), Shape::Of(after)) => {
                // Fields stand in the order in which they are first met, so those of `before` go first.
                before.sort_by_key(|outcome| outcome.start == Start::Idle);
                let pairs = before.iter().flat_map(|a| after.iter().map(move |b| (a, b)));
                Shape::new(pairs.map(|(a, b)| self.follow(a, b)))
            }
        }
    }

    fn follow(&mut self, a: &Outcome, b: &Outcome) -> Outcome {
        let nodes = match (a.start, b.start) {
            (_, Start::Idle) => a.clone(),
            (Start::Idle, _) => b.clone(),
            (start, next) => {
                self.take(&b.takers, &a.last);
                let kept = if next == Start::Folds { &a.but_last } else { &a.all };
                let (all, but_last) = (kept.plus(&b.all), kept.plus(&b.but_last));
                Outcome { start, all, but_last, last: b.last.clone(), takers: a.takers.clone(), ..Outcome::default() }
            }
        };
        Outcome {
            tag: if b.tag == 0 { a.tag } else { b.tag },
            replaces_text: a.replaces_text || b.replaces_text,
            ..nodes
        }
    }

    fn repeated(&mut self, body: Shape, Repetition { min, max }: Repetition) -> Shape {
        /// After this many rounds, every count that grows has reached `MANY`.
        const ENOUGH: u32 = Count::MANY as u32 + 1;
        if body == Shape::Plain {
            return body;
        }
        let mut rounds = |round: &Shape, times| (0..times).fold(Shape::Plain, |all, _| self.then(all, round.clone()));
        let required = rounds(&body, min.min(ENOUGH));
        let mut optional = body.or(Shape::Plain);
        match max.filter(|&max| max <= ENOUGH) {
            Some(max) => optional = rounds(&optional, max.saturating_sub(min)),
            None => loop {
                let doubled = self.then(optional.clone(), optional.clone()).or(optional.clone());
                if std::mem::replace(&mut optional, doubled) == optional {
                    break;
                }
            },
        }
        let all = self.then(required, optional);
        if max == Some(1) { all } else { all.map_bags(|bag| bag.mingle(1)) }
    }
}

fn one(slot: Slot, kinds: Vec<usize>) -> Bag {
    Bag::one(slot, Holds { kinds: kinds.into_iter().collect(), rules: BitSet::default() })
}
