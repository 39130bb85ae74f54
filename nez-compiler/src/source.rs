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

    /// For sorting by file, start and end.
    pub fn key(self) -> crate::sort::Key {
        [self.file.0 as usize, self.start, self.end]
    }

    /// It is not at `0..0`, where a dialect's reader puts the rules that it adds.
    pub fn is_written(self) -> bool {
        self.end > 0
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
    /// How the file's lines ended; the commonest way, if they were mixed.
    pub line_end: LineEnd,
    /// The rules that `import *` brings in, as far as they decide how the text is read.
    pub(crate) imported: Vec<String>,
    /// Further `.pest` files, whose rules count as this file's.
    pub(crate) joined: Vec<FileId>,
}

/// What ends the lines of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// `\n`
    Lf,
    /// `\r\n`
    CrLf,
    /// `\r`
    Cr,
}

impl LineEnd {
    /// Its characters.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

/// Where the byte after `start` is, in a grammar file that cannot be decoded any further.
pub fn location_after(start: &str) -> Location {
    let start = if start.contains('\n') { start } else { &start.replace('\r', "\n") };
    LineIndex::new(start).location(start.len())
}

/// Every file that a grammar is made of.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Source>,
}

impl Sources {
    /// Adds a file. Its byte-order mark is dropped, and CRLF becomes LF. Only a reader can tell
    /// whether a CR alone ends a line: see [`detect_cr_line_ends`](crate::syntax::detect_cr_line_ends).
    pub fn add(&mut self, path: impl Into<PathBuf>, text: &str) -> FileId {
        let saved = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        let text = saved.replace("\r\n", "\n");
        let crlfs = saved.len() - text.len();
        let line_end = if 2 * crlfs > text.matches('\n').count() { LineEnd::CrLf } else { LineEnd::Lf };
        self.files.push(Source { path: path.into(), text, line_end, imported: Vec::new(), joined: Vec::new() });
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn set_imported(&mut self, file: FileId, names: Vec<String>) {
        self.files[file.0 as usize].imported = names;
    }

    pub(crate) fn add_joined(&mut self, file: FileId, next: FileId) {
        self.files[file.0 as usize].joined.push(next);
    }

    /// Makes each CR of a file an LF.
    pub(crate) fn end_lines_at_cr(&mut self, file: FileId) {
        let Source { text, line_end, .. } = &mut self.files[file.0 as usize];
        if text.matches('\r').count() > text.matches('\n').count() {
            *line_end = LineEnd::Cr;
        }
        *text = text.replace('\r', "\n");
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

    /// Where a folder really is, with symbolic links followed, as [`std::fs::canonicalize`] says.
    /// `None` if it does not exist, or if the files are not on a disk.
    fn real_folder(&self, _folder: &Path) -> Option<PathBuf> {
        None
    }
}

impl<F: FnMut(&Path) -> std::io::Result<String>> Loader for F {
    fn load(&mut self, path: &Path) -> std::io::Result<String> {
        self(path)
    }
}
