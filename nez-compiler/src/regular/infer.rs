//! Gives each expression its type, once for all its matches and once for each tag that they can
//! end with.
//!
//! A fixed point first finds how many nodes each rule can leave, which is all that a caller needs
//! to know. One more pass then writes the definitions.

use std::collections::{BTreeSet, HashMap};

use super::flow::{Flow, Operands};
use super::scopes::Scopes;
use super::store::{Part, Store};
use super::term::{Count, Type, Variable};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::graph::Graph;
use crate::syntax::{Name, Repetition};

/// More rounds than this are not spelled out.
const MOST_UNROLLED: u32 = 8;

/// The last tag that a match sets, if it sets one.
type Tag<'g> = Option<&'g str>;

/// Something about all the matches of an expression, and about those that end with each tag.
#[derive(Clone, Debug, Default, PartialEq)]
struct Tagged<'g, T> {
    all: T,
    by_tag: Vec<(Tag<'g>, T)>,
}

type Summary<'g> = Tagged<'g, Flow>;

/// The counts of a flow's `plain` and `folding`, and its operands.
#[derive(Clone, Debug, Default, PartialEq)]
struct Counts(Count, Count, BTreeSet<Variable>);

/// What a variable stands for, where it is neither a rule's own nor a part.
#[derive(PartialEq, Eq, Hash)]
enum Key<'g> {
    /// Some of a rule's matches: those with one tag or with any, and the `plain` ones or the `folding` ones.
    Matches(RuleId, Option<Tag<'g>>, usize),
    /// The operand of the fold at this address.
    Operand(*const Expr),
}

struct Inference<'g> {
    scopes: Scopes<'g>,
    store: Store,
    variables: HashMap<Key<'g>, Variable>,
    rule: RuleId,
    operands: Operands,
}

fn count<'g>(grammar: &'g Grammar, calls: &Graph) -> (Inference<'g>, Vec<Tagged<'g, Counts>>) {
    let mut inference = Inference {
        scopes: Scopes::new(grammar, calls),
        store: Store::new(grammar.rules.len()),
        variables: HashMap::new(),
        rule: grammar.start(),
        operands: Operands::Skip,
    };
    let rules = calls.solve(Tagged::default(), |rule, rules| {
        let summary = inference.rule(RuleId(rule), &grammar.rules[rule].body, rules);
        rules[rule].widened(&summary)
    });
    (inference, rules)
}

/// For each rule, whether it is certain to leave exactly one node.
pub(crate) fn leaves_one_node(grammar: &Grammar, calls: &Graph) -> Vec<bool> {
    let counts = count(grammar, calls).1.into_iter().map(|rule| rule.all.0.or(rule.all.1));
    counts.map(|count| !count.none && !count.many).collect()
}

/// The definitions, and for each rule the tags that it can give to a root made around it.
pub(super) fn infer(grammar: &Grammar) -> (Store, Vec<Vec<String>>) {
    let (mut inference, rules) = count(grammar, &grammar.call_graph());
    inference.operands = Operands::Record;
    for (id, rule) in grammar.iter() {
        let summary = inference.rule(id, &rule.body, &rules);
        inference.define(&summary, &rules[id.0]);
        if grammar.entries.contains(&id) {
            summary.all.close(Operands::Record, &mut inference.store);
        }
    }
    let Inference { mut store, variables, .. } = inference;
    for (key, variable) in variables {
        if matches!(key, Key::Operand(_)) && store.slots[variable.0].definition.is_never() {
            store.widen(variable, &Type::empty());
        }
    }
    store.define_parts();
    let tags = |rule: &Tagged<'_, _>| rule.by_tag.iter().map(|(tag, _)| tag.unwrap_or_default().to_owned()).collect();
    (store, rules.iter().map(tags).collect())
}

impl<'g, T> Tagged<'g, T> {
    fn get(&self, tag: Tag<'g>) -> Option<&T> {
        self.by_tag.iter().find(|(known, _)| *known == tag).map(|(_, value)| value)
    }

    fn add(&mut self, tag: Tag<'g>, value: T, join: impl FnOnce(&T, &T) -> T) {
        match self.by_tag.iter_mut().find(|(known, _)| *known == tag) {
            Some((_, known)) => *known = join(known, &value),
            None => self.by_tag.push((tag, value)),
        }
    }
}

impl<'g> Tagged<'g, Counts> {
    fn widened(&self, summary: &Summary<'g>) -> Self {
        let counts = |flow: &Flow| Counts(flow.plain.count(), flow.folding.count(), flow.operands.clone());
        let join = |a: &Counts, b: &Counts| Counts(a.0.or(b.0), a.1.or(b.1), &a.2 | &b.2);
        let mut wider = Self { all: join(&self.all, &counts(&summary.all)), by_tag: self.by_tag.clone() };
        summary.by_tag.iter().for_each(|(tag, flow)| wider.add(*tag, counts(flow), join));
        wider
    }
}

impl<'g> Summary<'g> {
    fn of(tag: Tag<'g>, all: Flow) -> Self {
        Self { by_tag: vec![(tag, all.clone())], all }
    }

    fn leaving(nodes: Type) -> Self {
        Self::of(None, Flow::of(nodes))
    }

    fn or(mut self, other: Self) -> Self {
        self.all = self.all.or(&other.all);
        other.by_tag.into_iter().for_each(|(tag, flow)| self.add(tag, flow, Flow::or));
        self
    }

    fn map(&self, mut change: impl FnMut(&Flow) -> Flow) -> Self {
        Self { all: change(&self.all), by_tag: self.by_tag.iter().map(|(tag, flow)| (*tag, change(flow))).collect() }
    }

    /// One alternative for each tag.
    fn node(&self, first_child: &Type) -> Type {
        let node = |(tag, flow): &(Tag<'_>, Flow)| Type::node(tag.unwrap_or_default(), first_child.then(&flow.plain));
        Type::choice(self.by_tag.iter().map(node))
    }
}

impl<'g> Inference<'g> {
    fn rule(&mut self, rule: RuleId, body: &'g Expr, rules: &[Tagged<'g, Counts>]) -> Summary<'g> {
        self.rule = rule;
        if self.scopes.is_closed(rule) { self.scope(body, rules) } else { self.expr(body, rules) }
    }

    fn variable(&mut self, rule: RuleId, key: Key<'g>) -> Variable {
        *self.variables.entry(key).or_insert_with(|| self.store.fresh(rule))
    }

    /// Defines the variables that [`Self::call`] uses.
    fn define(&mut self, summary: &Summary<'g>, counts: &Tagged<'g, Counts>) {
        let rule = self.rule;
        self.store.widen(Variable(rule.0), &summary.all.nodes());
        let by_tag = summary.by_tag.iter().filter(|_| counts.by_tag.len() > 1).map(|(tag, flow)| (Some(*tag), flow));
        for (tag, flow) in by_tag.chain([(None, &summary.all)]) {
            for (index, nodes) in [&flow.plain, &flow.folding].into_iter().enumerate() {
                let variable = self.variable(rule, Key::Matches(rule, tag, index));
                self.store.widen(variable, nodes);
            }
        }
    }

    fn call(&mut self, rule: RuleId, counts: &Tagged<'g, Counts>) -> Summary<'g> {
        let mut flow = |tag: Option<Tag<'g>>, Counts(plain, folding, operands): &Counts| {
            let [plain, folding] = [(0, *plain, *folding), (1, *folding, *plain)].map(|(index, count, other)| {
                let is_whole = tag.is_none() && !other.some && !other.none;
                let variable =
                    if is_whole { Variable(rule.0) } else { self.variable(rule, Key::Matches(rule, tag, index)) };
                Type::variable(variable, count)
            });
            Flow { plain, folding, operands: operands.clone() }
        };
        let all = flow(None, &counts.all);
        match counts.by_tag[..] {
            [(tag, _)] => Summary::of(tag, all),
            _ => Summary { all, by_tag: counts.by_tag.iter().map(|(tag, it)| (*tag, flow(Some(*tag), it))).collect() },
        }
    }

    fn scope(&mut self, body: &'g Expr, rules: &[Tagged<'g, Counts>]) -> Summary<'g> {
        let body = self.expr(body, rules);
        body.all.close(self.operands, &mut self.store);
        body.map(|flow| Flow::of(flow.nodes()))
    }

    fn expr(&mut self, expr: &'g Expr, rules: &[Tagged<'g, Counts>]) -> Summary<'g> {
        let nothing = || Summary::leaving(Type::empty());
        let label = |label: &'g Option<Name>| label.as_ref().map(|name| name.text.as_str());
        let summary = match &expr.kind {
            ExprKind::Call(rule) => self.call(*rule, &rules[rule.0]),
            ExprKind::Tag(tag) => Summary::of(Some(tag), Flow::of(Type::empty())),
            ExprKind::Choice(items) => self.choice(items, rules),
            ExprKind::Repeat(body, times) => {
                let round = self.expr(body, rules);
                self.repeat(&round, *times)
            }
            ExprKind::Node(_, body) => Summary::leaving(self.scope(body, rules).node(&Type::empty())),
            ExprKind::Fold(_, name, body) => {
                let operand = self.variable(self.rule, Key::Operand(expr));
                let first_child = Type::link(label(name), Type::variable(operand, Count::ONE.or(Count::EMPTY)));
                let folding = self.scope(body, rules).node(&first_child);
                Summary::of(None, Flow { plain: Type::never(), folding, operands: [operand].into() })
            }
            ExprKind::Link(_, name, body) => {
                let inner = self.scope(body, rules);
                let nodes = if self.scopes.leaves_nodes(body) { inner.all.plain } else { inner.node(&Type::empty()) };
                Summary::leaving(Type::link(label(name), nodes))
            }
            ExprKind::And(body) => {
                self.scope(body, rules).map(|flow| Flow::of(self.store.part(Part::Linked, &flow.plain)))
            }
            ExprKind::Recover(body, _) => self.expr(body, rules).or(nothing()),
            ExprKind::Not(_) | ExprKind::Drop(_) => nothing(),
            _ => expr.children().fold(nothing(), |before, item| {
                let next = self.expr(item, rules);
                self.then(before, next)
            }),
        };
        self.small(summary)
    }

    /// By halves, so that a long choice is not copied once for each alternative.
    fn choice(&mut self, items: &'g [Expr], rules: &[Tagged<'g, Counts>]) -> Summary<'g> {
        match items {
            [] => Summary::leaving(Type::never()),
            [only] => self.expr(only, rules),
            _ => {
                let (front, back) = items.split_at(items.len() / 2);
                self.choice(front, rules).or(self.choice(back, rules))
            }
        }
    }

    fn small(&mut self, summary: Summary<'g>) -> Summary<'g> {
        let mut small = |flow: Flow| Flow {
            plain: self.store.small(self.rule, flow.plain),
            folding: self.store.small(self.rule, flow.folding),
            ..flow
        };
        let all = small(summary.all);
        match summary.by_tag[..] {
            [(tag, _)] => Summary::of(tag, all),
            _ => Summary { all, by_tag: summary.by_tag.into_iter().map(|(tag, flow)| (tag, small(flow))).collect() },
        }
    }

    fn then(&mut self, before: Summary<'g>, after: Summary<'g>) -> Summary<'g> {
        let store = &mut self.store;
        let mut joined = Summary { all: before.all.then(&after.all, self.operands, store), by_tag: Vec::new() };
        if let Some(untagged) = after.get(None) {
            for (tag, flow) in &before.by_tag {
                joined.add(*tag, flow.then(untagged, Operands::Skip, store), Flow::or);
            }
        }
        for (tag, flow) in after.by_tag.iter().filter(|(tag, _)| tag.is_some()) {
            joined.add(*tag, before.all.then(flow, Operands::Skip, store), Flow::or);
        }
        self.small(joined)
    }

    fn repeat(&mut self, round: &Summary<'g>, Repetition { min, max }: Repetition) -> Summary<'g> {
        let nothing = || Summary::leaving(Type::empty());
        let unrolled = min.min(MOST_UNROLLED);
        let required = (0..unrolled).fold(nothing(), |before, _| self.then(before, round.clone()));
        let rest = match max.map(|max| max.saturating_sub(unrolled)) {
            Some(0) => nothing(),
            Some(1) => round.clone().or(nothing()),
            _ => self.star(round),
        };
        self.then(required, rest)
    }

    fn star(&mut self, round: &Summary<'g>) -> Summary<'g> {
        let store = &mut self.store;
        let all = round.all.star(self.operands, store);
        let untagged = round.get(None).map_or_else(|| Flow::of(Type::empty()), |flow| flow.star(Operands::Skip, store));
        let tagged = round.by_tag.iter().filter(|(tag, _)| tag.is_some());
        let mut by_tag: Vec<_> = tagged
            .map(|(tag, flow)| (*tag, all.then(flow, Operands::Skip, store).then(&untagged, Operands::Skip, store)))
            .collect();
        by_tag.push((None, untagged));
        self.small(Summary { all, by_tag })
    }
}
