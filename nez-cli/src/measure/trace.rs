//! Writes an outline of the calls as they happen.

use std::io::{self, Write};

use nez_compiler::Probed;
use nez_compiler::grammar::RuleId;
use nez_runtime::__private::Quoted;
use nez_runtime::__private::machine::{Observer, ProbeId};
use nez_runtime::LineIndex;

use crate::input::Loaded;
use crate::output::Console;
use crate::output::layout::Indent;

/// How many characters of the input a line shows.
const EXCERPT: usize = 30;

/// Which calls are shown.
pub(crate) struct Filter {
    /// Only the calls of these rules, and those inside them; all, if there are none.
    pub(crate) rules: Vec<RuleId>,
    /// Only this many levels of those.
    pub(crate) depth: usize,
}

pub(crate) struct Trace<'a> {
    console: &'a mut Console,
    /// The first error in writing.
    written: io::Result<()>,
    rule_of: Vec<Option<RuleId>>,
    names: Vec<String>,
    filter: Filter,
    text: &'a str,
    lines: LineIndex<'a>,
    open: Vec<Call>,
    /// Whether the innermost shown call has no line yet. One line does for a call with none inside.
    is_pending: bool,
    is_reused: bool,
}

#[derive(Clone, Copy)]
struct Call {
    rule: RuleId,
    start: usize,
    /// How many calls that pass the rule filter are around it; `None` if it does not pass.
    level: Option<usize>,
}

impl<'a> Trace<'a> {
    pub(crate) fn new(
        console: &'a mut Console,
        loaded: &Loaded,
        probed: &Probed,
        filter: Filter,
        text: &'a str,
    ) -> Self {
        Self {
            console,
            written: Ok(()),
            rule_of: super::called_rules(&loaded.grammar, probed),
            names: loaded.grammar.iter().map(|(rule, _)| loaded.name(rule)).collect(),
            filter,
            text,
            lines: LineIndex::new(text),
            open: Vec::new(),
            is_pending: false,
            is_reused: false,
        }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.written
    }

    fn shown_level(&self, call: Call) -> Option<usize> {
        call.level.filter(|&level| level < self.filter.depth && self.written.is_ok() && !self.console.is_closed())
    }

    /// Closes the innermost call, which has an end if it matched.
    fn leave(&mut self, probe: ProbeId, end: Option<usize>) {
        let memo = if std::mem::take(&mut self.is_reused) { " (memo)" } else { "" };
        let Some(call) = self.rule_of[probe.0 as usize].and_then(|_| self.open.pop()) else { return };
        let Some(level) = self.shown_level(call) else { return };
        self.is_pending = false;
        let (indent, name, start) = (Indent(level), &self.names[call.rule.0], self.lines.location(call.start));
        self.written = match end {
            Some(end) => {
                let (text, end) = (excerpt(&self.text[call.start..end]), self.lines.location(end));
                writeln!(self.console, "{indent}{name} {start}-{end} matched {text}{memo}")
            }
            None if call.start == self.text.len() => {
                writeln!(self.console, "{indent}{name} {start} failed at the end{memo}")
            }
            None => {
                writeln!(self.console, "{indent}{name} {start} failed on {}{memo}", excerpt(&self.text[call.start..]))
            }
        };
    }
}

fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", Quoted(&text[..end])),
        None => Quoted(text).to_string(),
    }
}

impl Observer for Trace<'_> {
    fn enter(&mut self, probe: ProbeId, pos: usize) {
        let Some(rule) = self.rule_of[probe.0 as usize] else { return };
        let caller = self.open.last().copied();
        let passes = || self.filter.rules.is_empty() || self.filter.rules.contains(&rule);
        let level = caller.and_then(|caller| caller.level).map(|level| level + 1).or_else(|| passes().then_some(0));
        let call = Call { rule, start: pos, level };
        self.open.push(call);
        if let Some(level) = self.shown_level(call)
            && std::mem::replace(&mut self.is_pending, true)
            && let Some(caller) = caller
        {
            let (name, start) = (&self.names[caller.rule.0], self.lines.location(caller.start));
            self.written = writeln!(self.console, "{}{name} {start}", Indent(level - 1));
        }
    }

    fn matched(&mut self, probe: ProbeId, end: usize) {
        self.leave(probe, Some(end));
    }

    fn failed(&mut self, probe: ProbeId) {
        self.leave(probe, None);
    }

    fn reused(&mut self) {
        self.is_reused = true;
    }
}
