//! What the page shows of a grammar, whatever the input.

use nez_compiler::diagnostic::{Diagnostic, Severity, Style};
use nez_compiler::example::Outcome;
use nez_compiler::source::Span;
use nez_compiler::syntax::RuleName;
use nez_tools::editing::{self, Fix, Index, holds};
use serde::Serialize;

use super::units::{Place, Units};
use crate::document::Catalogue;
use crate::input::Loaded;
use crate::measure::coverage::{self, Coverage};
use crate::output::escape::visible;
use crate::workbench::Analysis;

#[derive(Serialize)]
pub(super) struct Report<'a> {
    colours: Vec<(Place, &'static str)>,
    findings: Vec<Finding>,
    rules: Vec<Rule<'a>>,
    /// These three need a grammar without errors.
    rust: Option<String>,
    examples: Option<Vec<Example<'a>>>,
    reach: Option<Reach>,
}

/// A place in an imported file is that of the import, here and below.
#[derive(Serialize)]
struct Finding {
    place: Place,
    severity: &'static str,
    message: String,
    /// As `nez check` prints it.
    rendered: String,
    /// The title of each, and its edits.
    fixes: Vec<(String, Vec<(Place, String)>)>,
}

/// A rule that a parse can start from.
#[derive(Serialize)]
struct Rule<'a> {
    name: &'a str,
    /// What diagrams link to it with.
    id: String,
    place: Place,
}

#[derive(Serialize)]
struct Example<'a> {
    place: Place,
    rule: String,
    input: &'a str,
    accepted: bool,
    failure: Option<String>,
}

#[derive(Serialize)]
struct Reach {
    reached: usize,
    all: usize,
    rate: String,
    missed: Vec<Missed>,
}

/// An alternative that no example has matched.
#[derive(Serialize)]
struct Missed {
    key: String,
    place: Place,
    imported: bool,
    rule: String,
    text: String,
}

/// Names an alternative in the answers to two jobs for one grammar.
pub(super) fn key(span: Span) -> String {
    format!("{:?} {:?}", span.file, span.range())
}

struct Reporter<'a> {
    index: &'a Index,
    units: Units,
}

pub(super) fn of(analysis: &Analysis) -> Report<'_> {
    let (index, loaded) = (&analysis.index, analysis.loaded());
    let it = Reporter { index, units: Units::new(&index.sources[index.main].text) };
    let colours = editing::highlight(index, index.main).into_iter();
    Report {
        colours: colours.map(|(range, colour)| (it.units.place(range), colour.name())).collect(),
        findings: analysis.with_fixes(analysis.findings().iter()).into_iter().map(|(a, b)| it.finding(a, b)).collect(),
        rules: it.rules(),
        rust: analysis.rust_types().map(|types| types.definitions().collect::<Vec<_>>().join("\n\n")),
        examples: loaded.map(|_| analysis.outcomes().iter().map(|outcome| it.example(outcome)).collect()),
        reach: loaded.and_then(|loaded| it.reach(loaded)),
    }
}

impl<'a> Reporter<'a> {
    fn place(&self, span: Span) -> Place {
        self.units.place(self.index.in_main(span).range())
    }

    fn finding(&self, finding: &Diagnostic, mut fixes: Vec<Fix>) -> Finding {
        fixes.retain(|_| finding.primary.span.file == self.index.main);
        let fix = |Fix { title, edits }| (title, edits.into_iter().map(|it| (self.place(it.span), it.text)).collect());
        Finding {
            place: self.place(finding.primary.span),
            severity: if finding.severity == Severity::Error { "error" } else { "warning" },
            message: visible(&finding.message),
            rendered: finding.render(&self.index.sources, Style::Plain),
            fixes: fixes.into_iter().map(fix).collect(),
        }
    }

    fn rules(&self) -> Vec<Rule<'a>> {
        let catalogue = Catalogue::new(self.index);
        let mut names: Vec<_> = self.index.visible(self.index.main).iter().collect();
        names.sort_by_key(|(_, definition)| **definition);
        let rule = |(name, &definition): (&'a String, _)| {
            // A dialect's helpers are written nowhere.
            let entry = catalogue
                .at(definition, name)
                .filter(|it| it.rule.parameters.is_empty() && !it.rule.span.range().is_empty())?;
            Some(Rule { name, id: entry.id.clone(), place: self.place(definition) })
        };
        names.into_iter().filter_map(rule).collect()
    }

    fn example(&self, outcome: &Outcome<'a>) -> Example<'a> {
        let describe = |finding: Diagnostic| {
            let parts = [finding.message, finding.primary.text].into_iter().chain(finding.help.into_iter().take(1));
            visible(&parts.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(": "))
        };
        let (rule, names) = (outcome.rule, &outcome.example.rules);
        let name = names.iter().find(|it| holds(it.span(), rule.span));
        let is_token = matches!(name, Some(RuleName::Token(_)));
        let written = self.index.text(name.map_or(rule.span, RuleName::span));
        Example {
            place: self.place(outcome.example.span),
            rule: if is_token { format!("\"{}\"", rule.text) } else { written.into() },
            input: &outcome.example.input.text,
            accepted: outcome.example.rejected.is_none(),
            failure: nez_lints::report_example(&self.index.sources, outcome).map(describe),
        }
    }

    fn reach(&self, loaded: &Loaded) -> Option<Reach> {
        let mut coverage = Coverage::new(loaded).ok()?;
        coverage.add_examples();
        let rules = coverage.reach();
        let missed = |rule: &str, span: Span| Missed {
            key: key(span),
            place: self.place(span),
            imported: span.file != self.index.main,
            rule: rule.into(),
            text: visible(&self.index.text(span).split_whitespace().collect::<Vec<_>>().join(" ")),
        };
        let missed: Vec<_> = rules.iter().flat_map(|it| it.missed.iter().map(|&span| missed(&it.name, span))).collect();
        let all = rules.iter().map(|it| it.alternatives).sum();
        let reached = all - missed.len();
        Some(Reach { reached, all, rate: coverage::rate(reached, all), missed })
    }
}
