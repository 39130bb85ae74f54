//! Grammar files and places in them.

use std::ops::{Index, Range};
use std::path::{Path, PathBuf};

use nez_runtime::{LineIndex, Location};

/// One file of a [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in a grammar file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The file.
    pub file: FileId,
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`, which is in the same file.
    #[must_use]
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    /// The offsets.
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The text of one grammar file, without a byte-order mark and with LF line ends.
#[derive(Clone, Debug)]
pub struct Source {
    /// The path that messages show. Its extension picks the dialect, and imports are found beside it.
    pub path: PathBuf,
    /// The text that spans index.
    pub text: String,
}

/// Every file that a grammar is made of.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Source>,
}

impl Sources {
    /// Adds a file. Its byte-order mark is dropped, and CRLF becomes LF.
    pub fn add(&mut self, path: impl Into<PathBuf>, text: &str) -> FileId {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n");
        self.files.push(Source { path: path.into(), text });
        FileId(self.files.len() as u32 - 1)
    }

    /// The files, in the order that they were added.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &Source)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }

    /// The line and column at which a span starts.
    pub fn location(&self, span: Span) -> Location {
        LineIndex::new(&self[span.file].text).location(span.start)
    }
}

impl Index<FileId> for Sources {
    type Output = Source;

    fn index(&self, file: FileId) -> &Source {
        &self.files[file.0 as usize]
    }
}

/// Reads the files that a grammar imports. The macro and the command decode differently.
pub trait Loader {
    /// The text of the file at `path`.
    ///
    /// # Errors
    /// If the file cannot be read or decoded. The message is shown to the user.
    fn load(&mut self, path: &Path) -> std::io::Result<String>;
}

impl<F: FnMut(&Path) -> std::io::Result<String>> Loader for F {
    fn load(&mut self, path: &Path) -> std::io::Result<String> {
        self(path)
    }
}
