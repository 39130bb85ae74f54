//! The report of `--coverage`.

use std::io::Write;

use nez_compiler::diagnostic::{Diagnostic, Severity};
use nez_compiler::source::Sources;

use crate::failure::{Failure, Result};
use crate::measure::coverage::{Reach, rate};
use crate::output::layout::{self, Align};
use crate::output::{Console, result_style};

/// Reads the value of `--min-coverage`.
pub(super) fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("expected a percentage from 0 to 100")
}

pub(super) fn report(console: &mut Console, sources: &Sources, rules: &[Reach], minimum: Option<f64>) -> Result {
    for rule in rules {
        let Some((&first, others)) = rule.missed.split_first() else { continue };
        let message = match others.len() {
            0 => format!("an alternative of `{}` never matched", rule.name),
            others => format!("{} alternatives of `{}` never matched", others + 1, rule.name),
        };
        let warning = Diagnostic { severity: Severity::Warning, ..Diagnostic::error(first, message) };
        let warning = others.iter().fold(warning, |warning, &span| warning.with_note(span, ""));
        writeln!(console, "\n{}", warning.render(sources, result_style()))?;
    }
    let all: usize = rules.iter().map(|rule| rule.alternatives).sum();
    let reached = all - rules.iter().map(|rule| rule.missed.len()).sum::<usize>();
    let row = |name: &str, reached: usize, all: usize| {
        [name.to_owned(), reached.to_string(), all.to_string(), rate(reached, all)]
    };
    let rows = rules.iter().map(|rule| row(&rule.name, rule.alternatives - rule.missed.len(), rule.alternatives));
    let columns = [("rule", Align::Left), ("reached", Align::Right), ("of", Align::Right), ("rate", Align::Right)];
    writeln!(console)?;
    layout::table(console, columns, rows.chain([row("total", reached, all)]))?;
    match minimum.filter(|minimum| (100.0 * reached as f64) < minimum * all as f64) {
        Some(minimum) => {
            Err(Failure::rejected(format!("error: the coverage is {}, and must be {minimum}%", rate(reached, all))))
        }
        None => Ok(()),
    }
}
