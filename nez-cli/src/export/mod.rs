//! Writes a grammar for another parser generator.
//!
//! `prepare` takes the compiler's IR, which has no flags and has its scopes explicit, and removes
//! what no target has. `rules` names the result. One writer for each target then prints it, with
//! the `guards` that make the target backtrack as we do, beside the support code that it calls.

mod guards;
mod layout;
mod lpeg;
mod memo;
mod names;
mod peggy;
mod pegtl;
mod prepare;
mod rules;
mod support;
mod warnings;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{ExprKind, Grammar};
use nez_compiler::syntax::StackOperator;
use warnings::warnings;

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

/// The targets' symbols can be neither popped nor sliced, and their lookahead cannot look back.
fn refuse_missing_operators(grammar: &Grammar, target: Target) -> Result<(), Diagnostic> {
    for expr in grammar.rules.iter().flat_map(|rule| rule.body.descendants()) {
        let (what, help) = match &expr.kind {
            ExprKind::Start => ("a test for the start of the input", "match what comes first in the start rule"),
            ExprKind::Stack(_, operator) if *operator != StackOperator::Peek => (
                "this operator of the stack",
                "`<block <push e> … <peek>>` can be exported, as can pest's `PUSH(e) ~ … ~ POP` in one sequence",
            ),
            _ => continue,
        };
        return Err(
            Diagnostic::error(expr.span, format!("{what} cannot be exported to {}", target.name())).with_help(help)
        );
    }
    Ok(())
}

/// The text of `grammar` for `target`, and what the user should know of it. `title` is its name, such as `json`.
///
/// If it is too large with rules copied for its flags, they become symbols.
pub(crate) fn export(grammar: &Grammar, title: &str, target: Target) -> Result<(String, Vec<Diagnostic>), Diagnostic> {
    let attempt = |grammar: &Grammar| Ok((write(grammar, title, target)?, warnings(grammar, target)?));
    attempt(grammar).or_else(|error| attempt(&grammar.with_flags_as_symbols().ok_or(error)?))
}

fn write(grammar: &Grammar, title: &str, target: Target) -> Result<String, Diagnostic> {
    refuse_missing_operators(grammar, target)?;
    match target {
        Target::Peggy => peggy::write(grammar, title),
        Target::Lpeg => lpeg::write(grammar, title),
        Target::Pegtl => pegtl::write(grammar, title),
    }
}
