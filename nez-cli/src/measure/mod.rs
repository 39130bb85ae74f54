//! Observers of the machine, which runs a grammar as it is written.

pub(crate) mod coverage;
pub(crate) mod parts;
pub(crate) mod profile;
pub(crate) mod trace;
mod written;

use nez_compiler::grammar::{Grammar, RuleId};
use nez_compiler::{Probe, Probed};

/// For each probe, the rule that it is a call of. Rules that only rewriting made are left out.
fn called_rules(grammar: &Grammar, probed: &Probed) -> Vec<Option<RuleId>> {
    let called = |probe: &Probe| match *probe {
        Probe::Rule(rule) if !grammar[rule].origin.is_hidden() => Some(rule),
        _ => None,
    };
    probed.probes().iter().map(called).collect()
}
