//! The macro's options that decide what is reported about a grammar, as flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use nez_compiler::diagnostic::{Diagnostic, Lint, Severity};
use nez_compiler::{grammar, lint};

use crate::failure::{Failure, Result};
use crate::input::{GrammarFile, Loaded, Unusable};

/// `start = …` and `entries(…)`.
#[derive(Debug, clap::Args)]
pub(crate) struct EntryOptions {
    /// The start rule, in place of the grammar's first
    #[arg(short, long, value_name = "RULE")]
    start: Option<String>,
    /// Further entry points
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    entries: Vec<String>,
}

/// `allow(…)` and `deny(…)`.
#[derive(Debug, clap::Args)]
pub(crate) struct LintOptions {
    /// Lints to leave out; `warnings` means all
    #[arg(long, value_name = "LINT,…", value_delimiter = ',', value_parser = lint_name())]
    allow: Vec<Lints>,
    /// Lints to report as errors; `warnings` means all
    #[arg(long, value_name = "LINT,…", value_delimiter = ',', value_parser = lint_name(), hide_possible_values = true)]
    deny: Vec<Lints>,
    /// The same as --deny warnings
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Lints {
    One(Lint),
    All,
}

fn lint_name() -> impl TypedValueParser<Value = Lints> {
    let lints = || Lint::ALL.iter().copied();
    let names = PossibleValuesParser::new(lints().map(Lint::name).chain(["warnings"]));
    names.map(move |name| lints().find(|lint| lint.name() == name).map_or(Lints::All, Lints::One))
}

impl EntryOptions {
    /// Reads the grammar with these entry points. Naming a rule that a sound grammar lacks is wrong usage.
    pub(crate) fn load(&self, file: GrammarFile) -> Result<Result<Loaded, Unusable>> {
        let path = file.path().display().to_string();
        let loaded = file.load(&grammar::Options { start: self.start.clone(), entries: self.entries.clone() }, drop);
        match &loaded {
            Err(Unusable { errors, .. }) if errors.iter().all(|error| error.unknown_entry.is_some()) => {
                let parts = errors.iter().flat_map(|error| std::iter::once(&error.message).chain(&error.help));
                Err(Failure::usage(format!("{path}: {}", parts.map(String::as_str).collect::<Vec<_>>().join("; "))))
            }
            _ => Ok(loaded),
        }
    }
}

impl LintOptions {
    /// The findings that are not allowed; those that are denied are errors.
    pub(crate) fn findings(&self, loaded: &Loaded) -> Vec<Diagnostic> {
        if Lint::ALL.iter().all(|&lint| self.severity(lint).is_none()) {
            return Vec::new();
        }
        let graded = |finding: Diagnostic| {
            let severity = finding.lint.map_or(Some(finding.severity), |lint| self.severity(lint))?;
            Some(Diagnostic { severity, ..finding })
        };
        lint::check(&loaded.file.sources, &loaded.grammar).into_iter().filter_map(graded).collect()
    }

    /// A lint's own name outweighs `warnings`, and denying outweighs allowing.
    fn severity(&self, lint: Lint) -> Option<Severity> {
        for name in [Lints::One(lint), Lints::All] {
            if self.deny.contains(&name) || name == Lints::All && self.deny_warnings {
                return Some(Severity::Error);
            }
            if self.allow.contains(&name) {
                return None;
            }
        }
        Some(Severity::Warning)
    }
}
