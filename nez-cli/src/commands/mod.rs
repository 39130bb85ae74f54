//! The subcommands. Each file has the arguments of one, and its `run`.

mod parse;

use crate::failure::Result;
use crate::output::Console;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Parse inputs, and print their trees
    Parse(parse::Arguments),
}

impl Command {
    pub(crate) fn run(&self, console: &mut Console) -> Result {
        match self {
            Self::Parse(arguments) => parse::run(arguments, console),
        }
    }
}
