//! Redziejowski's Mouse, the dialect of `.peg` files.
//!
//! ```text
//! Input = Space (&_ (Sum / Skip))+ !_ ;
//! Sum   = Number (Plus Number)* End {sum} ~{error} <a sum> ;
//! Skip  = _++ End ;
//! ```
//!
//! Actions are not run: an alternative that has one builds a node.

mod parser;
mod recovery;

use super::build;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::{Expr, ExprKind, File, Name};

struct MouseRule {
    doc: Vec<String>,
    name: Name,
    alternatives: Vec<Alternative>,
    /// What errors call it.
    description: Option<String>,
    span: Span,
}

struct Alternative {
    /// With its node, if it has an action.
    body: Expr,
    has_failure_action: bool,
}

pub(in crate::syntax) fn read(file: FileId, text: &str) -> (File, Vec<Diagnostic>) {
    let (rules, comments, errors) = parser::parse(file, text);
    let recovery = recovery::Recovery::new(&rules);
    let declaration = |rule: MouseRule| {
        let mut body = recovery.body(rule.alternatives, rule.name.span);
        if let Some(description) = rule.description {
            body = build::around(body, |body| ExprKind::Expect(description, body));
        }
        build::rule(rule.name, rule.doc, body, rule.span)
    };
    (File { declarations: rules.into_iter().map(declaration).collect_vec(), comments }, errors)
}

/// The operands of the forms that the parser makes.
fn operands(expr: &Expr) -> &[Expr] {
    match &expr.kind {
        ExprKind::Sequence(items) | ExprKind::Choice(items) => items,
        ExprKind::Repeat(body, _) | ExprKind::And(body) | ExprKind::Not(body) | ExprKind::Node(body) => {
            std::slice::from_ref(body)
        }
        _ => &[],
    }
}
