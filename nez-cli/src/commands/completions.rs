//! `nez completions`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::failure::Result;
use crate::output::Console;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The shell that is to read the script
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    // The generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut crate::Arguments::command(), "nez", &mut script);
    Ok(console.write_all(&script)?)
}
