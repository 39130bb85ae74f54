//! Other tools' notations. Each reader produces our syntax tree, with spans into its own file.

mod build;
pub(super) mod mouse;
mod names;
#[cfg(feature = "pest")]
pub(super) mod pest;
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
    /// pest's: `.pest`. Only the feature `pest` can read it.
    Pest,
}

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Loading,
    /// The tree must read back as `.nez`, so no rule can be named by a word that we reserve.
    Printing,
}

impl Dialect {
    /// The extensions of grammars' files, in all dialects.
    pub const EXTENSIONS: &[&str] = &["nez", "pest", "tbpeg", "peg"];

    /// The dialect that the extension names, in any letter case. Any other file is in our own.
    pub fn of(path: &Path) -> Self {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("tbpeg") => Self::Tbpeg,
            Some(extension) if extension.eq_ignore_ascii_case("peg") => Self::Mouse,
            Some(extension) if extension.eq_ignore_ascii_case("pest") => Self::Pest,
            _ => Self::Nez,
        }
    }
}

/// Stands in for the reader that the feature adds.
#[cfg(not(feature = "pest"))]
pub(super) mod pest {
    use crate::diagnostic::Diagnostic;
    use crate::source::{FileId, Span};
    use crate::syntax::File;

    pub(in crate::syntax) fn read(
        file: FileId,
        _: &str,
        _: &[(FileId, &str)],
        _: super::Purpose,
    ) -> (File, Vec<Diagnostic>) {
        let error = Diagnostic::error(Span { file, start: 0, end: 0 }, "a `.pest` grammar needs the feature `pest`");
        (File::default(), vec![error.with_help("in Cargo.toml, add `features = [\"pest\"]` to the dependency on nez")])
    }
}
