//! Reads a grammar and the files that it imports.

use std::path::{Path, PathBuf};
use std::{fs, io};

use nez_compiler::diagnostic::{Diagnostic, nearest};
use nez_compiler::grammar::{self, Grammar, Origin, RuleId};
use nez_compiler::source::{FileId, Loader, Source, Sources};
use nez_compiler::syntax::{self, Name, RuleName};
use nez_runtime::__private::Escaped;

use super::encoding::{Decoding, Form, Malformed};
use crate::failure::{Failure, Result};
use crate::output::{Shown, file};

/// A grammar's main file, decoded but not yet read.
pub(crate) struct GrammarFile {
    pub(crate) sources: Sources,
    pub(crate) main: FileId,
    decoding: Decoding,
    form: Form,
}

/// A grammar without errors.
pub(crate) struct Loaded {
    /// Its `sources` hold the imported files too.
    pub(crate) file: GrammarFile,
    pub(crate) grammar: Grammar,
}

/// A grammar with errors.
pub(crate) struct Unusable {
    pub(crate) sources: Sources,
    pub(crate) errors: Vec<Diagnostic>,
}

/// Loads imports with a function, and asks the file system where folders really are.
pub(crate) struct OnDisk<F>(pub(crate) F);

impl<F: FnMut(&Path) -> io::Result<String>> Loader for OnDisk<F> {
    fn load(&mut self, path: &Path) -> io::Result<String> {
        self.0(path)
    }

    fn real_folder(&self, folder: &Path) -> Option<PathBuf> {
        folder.canonicalize().ok()
    }
}

/// The main file of `known` alone, and a loader of the others. Reading it gives the same ids and spans again.
pub(crate) fn again(known: &Sources, main: FileId) -> (Sources, FileId, impl Loader) {
    // Each reading drops one mark, and one CR before an LF.
    let saved = |source: &Source| format!("\u{FEFF}{}", source.text.replace("\r\n", "\r\r\n"));
    let mut sources = Sources::default();
    let main = sources.add(&known[main].path, &saved(&known[main]));
    let loader = OnDisk(move |path: &Path| {
        let source = known.iter().find(|(_, source)| source.path == path);
        source.map(|(_, source)| saved(source)).ok_or(io::ErrorKind::NotFound.into())
    });
    (sources, main, loader)
}

impl Decoding {
    /// The text of a grammar's file.
    pub(crate) fn read_grammar(self, path: &Path) -> io::Result<String> {
        self.grammar(&fs::read(path)?).map(|(text, _)| text).map_err(io::Error::other)
    }
}

impl From<Unusable> for Failure {
    fn from(unusable: Unusable) -> Self {
        Self::grammar(&unusable.sources, &unusable.errors)
    }
}

impl GrammarFile {
    pub(crate) fn open(path: &Path, decoding: Decoding) -> Result<Self> {
        Self::try_open(path, decoding)?.map_err(|bad| Failure::malformed(path, &bad))
    }

    /// As [`Self::open`], but leaves a bad byte for the caller to report.
    pub(crate) fn try_open(path: &Path, decoding: Decoding) -> Result<Result<Self, Malformed>> {
        let bytes = fs::read(path).map_err(|cause| Failure::io("read", path, &cause))?;
        Ok(decoding.grammar(&bytes).map(|(text, form)| Self { decoding, form, ..Self::unsaved(path, &text) }))
    }

    /// The file as an editor has it.
    pub(crate) fn unsaved(path: &Path, text: &str) -> Self {
        let mut sources = Sources::default();
        let main = sources.add(path, text);
        syntax::detect_cr_line_ends(&mut sources, main);
        Self { sources, main, decoding: Decoding::default(), form: Form::UTF_8 }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.sources[self.main].path
    }

    /// The text, with LF line ends.
    pub(crate) fn text(&self) -> &str {
        &self.sources[self.main].text
    }

    /// Reads the grammar. `on_import` is told of each file before it is opened.
    pub(crate) fn load(
        self,
        options: &grammar::Options,
        mut on_import: impl FnMut(PathBuf),
    ) -> Result<Loaded, Unusable> {
        let decoding = self.decoding;
        self.load_with(options, |path| {
            on_import(path.into());
            decoding.read_grammar(path)
        })
    }

    /// Reads the grammar. `read` gives the text of each import.
    pub(crate) fn load_with(
        mut self,
        options: &grammar::Options,
        read: impl FnMut(&Path) -> io::Result<String>,
    ) -> Result<Loaded, Unusable> {
        match grammar::load(&mut self.sources, self.main, &mut OnDisk(read), options) {
            Ok(grammar) => Ok(Loaded { file: self, grammar }),
            Err(errors) => Err(Unusable { sources: self.sources, errors }),
        }
    }

    /// Adds to `sources` those imported files that can be read, whatever errors the grammar has.
    pub(crate) fn read_imports(&mut self) {
        let mut loader = OnDisk(|path: &Path| self.decoding.read_grammar(path));
        grammar::names(&mut self.sources, self.main, &mut loader);
    }

    /// Replaces the file with `text`, in the encoding and with the line ends that it had.
    pub(crate) fn rewrite(&self, text: &str) -> Result {
        let lacking = || io::Error::other("its encoding lacks a character of the new text");
        let text = text.replace('\n', self.sources[self.main].line_end.as_str());
        let bytes = self.form.encode(&text).ok_or_else(|| Failure::io("write", self.path(), &lacking()))?;
        file::replace(self.path(), &bytes)
    }
}

impl Loaded {
    /// Reads the grammar at `path`. It runs no lints.
    pub(crate) fn open(path: &Path, decoding: Decoding) -> Result<Self> {
        Ok(GrammarFile::open(path, decoding)?.load(&grammar::Options::default(), drop)?)
    }

    /// The failure for an error that a later stage has found in the grammar.
    pub(crate) fn refuse(&self, error: Diagnostic) -> Failure {
        Failure::grammar(&self.file.sources, &[self.grammar.with_uses(error)])
    }

    /// The rule that an argument names.
    pub(crate) fn rule(&self, name: &str) -> Result<RuleId> {
        let names = &self.grammar.names;
        names.get(name).copied().ok_or_else(|| {
            let hint = nearest(name, names.keys().map(String::as_str)).map(|it| format!("; did you mean `{it}`?"));
            Failure::usage(format!("{} has no rule `{name}`{}", self.file.path().display(), hint.unwrap_or_default()))
        })
    }

    /// A rule's name, for showing. It tells a dialect's copies of a rule apart.
    pub(crate) fn name(&self, rule: RuleId) -> String {
        let rule = &self.grammar[rule];
        let kind = if rule.origin == Origin::Token { RuleName::Token } else { RuleName::Plain };
        self.qualified(&kind(Name { text: rule.converted_name().to_owned(), span: rule.name.span }))
    }

    /// The name in a declaration, for showing. In an imported file, it follows that file's name.
    pub(crate) fn qualified(&self, name: &RuleName) -> String {
        let shown = match name {
            RuleName::Token(name) => format!("\"{}\"", Escaped(&name.text)),
            RuleName::Plain(name) | RuleName::Imported(_, name) => Escaped(&name.text).to_string(),
        };
        let file = name.span().file;
        match self.file.sources[file].path.file_stem().filter(|_| file != self.file.main) {
            Some(stem) => format!("{}.{shown}", Shown(stem.as_ref())),
            None => shown,
        }
    }
}
