//! Flattens a chain of precedence rules, so that an operand does not pass through every level.
//!
//! With `Sum = Product sums*` and `Product = Atom products*`, `Sum` becomes
//! `Atom products* sums*`. Each level's loop is a rule of its own, and one look at the next
//! token skips them all.

use nez_runtime::__private::machine::ByteSet;

use crate::char_set::CharSet;
use crate::collect::CollectVec;
use crate::count::Count;
use crate::ir::{Effects, Expr, ExprId, Ir, Rule, Wrapper};
use crate::syntax::Repetition;

/// How many levels a chain must have to be worth flattening, and may have.
const LEVELS: std::ops::RangeInclusive<usize> = 3..=16;

/// What a loop needs to start: maybe layout, then one of some bytes.
#[derive(Clone, Copy)]
struct Opening {
    layout: Option<ExprId>,
    bytes: ByteSet,
}

/// An operand, and the loops that fold it, tightest first.
#[derive(Clone)]
struct Chain {
    operand: ExprId,
    loops: Vec<(ExprId, Opening)>,
}

pub(super) fn run(mut ir: Ir) -> Ir {
    let levels = ir.rules.iter().map(|rule| level(&ir, rule.body)).collect_vec();
    let tighter = |operand: ExprId, ir: &Ir| match ir[operand] {
        Expr::Call(rule) if levels[rule.0].is_some() => Some(rule.0),
        _ => None,
    };
    let mut outlined: Vec<Option<Chain>> = vec![None; levels.len()];
    for rule in 0..levels.len() {
        let next = |&rule: &usize| levels[rule].as_ref().and_then(|level| tighter(level.operand, &ir));
        let members = std::iter::successors(Some(rule), next).take(*LEVELS.end()).collect_vec();
        if !LEVELS.contains(&members.len()) {
            continue;
        }
        let mut chain: Option<Chain> = None;
        for (member, level) in members.into_iter().rev().filter_map(|member| Some((member, levels[member].as_ref()?))) {
            let level = outlined[member].get_or_insert_with(|| outline(&mut ir, member, level));
            chain.get_or_insert(Chain { operand: level.operand, loops: Vec::new() }).loops.extend(&level.loops);
        }
        if let Some(chain) = chain {
            ir.rules[rule].body = flatten(&mut ir, &chain);
        }
    }
    ir
}

/// The parts of a rule that leaves one node, and then only folds it.
fn level(ir: &Ir, body: ExprId) -> Option<Chain> {
    let Expr::Wrap(Wrapper::Scope, inner) = ir[body] else { return None };
    let items = ir.items(inner);
    let Expr::Wrap(Wrapper::Operand, operand) = ir[*items.first()?] else { return None };
    let loops = items[1..].iter().map(|&item| match ir[item] {
        Expr::Wrap(Wrapper::Repeat(Repetition { min: 0, .. }), round) if !ir.facts(item).effects.has(Effects::PUSH) => {
            Some((item, opening(ir, round)))
        }
        _ => None,
    });
    let facts = ir.facts(operand);
    (facts.nodes == Count::ONE && !facts.effects.has(Effects::SCOPE))
        .then_some(Chain { operand, loops: loops.collect::<Option<_>>()? })
}

/// How a round of a loop starts: for `{$ _ [+-] Product }`, with the layout `_` and then `+` or `-`.
fn opening(ir: &Ir, id: ExprId) -> Opening {
    let plain = Opening { layout: None, bytes: ir.facts(id).viable() };
    match &ir[id] {
        Expr::Wrap(Wrapper::Fold(_) | Wrapper::Scope, body) => opening(ir, *body),
        Expr::Sequence(items) if ir.facts(items[0]).is_layout() => {
            Opening { layout: Some(items[0]), bytes: ir.first_bytes(&items[1..], ByteSet::ALL) }
        }
        Expr::Choice(items) => {
            items.iter().map(|&item| opening(ir, item)).reduce(|a, b| either(ir, a, b)).unwrap_or(plain)
        }
        _ => plain,
    }
}

/// An opening that allows both. If their layouts differ, it looks only at the very next byte.
fn either(ir: &Ir, a: Opening, b: Opening) -> Opening {
    if a.layout == b.layout {
        return Opening { bytes: a.bytes | b.bytes, ..a };
    }
    let first = |it: Opening| it.bytes | it.layout.map_or(ByteSet::NONE, |layout| ir.facts(layout).consuming);
    Opening { layout: None, bytes: first(a) | first(b) }
}

/// Makes a rule of each loop of a level, so that the looser levels can call it too.
fn outline(ir: &mut Ir, rule: usize, level: &Chain) -> Chain {
    let written = ir.rules[rule].written;
    let call = |&(body, opening): &(ExprId, Opening)| {
        let rule = ir.add_rule(Rule { written, body });
        (ir.add(Expr::Call(rule)), opening)
    };
    Chain { operand: level.operand, loops: level.loops.iter().map(call).collect_vec() }
}

/// The operand and then the loops, with a gate around each and one around them all.
fn flatten(ir: &mut Ir, chain: &Chain) -> ExprId {
    let loops = chain.loops.iter().map(|&(call, opening)| gate(ir, opening, call)).collect_vec();
    let mut loops = ir.sequence(&loops);
    if let Some(any) = chain.loops.iter().map(|&(_, opening)| opening).reduce(|a, b| either(ir, a, b)) {
        loops = gate(ir, any, loops);
    }
    let operand = ir.wrap(Wrapper::Operand, chain.operand);
    let body = ir.sequence(&[operand, loops]);
    ir.wrap(Wrapper::Scope, body)
}

/// `(&(layout [bytes]) loops)?`, which means the same as `loops`.
fn gate(ir: &mut Ir, opening: Opening, loops: ExprId) -> ExprId {
    if !opening.bytes.within(ByteSet::ASCII) {
        return loops;
    }
    let class = ir.class(CharSet::new(opening.bytes.ranges().map(|(low, high)| (low.into(), high.into()))));
    let token = ir.sequence(&opening.layout.into_iter().chain([class]).collect_vec());
    let ahead = ir.wrap(Wrapper::Ahead, token);
    let body = ir.sequence(&[ahead, loops]);
    ir.wrap(Wrapper::Repeat(Repetition::OPTIONAL), body)
}
