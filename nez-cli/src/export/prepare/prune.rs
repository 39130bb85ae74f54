//! Removes what a target has no use for, and what a settled flag has made dead.
//!
//! Where `F` is not set, `<if F> 'a' / <expect 'a b' { 'b' }>` becomes `{ 'b' }`, or `'b'` for a
//! target without trees.

use nez_compiler::grammar::{Spelling, Wanted};
use nez_compiler::ir::{Expr, ExprId, Ir, Wrapper};
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::SlotClass;

/// Whether the target builds trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::export) enum Trees {
    Built,
    Dropped,
}

pub(super) fn prune(ir: Ir, trees: Trees) -> Ir {
    ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Wrap(Wrapper::Region(..) | Wrapper::Token(_) | Wrapper::DropTrivia, body) | Expr::Recover([body, _]) => {
            *body
        }
        Expr::Wrap(Wrapper::Spelled(Spelling { words, wanted: Wanted::NoneOf }), body)
            if words.exact.is_empty() && words.caseless.is_empty() =>
        {
            *body
        }
        Expr::Wrap(Wrapper::Trivia | Wrapper::Aside, body) if trees == Trees::Built => ir.wrap(Wrapper::Drop, *body),
        Expr::Wrap(wrapper, body) if trees == Trees::Dropped && shapes_trees(wrapper) => *body,
        Expr::Tag(_) | Expr::Text(_) if trees == Trees::Dropped => ir.add(Expr::Empty),
        Expr::Class(set, _) if set.is_empty() => ir.add(Expr::Fail),
        Expr::Sequence(items) if items.iter().any(|&item| ir[item] == Expr::Fail) => ir.add(Expr::Fail),
        Expr::Choice(items) => {
            let live: Vec<_> = items.iter().copied().filter(|&item| ir[item] != Expr::Fail).collect();
            ir.choice(&live)
        }
        Expr::Wrap(wrapper, body) => settle(ir, wrapper, *body).unwrap_or(id),
        _ => id,
    })
}

fn shapes_trees(wrapper: &Wrapper) -> bool {
    use Wrapper::{Aside, Assign, Drop, DropTags, Fold, KeepLinked, Node, Operand, Root, Scope, Trivia};
    matches!(wrapper, Node(_) | Fold(_) | Assign(_) | DropTags | Drop | KeepLinked | Scope | Operand | Root)
        || matches!(wrapper, Trivia | Aside)
}

/// Something simpler than `body` in `wrapper`, if there is one.
fn settle(ir: &mut Ir, wrapper: &Wrapper, body: ExprId) -> Option<ExprId> {
    use Wrapper::{Ahead, Assign, DropTags, Not, Repeat, Scope};
    Some(match (wrapper, &*ir.get(body)) {
        (Not(_), Expr::Empty) => ir.add(Expr::Fail),
        (Not(_) | Repeat(Repetition { min: 0, .. }), Expr::Fail) => ir.add(Expr::Empty),
        (_, Expr::Fail) | (Ahead | Repeat(_), Expr::Empty) | (Repeat(Repetition { min: 1, max: Some(1) }), _) => body,
        // Only the typed tree has names for the children that no link has left.
        (Assign(slot), _) if slot.class() == SlotClass::Unlinked => body,
        // `!e` keeps no part of a tree anyway.
        (Not(_), Expr::Wrap(DropTags | Scope, inner)) => return settle(ir, wrapper, *inner),
        // No target would undo the symbols of a refused match.
        (Not(_), _) => {
            let block = ir.wrap(Wrapper::Block(None), body);
            ir.wrap(wrapper.clone(), block)
        }
        _ => return None,
    })
}
