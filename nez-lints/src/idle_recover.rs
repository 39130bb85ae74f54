//! `<recover '}' ''>`: a `<recover>` that can never act.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::ExprKind;

use super::Context;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Recover(body, skip) = &expr.kind else { return None };
        let (part, why, help) = if body.properties.start.infallible {
            (body, "this cannot fail", "move `<recover>` inside the loop or the option")
        } else if skip.properties.start.first == 0 {
            (skip, "this skips nothing", "a skip must consume some text; recovery inserts only where it is automatic")
        } else {
            return None;
        };
        Some(
            Diagnostic::warning(Lint::IdleRecover, part.span, "this `<recover>` never acts")
                .saying(why)
                .with_help(help),
        )
    })
}
