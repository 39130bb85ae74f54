//! A grammar file as it was written.

mod dialect;
mod reader;
mod tree;

pub use dialect::Dialect;
pub use reader::MAX_NESTING;
pub use tree::*;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Source, Sources};

/// Reads a file in the dialect that its extension names. After an error it goes on at the next
/// declaration, so the tree holds all that could be read.
pub fn read(sources: &Sources, file: FileId) -> (File, Vec<Diagnostic>) {
    let Source { path, text } = &sources[file];
    match Dialect::of(path) {
        Dialect::Nez => reader::read(text, file),
        Dialect::Tbpeg => dialect::tbpeg::read(file, text),
        Dialect::Mouse => dialect::mouse::read(file, text),
    }
}
