//! Tamias's reach rate: the alternatives that ever matched, over all alternatives.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::grammar::{ExprKind, RuleId};
use nez_compiler::source::Span;
use nez_compiler::{Memoise, Probe, Probed};
use nez_runtime::__private::machine::{Observer, Options, ProbeId};

use super::written::{self, Written};
use crate::failure::Result;
use crate::input::Loaded;

pub(crate) struct Coverage<'a> {
    loaded: &'a Loaded,
    probed: Probed,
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
        let probed = Probed::new(&loaded.grammar, Memoise::Selective).map_err(|error| loaded.refuse(error))?;
        let matched = Matched(vec![false; probed.probes().len()]);
        Ok(Self { loaded, probed, matched })
    }

    /// Notes what matches on the way, whether or not the whole parse does.
    pub(crate) fn add(&mut self, rule: RuleId, text: &str, options: Options) {
        let _ = self.probed.run(rule, text, options, &mut self.matched);
    }

    /// One entry for each written rule, in order.
    pub(crate) fn reach(&self) -> Vec<Reach> {
        let rules = written::rules(self.loaded);
        let reached = self.reached(&rules);
        let reach = |rule: Written| {
            let alternatives = rule.alternatives();
            let missed = alternatives.difference(&reached).copied().collect();
            Reach { name: rule.name, alternatives: alternatives.len(), missed }
        };
        rules.into_iter().map(reach).collect()
    }

    /// The spans of the written alternatives that matched.
    fn reached(&self, rules: &[Written]) -> BTreeSet<Span> {
        let grammar = &self.loaded.grammar;
        let only: BTreeMap<_, _> = rules.iter().filter_map(|rule| Some((rule.span, rule.only?))).collect();
        let choices: BTreeMap<_, _> = rules.iter().flat_map(|rule| &rule.choices).collect();
        let (mut reached, mut alternatives) = (BTreeSet::new(), BTreeSet::new());
        for (probe, _) in self.probed.probes().iter().zip(&self.matched.0).filter(|(_, matched)| **matched) {
            match *probe {
                Probe::Rule(rule) => reached.extend(only.get(&grammar[rule].span)),
                Probe::Alternative(rule, span) => drop(alternatives.insert((rule, span))),
            }
        }
        reached.extend(alternatives.iter().map(|&(_, span)| span));
        // An alternative that is a template's parameter has the span of the argument, so it goes by its place.
        for (id, rule) in grammar.iter() {
            for expr in rule.body.descendants() {
                if let (ExprKind::Choice(items), Some(written)) = (&expr.kind, choices.get(&expr.span))
                    && items.len() == written.len()
                {
                    let matched =
                        items.iter().zip(*written).filter(|(item, _)| alternatives.contains(&(id, item.span)));
                    reached.extend(matched.map(|(_, &span)| span));
                }
            }
        }
        reached
    }
}
