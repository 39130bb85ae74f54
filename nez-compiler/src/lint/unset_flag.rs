//! `<if F>` with no `<on F …>` anywhere.

use super::Context;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::ExprKind;
use crate::syntax::FlagState;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut is_set = vec![false; context.grammar.flags.len()];
    for expr in context.exprs() {
        if let ExprKind::On(flag, FlagState::Set, _) = expr.kind {
            is_set[flag.0] = true;
        }
    }
    context.find(|expr| {
        let ExprKind::If(flag, state) = expr.kind else { return None };
        let name = &context.grammar.flags[flag.0];
        (!is_set[flag.0]).then(|| {
            Diagnostic::warning(Lint::UnsetFlag, expr.span, format!("the flag `{name}` is never set"))
                .saying(if state == FlagState::Set { "this always fails" } else { "this always passes" })
                .with_help(format!(
                    "flags start cleared; set it with `<on {name} …>` around a caller, or remove the test"
                ))
        })
    })
}
