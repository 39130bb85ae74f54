//! `<if F>` with no `<on F …>` anywhere.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::ExprKind;
use nez_compiler::syntax::FlagState;

use super::Context;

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
