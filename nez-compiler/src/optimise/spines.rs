//! Lets an operand pass through one function, and not through one for each level of an expression.
//!
//! ```text
//! Test  = Sum {$ '?' Test ':' Test }?
//! Sum   = Chain {$ '+' Chain }*
//! Chain = Atom {$ '(' Test ')' }*
//! ```
//!
//! Mostly, each of these rules matches no more than its first call does, which is its *main* call. So `Chain` is copied
//! into `Sum` at that place, and `Sum` into `Test`. The copies stay small, since all else that they might match
//! becomes a rule of its own, which is called only if the next token asks for it.

use super::{Call, CallPolicy, Memoise};
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::ir::{Effects, Expr, ExprId, Ir, Rule, RuleRef, Wrapper};

/// A part with at most so many operators stays where it is.
const SMALL: usize = 12;
/// A copy has at most so many.
const MAX_COPY: usize = 130;

pub(super) fn run(mut ir: Ir) -> Ir {
    let graph = ir.call_graph();
    let main = |rule: &Rule| main_call(&ir, rule.body).map(|it| it.0).filter(|&callee| graph.is_recursive(callee));
    let mains = Graph::new(ir.rules.iter().map(|rule| main(rule).into_iter().collect_vec()).collect_vec());
    let is_level = |rule: usize| !mains.callees(rule).is_empty();
    let callers =
        mains.callees_first().filter(|&rule| mains.callees(rule).iter().any(|&it| is_level(it))).collect_vec();
    if callers.is_empty() {
        return ir;
    }
    let (policy, mut is_thin) = (CallPolicy::new(&ir, Memoise::Selective), vec![false; ir.rules.len()]);
    for caller in callers.into_iter().filter(|&caller| policy.calls[caller].is_some()) {
        let callee = mains.callees(caller)[0];
        // A copy would not share the result of a rule that is retried.
        if !matches!(policy.calls[callee], Some(Call::Plain | Call::Guarded | Call::Ambiguous)) {
            continue;
        }
        let Rule { written, body } = ir.rules[callee];
        if !std::mem::replace(&mut is_thin[callee], true) {
            let moved = |ir: &mut Ir, part| moved_out(ir, Rule { written, body: part });
            ir.rules[callee].body = rebuilt(&mut ir, body, None, &moved);
        }
        let (body, copy) = (ir.rules[caller].body, ir.rules[callee].body);
        if ir.facts(copy).size <= MAX_COPY {
            ir.rules[caller].body = rebuilt(&mut ir, body, Some(copy), &|_, part| part);
        }
    }
    ir
}

/// The operand of `id` that leads to its main call.
fn main_part(ir: &Ir, id: ExprId) -> Option<usize> {
    use Wrapper::{Assign, DropTags, On, Operand, Scope};
    match &ir[id] {
        Expr::Wrap(Assign(_) | DropTags | On(..) | Operand | Scope, _) => Some(0),
        Expr::Sequence(items) => {
            let first = items.iter().position(|&item| ir.facts(item).can_consume())?;
            items[first + 1..].iter().all(|&item| ir.facts(item).nullable).then_some(first)
        }
        // The first of those that start with most bytes.
        Expr::Choice(items) => (0..items.len()).rev().max_by_key(|&at| ir.facts(items[at]).viable().len()),
        _ => None,
    }
}

fn main_call(ir: &Ir, id: ExprId) -> Option<RuleRef> {
    match &ir[id] {
        Expr::Call(rule) => Some(*rule),
        expr => main_call(ir, expr.children()[main_part(ir, id)?]),
    }
}

/// `id` with `main` in place of its main call, and with `other` applied to each part beside the way there.
fn rebuilt(ir: &mut Ir, id: ExprId, main: Option<ExprId>, other: &dyn Fn(&mut Ir, ExprId) -> ExprId) -> ExprId {
    let (expr, Some(way)) = (ir.get(id), main_part(ir, id)) else { return main.unwrap_or(id) };
    let part = |(at, &part)| if at == way { rebuilt(ir, part, main, other) } else { other(ir, part) };
    let parts = expr.children().iter().enumerate().map(part).collect_vec();
    ir.tidy(expr.with_children(parts))
}

/// The body of `part`, with what is large in it moved to new rules. Each look at the next token stays.
fn moved_out(ir: &mut Ir, part: Rule) -> ExprId {
    let expr = ir.get(part.body);
    let inner = |ir: &mut Ir, body| moved_out(ir, Rule { body, ..part });
    match &*expr {
        _ if ir.facts(part.body).size <= SMALL => part.body,
        Expr::Choice(_) | Expr::Wrap(Wrapper::Repeat(_) | Wrapper::Not(_), _) => {
            let parts = expr.children().iter().map(|&body| inner(ir, body)).collect_vec();
            ir.tidy(expr.with_children(parts))
        }
        Expr::Sequence(items) if ir.is_layout_call(items[0]) => {
            let rest = ir.sequence(&items[1..]);
            let rest = inner(ir, rest);
            ir.sequence(&[items[0], rest])
        }
        _ if ir.parts(part.body).into_iter().any(|id| hides_need(ir, id)) => part.body,
        _ => {
            let rule = ir.add_rule(part);
            ir.add(Expr::Call(rule))
        }
    }
}

/// Whether `id` needs the caller's node, scope or lead, though its effects do not say so.
fn hides_need(ir: &Ir, id: ExprId) -> bool {
    matches!(ir[id], Expr::Wrap(Wrapper::Not(_), body) if ir.facts(body).effects.has(Effects::CALLERS))
}
