//! Makes a failed alternative or round forget where its text started, since no target would.
//!
//! A shared trim passes on that place only if it matches. With `_` for layout:
//!
//! ```text
//! Lead(' ') '!' / _ Lead('x')      becomes      Trim(Lead(' ') '!') / _ Lead('x')
//! ```

use nez_compiler::ir::{Effects, Expr, ExprId, Ir, Trim, Wrapper};

pub(super) fn undo_on_failure(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| match &*ir.get(id) {
        expr @ (Expr::Choice(_) | Expr::Wrap(Wrapper::Repeat(_), _)) => {
            let tries = expr.children().iter().map(|&child| guarded(ir, child)).collect();
            ir.add(expr.with_children(tries))
        }
        _ => id,
    })
}

fn guarded(ir: &mut Ir, id: ExprId) -> ExprId {
    if ir.facts(id).failure_effects.has(Effects::LEAD) { ir.wrap(Wrapper::Trim(Trim::Shared), id) } else { id }
}
