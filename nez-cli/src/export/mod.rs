//! Writes a grammar for another parser generator.
//!
//! `plan` compiles away what no target has, and spells out what each would do differently. One
//! writer for each target then prints the plan, beside the support code that it calls.

mod layout;
mod lpeg;
mod names;
mod peggy;
mod pegtl;
mod plan;
mod support;

use nez_compiler::diagnostic::{Diagnostic, Severity};
use nez_compiler::grammar::{Expr, ExprKind, Grammar};

/// Another parser generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Peggy,
    Lpeg,
    Pegtl,
}

impl Target {
    fn name(self) -> &'static str {
        match self {
            Self::Peggy => "Peggy",
            Self::Lpeg => "LPeg",
            Self::Pegtl => "PEGTL",
        }
    }
}

/// The text of `grammar` for `target`. `title` is the grammar's name, such as `json`.
pub(crate) fn write(grammar: &Grammar, title: &str, target: Target) -> Result<String, Diagnostic> {
    match target {
        Target::Peggy => peggy::write(grammar, title),
        Target::Lpeg => lpeg::write(grammar, title),
        Target::Pegtl => pegtl::write(grammar, title),
    }
}

/// A warning at the first use of each operator that only shapes errors, and so is left out.
pub(crate) fn omissions(grammar: &Grammar, target: Target) -> Vec<Diagnostic> {
    let exprs = || grammar.rules.iter().flat_map(|rule| rule.body.descendants());
    let expect = exprs().find(|expr| matches!(expr.kind, ExprKind::Expect(..)));
    let recover = exprs().find(|expr| matches!(expr.kind, ExprKind::Recover(..)));
    let uses = [(expect, "expect", "words its own errors"), (recover, "recover", "stops at the first error")];
    let warning = |(expr, operator, reason): (Option<&Expr>, &str, &str)| {
        let message = format!("`<{operator}>` is left out: {} {reason}", target.name());
        let warning = Diagnostic { severity: Severity::Warning, ..Diagnostic::error(expr?.span, message) };
        Some(warning.saying("the first use").with_help("the exported grammar accepts the same inputs"))
    };
    uses.into_iter().filter_map(warning).collect()
}
