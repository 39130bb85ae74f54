//! A grammar file as it was written.

mod reader;
mod tree;
mod write;

pub use reader::MAX_NESTING;
pub use tree::*;
pub use write::{format, print};

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources};

/// Reads a file in the dialect that its extension names. After an error it goes on at the next
/// declaration, so the tree holds all that could be read.
pub fn read(sources: &Sources, file: FileId) -> (File, Vec<Diagnostic>) {
    reader::read(&sources[file].text, file)
}
