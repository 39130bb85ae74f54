//! Does not build the nodes that `~e` and `!e` would drop, even in the rules that `e` calls.
//!
//! ```text
//! Text = { ~Char* }                 Text  = { Char2* }
//! Char = { [^"] }        becomes    Char  = { [^"] }
//!                                   Char2 = [^"]
//! ```
//!
//! A recursive rule gets no such copy, which would not share its memo.

use crate::collect::CollectVec;
use crate::ir::{Effects, Expr, ExprId, Ir, Rule, RuleRef, Wrapper};

pub(super) fn run(mut ir: Ir) -> Ir {
    let mut callees = Vec::new();
    for id in ir.rules.iter().flat_map(|rule| ir.parts(rule.body)) {
        if let Some(body) = dropped(&ir, id) {
            callees.extend(ir.calls(body).iter().map(|rule| rule.0));
        }
    }
    let graph = ir.call_graph();
    let is_wanted = graph.reachable(callees);
    let mut copies = vec![None; ir.rules.len()];
    for index in graph.callees_first().filter(|&rule| is_wanted[rule]) {
        let rule = ir.rules[index];
        if ir.facts(rule.body).effects.has(Effects::TREE) {
            copies[index] = bare(&mut ir, rule.body, &copies).map(|body| ir.add_rule(Rule { body, ..rule }));
        }
    }
    copies.resize(ir.rules.len(), None);
    ir.rewrite(|ir, id| match (dropped(ir, id).and_then(|body| bare(ir, body, &copies)), &*ir.get(id)) {
        (Some(body), Expr::Wrap(wrapper, _)) => ir.wrap(wrapper.clone(), body),
        _ => id,
    })
}

/// The body of `id`, if that builds nodes and all that it does to the tree is dropped.
fn dropped(ir: &Ir, id: ExprId) -> Option<ExprId> {
    let Expr::Wrap(Wrapper::Drop | Wrapper::Not(_), body) = ir[id] else { return None };
    let effects = ir.facts(body).effects;
    (effects.has(Effects::PUSH) && !effects.has(Effects::OPEN | Effects::SCOPE)).then_some(body)
}

/// `id` without its tree. It is `None` if a rule lacks its copy, or if a span is trimmed.
fn bare(ir: &mut Ir, id: ExprId, copies: &[Option<RuleRef>]) -> Option<ExprId> {
    use Wrapper::{Assign, Drop, DropTags, Fold, KeepLinked, Node, Operand, Scope};
    let facts = ir.facts(id);
    match &*ir.get(id) {
        _ if facts.touches.has(Effects::LEAD) => None,
        _ if !facts.effects.has(Effects::TREE) => Some(id),
        Expr::Call(rule) => Some(ir.add(Expr::Call(copies[rule.0]?))),
        Expr::Tag(_) | Expr::Text(_) => Some(ir.add(Expr::Empty)),
        Expr::Wrap(Node(_) | Fold(_) | Assign(_) | DropTags | Drop | KeepLinked | Scope | Operand, body) => {
            bare(ir, *body, copies)
        }
        expr => {
            let children = expr.children().iter().map_while(|&child| bare(ir, child, copies)).collect_vec();
            (children.len() == expr.children().len()).then(|| ir.tidy(expr.with_children(children)))
        }
    }
}
