//! `--update`: writes what the examples give into the grammar's file.

use std::io::Write;
use std::ops::Range;

use nez_compiler::example::{Actual, Failure, Outcome};
use nez_compiler::syntax::Example;

use crate::failure::Result;
use crate::input::GrammarFile;
use crate::output::Console;
use crate::output::layout::Quantity;

/// How many digits of a new digest are written.
const DIGITS: usize = 7;

struct Edit {
    range: Range<usize>,
    text: String,
}

/// Rewrites the file if an example needs it, and says how many did.
pub(super) fn record(console: &mut Console, file: &GrammarFile, outcomes: &[Outcome<'_>]) -> Result<usize> {
    let (old, mut new, mut copied, mut changed) = (file.text(), String::new(), 0, 0);
    for outcomes in outcomes.chunk_by(|a, b| a.example.span == b.example.span) {
        let edits = edits(old, outcomes);
        changed += usize::from(!edits.is_empty());
        for Edit { range, text } in edits {
            new.extend([&old[copied..range.start], &text]);
            copied = range.end;
        }
    }
    if changed > 0 {
        file.rewrite(&(new + &old[copied..]))?;
    }
    writeln!(console, "updated {}", Quantity(changed, "example"))?;
    Ok(changed)
}

/// The edits for one example, in order. There are none unless all its rules build the same tree.
fn edits(source: &str, outcomes: &[Outcome<'_>]) -> Vec<Edit> {
    let Outcome { example, actual, .. } = &outcomes[0];
    let agreed =
        actual.as_ref().filter(|_| example.rejected.is_none() && outcomes.iter().all(|it| it.actual == *actual));
    let Some(actual) = agreed else { return Vec::new() };
    let tree = outcomes.iter().find_map(|outcome| match outcome.failure {
        Some(Failure::Tree(old)) => Some(Edit { range: old.span.range(), text: actual.tree.clone() }),
        _ => None,
    });
    digest(source, example, actual).into_iter().chain(tree).collect()
}

fn digest(source: &str, example: &Example, actual: &Actual) -> Option<Edit> {
    match &example.digest {
        Some(old) if actual.digest.starts_with(&old.text.to_lowercase()) => None,
        Some(old) => {
            let digits = old.text.len().clamp(DIGITS, actual.digest.len());
            Some(Edit { range: old.span.range(), text: actual.digest[..digits].into() })
        }
        // The tree says all that a digest would.
        None if example.tree.is_some() => None,
        None => {
            let at = example.rules.last()?.span().end;
            let space = if source[at..].starts_with(|c| !matches!(c, ' ' | '\t' | '\n')) { " " } else { "" };
            Some(Edit { range: at..at, text: format!(" ~{}{space}", &actual.digest[..DIGITS]) })
        }
    }
}
