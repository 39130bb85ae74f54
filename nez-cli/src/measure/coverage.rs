//! Tamias's reach rate: the alternatives that ever matched, over all alternatives.

use std::collections::BTreeSet;

use nez_compiler::grammar::{self, Grammar, Origin, Part, RuleId};
use nez_compiler::source::Span;
use nez_compiler::{Memoise, Probe, Probed};
use nez_runtime::__private::machine::{Observer, Options, ProbeId};

use super::written::{self, Written};
use crate::failure::{Failure, Result};
use crate::input::{Loaded, again};

pub(crate) struct Coverage<'a> {
    loaded: &'a Loaded,
    probed: Probed,
    /// For each probe, the alternative that it stands for.
    alternatives: Vec<Option<Span>>,
    matched: Matched,
}

/// Whether each probe has ever matched.
struct Matched(Vec<bool>);

/// How one rule fared.
pub(crate) struct Reach {
    pub(crate) name: String,
    pub(crate) alternatives: usize,
    pub(crate) missed: Vec<Span>,
}

impl Observer for Matched {
    fn matched(&mut self, probe: ProbeId, _end: usize) {
        self.0[probe.0 as usize] = true;
    }
}

impl<'a> Coverage<'a> {
    pub(crate) fn new(loaded: &'a Loaded) -> Result<Self> {
        let grammar = marked(loaded)?;
        let probed = Probed::new(&grammar, Memoise::Selective).map_err(|error| loaded.refuse(error))?;
        let alternatives = probed.probes().iter().map(|&probe| alternative(&grammar, probe)).collect();
        let matched = Matched(vec![false; probed.probes().len()]);
        Ok(Self { loaded, probed, alternatives, matched })
    }

    /// Notes what matches on the way, whether or not the whole parse does.
    pub(crate) fn add(&mut self, rule: RuleId, text: &str, options: Options) {
        let _ = self.probed.run(rule, text, options, &mut self.matched);
    }

    /// Adds the input of each example, on each of its rules.
    pub(crate) fn add_examples(&mut self) {
        for example in &self.loaded.grammar.examples {
            for rule in example.rules.iter().filter_map(|&(_, rule)| rule) {
                self.add(rule, &example.written.input.text, Options::DEFAULT);
            }
        }
    }

    /// The alternatives that have matched.
    pub(crate) fn reached(&self) -> BTreeSet<Span> {
        self.alternatives.iter().zip(&self.matched.0).filter_map(|(span, &matched)| span.filter(|_| matched)).collect()
    }

    /// One entry for each written rule, in order.
    pub(crate) fn reach(&self) -> Vec<Reach> {
        let reached = self.reached();
        let reach = |Written { name, alternatives }| {
            let missed = alternatives.difference(&reached).copied().collect();
            Reach { name, alternatives: alternatives.len(), missed }
        };
        written::rules(self.loaded).into_iter().map(reach).collect()
    }
}

/// Rounded down to a tenth, so that 100% means all.
pub(crate) fn rate(reached: usize, all: usize) -> String {
    let tenths = (1000 * reached).checked_div(all).unwrap_or(1000);
    format!("{}%", tenths as f64 / 10.0)
}

/// Where the probe's alternative is written. A keyword runs a copy of the `word` rule, which does not cover that rule.
fn alternative(grammar: &Grammar, probe: Probe) -> Option<Span> {
    match probe {
        Probe::Alternative(rule, span) if !matches!(grammar[rule].origin, Origin::Part(_, Part::WordBody)) => {
            Some(span)
        }
        _ => None,
    }
}

/// The same grammar, with a mark on each alternative. Its files and its named rules have the same ids.
fn marked(loaded: &Loaded) -> Result<Grammar> {
    let (mut sources, main, mut loader) = again(&loaded.file.sources, loaded.file.main);
    grammar::load_marked(&mut sources, main, &mut loader).map_err(|errors| Failure::grammar(&sources, &errors))
}
