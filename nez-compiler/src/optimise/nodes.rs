//! Settles a node's tag and slot at compile time, and does not build what is dropped.
//!
//! In `$name({ [a-z]+ #Id })` the node can only be an `Id` labelled `name`. It is built as that, and
//! neither the tag nor the link runs. `~{ [a-z]+ }` becomes `[a-z]+`.

use nez_runtime::__private::{Slot, SlotClass};

use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::count::Count;
use crate::ir::{Effects, Expr, ExprId, Fold, Ir, Node, Wrapper};

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Wrap(wrapper @ (Wrapper::Node(node) | Wrapper::Fold(Fold { node, .. })), body)
            if node.kinds.len() == 1 =>
        {
            let body = without_tags(ir, *body);
            ir.wrap(wrapper.clone(), body)
        }
        Expr::Wrap(Wrapper::Assign(slot), body) => assign(ir, *slot, *body),
        Expr::Wrap(Wrapper::Drop, body) => {
            let body = without_leaves(ir, *body);
            ir.wrap(Wrapper::Drop, body)
        }
        _ => id,
    })
}

/// The body of a node whose kind is known, so that its tags need not be set.
fn without_tags(ir: &mut Ir, id: ExprId) -> ExprId {
    match &*ir.get(id) {
        _ if !ir.facts(id).effects.has(Effects::TAG) => id,
        Expr::Tag(_) => ir.add(Expr::Empty),
        expr => {
            let children = expr.children().iter().map(|&child| without_tags(ir, child)).collect_vec();
            ir.tidy(expr.with_children(children))
        }
    }
}

/// Leaves out the nodes that would be dropped, as far as no fold needs them.
fn without_leaves(ir: &mut Ir, id: ExprId) -> ExprId {
    match &*ir.get(id) {
        Expr::Wrap(Wrapper::Node(_), body) if !ir.facts(*body).effects.has(Effects::TREE) => *body,
        expr @ (Expr::Sequence(_)
        | Expr::Choice(_)
        | Expr::Wrap(Wrapper::Repeat(_) | Wrapper::Define(_) | Wrapper::Is(..), _)) => {
            let children = expr.children().iter().map(|&child| without_leaves(ir, child)).collect_vec();
            ir.tidy(expr.with_children(children))
        }
        _ => id,
    }
}

/// Moves an assignment inwards, to the nodes and the calls that it is for.
fn assign(ir: &mut Ir, slot: Slot, id: ExprId) -> ExprId {
    let facts = *ir.facts(id);
    match &*ir.get(id) {
        _ if !facts.effects.has(Effects::PUSH) => id,
        Expr::Wrap(Wrapper::Node(node), body) => {
            let slot = if node.slot.class() <= slot.class() { slot } else { node.slot };
            ir.wrap(Wrapper::Node(Node { slot, ..node.clone() }), *body)
        }
        expr @ (Expr::Sequence(_) | Expr::Choice(_) | Expr::Wrap(Wrapper::Define(_) | Wrapper::On(..), _))
            if facts.nodes == Count::ONE && !facts.effects.has(Effects::SCOPE) =>
        {
            let children = expr.children().iter().map(|&child| assign(ir, slot, child)).collect_vec();
            ir.tidy(expr.with_children(children))
        }
        _ => ir.wrap(Wrapper::Assign(slot), id),
    }
}

/// Drops the assignments of names that are not `significant` to any struct.
pub fn drop_unused_names(ir: Ir, significant: &BitSet) -> Ir {
    let parts = ir.rules.iter().flat_map(|rule| ir.parts(rule.body));
    let links_matter = parts.map(|id| &ir[id]).any(|expr| matches!(expr, Expr::Wrap(Wrapper::KeepLinked, _)));
    let matters = |slot: Slot| match slot.class() {
        SlotClass::Labelled => true,
        SlotClass::Linked if links_matter => true,
        SlotClass::Linked | SlotClass::Unlinked => significant.contains(slot.name().into()),
    };
    ir.rewrite(|ir, id| match ir[id] {
        Expr::Wrap(Wrapper::Assign(slot), body) if !matters(slot) => body,
        _ => id,
    })
}
