//! Other tools' notations. Each reader produces our syntax tree, with spans into its own file.

mod build;
pub(super) mod mouse;
mod names;
mod scanner;
pub(super) mod tbpeg;

use std::path::Path;

/// The notation of a grammar file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Our own.
    Nez,
    /// Pike's Tree Building Parsing Expression Grammars: `.tbpeg`.
    Tbpeg,
    /// Redziejowski's Mouse: `.peg`.
    Mouse,
}

impl Dialect {
    /// The dialect that the extension names, in any letter case. Any other file is in our own.
    pub fn of(path: &Path) -> Self {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("tbpeg") => Self::Tbpeg,
            Some(extension) if extension.eq_ignore_ascii_case("peg") => Self::Mouse,
            _ => Self::Nez,
        }
    }
}
