//! What can go wrong, and the exit status that it gives.

use std::io;
use std::path::Path;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::source::Sources;
use nez_runtime::__private::Escaped;

use crate::output::{self, Shown};

/// The exit status. The worst one that was met wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// An input, a grammar or a test was rejected.
    Rejected = 1,
    /// Wrong usage, or an I/O error.
    Trouble = 2,
}

/// Why the work on a file, or the whole command, has stopped.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    /// Safe to show on a terminal.
    pub(crate) message: String,
}

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

impl Failure {
    pub(crate) fn usage(message: impl AsRef<str>) -> Self {
        Self { status: Status::Trouble, message: format!("error: {}", Escaped(message.as_ref())) }
    }

    /// The `action`, such as `read`, failed on a file.
    pub(crate) fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        Self { status: Status::Trouble, message: format!("{}: error: cannot {action} it: {cause}", Shown(path)) }
    }

    /// `message` has no control character of the user's in it.
    pub(crate) fn rejected(message: String) -> Self {
        Self { status: Status::Rejected, message }
    }

    /// A grammar has errors.
    pub(crate) fn grammar(sources: &Sources, diagnostics: &[Diagnostic]) -> Self {
        let rendered: Vec<_> = diagnostics.iter().map(|it| it.render(sources, output::message_style())).collect();
        Self::rejected(rendered.join("\n\n"))
    }
}

/// Lets `?` pass on a failed write to the console. Errors on files go through [`Failure::io`].
impl From<io::Error> for Failure {
    fn from(cause: io::Error) -> Self {
        Self::usage(format!("cannot write to standard output: {cause}"))
    }
}
