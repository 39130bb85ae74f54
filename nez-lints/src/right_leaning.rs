//! `E = { E (',' E)+ } / N`: left recursion whose right operand could not be made to lean left.

use std::collections::HashSet;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::RightLeaning;
use nez_runtime::__private::Escaped;

use super::Context;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let mut findings = Vec::new();
    for &RightLeaning { rule, alternative, call } in &context.grammar.right_leaning {
        let written = &context.grammar[rule];
        // Without nodes, nothing shows which way it leans.
        if !context.is_reached[rule.0] || !written.body.leaves_nodes() || !seen.insert(call) {
            continue;
        }
        let name = Escaped(&written.name.text);
        let finding = Diagnostic::warning(Lint::RightLeaning, call, format!("`{name}` leans right at this call"))
            .saying("where nothing follows it, this takes all later operators")
            .with_note(alternative, "it can end this left-recursive alternative")
            .with_help(format!("to lean left, call a rule with just the alternatives that do not start with `{name}`"));
        findings.push(finding);
    }
    findings
}
