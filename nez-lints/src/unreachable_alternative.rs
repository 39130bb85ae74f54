//! `'a'* / 'b'`: an alternative follows one that cannot fail. Or a table has the same operator twice.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Origin, Part};

use super::context::{Context, is_in_main_file};
use super::proof;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut findings = after_infallible(context);
    for rule in &context.grammar.rules {
        if let Origin::Part(table, Part::Operators) = rule.origin
            && (context.is_reached[table.0] || is_in_main_file(rule.span))
            && let ExprKind::Node(_, operators) = &rule.body.kind
            && let ExprKind::Choice(operators) = &operators.kind
        {
            add_repeats(operators, &mut findings);
        }
    }
    findings
}

/// `operators` are all infix, all prefix or all postfix. So where one fails for want of an operand, its twin does too.
fn add_repeats(operators: &[Expr], findings: &mut Vec<Diagnostic>) {
    for (index, later) in operators.iter().enumerate() {
        if let Some(earlier) = operators[..index].iter().find(|earlier| proof::same(earlier, later)) {
            findings.push(
                Diagnostic::warning(Lint::UnreachableAlternative, later.span, "the table has this operator twice")
                    .with_note(earlier.span, "it is here too")
                    .with_help("remove one; only the first in the tightest level can match"),
            );
        }
    }
}

fn after_infallible(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Choice(alternatives) = &expr.kind else { return None };
        let index = alternatives.iter().position(|alternative| alternative.properties.start.infallible)?;
        let message = match alternatives.len() - index - 1 {
            0 => return None,
            1 => "this alternative is never tried".to_owned(),
            2 => "this alternative and the next are never tried".to_owned(),
            count => format!("this alternative and the {} after it are never tried", count - 1),
        };
        let finding = Diagnostic::warning(Lint::UnreachableAlternative, alternatives[index + 1].span, message)
            .with_note(alternatives[index].span, "this cannot fail, since it can match nothing")
            .with_help("move the alternative that cannot fail to the end, or make it consume something");
        Some(finding)
    })
}
