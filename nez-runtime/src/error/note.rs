//! Other places that bear on an error.

use alloc::string::String;
use core::fmt;

use crate::quoted::Revealed;
use crate::{Location, Span};

/// A remark on another place than an [`Error`](crate::Error)'s own. It displays as its message:
/// `this '[' is still open`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub(crate) span: Span,
    pub(crate) location: Location,
    pub(crate) remark: Remark,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// This bracket, quote or start of a comment is not closed.
    Open(String),
    /// A construct starts here, and lacks this last word.
    Lacks(String),
    /// Recovery has left out the span, which ends here.
    Skipped(Location),
    Inserted(String),
}

impl Note {
    /// The text that it is about. It is empty for an insertion.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Where that text starts.
    pub fn location(&self) -> Location {
        self.location
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.remark {
            Remark::Open(opener) => write!(f, "this {} is still open", Revealed(opener)),
            Remark::Lacks(closer) => write!(f, "{} would close what starts here", Revealed(closer)),
            Remark::Skipped(end) => write!(f, "skipped from here to {end}"),
            Remark::Inserted(text) => write!(f, "inserted {} here", Revealed(text)),
        }
    }
}
