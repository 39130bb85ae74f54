//! `nez play`

use std::path::PathBuf;
use std::time::Duration;

use crate::failure::Result;
use crate::input::ParseOptions;
use crate::output::Console;
use crate::play::{self, Setup};
use crate::workbench::Settings;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file [default: a sample]
    grammar: Option<PathBuf>,
    /// The first input; - is standard input
    file: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long)]
    port: Option<u16>,
    /// How long a request may take to arrive, and again to be answered
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    time_limit: u16,
    #[command(flatten)]
    options: ParseOptions,
    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let Arguments { grammar, file, port, time_limit, options, settings } = arguments;
    let time_limit = Duration::from_secs((*time_limit).into());
    let setup = Setup { grammar: grammar.as_deref(), input: file.as_ref(), time_limit, options, settings };
    if play::is_worker() { play::work(&setup, console) } else { play::serve(&setup, port.unwrap_or(0), console) }
}
