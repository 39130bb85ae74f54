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
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Source, Sources};

/// Reads a file in the dialect that its extension names. After an error it goes on at the next
/// declaration, so the tree holds all that could be read.
pub fn read(sources: &Sources, file: FileId) -> (File, Vec<Diagnostic>) {
    match Dialect::of(&sources[file].path) {
        Dialect::Pest => read_pest(sources, file, Purpose::Loading),
        _ => read_text(&sources[file], &sources[file].text, file),
    }
}

/// Makes the rules of `next` count as those of `file`, as a second `#[grammar]` does for pest.
///
/// # Errors
/// Unless both are `.pest` files.
pub fn join(sources: &mut Sources, file: FileId, next: FileId) -> Result<(), NotPest> {
    if [file, next].iter().any(|&it| Dialect::of(&sources[it].path) != Dialect::Pest) {
        return Err(NotPest);
    }
    detect_cr_line_ends(sources, next);
    sources.add_joined(file, next);
    Ok(())
}

/// Why two files cannot be [joined](join).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotPest;

/// As [`read`], for a file without errors that is to be printed as `.nez`.
pub fn read_for_printing(sources: &Sources, file: FileId) -> File {
    match Dialect::of(&sources[file].path) {
        Dialect::Pest => read_pest(sources, file, Purpose::Printing).0,
        _ => read(sources, file).0,
    }
}

fn read_pest(sources: &Sources, file: FileId, purpose: Purpose) -> (File, Vec<Diagnostic>) {
    let joined = sources[file].joined.iter().map(|&next| (next, sources[next].text.as_str())).collect_vec();
    dialect::pest::read(file, &sources[file].text, &joined, purpose)
}

fn read_text(source: &Source, text: &str, file: FileId) -> (File, Vec<Diagnostic>) {
    match Dialect::of(&source.path) {
        Dialect::Nez => reader::read(text, file, &source.imported),
        Dialect::Tbpeg => dialect::tbpeg::read(file, text),
        Dialect::Mouse => dialect::mouse::read(file, text),
        Dialect::Pest => dialect::pest::read(file, text, &[], Purpose::Loading),
    }
}
