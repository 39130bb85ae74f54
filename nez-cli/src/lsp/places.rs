//! Between the protocol's places, which are URIs, lines and UTF-16 units, and ours.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use lsp_types::{Location, Position, Range, TextEdit, Uri};
use nez_compiler::source::{FileId, Sources, Span};
use nez_tools::editing::Edit;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

use super::workspace::Workspace;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const ESCAPED_IN_URI: &AsciiSet = &ESCAPED.remove(b':');

/// Escapes each URI in a message that breaks the standard, for which `Uri` would refuse the whole message.
/// Helix, for one, leaves the brackets in a path as they are.
pub(super) fn mend_uris(params: &mut Value) {
    match params {
        Value::Array(items) => items.iter_mut().for_each(mend_uris),
        Value::Object(members) => {
            for (key, value) in members {
                match value {
                    Value::String(uri) if matches!(key.as_str(), "uri" | "rootUri") && uri.parse::<Uri>().is_err() => {
                        let decoded: Vec<_> = percent_decode_str(uri).collect();
                        *uri = percent_encode(&decoded, ESCAPED_IN_URI).to_string();
                    }
                    _ => mend_uris(value),
                }
            }
        }
        _ => {}
    }
}

/// The file that a URI names. A document that is no file, such as `untitled:1`, gets its URI as its name.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    let Some(rest) = uri.as_str().strip_prefix("file:") else { return uri.as_str().into() };
    let rest =
        rest.strip_prefix("//localhost").or(rest.strip_prefix("//").filter(|it| it.starts_with('/'))).unwrap_or(rest);
    #[cfg(unix)]
    return <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(percent_decode_str(rest).collect())
        .into();
    #[cfg(not(unix))]
    {
        let path = percent_decode_str(rest).decode_utf8_lossy();
        path.strip_prefix('/').filter(|it| it.get(1..2) == Some(":")).unwrap_or(&path).into()
    }
}

fn uri_of(path: &Path) -> Option<Uri> {
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    if cfg!(windows) {
        let path = path.to_str()?.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
        bytes = path.strip_prefix("//").map_or_else(|| format!("/{path}"), String::from).into();
    }
    format!("file://{}", percent_encode(&bytes, ESCAPED)).parse().ok()
}

/// The same for all paths to one file, even if that was never saved.
pub(super) fn identity(path: &Path) -> PathBuf {
    let existing = path.ancestors().find_map(|it| Some((it.canonicalize().ok()?, path.strip_prefix(it).ok()?)));
    let Some((mut real, rest)) = existing else { return path.into() };
    for part in rest.components() {
        if part == Component::ParentDir {
            real.pop();
        } else {
            real.push(part);
        }
    }
    real
}

/// The places of one grammar's files.
pub(super) struct Places<'a> {
    sources: &'a Sources,
    workspace: &'a Workspace,
    files: BTreeMap<FileId, OnceCell<File>>,
}

struct File {
    uri: Option<Uri>,
    /// Where each line starts.
    starts: Vec<usize>,
    /// 1 if the editor's text starts with a byte-order mark, which ours lacks.
    mark: u32,
}

impl<'a> Places<'a> {
    pub(super) fn new(sources: &'a Sources, workspace: &'a Workspace) -> Self {
        Self { sources, workspace, files: sources.iter().map(|(id, _)| (id, OnceCell::new())).collect() }
    }

    fn file(&self, file: FileId) -> &File {
        self.files[&file].get_or_init(|| {
            let (source, path) = (&self.sources[file], identity(&self.sources[file].path));
            let open = self.workspace.open.get(&path);
            // Each CRLF has become an LF, so a CR that is left ends a line of its own.
            let ends = source.text.match_indices(['\n', '\r']).map(|(at, _)| at + 1);
            File {
                uri: open.map(|it| it.uri.clone()).or_else(|| uri_of(&path)),
                starts: std::iter::once(0).chain(ends).collect(),
                mark: open.is_some_and(|it| it.text.starts_with('\u{FEFF}')).into(),
            }
        })
    }

    fn position(&self, file: FileId, offset: usize) -> Position {
        let File { starts, mark, .. } = self.file(file);
        let line = starts.partition_point(|&start| start <= offset) - 1;
        let units = self.sources[file].text[starts[line]..offset].encode_utf16().count() as u32;
        Position::new(line as u32, units + if line == 0 { *mark } else { 0 })
    }

    /// The empty span at a position. One past the end of its line, or of the file, stands at that end.
    pub(super) fn span(&self, file: FileId, Position { line, character }: Position) -> Span {
        let (File { starts, mark, .. }, text) = (self.file(file), &self.sources[file].text);
        let start = starts.get(line as usize).copied().unwrap_or(text.len());
        let mut units = if line == 0 { *mark } else { 0 };
        let is_reached = |c: char| {
            units += c.len_utf16() as u32;
            units > character || matches!(c, '\n' | '\r')
        };
        let at = text[start..].find(is_reached).map_or(text.len(), |len| start + len);
        Span { file, start: at, end: at }
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.file, span.start), self.position(span.file, span.end))
    }

    pub(super) fn location(&self, span: Span) -> Option<Location> {
        Some(Location::new(self.file(span.file).uri.clone()?, self.range(span)))
    }

    /// The edit, with the line ends of the editor's text.
    pub(super) fn edit(&self, Edit { span, text }: &Edit, line_end: &str) -> TextEdit {
        TextEdit::new(self.range(*span), text.replace('\n', line_end))
    }
}
