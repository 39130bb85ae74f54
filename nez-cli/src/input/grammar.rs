//! Reads a grammar and the files that it imports.

use std::path::{Path, PathBuf};
use std::{fs, io};

use nez_compiler::diagnostic::{Diagnostic, nearest};
use nez_compiler::grammar::{self, Grammar, Origin, RuleId};
use nez_compiler::source::{FileId, Sources};
use nez_runtime::__private::Escaped;

use super::encoding::{Decoding, Form};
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

impl From<Unusable> for Failure {
    fn from(unusable: Unusable) -> Self {
        Self::grammar(&unusable.sources, &unusable.errors)
    }
}

impl GrammarFile {
    pub(crate) fn open(path: &Path, decoding: Decoding) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| Failure::io("read", path, &cause))?;
        let (text, form) = decoding.grammar(&bytes).map_err(|bad| Failure::malformed(path, &bad))?;
        let mut sources = Sources::default();
        let main = sources.add(path, &text);
        Ok(Self { sources, main, decoding, form })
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
        mut self,
        options: &grammar::Options,
        mut on_import: impl FnMut(PathBuf),
    ) -> Result<Loaded, Unusable> {
        let decoding = self.decoding;
        let mut loader = |path: &Path| {
            on_import(path.into());
            decoding.grammar(&fs::read(path)?).map(|(text, _)| text).map_err(io::Error::other)
        };
        match grammar::load(&mut self.sources, self.main, &mut loader, options) {
            Ok(grammar) => Ok(Loaded { file: self, grammar }),
            Err(errors) => Err(Unusable { sources: self.sources, errors }),
        }
    }

    /// Replaces the file with `text`, in the encoding and with the line ends that it had.
    pub(crate) fn rewrite(&self, text: &str) -> Result {
        let lacking = || io::Error::other("its encoding lacks a character of the new text");
        let bytes = self.form.encode(text).ok_or_else(|| Failure::io("write", self.path(), &lacking()))?;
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
        Failure::grammar(&self.file.sources, &[error])
    }

    /// The rule that an argument names.
    pub(crate) fn rule(&self, name: &str) -> Result<RuleId> {
        let names = &self.grammar.names;
        names.get(name).copied().ok_or_else(|| {
            let hint = nearest(name, names.keys().map(String::as_str)).map(|it| format!("; did you mean `{it}`?"));
            Failure::usage(format!("{} has no rule `{name}`{}", self.file.path().display(), hint.unwrap_or_default()))
        })
    }

    /// A rule's name, for showing. A rule of another file has that file's name before its own.
    pub(crate) fn name(&self, rule: RuleId) -> String {
        let rule = &self.grammar[rule];
        let quote = if rule.origin == Origin::Token { "\"" } else { "" };
        let name = format!("{quote}{}{quote}", Escaped(&rule.name.text));
        match self.file.sources[rule.span.file].path.file_stem().filter(|_| rule.span.file != self.file.main) {
            Some(stem) => format!("{}.{name}", Shown(stem.as_ref())),
            None => name,
        }
    }
}
