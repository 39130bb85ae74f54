//! `--update`: writes what the examples give into the grammar's file.

use std::io::Write;

use nez_compiler::example::Outcome;
use nez_tools::editing::{self, Edit};

use crate::failure::Result;
use crate::input::GrammarFile;
use crate::output::Console;
use crate::output::layout::Quantity;

/// Rewrites the file if an example needs it, and says how many did.
pub(super) fn record(console: &mut Console, file: &GrammarFile, outcomes: &[Outcome<'_>]) -> Result<usize> {
    let examples = outcomes.chunk_by(|a, b| a.example.span == b.example.span);
    let edits: Vec<_> = examples.map(|it| editing::record(file.text(), it)).filter(|it| !it.is_empty()).collect();
    if !edits.is_empty() {
        file.rewrite(&Edit::apply(file.text(), &edits.concat()))?;
    }
    writeln!(console, "updated {}", Quantity(edits.len(), "example"))?;
    Ok(edits.len())
}
