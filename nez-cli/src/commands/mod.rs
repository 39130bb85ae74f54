//! The subcommands. Each file has the arguments of one, and its `run`.

mod check;
mod completions;
mod convert;
mod doc;
mod fmt;
mod generate;
mod lsp;
mod parse;
mod play;
mod profile;
mod test;
mod trace;
mod types;

use crate::failure::Result;
use crate::output::Console;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Report the errors and lints of grammars
    Check(check::Arguments),
    /// Parse inputs, and print their trees
    Parse(parse::Arguments),
    /// Run a grammar's examples, and files that must parse
    Test(test::Arguments),
    /// Print the types of a grammar's trees
    Types(types::Arguments),
    /// Count the calls, backtracks and rescans of each rule
    Profile(profile::Arguments),
    /// Show the rules that a parse enters and leaves
    Trace(trace::Arguments),
    /// Write a grammar's parser as a Rust file
    Generate(generate::Arguments),
    /// Format grammars
    Fmt(fmt::Arguments),
    /// Write a grammar as .nez, or for Peggy, LPeg or PEGTL
    Convert(convert::Arguments),
    /// Write a grammar's rules as a page, with railroad diagrams
    Doc(doc::Arguments),
    /// Try a grammar in a browser
    Play(play::Arguments),
    /// Serve an editor, as a language server on standard input and output
    Lsp(lsp::Arguments),
    /// Print a script that completes this command in a shell
    Completions(completions::Arguments),
}

impl Command {
    pub(crate) fn run(&self, console: &mut Console) -> Result {
        match self {
            Self::Check(arguments) => check::run(arguments, console),
            Self::Parse(arguments) => parse::run(arguments, console),
            Self::Test(arguments) => test::run(arguments, console),
            Self::Types(arguments) => types::run(arguments, console),
            Self::Profile(arguments) => profile::run(arguments, console),
            Self::Trace(arguments) => trace::run(arguments, console),
            Self::Generate(arguments) => generate::run(arguments, console),
            Self::Fmt(arguments) => fmt::run(arguments, console),
            Self::Convert(arguments) => convert::run(arguments, console),
            Self::Doc(arguments) => doc::run(arguments, console),
            Self::Play(arguments) => play::run(arguments, console),
            Self::Lsp(arguments) => lsp::run(arguments),
            Self::Completions(arguments) => completions::run(arguments, console),
        }
    }
}
