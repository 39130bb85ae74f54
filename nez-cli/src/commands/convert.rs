//! `nez convert`

use std::io::Write;
use std::path::PathBuf;

use crate::export::{self, Target};
use crate::failure::Result;
use crate::input::{Decoding, Loaded};
use crate::output::Console;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file: .nez, .pest, .tbpeg or .peg
    grammar: PathBuf,
    /// The notation to write
    #[arg(long, value_enum, value_name = "NOTATION")]
    to: Notation,
    #[command(flatten)]
    decoding: Decoding,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Notation {
    /// A .nez grammar that builds the same trees
    Nez,
    /// A Peggy grammar (JavaScript) that builds the same trees
    Peggy,
    /// A Lua module that accepts the same inputs, using LPeg
    Lpeg,
    /// A C++ header that accepts the same inputs, using PEGTL
    Pegtl,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = Loaded::open(&arguments.grammar, arguments.decoding)?;
    let text = match arguments.to {
        Notation::Nez => nez_tools::convert(&loaded.file.sources, loaded.file.main),
        Notation::Peggy => exported(&loaded, Target::Peggy, console)?,
        Notation::Lpeg => exported(&loaded, Target::Lpeg, console)?,
        Notation::Pegtl => exported(&loaded, Target::Pegtl, console)?,
    };
    Ok(console.write_all(text.as_bytes())?)
}
fn exported(loaded: &Loaded, target: Target, console: &mut Console) -> Result<String> {
    let title = loaded.file.path().file_stem().unwrap_or_default().to_string_lossy();
    let (text, warnings) = export::export(&loaded.grammar, &title, target).map_err(|error| loaded.refuse(error))?;
    console.diagnose(&loaded.file.sources, &warnings);
    Ok(text)
}
