//! `nez check`

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nez_compiler::diagnostic::{Diagnostic, Note, Severity, Style};
use nez_compiler::source::{Sources, Span};
use nez_runtime::Location;

use crate::failure::{Failure, Result};
use crate::input::{Decoding, GrammarFile, Malformed, Unusable};
use crate::macro_options::{EntryOptions, LintOptions};
use crate::output::escape::Json;
use crate::output::layout::Quantity;
use crate::output::{Console, Shown};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammars' files
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
    /// How to report
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    lints: LintOptions,
    #[command(flatten)]
    entries: EntryOptions,
    #[command(flatten)]
    decoding: Decoding,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// As the macro does, on standard error
    #[default]
    Text,
    /// One object on one line for each finding, on standard output
    Json,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    console.for_each(&arguments.grammars, |console, path| {
        let file = match (GrammarFile::try_open(path, arguments.decoding)?, arguments.format) {
            (Ok(file), _) => file,
            (Err(bad), Format::Text) => return Err(Failure::malformed(path, &bad)),
            (Err(bad), Format::Json) => return Ok(malformed_json(console, path, &bad)?),
        };
        let (sources, findings) = check(file, arguments)?;
        match arguments.format {
            Format::Text => text(console, path, &sources, &findings),
            Format::Json => findings.iter().try_for_each(|finding| json(console, &sources, finding))?,
        }
        Ok(())
    })
}

fn check(file: GrammarFile, arguments: &Arguments) -> Result<(Sources, Vec<Diagnostic>)> {
    let loaded = match arguments.entries.load(file)? {
        Ok(loaded) => loaded,
        Err(Unusable { sources, errors }) => return Ok((sources, errors)),
    };
    let findings = arguments.lints.check(&loaded);
    Ok((loaded.file.sources, findings))
}

fn text(console: &mut Console, path: &Path, sources: &Sources, findings: &[Diagnostic]) {
    console.diagnose(sources, findings);
    if !findings.is_empty() {
        let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
        let (errors, warnings) = (Quantity(errors, "error"), Quantity(findings.len() - errors, "warning"));
        console.say(format_args!("{}: {errors}, {warnings}", Shown(path)));
    }
}

fn json(console: &mut Console, sources: &Sources, finding: &Diagnostic) -> io::Result<()> {
    let note = |Note { span, text }: &Note| {
        let end = sources.location(Span { start: span.end, ..*span });
        place(&sources[span.file].path, sources.location(*span), end, text)
    };
    let entry = Entry {
        severity: finding.severity,
        lint: finding.lint.map(|lint| lint.name()),
        message: &finding.message,
        place: note(&finding.primary),
        related: finding.related.iter().map(|related| format!("{{{}}}", note(related))).collect(),
        help: &finding.help,
        rendered: finding.render(sources, Style::Plain),
    };
    entry.write(console)
}

fn malformed_json(console: &mut Console, path: &Path, bad: &Malformed) -> io::Result<()> {
    let entry = Entry {
        severity: Severity::Error,
        lint: None,
        message: &bad.reason,
        place: place(path, bad.location, bad.location, ""),
        related: Vec::new(),
        help: &[],
        rendered: Failure::malformed(path, bad).message,
    };
    entry.write(console)
}

/// The JSON members that say where something is.
fn place(path: &Path, start: Location, end: Location, label: &str) -> String {
    format!(
        r#""file":{},"line":{},"column":{},"end_line":{},"end_column":{},"label":{}"#,
        Json(&path.to_string_lossy()),
        start.line,
        start.column,
        end.line,
        end.column,
        Json(label),
    )
}

/// One line of the JSON output. `place` and `related` are JSON already.
struct Entry<'a> {
    severity: Severity,
    lint: Option<&'a str>,
    message: &'a str,
    place: String,
    related: Vec<String>,
    help: &'a [String],
    rendered: String,
}

impl Entry<'_> {
    fn write(&self, console: &mut Console) -> io::Result<()> {
        let severity = match self.severity {
            Severity::Warning => "warning",
            Severity::Error => {
                console.reject();
                "error"
            }
        };
        let lint = self.lint.map(Json);
        let lint = lint.as_ref().map_or(&"null" as &dyn Display, |name| name);
        let help: Vec<_> = self.help.iter().map(|help| Json(help).to_string()).collect();
        writeln!(
            console,
            r#"{{"severity":"{severity}","lint":{lint},"message":{},{},"related":[{}],"help":[{}],"rendered":{}}}"#,
            Json(self.message),
            self.place,
            self.related.join(","),
            help.join(","),
            Json(&self.rendered),
        )
    }
}
