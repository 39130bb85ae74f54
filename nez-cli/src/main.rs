//! The `nez` command. `commands` has one file for each subcommand; they read through `input`, and
//! write through `output`.

mod commands;
mod document;
mod export;
mod failure;
mod input;
mod lsp;
mod macro_options;
mod measure;
mod output;
mod play;
mod workbench;

use std::io::Write;
use std::process::ExitCode;
use std::{panic, thread};

use clap::Parser;

use commands::Command;
use failure::{Failure, Status};
use output::Console;

/// The compiler and the Rust formatter recurse as deep as a grammar nests, and the main thread's
/// stack is small on some systems.
const STACK: usize = 64 << 20;

/// Try, test, measure and debug a grammar without compiling it
#[derive(Debug, Parser)]
#[command(
    name = "nez",
    version,
    after_help = "\
Exit status:
  0  success
  1  an input, a grammar or a test was rejected
  2  wrong usage, or an I/O error"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let status = match thread::Builder::new().stack_size(STACK).spawn(move || run(&command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic)),
        Err(cause) => {
            let mut console = Console::new();
            console.fail(&Failure::usage(format!("cannot start a thread: {cause}")));
            console.status()
        }
    };
    ExitCode::from(status as u8)
}

fn run(command: &Command) -> Status {
    let mut console = Console::new();
    if let Err(failure) = command.run(&mut console).and_then(|()| Ok(console.flush()?)) {
        console.fail(&failure);
    }
    console.status()
}
