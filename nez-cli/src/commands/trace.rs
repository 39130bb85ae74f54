//! `nez trace`

use std::num::NonZero;
use std::path::PathBuf;

use nez_compiler::{Memoise, Probed};

use crate::failure::Result;
use crate::input::{Loaded, Origin, ParseOptions, Reader};
use crate::measure::trace::{Filter, Trace};
use crate::output::Console;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    /// The file to parse; with none, or with -, standard input
    file: Option<PathBuf>,
    /// Parse this text, and no file
    #[arg(short, long, value_name = "TEXT", conflicts_with = "file", allow_hyphen_values = true)]
    input: Option<String>,
    /// Show only the calls of this rule, and the calls inside them; may be repeated
    #[arg(short, long)]
    rule: Vec<String>,
    /// Show only this many levels of calls
    #[arg(short, long, value_name = "N")]
    depth: Option<NonZero<usize>>,
    #[command(flatten)]
    options: ParseOptions,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = Loaded::open(&arguments.grammar, arguments.options.decoding)?;
    let reader = Reader::new(&loaded, &arguments.options)?;
    let rules = arguments.rule.iter().map(|name| loaded.rule(name)).collect::<Result<_>>()?;
    let filter = Filter { rules, depth: arguments.depth.map_or(usize::MAX, NonZero::get) };
    let probed = Probed::new(&loaded.grammar, Memoise::Off).map_err(|error| loaded.refuse(error))?;
    let input = reader.read(&Origin::all(arguments.input.as_deref(), arguments.file.as_slice())[0])?;
    let mut trace = Trace::new(console, &loaded, &probed, filter, &input.text);
    let result = probed.run(reader.rule, &input.text, reader.options, &mut trace);
    trace.finish()?;
    result.map(drop).map_err(|error| input.rejected(&error))
}
