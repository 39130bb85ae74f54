//! `('a'?)*`: a loop's body can match nothing.

use std::slice;

use super::{Context, proof};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::ExprKind;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Repeat(body, times) = &expr.kind else { return None };
        let start = body.properties.start;
        if times.max.is_some_and(|max| max <= times.min.max(1)) || !start.nullable {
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
