//! Reads the main file and, once each, the files that it imports.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Loader, Sources, Span};
use crate::syntax::{self, Declaration, Import};

/// The longest chain of files that import each other.
const MAX_IMPORT_DEPTH: usize = 64;
/// The most files in a grammar.
const MAX_FILES: usize = 1000;

/// An index into the files of a grammar; the main file is the first.
pub(super) type FileIndex = usize;

pub(super) struct File {
    pub(super) id: FileId,
    pub(super) declarations: Vec<Declaration>,
    /// Each import, with its file if that could be read.
    pub(super) imports: Vec<(Import, Option<FileIndex>)>,
    /// The path in the first import of this file.
    pub(super) imported_at: Option<Span>,
}

struct Walk<'a> {
    sources: &'a mut Sources,
    loader: &'a mut dyn Loader,
    errors: &'a mut Vec<Diagnostic>,
    files: Vec<File>,
    /// The plain path of each file.
    paths: Vec<PathBuf>,
    /// The files whose imports are being read.
    open: Vec<FileIndex>,
}

pub(super) fn read_all(
    sources: &mut Sources,
    main: FileId,
    loader: &mut dyn Loader,
    errors: &mut Vec<Diagnostic>,
) -> Vec<File> {
    let mut walk = Walk { sources, loader, errors, files: Vec::new(), paths: Vec::new(), open: Vec::new() };
    walk.read(main, None);
    walk.files
}

impl Walk<'_> {
    fn read(&mut self, id: FileId, imported_at: Option<Span>) -> FileIndex {
        let (tree, errors) = syntax::read(self.sources, id);
        self.errors.extend(errors);
        let index = self.files.len();
        self.files.push(File { id, declarations: Vec::new(), imports: Vec::new(), imported_at });
        self.paths.push(plain(&self.sources[id].path));
        self.open.push(index);
        for declaration in &tree.declarations {
            if let Declaration::Import(import) = declaration {
                let target = self.import(&import.path).map_err(|error| self.errors.push(*error)).ok();
                self.files[index].imports.push((import.clone(), target));
            }
        }
        self.open.pop();
        self.files[index].declarations = tree.declarations;
        index
    }

    fn import(&mut self, written: &syntax::Name) -> Result<FileIndex, Box<Diagnostic>> {
        let error = |message: String| Diagnostic::error(written.span, message);
        let folder = self.sources[written.span.file].path.parent();
        let path = folder.unwrap_or(Path::new("")).join(&written.text);
        let key = plain(&path);
        if let Some(known) = self.paths.iter().position(|known| *known == key) {
            let Some(first) = self.open.iter().position(|&open| open == known) else { return Ok(known) };
            let cycle = self.open[first..].iter().chain([&known]).map(|&file| self.paths[file].display().to_string());
            let error = error(format!("the imports form a cycle: {}", cycle.collect::<Vec<_>>().join(" -> ")));
            return Err(error.with_help("move the rules that call each other into one file").into());
        }
        if self.open.len() > MAX_IMPORT_DEPTH {
            return Err(error(format!("imports are nested more than {MAX_IMPORT_DEPTH} files deep")).into());
        }
        if self.files.len() >= MAX_FILES {
            return Err(error(format!("the grammar has more than {MAX_FILES} files")).into());
        }
        let text = self.loader.load(&path).map_err(|cause| {
            error(format!("cannot import `{}`: {cause}", written.text)).with_help(format!("tried {}", path.display()))
        })?;
        let id = self.sources.add(path, &text);
        Ok(self.read(id, Some(written.span)))
    }
}

/// The path without `.` and `folder/..`, so that two ways to one file compare equal.
fn plain(path: &Path) -> PathBuf {
    let mut parts = Vec::new();
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.into_iter().collect()
}
