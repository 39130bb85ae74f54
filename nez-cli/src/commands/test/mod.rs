//! `nez test`

mod reach;
mod update;
mod watch;

use std::io::Write;
use std::path::PathBuf;

use nez_compiler::diagnostic::{Diagnostic, Severity};
use nez_compiler::example::{self, Outcome};
use nez_compiler::grammar;
use nez_compiler::source::Sources;

use crate::failure::{Failure, Result};
use crate::input::{GrammarFile, Loaded, Origin, ParseOptions, Reader};
use crate::measure::coverage::Coverage;
use crate::output::layout::Quantity;
use crate::output::{Console, Shown};
use watch::Watched;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammar's file
    grammar: PathBuf,
    /// Files that must parse; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Show how many alternatives ever matched, and each that never did
    #[arg(long)]
    coverage: bool,
    /// As --coverage, and fail if fewer than this percentage matched
    #[arg(long, value_name = "N", value_parser = reach::percentage)]
    min_coverage: Option<f64>,
    /// Record each example's digest, or its new tree, in the grammar's file
    #[arg(long)]
    update: bool,
    /// Run again whenever the grammar, an import or a file is saved
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    options: ParseOptions,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    if !arguments.watch {
        return test(arguments, console, &mut Watched::default());
    }
    if Origin::files(&arguments.files).iter().any(|origin| matches!(origin, Origin::StandardInput)) {
        return Err(Failure::usage("--watch cannot read standard input again; name a file"));
    }
    loop {
        let mut watched = Watched::default();
        arguments.files.iter().cloned().for_each(|path| watched.add(path));
        if let Err(failure) = test(arguments, console, &mut watched) {
            console.fail(&failure);
        }
        console.flush()?;
        if console.is_closed() {
            return Ok(());
        }
        console.say("watching for changes; Ctrl-C stops");
        let changed = watched.wait();
        console.say(format_args!("\n{} has changed", Shown(&changed)));
    }
}

fn test(arguments: &Arguments, console: &mut Console, watched: &mut Watched) -> Result {
    let mut load = || -> Result<Loaded> {
        watched.add(arguments.grammar.clone());
        let file = GrammarFile::open(&arguments.grammar, arguments.options.decoding)?;
        Ok(file.load(&grammar::Options::default(), |import| watched.add(import))?)
    };
    let mut loaded = load()?;
    if arguments.update {
        let outcomes = example::run(&loaded.grammar, Reader::new(&loaded, &arguments.options)?.interpreter()?);
        if update::record(console, &loaded.file, &outcomes)? > 0 {
            loaded = load()?;
        }
    }

    let reader = Reader::new(&loaded, &arguments.options)?;
    let is_measured = arguments.coverage || arguments.min_coverage.is_some();
    let mut coverage = is_measured.then(|| Coverage::new(&loaded)).transpose()?;
    let examples = test_examples(console, &loaded, &reader, coverage.as_mut())?;
    let files = test_files(console, &arguments.files, &reader, coverage.as_mut())?;
    if examples.all + files.all == 0 {
        console.say(format_args!("{}: note: no examples, and no files to test", Shown(&arguments.grammar)));
    }
    let (passed, all) = (examples.passed + files.passed, examples.all + files.all);
    let (examples, files) = (Quantity(examples.all, "example"), Quantity(files.all, "file"));
    writeln!(console, "{examples}, {files}: {passed} passed, {} failed", all - passed)?;
    coverage.map_or(Ok(()), |it| reach::report(console, &loaded.file.sources, &it.reach(), arguments.min_coverage))
}

struct Tally {
    passed: usize,
    all: usize,
}

fn test_examples(
    console: &mut Console,
    loaded: &Loaded,
    reader: &Reader<'_>,
    coverage: Option<&mut Coverage<'_>>,
) -> Result<Tally> {
    let sources = &loaded.file.sources;
    let outcomes = example::run(&loaded.grammar, reader.interpreter()?);
    let failures: Vec<_> = outcomes.iter().filter_map(|outcome| failure(sources, outcome)).collect();
    console.diagnose(sources, &failures);
    if let Some(coverage) = coverage {
        coverage.add_examples();
    }
    Ok(Tally { passed: outcomes.len() - failures.len(), all: outcomes.len() })
}

/// The lint's finding as an error, with what was expected above what was built.
fn failure(sources: &Sources, outcome: &Outcome<'_>) -> Option<Diagnostic> {
    let mut error =
        Diagnostic { severity: Severity::Error, lint: None, ..nez_lints::report_example(sources, outcome)? };
    let lines = match (outcome.failure.as_ref()?, &outcome.actual) {
        (example::Failure::Tree(expected), Some(actual)) => {
            let expected: Vec<_> = expected.text.lines().map(str::trim).collect();
            format!("expected: {}\n  actual: {}", expected.join(" "), actual.tree)
        }
        (example::Failure::Digest(expected), Some(actual)) => {
            format!("expected: ~{}\n  actual: ~{}\n    tree: {}", expected.text, actual.digest, actual.tree)
        }
        _ => return Some(error),
    };
    error.primary.text.clear();
    error.help = vec![lines, "if the new tree is right, `nez test --update` records it".into()];
    Some(error)
}

fn test_files(
    console: &mut Console,
    files: &[PathBuf],
    reader: &Reader<'_>,
    mut coverage: Option<&mut Coverage<'_>>,
) -> Result<Tally> {
    let mut passed = 0;
    console.for_each(&Origin::files(files), |_, origin| {
        let input = reader.read(origin)?;
        if let Some(coverage) = &mut coverage {
            coverage.add(reader.rule, &input.text, reader.options);
        }
        let verdict = reader.interpreter()?.validate(reader.rule, &input.text, reader.options);
        passed += usize::from(verdict.is_ok());
        verdict.map_err(|error| input.rejected(&error))
    })?;
    Ok(Tally { passed, all: files.len() })
}
