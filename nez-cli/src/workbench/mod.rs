//! What `lsp` and `play` know of a grammar that is being written.

mod rust_types;

use std::io;
use std::path::Path;
use std::sync::OnceLock;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::example::{self, Outcome};
use nez_compiler::source::{FileId, Sources};
use nez_compiler::syntax::Dialect;
use nez_compiler::{Interpreter, Tuning, grammar};
use nez_tools::editing::{self, Fix, Index};

pub(crate) use self::rust_types::{RustTypes, Source};
use crate::input::{Decoding, GrammarFile, Loaded, again};
use crate::macro_options::{LintOptions, ShapeOptions};

/// The macro's options that change what is shown.
#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Settings {
    #[command(flatten)]
    lints: LintOptions,
    #[command(flatten)]
    shape: ShapeOptions,
}

/// One version of a grammar. What is costly is worked out when it is first needed.
pub(crate) struct Analysis {
    /// Its spans are those of `loaded` too.
    pub(crate) index: Index,
    loaded: Result<Loaded, Vec<Diagnostic>>,
    settings: Settings,
    findings: OnceLock<Vec<Diagnostic>>,
    rust_types: OnceLock<Option<RustTypes>>,
}

/// Whether the path's extension is that of some dialect.
pub(crate) fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|found| Dialect::EXTENSIONS.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

/// The text of a grammar's file. A device or a pipe is refused, since reading it might never end.
pub(crate) fn read_file(path: &Path, decoding: Decoding) -> io::Result<String> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    decoding.read_grammar(path)
}

/// The names in files that have been read.
pub(crate) fn index(known: &Sources, main: FileId) -> Index {
    let (sources, main, mut loader) = again(known, main);
    Index::new(sources, main, &mut loader)
}

impl Analysis {
    /// `read` gives the text of each import.
    pub(crate) fn new(file: GrammarFile, settings: &Settings, read: impl FnMut(&Path) -> io::Result<String>) -> Self {
        let main = file.main;
        let loaded = file.load_with(&grammar::Options::default(), read);
        let sources = loaded.as_ref().map_or_else(|unusable| &unusable.sources, |loaded| &loaded.file.sources);
        Self {
            index: index(sources, main),
            loaded: loaded.map_err(|unusable| unusable.errors),
            settings: settings.clone(),
            findings: OnceLock::new(),
            rust_types: OnceLock::new(),
        }
    }

    /// The grammar, unless it has errors.
    pub(crate) fn loaded(&self) -> Option<&Loaded> {
        self.loaded.as_ref().ok()
    }

    /// What `nez check` reports.
    pub(crate) fn findings(&self) -> &[Diagnostic] {
        match &self.loaded {
            Ok(loaded) => self.findings.get_or_init(|| self.settings.lints.check(loaded)),
            Err(errors) => errors,
        }
    }

    /// Each of some findings, with the ways to answer it.
    pub(crate) fn with_fixes<'a>(
        &self,
        findings: impl Iterator<Item = &'a Diagnostic>,
    ) -> Vec<(&'a Diagnostic, Vec<Fix>)> {
        let findings: Vec<_> = findings.collect();
        let has_example = findings.iter().any(|it| it.lint == Some(Lint::FailingExample));
        let outcomes = if has_example { self.outcomes() } else { Vec::new() };
        findings.into_iter().map(|finding| (finding, editing::fixes(&self.index, finding, &outcomes))).collect()
    }

    /// What becomes of each example, if the grammar can be run.
    pub(crate) fn outcomes(&self) -> Vec<Outcome<'_>> {
        let Some(Loaded { grammar, .. }) = self.loaded() else { return Vec::new() };
        // Examples are short, so optimising would cost more than it saves.
        let tuning = Tuning { passes: Vec::new(), ..Tuning::default() };
        Interpreter::tuned(grammar, &tuning).map(|it| example::run(grammar, &it)).unwrap_or_default()
    }

    /// The module `ast`, if the grammar has one.
    pub(crate) fn rust_types(&self) -> Option<&RustTypes> {
        self.rust_types.get_or_init(|| RustTypes::new(self.loaded()?, &self.settings.shape)).as_ref()
    }
}
