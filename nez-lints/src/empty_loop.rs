//! `('a'?)*`: a loop's body can match nothing.

use std::slice;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind};

use super::{Context, proof};

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let pops = |expr: &Expr| expr.descendants().any(|it| matches!(&it.kind, ExprKind::Stack(_, it) if it.pops()));
    context.find(|expr| {
        let ExprKind::Repeat(body, times) = &expr.kind else { return None };
        let start = body.properties.start;
        if times.max.is_some_and(|max| max <= times.min.max(1)) || !start.nullable {
            return None;
        }
        // A round that lowers the stack need not consume.
        let is_reached = context.calls.reachable(body.calls().map(|rule| rule.0));
        if pops(body) || context.grammar.iter().any(|(id, rule)| is_reached[id.0] && pops(&rule.body)) {
            return None;
        }
        let (remark, help) = if start.first == 0 {
            ("this never consumes anything", "remove the loop")
        } else if start.infallible {
            ("this matches even where there is nothing for it", "make the body consume something, or remove the loop")
        } else {
            proof::matched_length(&context.prover, slice::from_ref(body), "")?;
            ("this matches at the end of the input", "make the body consume something")
        };
        let finding = Diagnostic::warning(Lint::EmptyLoop, body.span, "the body of this loop can match nothing")
            .saying(remark)
            .with_help(format!("a round that consumes nothing ends the loop; {help}"));
        Some(finding)
    })
}
