//! `nez types`

use std::io::Write;
use std::path::PathBuf;

use nez_codegen::rust;
use nez_tools::Types;

use crate::failure::Result;
use crate::input::{Decoding, GrammarFile};
use crate::macro_options::{EntryOptions, ShapeOptions};
use crate::output::{self, Console};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    /// Print the Rust structs and enums, and not the regular expression types; the four flags below imply it
    #[arg(long)]
    rust: bool,
    #[command(flatten)]
    shape: ShapeOptions,
    #[command(flatten)]
    entries: EntryOptions,
    #[command(flatten)]
    decoding: Decoding,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = arguments.entries.load(GrammarFile::open(&arguments.grammar, arguments.decoding)?)??;
    let text = if arguments.rust || arguments.shape != ShapeOptions::default() {
        let compiled = arguments.shape.compile(&loaded, &[])?;
        output::rust::format(compiled.ast_to_rust(&loaded.file.sources, &rust::Options::default()))?
    } else {
        Types::infer(&loaded.grammar).to_string()
    };
    if text.is_empty() {
        console.say("note: no rule of the grammar builds a node");
    }
    Ok(console.write_all(text.as_bytes())?)
}
