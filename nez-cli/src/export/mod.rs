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
use nez_compiler::grammar::Grammar;
pub(crate) use warnings::warnings;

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
