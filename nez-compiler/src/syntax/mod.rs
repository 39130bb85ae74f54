//! A grammar file as it was written: text becomes a [`File`], in which no name is looked up yet.
//!
//! `reader` reads our own notation. The readers in `dialect` translate other tools' notations into
//! the same tree, so no later stage needs to know of them.

mod dialect;
mod line_ends;
mod reader;
mod tree;

pub use dialect::Dialect;
pub use line_ends::detect_cr_line_ends;
pub use reader::{FOREIGN_EQUALS, MAX_NESTING, OPERATORS};
pub use tree::*;

use self::dialect::Purpose;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Source, Sources};

/// Reads a file in the dialect that its extension names. After an error it goes on at the next
/// declaration, so the tree holds all that could be read.
pub fn read(sources: &Sources, file: FileId) -> (File, Vec<Diagnostic>) {
    read_text(&sources[file], &sources[file].text, file)
}

/// As [`read`], for a file without errors that is to be printed as `.nez`.
pub fn read_for_printing(sources: &Sources, file: FileId) -> File {
    match Dialect::of(&sources[file].path) {
        Dialect::Pest => dialect::pest::read(file, &sources[file].text, Purpose::Printing).0,
        _ => read(sources, file).0,
    }
}

fn read_text(source: &Source, text: &str, file: FileId) -> (File, Vec<Diagnostic>) {
    match Dialect::of(&source.path) {
        Dialect::Nez => reader::read(text, file, &source.imported),
        Dialect::Tbpeg => dialect::tbpeg::read(file, text),
        Dialect::Mouse => dialect::mouse::read(file, text),
        Dialect::Pest => dialect::pest::read(file, text, Purpose::Loading),
    }
}
