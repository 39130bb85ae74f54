//! The alternatives and terminals that a profile gives rows of their own.

use std::collections::BTreeSet;

use nez_compiler::grammar::{self, Grammar, Origin, RuleId};
use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::{self, ExprKind, RuleName};
use nez_compiler::{Probe, Probed};
use nez_runtime::__private::Escaped;

use super::written;
use crate::input::Loaded;

/// The most characters of a part's text that its name shows.
const LONGEST: usize = 32;

/// What the author wrote and the machine can tell of.
#[derive(Default)]
pub(crate) struct Parts {
    /// By rule, and then in the order of the text.
    pub(crate) all: Vec<Part>,
}

/// An alternative or a terminal. A template has its parts once for each use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Part {
    rule: RuleId,
    /// Its span cut to nothing, so that an alternative sorts before the terminal that it starts with.
    start: Span,
    kind: Kind,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Alternative,
    Terminal,
}

impl Parts {
    pub(crate) fn new(loaded: &Loaded, probed: &Probed) -> Self {
        let (sources, mut places) = (&loaded.file.sources, BTreeSet::new());
        for (file, _) in sources.iter() {
            for expr in syntax::read(sources, file).0.rules().flat_map(|rule| rule.body.descendants()) {
                use ExprKind::{Any, Call, CaselessToken, Class, Literal};
                if let Literal(..) | CaselessToken(_) | Class(_) | Any | Call(RuleName::Token(_), _) = expr.kind {
                    places.insert((Kind::Terminal, expr.span));
                }
                places
                    .extend(written::own_alternatives(expr).iter().map(|it| (Kind::Alternative, it.ungrouped().span)));
            }
        }
        let parts = probed.probes().iter().filter_map(|&probe| Part::of(&loaded.grammar, probe));
        let all: BTreeSet<_> = parts.filter(|part| places.contains(&(part.kind, part.span))).collect();
        Self { all: all.into_iter().collect() }
    }

    /// The place in `all` of the probe's part.
    pub(super) fn index(&self, grammar: &Grammar, probe: Probe) -> Option<usize> {
        self.all.binary_search(&Part::of(grammar, probe)?).ok()
    }

    /// The parts of a rule, with their places in `all`.
    pub(crate) fn of(&self, rule: RuleId) -> impl Iterator<Item = (usize, &Part)> {
        let first = self.all.partition_point(|part| part.rule < rule);
        (first..).zip(&self.all[first..]).take_while(move |(_, part)| part.rule == rule)
    }
}

impl Part {
    fn of(grammar: &Grammar, probe: Probe) -> Option<Self> {
        let (kind, mut rule, span) = match probe {
            // A table makes a rule of each of its alternatives.
            Probe::Rule(rule) if matches!(grammar[rule].origin, Origin::Part(_, grammar::Part::Alternative)) => {
                (Kind::Alternative, rule, grammar[rule].body.span)
            }
            Probe::Rule(_) => return None,
            Probe::Alternative(rule, span) => (Kind::Alternative, rule, span),
            Probe::Terminal(rule, span) => (Kind::Terminal, rule, span),
        };
        while let Origin::Part(whole, _) | Origin::Seed(whole) = grammar[rule].origin {
            rule = whole;
        }
        Some(Self { rule, start: Span { end: span.start, ..span }, kind, span })
    }

    /// Its place and the start of its text, on one line: `3:10 / Digits '.' Digits`.
    pub(crate) fn name(&self, sources: &Sources) -> String {
        let mut text = sources.text(self.span).lines().map(str::trim).collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(LONGEST) {
            text.replace_range(end.., "…");
        }
        let mark = if self.kind == Kind::Alternative { "/ " } else { "" };
        format!("{} {mark}{}", sources.location(self.span), Escaped(&text))
    }
}
