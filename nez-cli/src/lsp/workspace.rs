//! The open documents, and the grammars on disk around them. A clone is a cheap snapshot.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use lsp_types::{TextDocumentPositionParams, Uri};
use nez_compiler::source::Span;
use nez_tools::editing::{self, Index, Occurrence};

use super::Answer;
use super::places::{Places, identity, path_of};
use crate::input::{Decoding, GrammarFile, OnDisk};
use crate::workbench::{Analysis, Settings, is_grammar, read_file};

/// The search for grammars goes from the nearest folders outwards, and ends after so many entries.
const MOST_ENTRIES: usize = 50_000;

#[derive(Clone)]
pub(super) struct Workspace {
    /// By their [`identity`].
    pub(super) open: BTreeMap<PathBuf, Document>,
    folders: Vec<PathBuf>,
    /// The grammars' files in and around `folders`.
    on_disk: Arc<OnceLock<BTreeSet<PathBuf>>>,
    settings: Settings,
    decoding: Decoding,
}

#[derive(Clone)]
pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) text: Arc<str>,
    analysis: Arc<OnceLock<Arc<Analysis>>>,
    /// The latest version that had no errors.
    sound: Arc<Mutex<Option<Arc<Analysis>>>>,
}

/// How a grammar without errors stands to a document's text.
pub(super) enum Likeness {
    Same,
    Earlier,
    Partial,
}

/// An open document, analysed.
pub(super) struct View<'a> {
    pub(super) document: &'a Document,
    pub(super) analysis: &'a Analysis,
    pub(super) index: &'a Index,
    pub(super) places: Places<'a>,
}

impl Workspace {
    pub(super) fn new<'a>(folders: impl Iterator<Item = &'a Uri>, settings: &Settings, decoding: Decoding) -> Self {
        let (folders, settings) = (folders.map(path_of).collect(), settings.clone());
        Self { open: BTreeMap::new(), folders, on_disk: Arc::default(), settings, decoding }
    }

    pub(super) fn set(&mut self, uri: Uri, version: i32, text: &str) {
        let path = identity(&path_of(&uri));
        let sound = self.open.remove(&path).map(|old| old.sound).unwrap_or_default();
        self.forget_imports();
        self.open.insert(path, Document { uri, version, text: text.into(), analysis: Arc::default(), sound });
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        self.open.retain(|_, document| document.uri != *uri);
    }

    /// Files may have changed, come or gone.
    pub(super) fn forget_disk(&mut self) {
        self.on_disk = Arc::default();
        self.forget_imports();
    }

    fn forget_imports(&mut self) {
        self.open.values_mut().filter(|it| may_import(&it.text)).for_each(|it| it.analysis = Arc::default());
    }

    /// A file as the editor has it, or else as it is saved.
    fn read(&self, path: &Path) -> io::Result<String> {
        self.open.get(&identity(path)).map_or_else(|| read_file(path, self.decoding), |it| Ok(it.text.to_string()))
    }

    pub(super) fn view(&self, uri: &Uri) -> Answer<View<'_>> {
        let document = self.open.values().find(|it| it.uri == *uri).or_else(|| self.open.get(&identity(&path_of(uri))));
        Ok(self.view_of(document.ok_or_else(|| format!("{} is not open", uri.as_str()))?))
    }

    /// The document of a request, and the empty span at its position.
    pub(super) fn view_at(&self, params: &TextDocumentPositionParams) -> Answer<(View<'_>, Span)> {
        let view = self.view(&params.text_document.uri)?;
        let place = view.places.span(view.index.main, params.position);
        Ok((view, place))
    }

    pub(super) fn view_of<'a>(&'a self, document: &'a Document) -> View<'a> {
        let analysis = document.analysis.get_or_init(|| {
            let file = GrammarFile::unsaved(&path_of(&document.uri), &document.text);
            let analysis = Arc::new(Analysis::new(file, &self.settings, |path| self.read(path)));
            if let (Some(_), Ok(mut sound)) = (analysis.loaded(), document.sound.lock()) {
                *sound = Some(analysis.clone());
            }
            analysis
        });
        View { document, analysis, index: &analysis.index, places: Places::new(&analysis.index.sources, self) }
    }

    /// A grammar that has types: this version, or else the latest without errors, or else this one
    /// without the bodies that have errors.
    pub(super) fn sound(&self, view: &View<'_>) -> Option<(Arc<Analysis>, Likeness)> {
        if view.analysis.loaded().is_some() {
            return Some((view.document.analysis.get()?.clone(), Likeness::Same));
        }
        let earlier = view.document.sound.lock().ok()?.clone();
        earlier.map(|it| (it, Likeness::Earlier)).or_else(|| {
            let text = editing::without_broken_rules(view.index, view.analysis.findings());
            let file = GrammarFile::unsaved(&path_of(&view.document.uri), &text);
            Some((Arc::new(Analysis::new(file, &self.settings, |path| self.read(path))), Likeness::Partial))
        })
    }

    /// A new index of each grammar that has imports, open or not.
    pub(super) fn importers(&self) -> Vec<Index> {
        let open = self.open.values().map(|it| path_of(&it.uri));
        let closed =
            self.on_disk.get_or_init(|| self.search()).iter().filter(|it| !self.open.contains_key(&identity(it)));
        let index = |path: PathBuf| {
            let text = self.read(&path).ok().filter(|text| may_import(text))?;
            let GrammarFile { sources, main, .. } = GrammarFile::unsaved(&path, &text);
            Some(Index::new(sources, main, &mut OnDisk(|path: &Path| self.read(path))))
        };
        open.chain(closed.cloned()).filter_map(index).collect()
    }

    /// A snapshot that has read nothing yet from the disk.
    pub(super) fn fresh(&self) -> Self {
        let mut fresh = self.clone();
        fresh.forget_disk();
        fresh
    }

    /// The grammars beside the open ones, and anywhere in the client's folders.
    fn search(&self) -> BTreeSet<PathBuf> {
        let beside = self.open.keys().filter_map(|it| Some((it.parent()?.to_owned(), false)));
        let mut pending: VecDeque<_> = beside.chain(self.folders.iter().map(|it| (identity(it), true))).collect();
        let (mut found, mut seen, mut left) = (BTreeSet::new(), BTreeSet::new(), MOST_ENTRIES);
        while let Some((folder, descends)) = pending.pop_front().filter(|_| left > 0) {
            let entries = seen.insert((folder.clone(), descends)).then(|| folder.read_dir().ok()).flatten();
            for entry in entries.into_iter().flatten().flatten().take(left) {
                left -= 1;
                let name = entry.file_name();
                let is_skipped =
                    name.as_encoded_bytes().starts_with(b".") || name == "target" || name == "node_modules";
                if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                    found.extend(is_grammar(name.as_ref()).then(|| entry.path()));
                } else if descends && !is_skipped {
                    pending.push_back((entry.path(), true));
                }
            }
        }
        found
    }
}

/// An import has `from` before its path or a comment. Grammars of languages often have the word `import` alone.
fn may_import(text: &str) -> bool {
    text.split("from").skip(1).any(|rest| rest.trim_start().starts_with(['\'', '"', '/'])) && text.contains("import")
}

impl View<'_> {
    /// The name at a place. The `#` of a tag and the `$` of a label count as part of it.
    pub(super) fn name_at(&self, place: Span) -> Option<&Occurrence> {
        let is_marked = self.index.sources[place.file].text[place.start..].starts_with(['#', '$']);
        let next = is_marked.then(|| self.index.at(Span { start: place.start + 1, end: place.start + 1, ..place }));
        next.flatten().or_else(|| self.index.at(place))
    }

    /// What ends the lines of the editor's text.
    pub(super) fn line_end(&self) -> &'static str {
        let text = &self.document.text;
        text.find(['\r', '\n'])
            .and_then(|at| ["\r\n", "\r"].into_iter().find(|it| text[at..].starts_with(it)))
            .unwrap_or("\n")
    }
}
