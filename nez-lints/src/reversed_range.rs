//! `[z-a]`: a range ends before it starts. Only the syntax tree still shows it.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::sort::sort_by;
use nez_compiler::source::Span;
use nez_compiler::syntax::{ClassItem, Declaration, Dialect, Expr, ExprKind};
use nez_runtime::__private::{Escaped, Quoted};

use super::Context;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut pending: Vec<&Expr> = Vec::new();
    for file in &context.files {
        for declaration in &file.declarations {
            if let Declaration::Rule(rule) = declaration {
                pending.push(&rule.body);
            }
        }
    }
    let mut findings = Vec::new();
    while let Some(expr) = pending.pop() {
        pending.extend(expr.children());
        let ExprKind::Class(class) = &expr.kind else { continue };
        findings.extend(class.items.iter().filter_map(|(item, span)| match *item {
            ClassItem::Range(start, end) if start > end => Some(report(*span, start, end, context.dialect(*span))),
            _ => None,
        }));
    }
    // A dialect's reader may copy an expression.
    sort_by(&mut findings, &|finding| finding.primary.span.key());
    findings.dedup();
    findings
}

fn report(span: Span, start: char, end: char, dialect: Dialect) -> Diagnostic {
    let [start, end] = [start, end].map(String::from);
    let help = if dialect == Dialect::Pest {
        format!("write `{}..{}`", Quoted(&end), Quoted(&start))
    } else {
        let spelled = |c: &str| if "\\]-^".contains(c) { format!("\\{c}") } else { Escaped(c).to_string() };
        format!("write `{}-{}`; if you mean a dash, put it last in the class", spelled(&end), spelled(&start))
    };
    Diagnostic::warning(Lint::ReversedRange, span, "this range is reversed, so it holds no character")
        .saying(format!("{} comes after {}", Quoted(&start), Quoted(&end)))
        .with_help(help)
}
