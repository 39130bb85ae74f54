//! The macro's options that several commands take, as flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use nez_codegen::Compiled;
use nez_codegen::rust::{Conversion, Misuse, Shape, Spans, Storage};
use nez_compiler::diagnostic::{Diagnostic, Lint, Severity};
use nez_compiler::grammar;
use proc_macro2::TokenStream;

use crate::failure::{Failure, Result};
use crate::input::{GrammarFile, Loaded, Unusable};
use crate::output;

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

/// `owned`, `arena`, `values(…)` and `no_spans`.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args)]
pub(crate) struct ShapeOptions {
    /// Types that own their texts, and have no lifetime
    #[arg(long)]
    owned: bool,
    /// Types that are Copy, and live in an arena
    #[arg(long)]
    arena: bool,
    /// Structs whose text is converted, such as 'Int: i64, Str: String = nez_runtime::unescape'
    #[arg(long, value_name = "STRUCT: TYPE [= FUNCTION],…")]
    values: Vec<String>,
    /// Structs without the field span
    #[arg(long, alias = "no_spans")]
    no_spans: bool,
}

/// `allow(…)` and `deny(…)`.
#[derive(Clone, Debug, clap::Args)]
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

impl ShapeOptions {
    /// Infers the grammar's types, in this shape. They will derive these further traits.
    pub(crate) fn compile<'g>(&self, loaded: &'g Loaded, derives: &[TokenStream]) -> Result<Compiled<'g>> {
        let storage = match (self.owned, self.arena) {
            (true, true) => return Err(Failure::usage(Storage::CONFLICT)),
            (true, false) => Storage::Owned,
            (false, true) => Storage::Arena,
            (false, false) => Storage::Borrowed,
        };
        let values = self.values.iter().map(|list| conversions(list)).collect::<Result<Vec<_>>>()?.concat();
        let shape = Shape { storage, spans: if self.no_spans { Spans::Omitted } else { Spans::Kept }, values };
        let compiled = Compiled::with_normalisation(&loaded.grammar, output::rust::normalise);
        compiled.map_err(|error| loaded.refuse(error))?.with_shape(shape, derives).map_err(|misuses: Vec<Misuse>| {
            Failure::usage(misuses.into_iter().map(|it| it.message).collect::<Vec<_>>().join("; and "))
        })
    }
}

fn conversions(list: &str) -> Result<Vec<Conversion>> {
    let refuse = |reason: &dyn std::fmt::Display| Failure::usage(format!("--values `{list}`: {reason}"));
    let tokens = list.parse().map_err(|_| refuse(&"a bracket or a quote is not closed"))?;
    let conversions = Conversion::list(tokens).map_err(|misuse| refuse(&misuse.message))?;
    for Conversion { name, ty, function } in &conversions {
        syn::parse2::<syn::Type>(ty.clone()).map_err(|error| refuse(&format!("the type of `{name}`: {error}")))?;
        let function = function.clone().map(syn::parse2::<syn::Expr>).transpose();
        function.map_err(|error| refuse(&format!("the function of `{name}`: {error}")))?;
    }
    Ok(conversions)
}

impl LintOptions {
    /// Goes as far as the macro does before it writes code.
    pub(crate) fn check(&self, loaded: &Loaded) -> Vec<Diagnostic> {
        match Compiled::new(&loaded.grammar) {
            Ok(_) => self.findings(loaded),
            Err(error) => vec![loaded.grammar.with_uses(error)],
        }
    }

    /// The findings that are not allowed; those that are denied are errors.
    pub(crate) fn findings(&self, loaded: &Loaded) -> Vec<Diagnostic> {
        if Lint::ALL.iter().all(|&lint| self.severity(lint).is_none()) {
            return Vec::new();
        }
        let graded = |finding: Diagnostic| {
            let severity = finding.lint.map_or(Some(finding.severity), |lint| self.severity(lint))?;
            Some(Diagnostic { severity, ..finding })
        };
        nez_lints::check(&loaded.file.sources, &loaded.grammar).into_iter().filter_map(graded).collect()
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
