//! Builds the new bodies of a cycle's rules from their seeds and tails.

use std::collections::HashSet;

use super::Written;
use super::lean::Lean;
use super::report::Refusal;
use super::split::{Split, Tail};
use crate::collect::CollectVec;
use crate::grammar::budget::{self, Budget};
use crate::grammar::edit::Shape;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, Rule, RuleId};
use crate::source::Span;
use crate::syntax::Repetition;

/// A rule as `head tails / seeds`.
struct Parts {
    seeds: Vec<Expr>,
    tails: Vec<Expr>,
}

impl Parts {
    fn new(split: Split) -> Result<Self, Refusal> {
        match split.tails.iter().find_map(|tail| tail.label.as_ref()) {
            Some(label) => Err(Refusal::LinkOutsideNode(label.span)),
            None => Ok(Self { seeds: split.seeds, tails: split.tails.into_iter().map(Tail::into_expr).collect_vec() }),
        }
    }

    fn shape(&self) -> [Vec<Shape>; 2] {
        [&self.seeds, &self.tails].map(|list| list.iter().map(Expr::shape).collect_vec())
    }
}

/// Changes `grammar` only if it succeeds.
pub(super) fn rules(
    written: &Written<'_>,
    head: RuleId,
    splits: Vec<(RuleId, Split)>,
    grammar: &mut Grammar,
    budget: &mut Budget,
) -> Result<(), Refusal> {
    let mut others = Vec::new();
    for (rule, split) in splits {
        others.push((rule, Parts::new(split)?));
    }
    let whole = others.iter().position(|(rule, parts)| *rule == head && !parts.seeds.is_empty());
    let (_, mut whole) = others.remove(whole.ok_or(Refusal::NoSeed)?);
    if let Some(tail) = whole.tails.iter().find(|tail| tail.is_nullable()) {
        return Err(Refusal::EmptyTail(tail.span));
    }
    let shape = whole.shape();
    let mut aliases = HashSet::new();
    aliases.insert(head);
    for (rule, own) in &others {
        if own.shape() == shape {
            aliases.insert(*rule);
        }
    }

    let seed = RuleId(grammar.rules.len());
    let mut lean = Lean::new(written, head, &aliases, seed);
    let copies =
        lean.left(others.iter_mut().map(|(_, parts)| parts).chain([&mut whole]).flat_map(|parts| &mut parts.tails));
    if !budget.affords(copies.iter().map(|copy| &copy.body), 0) {
        return Err(Refusal::TooLarge);
    }
    let right_leaning = lean.right(&whole.tails, &copies);

    let span = grammar[head].body.span;
    let tail_shapes: HashSet<_> = whole.tails.iter().map(Expr::shape).collect();
    let mut seeds = Expr::choice(whole.seeds, span);
    let seed_body = lean.uses_seed.then(|| std::mem::replace(&mut seeds, Expr::new(ExprKind::Call(seed), span)));
    let mut bodies = Vec::new();
    for (rule, own) in others {
        let span = grammar[rule].body.span;
        let body = if aliases.contains(&rule) {
            Expr::new(ExprKind::Call(head), span)
        } else {
            absorbed(&seeds, &whole.tails, &tail_shapes, own, span)
        };
        if !budget.affords([&body], 0) {
            return Err(Refusal::TooLarge);
        }
        bodies.push((rule, body));
    }
    bodies.push((head, Expr::sequence(vec![seeds, star(Expr::choice(whole.tails, span))], span)));
    if bodies.iter().any(|(_, body)| budget::is_too_deep(body)) {
        return Err(Refusal::TooLarge);
    }

    for (id, body) in bodies {
        let rule = &mut grammar.rules[id.0];
        rule.body = body;
        if id != head && rule.origin == Origin::Plain {
            rule.origin = Origin::Absorbed(head);
        }
    }
    let seed_rule = |body| Rule {
        origin: Origin::Seed(head),
        modifier: None,
        doc: Vec::new(),
        body,
        ..written.grammar[head].clone()
    };
    grammar.rules.extend(seed_body.map(seed_rule).into_iter().chain(copies));
    grammar.right_leaning.extend(right_leaning);
    Ok(())
}

/// `seeds (tails !!tails)* own_tails / own_seeds`: all but the last tail, and then one of the
/// rule's own. Unlike `&`, `!!` keeps nothing.
fn absorbed(seeds: &Expr, tails: &[Expr], tail_shapes: &HashSet<Shape>, own: Parts, span: Span) -> Expr {
    let not = |body: Expr| Expr::new(ExprKind::Not(body.into()), span);
    let partial = own.tails.iter().filter(|tail| !tail_shapes.contains(&tail.shape()));
    let another = not(not(Expr::choice(tails.iter().chain(partial).map(bare).collect_vec(), span)));
    let earlier = star(Expr::sequence(vec![Expr::choice(tails.to_vec(), span), another], span));
    let recursive = Expr::sequence(vec![seeds.clone(), earlier, Expr::choice(own.tails, span)], span);
    Expr::choice(std::iter::once(recursive).chain(own.seeds).collect_vec(), span)
}

/// `expr` without the tree operators that a tail is made of. In a predicate a fold has no operand,
/// which would make the operand's field optional.
fn bare(expr: &Expr) -> Expr {
    use ExprKind as K;
    let kind = match &expr.kind {
        K::Node(_, body) | K::Fold(_, _, body) | K::Link(_, _, body) => return bare(body),
        K::Sequence(items) => K::Sequence(items.iter().map(bare).collect_vec()),
        K::Choice(items) => K::Choice(items.iter().map(bare).collect_vec()),
        K::Repeat(body, repetition) => K::Repeat(bare(body).into(), *repetition),
        K::Tag(_) | K::Text(_) => K::Sequence(Vec::new()),
        _ => return expr.clone(),
    };
    Expr::new(kind, expr.span)
}

fn star(body: Expr) -> Expr {
    let span = body.span;
    Expr::new(ExprKind::Repeat(body.into(), Repetition::STAR), span)
}
