//! `nez doc`

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use crate::document::{Catalogue, Page, diagram};
use crate::failure::{Failure, Result};
use crate::input::{Decoding, Loaded};
use crate::output::{Console, file};
use crate::workbench;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    /// Write the page to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write each rule's diagram into this folder, and no page unless there is --output
    #[arg(long, value_name = "FOLDER")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    decoding: Decoding,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    let loaded = Loaded::open(&arguments.grammar, arguments.decoding)?;
    arguments.output.iter().try_for_each(|output| file::spare_grammar(output, &loaded.file.sources))?;
    let index = workbench::index(&loaded.file.sources, loaded.file.main);
    let catalogue = Catalogue::new(&index);
    if let Some(folder) = &arguments.svg {
        fs::create_dir_all(folder).map_err(|cause| Failure::io("create", folder, &cause))?;
        for entry in &catalogue.entries {
            file::replace(&folder.join(format!("{}.svg", entry.id)), diagram::file(&catalogue, entry).as_bytes())?;
        }
    }
    match (&arguments.output, &arguments.svg) {
        (Some(path), _) => file::replace(path, Page::new(&catalogue).to_string().as_bytes()),
        (None, None) => Ok(write!(console, "{}", Page::new(&catalogue))?),
        (None, Some(_)) => Ok(()),
    }
}
