//! Reads the main file and, once each, the files that it imports.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Loader, Sources, Span};
use crate::syntax::{self, Declaration, Dialect, ExprKind, Import, Imported, Modifier, RuleName};

/// The longest chain of files that import each other.
const MAX_IMPORT_DEPTH: usize = 64;
/// The most files in a grammar.
const MAX_FILES: usize = 1000;

/// An index into the files of a grammar; the main file is the first.
pub(super) type FileIndex = usize;

pub(super) struct File {
    pub(super) id: FileId,
    pub(super) dialect: Dialect,
    pub(super) declarations: Vec<Declaration>,
    /// Each import, with its file if that could be read.
    pub(super) imports: Vec<(Import, Option<FileIndex>)>,
    /// The path in the first import of this file.
    pub(super) imported_at: Option<Span>,
}

/// Two imports share one copy of a file if both of these paths agree.
#[derive(PartialEq, Eq)]
struct Identity {
    /// The path as written, without `.` and `folder/..`. It is not enough: if `lib` is a symbolic
    /// link, `lib/../a.nez` is beside the link's target, and is not `a.nez`.
    plain: PathBuf,
    /// The file's name in the folder where it really is. A link to a file is not followed, since
    /// the link's own name and folder decide the dialect and where imports are found.
    real: PathBuf,
}

impl Identity {
    fn of(path: &Path, loader: &dyn Loader) -> Self {
        let real = path.ancestors().skip(1).find_map(|folder| {
            let rest = path.strip_prefix(folder).ok()?;
            Some(plain(&loader.real_folder(&Path::new(".").join(folder))?.join(rest)))
        });
        Self { plain: plain(path), real: real.unwrap_or_else(|| plain(path)) }
    }
}

struct Walk<'a> {
    sources: &'a mut Sources,
    loader: &'a mut dyn Loader,
    errors: &'a mut Vec<Diagnostic>,
    files: Vec<File>,
    /// One for each file.
    identities: Vec<Identity>,
    /// The files whose imports are being read.
    open: Vec<FileIndex>,
}

pub(super) fn read_all(
    sources: &mut Sources,
    main: FileId,
    loader: &mut dyn Loader,
    errors: &mut Vec<Diagnostic>,
) -> Vec<File> {
    let mut walk = Walk { sources, loader, errors, files: Vec::new(), identities: Vec::new(), open: Vec::new() };
    walk.read(main, None);
    walk.files
}

impl Walk<'_> {
    fn read(&mut self, id: FileId, imported_at: Option<Span>) -> FileIndex {
        syntax::detect_cr_line_ends(self.sources, id);
        let (mut tree, mut errors) = syntax::read(self.sources, id);
        let (index, dialect) = (self.files.len(), Dialect::of(&self.sources[id].path));
        self.files.push(File { id, dialect, declarations: Vec::new(), imports: Vec::new(), imported_at });
        self.identities.push(Identity::of(&self.sources[id].path, self.loader));
        self.open.push(index);
        for declaration in &tree.declarations {
            if let Declaration::Import(import) = declaration {
                let target = self.import(&import.path).map_err(|error| self.errors.push(*error)).ok();
                self.files[index].imports.push((import.clone(), target));
            }
        }
        self.open.pop();
        let imported = self.modifiers_imported_as_rules(index);
        if !imported.is_empty() {
            self.sources.set_imported(id, imported);
            (tree, errors) = syntax::read(self.sources, id);
        }
        self.errors.extend(errors);
        self.files[index].declarations = tree.declarations;
        index
    }

    /// The rules that `import *` brings into a file, and that are called `token`, say.
    fn modifiers_imported_as_rules(&self, file: FileIndex) -> Vec<String> {
        let mut names = Vec::new();
        for (import, from) in &self.files[file].imports {
            let (Imported::All, Some(from)) = (&import.rules, from) else { continue };
            for declaration in &self.files[*from].declarations {
                let Declaration::Rule(rule) = declaration else { continue };
                if let RuleName::Plain(name) = &rule.name {
                    names.push(&name.text);
                }
                for expr in rule.body.descendants() {
                    if let ExprKind::Def(name, _) = &expr.kind {
                        names.push(&name.text);
                    }
                }
            }
        }
        names.into_iter().filter(|name| Modifier::of(name).is_some()).cloned().collect()
    }

    fn import(&mut self, written: &syntax::Name) -> Result<FileIndex, Box<Diagnostic>> {
        let error = |message: String| Diagnostic::error(written.span, message);
        let folder = self.sources[written.span.file].path.parent();
        let path = folder.unwrap_or(Path::new("")).join(&written.text);
        let identity = Identity::of(&path, self.loader);
        if let Some(first) = self.open.iter().position(|&open| self.identities[open].real == identity.real) {
            let shown = |file: FileIndex| self.identities[file].plain.display();
            let mut cycle = String::new();
            for &file in &self.open[first..] {
                cycle += &format!("{} -> ", shown(file));
            }
            let error = error(format!("the imports form a cycle: {cycle}{}", shown(self.open[first])));
            return Err(error.with_help("move the rules that call each other into one file").into());
        }
        if let Some(known) = self.identities.iter().position(|known| *known == identity) {
            return Ok(known);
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

/// The path without `.` and `folder/..`.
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
