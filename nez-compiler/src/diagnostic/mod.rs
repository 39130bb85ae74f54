//! Errors and warnings about a grammar.

mod lint;
mod render;
mod suggest;

pub use lint::Lint;
pub use render::Style;
pub use suggest::nearest;

use crate::source::Span;

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// A place in a grammar, and what there is to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The part to underline.
    pub span: Span,
    /// The words beside the underline; maybe none.
    pub text: String,
}

/// One finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The lint that found it, if one did.
    pub lint: Option<Lint>,
    /// The `start` or `entries` option that names no rule, if that is the error. It has no place of
    /// its own in the grammar, so callers may show it where the option was given.
    pub unknown_entry: Option<String>,
    /// The headline.
    pub message: String,
    /// Where it is.
    pub primary: Note,
    /// Other places that explain it, in any file.
    pub related: Vec<Note>,
    /// Fixes and further facts.
    pub help: Vec<String>,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            lint: None,
            unknown_entry: None,
            message: message.into(),
            primary: Note { span, text: String::new() },
            related: Vec::new(),
            help: Vec::new(),
        }
    }

    /// A lint's warning at `span`.
    pub fn warning(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, lint: Some(lint), ..Self::error(span, message) }
    }

    /// Sets the words beside the main underline.
    #[must_use]
    pub fn saying(mut self, text: impl Into<String>) -> Self {
        self.primary.text = text.into();
        self
    }

    /// Adds another place, unless it is in a rule that a dialect's reader has added.
    #[must_use]
    pub fn with_note(mut self, span: Span, text: impl Into<String>) -> Self {
        self.related.extend(span.is_written().then(|| Note { span, text: text.into() }));
        self
    }

    /// Adds a fix.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }
}
