//! Counts what each rule costs, as Mouse's instrumented parsers do.

use nez_compiler::Probed;
use nez_compiler::grammar::{Grammar, RuleId};
use nez_runtime::__private::machine::{Observer, ProbeId};

/// What one rule did.
#[derive(Clone, Debug, Default)]
pub(crate) struct RuleStats {
    pub(crate) matches: u64,
    pub(crate) failures: u64,
    /// How often the parse went back in the input inside the rule itself.
    pub(crate) backtracks: u64,
    /// How many bytes it went back, in all.
    pub(crate) backtracked: u64,
    /// Calls at a position where the rule had run before, which ran it again.
    pub(crate) rescans: u64,
    /// Calls that the memo answered.
    pub(crate) reuses: u64,
    /// The first of its longest backtracks.
    pub(crate) longest: Option<Backtrack>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Backtrack {
    pub(crate) len: usize,
    /// The number of the input.
    pub(crate) input: usize,
    /// The offset that it went back to.
    pub(crate) to: usize,
}

pub(crate) struct Profile {
    rule_of: Vec<Option<RuleId>>,
    /// By rule.
    pub(crate) stats: Vec<RuleStats>,
    input: usize,
    /// For each rule, one bit for each offset at which it has been called.
    called_at: Vec<Vec<u64>>,
    open: Vec<Frame>,
    /// The last offset that the machine has told of.
    pos: usize,
}

/// An open probe.
struct Frame {
    /// The innermost rule, which is the probe's own if it is a call.
    rule: RuleId,
    start: usize,
    is_rescan: bool,
}

impl RuleStats {
    pub(crate) fn calls(&self) -> u64 {
        self.matches + self.failures
    }

    /// The calls that ran, and the bytes that were matched in vain.
    pub(crate) fn cost(&self) -> u64 {
        self.calls().saturating_sub(self.reuses) + self.backtracked
    }
}

impl Profile {
    pub(crate) fn new(grammar: &Grammar, probed: &Probed) -> Self {
        Self {
            rule_of: super::called_rules(grammar, probed),
            stats: vec![RuleStats::default(); grammar.rules.len()],
            input: 0,
            called_at: vec![Vec::new(); grammar.rules.len()],
            open: Vec::new(),
            pos: 0,
        }
    }

    /// Gets ready for the input with this number.
    pub(crate) fn begin(&mut self, input: usize) {
        (self.input, self.pos) = (input, 0);
        self.called_at.iter_mut().for_each(Vec::clear);
        self.open.clear();
    }

    /// Notes that the machine is at `pos`. If that is a step back, it is the innermost rule's.
    fn move_to(&mut self, pos: usize) {
        let len = std::mem::replace(&mut self.pos, pos).saturating_sub(pos);
        let Some(frame) = self.open.last().filter(|_| len > 0) else { return };
        let stats = &mut self.stats[frame.rule.0];
        stats.backtracks += 1;
        stats.backtracked += len as u64;
        if stats.longest.is_none_or(|longest| len > longest.len) {
            stats.longest = Some(Backtrack { len, input: self.input, to: pos });
        }
    }

    /// Whether `rule` has been called at `pos` before; from now on it has.
    fn mark(&mut self, rule: RuleId, pos: usize) -> bool {
        let (words, word, bit) = (&mut self.called_at[rule.0], pos / 64, 1 << (pos % 64));
        words.resize(words.len().max(word + 1), 0);
        let before = words[word];
        words[word] |= bit;
        before & bit != 0
    }

    /// Closes the innermost probe at `pos`, and gives the stats of its rule if it is a call.
    fn leave(&mut self, probe: ProbeId, pos: usize) -> Option<&mut RuleStats> {
        self.move_to(pos);
        let frame = self.open.pop()?;
        let stats = &mut self.stats[self.rule_of[probe.0 as usize]?.0];
        stats.rescans += u64::from(frame.is_rescan);
        Some(stats)
    }
}

impl Observer for Profile {
    fn enter(&mut self, probe: ProbeId, pos: usize) {
        self.move_to(pos);
        let called = self.rule_of[probe.0 as usize];
        let is_rescan = called.is_some_and(|rule| self.mark(rule, pos));
        let rule = called.or(self.open.last().map(|frame| frame.rule));
        self.open.extend(rule.map(|rule| Frame { rule, start: pos, is_rescan }));
    }

    fn matched(&mut self, probe: ProbeId, end: usize) {
        if let Some(stats) = self.leave(probe, end) {
            stats.matches += 1;
        }
    }

    fn failed(&mut self, probe: ProbeId) {
        let start = self.open.last().map_or(0, |frame| frame.start);
        if let Some(stats) = self.leave(probe, start) {
            stats.failures += 1;
        }
    }

    fn backtracking(&mut self, pos: usize) {
        self.move_to(pos);
    }

    fn reused(&mut self) {
        // A hidden rule has no mark of its own, and no row.
        if let Some(frame) = self.open.last_mut().filter(|frame| frame.is_rescan) {
            frame.is_rescan = false;
            self.stats[frame.rule.0].reuses += 1;
        }
    }
}
