//! Warns of what an export lacks.

use nez_compiler::diagnostic::{Diagnostic, Severity};
use nez_compiler::grammar::{ExprKind, Grammar};
use nez_compiler::source::Span;

use super::Target;
use super::memo::{Runaway, first_runaway};
use super::prepare::{self, Trees};

/// What the user should know of `grammar` as it is written for `target`.
pub(super) fn warnings(grammar: &Grammar, target: Target) -> Result<Vec<Diagnostic>, Diagnostic> {
    Ok(omissions(grammar, target).chain(missing_memo(grammar, target)?).collect())
}

/// A warning at the first use of each operator that only shapes errors, and so is left out.
fn omissions(grammar: &Grammar, target: Target) -> impl Iterator<Item = Diagnostic> {
    let is_joint = grammar.table_joints();
    let exprs = || grammar.iter().filter(|(id, _)| !is_joint[id.0]).flat_map(|(_, rule)| rule.body.descendants());
    let expect = exprs().find(|expr| matches!(expr.kind, ExprKind::Expect(..)));
    let recover = exprs().find(|expr| matches!(expr.kind, ExprKind::Recover(..)));
    let uses = [(expect, "expect", "words its own errors"), (recover, "recover", "stops at the first error")];
    uses.into_iter().filter_map(move |(expr, operator, reason)| {
        let warning = warning(expr?.span, format!("`<{operator}>` is left out: {} {reason}", target.name()));
        Some(warning.saying("the first use").with_help("the exported grammar accepts the same inputs"))
    })
}

fn missing_memo(grammar: &Grammar, target: Target) -> Result<Option<Diagnostic>, Diagnostic> {
    let (ir, _) = prepare::lower(grammar, Trees::Dropped)?;
    Ok(first_runaway(&ir).map(|Runaway { within, retried }| {
        let [within, retried] = [within, retried].map(|rule| &grammar[ir.rules[rule.0].written].name);
        let message =
            format!("the {} export has no memo, and can take exponential time on nested input", target.name());
        warning(within.span, message)
            .saying(format!("this rule can match `{}` twice at one position, at each level of nesting", retried.text))
            .with_help("match a shared start once: `A B / A` is `A B?`; `nez profile --memo off` counts the rescans")
    }))
}

fn warning(span: Span, message: String) -> Diagnostic {
    Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
}
