//! Why a grammar could not be loaded.

use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;
use std::{fmt, format, io};

use nez_compiler::diagnostic::{Diagnostic, Style};
use nez_compiler::source::Sources;
use nez_runtime::__private::Escaped;

use crate::Location;

/// Why a [`Grammar`](crate::Grammar), or one of its rules, could not be had.
///
/// For an invalid grammar it displays every error as the macro does, with the grammar's line
/// underlined.
pub struct GrammarError {
    kind: GrammarErrorKind,
    text: String,
    path: Option<PathBuf>,
    location: Option<Location>,
}

/// What kind of [`GrammarError`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GrammarErrorKind {
    /// The grammar's file cannot be read or decoded.
    Io(io::ErrorKind),
    /// The grammar has errors. An import that cannot be read is one.
    Invalid,
    /// The grammar has no rule with the given name.
    UnknownRule,
}

impl GrammarError {
    pub(super) fn io(path: &Path, cause: io::Error) -> Self {
        let text = format!("cannot read {}: {cause}", Escaped(&path.to_string_lossy()));
        Self { kind: GrammarErrorKind::Io(cause.kind()), text, path: Some(path.into()), location: None }
    }

    pub(super) fn invalid(sources: &Sources, errors: &[Diagnostic]) -> Self {
        let rendered: Vec<_> = errors.iter().map(|error| error.render(sources, Style::Plain)).collect();
        let first = errors.first().map(|error| error.primary.span);
        Self {
            kind: GrammarErrorKind::Invalid,
            text: rendered.join("\n\n"),
            path: first.map(|span| sources[span.file].path.clone()),
            location: first.map(|span| sources.location(span)),
        }
    }

    pub(super) fn unknown_rule(name: &str, nearest: Option<&str>) -> Self {
        let hint = nearest.map(|name| format!("; did you mean `{}`?", Escaped(name))).unwrap_or_default();
        let text = format!("the grammar has no rule `{}`{hint}", Escaped(name));
        Self { kind: GrammarErrorKind::UnknownRule, text, path: None, location: None }
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> GrammarErrorKind {
        self.kind
    }

    /// The file that cannot be read, or that holds the first error. Text given to
    /// [`from_source`](crate::Grammar::from_source) is called `<source>`.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Where the first error of an invalid grammar is.
    pub fn location(&self) -> Option<Location> {
        self.location
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

// `main` and `unwrap` print errors with `Debug`, so it shows the message unescaped.
impl fmt::Debug for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind)
    }
}

impl std::error::Error for GrammarError {}
