//! What each file can name, for editors. It needs no grammar without errors.

use super::files;
use super::scope::Scopes;
use crate::source::{FileId, Loader, Sources, Span};

/// The names of one file.
#[derive(Clone, Debug)]
pub struct FileNames {
    /// The file.
    pub file: FileId,
    /// Each name that it can call, as `A`, `x.A` or `"while"`, and the name in its definition.
    pub visible: Vec<(String, Span)>,
    /// The path of each import that could be read, and the file there.
    pub imports: Vec<(Span, FileId)>,
}

/// Reads `main` and its imports as [`load`](super::load) does, and gives the names of each file in `sources`.
pub fn names(sources: &mut Sources, main: FileId, loader: &mut dyn Loader) -> Vec<FileNames> {
    let files = files::read_all(sources, main, loader, &mut Vec::new());
    let (scopes, mut all) = (Scopes::new(&files, &mut Vec::new()), Vec::new());
    for (index, file) in files.iter().enumerate() {
        let mut names = FileNames { file: file.id, visible: Vec::new(), imports: Vec::new() };
        for (name, id) in scopes.visible(index) {
            names.visible.push((name, scopes.definitions[id.0].name.span));
        }
        for (import, from) in &file.imports {
            if let Some(from) = from {
                names.imports.push((import.path.span, files[*from].id));
            }
        }
        all.push(names);
    }
    all
}
