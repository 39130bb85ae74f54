//! Every name in a grammar's files, and what it stands for.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::grammar;
use nez_compiler::source::{FileId, Loader, Sources, Span};
use nez_compiler::syntax::{self, Declaration, Dialect, Example, File, Rule, RuleName};

use super::occurrences;

/// What a name stands for. A span is that of the name in the definition.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A rule, a template or a `<def>`.
    Rule(Span),
    /// A parameter of a template.
    Parameter(Span),
    /// The `x` of `import x.*`.
    Prefix(Span),
    /// A tag. All files share it.
    Tag(String),
    /// A label, likewise.
    Label(String),
    /// A flag, likewise.
    Flag(String),
    /// The file at an import's path.
    File(FileId),
    /// A call of a rule that does not exist.
    Undefined,
}

/// What an occurrence does to its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It defines it. For a tag, a label or a flag, that is each place in a rule that sets it.
    Definition,
    /// It refers to it.
    Use,
}

/// One name in the text, without its `#` or `$`.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// Where it stands.
    pub span: Span,
    /// What it stands for.
    pub symbol: Symbol,
    /// What it does to that.
    pub role: Role,
}

/// The names of a grammar and of the files that it imports.
#[derive(Debug)]
pub struct Index {
    /// The files.
    pub sources: Sources,
    /// The one that imports the others.
    pub main: FileId,
    files: BTreeMap<FileId, IndexedFile>,
    /// In the order of the files and of their text. None overlap.
    occurrences: Vec<Occurrence>,
}

#[derive(Debug)]
pub(super) struct IndexedFile {
    pub(super) dialect: Dialect,
    pub(super) tree: File,
    pub(super) visible: BTreeMap<String, Span>,
    pub(super) imports: Vec<(Span, FileId)>,
}

impl Index {
    /// Reads `main`, which is the only file of `sources`, and what it imports.
    pub fn new(mut sources: Sources, main: FileId, loader: &mut dyn Loader) -> Self {
        let (mut files, mut occurrences) = (BTreeMap::new(), Vec::new());
        for grammar::FileNames { file, visible, imports } in grammar::names(&mut sources, main, loader) {
            let (dialect, tree) = (Dialect::of(&sources[file].path), syntax::read(&sources, file).0);
            let indexed = IndexedFile { dialect, tree, visible: visible.into_iter().collect(), imports };
            occurrences.extend(occurrences::of(&sources, file, &indexed));
            files.insert(file, indexed);
        }
        occurrences.sort_by_key(|it| it.span);
        occurrences.dedup_by_key(|it| it.span);
        Self { sources, main, files, occurrences }
    }

    pub(super) fn file(&self, file: FileId) -> &IndexedFile {
        &self.files[&file]
    }

    /// As much of a file as could be read.
    pub fn tree(&self, file: FileId) -> &File {
        &self.file(file).tree
    }

    /// The rules that a file's author wrote, without those that only the translation of a dialect has.
    pub fn rules(&self, file: FileId) -> impl Iterator<Item = &Rule> {
        let mut seen = BTreeSet::new();
        self.tree(file).rules().filter(move |rule| {
            let name = rule.name.span();
            self.at(name).is_some_and(|it| it.span == name && it.role == Role::Definition) && seen.insert(name)
        })
    }

    /// A file's examples.
    pub fn examples(&self, file: FileId) -> impl Iterator<Item = &Example> {
        let declarations = self.tree(file).declarations.iter();
        declarations.filter_map(|it| if let Declaration::Example(example) = it { Some(example) } else { None })
    }

    /// The rule whose declaration holds `place`.
    pub fn rule_around(&self, place: Span) -> Option<&Rule> {
        self.rules(place.file).filter(|rule| holds(rule.span, place)).last()
    }

    /// Each name that a file can call, as `A`, `x.A` or `"while"`, and the name in its definition.
    pub fn visible(&self, file: FileId) -> &BTreeMap<String, Span> {
        &self.file(file).visible
    }

    /// The name in the definition of what `name` calls, unless that is a parameter.
    pub fn definition(&self, name: &RuleName) -> Option<Span> {
        self.file(name.span().file).definition(name)
    }

    /// The place itself if it is in the main file, and else the path of the import there that leads to it.
    pub fn in_main(&self, mut place: Span) -> Span {
        // A file's first importer was read before it.
        while let Some(&(path, _)) = self.files.values().flat_map(|it| &it.imports).find(|it| it.1 == place.file) {
            place = path;
        }
        place
    }

    /// Every name, in the order of the files and of their text.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// The name that holds `place`, which may be at its very end.
    pub fn at(&self, place: Span) -> Option<&Occurrence> {
        let before = self.occurrences.partition_point(|it| (it.span.file, it.span.start) <= (place.file, place.start));
        self.occurrences[..before].last().filter(|it| holds(it.span, place))
    }

    /// The names that stand for the same as this one.
    pub fn same_as(&self, name: &Occurrence) -> impl Iterator<Item = &Occurrence> {
        let is_twin = |other: Span| other.file == name.span.file && self.text(other) == self.text(name.span);
        let same = self.occurrences.iter().filter(|it| it.symbol == name.symbol);
        same.filter(move |it| it.symbol != Symbol::Undefined || is_twin(it.span))
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }
}

impl IndexedFile {
    pub(super) fn definition(&self, name: &RuleName) -> Option<Span> {
        let found = match name {
            RuleName::Plain(name) => self.visible.get(&name.text),
            RuleName::Token(name) => self.visible.get(&format!("\"{}\"", name.text)),
            RuleName::Imported(prefix, name) => self.visible.get(&format!("{}.{}", prefix.text, name.text)),
        };
        found.copied()
    }
}

/// Whether `inner` lies within `outer`.
pub fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
