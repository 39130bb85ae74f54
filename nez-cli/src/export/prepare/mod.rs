//! Passes that leave an IR which a writer can print as it is.

mod leads;
mod prune;
mod split;

use std::collections::BTreeSet;

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Grammar, Origin, RuleId};
use nez_compiler::ir::{self, Ir, Lowered, Probes, RuleRef, Vocabulary};
pub(super) use prune::Trees;
pub(super) use split::{Part, Width, split};

/// The IR of `grammar` without flags, and without what only errors need. Its entries are the grammar's.
pub(super) fn lower(grammar: &Grammar, trees: Trees) -> Result<(Ir, Vocabulary), Diagnostic> {
    let Lowered { ir, vocabulary, .. } = ir::lower(grammar, Probes::Without)?;
    let pruned = prune::prune(needed_copies(&ir.without_found(), grammar)?.with_operands(), trees);
    // Only what is left needs its span trimmed.
    let pruned = leads::undo_on_failure(pruned.with_layout());
    // Some copies were called only from code that is now gone.
    let mut ir = needed_copies(&pruned, grammar)?;
    ir.analyse();
    Ok((ir, vocabulary))
}

/// The copies of rules that the entry points reach, and one of each other written rule: unused rules
/// are exported too.
fn needed_copies(ir: &Ir, grammar: &Grammar) -> Result<Ir, Diagnostic> {
    let (graph, mut roots) = (ir.call_graph(), ir.entries.clone());
    let covered_by = |roots: &[RuleRef]| -> BTreeSet<RuleId> {
        let reached = graph.reachable(roots.iter().map(|root| root.0));
        ir.rules.iter().zip(reached).filter_map(|(rule, reached)| reached.then_some(rule.written)).collect()
    };
    let mut covered = covered_by(&roots);
    for (index, rule) in ir.rules.iter().enumerate() {
        if !covered.contains(&rule.written) && matches!(grammar[rule.written].origin, Origin::Plain | Origin::Token) {
            roots.push(RuleRef(index));
            covered = covered_by(&roots);
        }
    }
    let mut copies = ir.without_flags(&roots, grammar)?;
    copies.entries.truncate(ir.entries.len());
    Ok(copies)
}
