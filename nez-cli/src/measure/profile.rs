//! Counts what each rule costs, as Mouse's instrumented parsers do.

use nez_compiler::Probed;
use nez_compiler::grammar::{Grammar, RuleId};
use nez_runtime::__private::machine::{Observer, ProbeId};

use super::parts::Parts;

/// What one rule, alternative or terminal did.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stats {
    pub(crate) matches: u64,
    pub(crate) failures: u64,
    /// How often the parse went back in the input inside it, and not in a rule that it called.
    pub(crate) backtracks: u64,
    /// How many bytes it went back, in all.
    pub(crate) backtracked: u64,
    /// Calls at a position where it had run before, which ran it again.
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
    /// For each probe, its index in `stats`.
    row_of: Vec<Option<usize>>,
    rules: usize,
    /// By rule, and then by part.
    pub(crate) stats: Vec<Stats>,
    input: usize,
    /// For each row, one bit for each offset at which it has been called.
    called_at: Vec<Vec<u64>>,
    open: Vec<Frame>,
    /// The last offset that the machine has told of.
    pos: usize,
}

/// An open probe.
#[derive(Clone, Copy)]
struct Frame {
    /// The row that counts this call.
    own: Option<usize>,
    /// The row of the innermost rule, which is the probe's own if it is a call.
    rule: usize,
    /// The row of the innermost part within that rule, and where that started.
    part: Option<(usize, usize)>,
    start: usize,
    is_rescan: bool,
}

impl Stats {
    pub(crate) fn calls(&self) -> u64 {
        self.matches + self.failures
    }

    /// The calls that ran, and the bytes that were matched in vain.
    pub(crate) fn cost(&self) -> u64 {
        self.calls().saturating_sub(self.reuses) + self.backtracked
    }
}

impl Profile {
    pub(crate) fn new(grammar: &Grammar, probed: &Probed, parts: &Parts) -> Self {
        let (rules, rows) = (grammar.rules.len(), grammar.rules.len() + parts.all.len());
        let row = |(rule, &probe): (Option<RuleId>, _)| {
            rule.map(|rule| rule.0).or_else(|| Some(rules + parts.index(grammar, probe)?))
        };
        Self {
            row_of: super::called_rules(grammar, probed).into_iter().zip(probed.probes()).map(row).collect(),
            rules,
            stats: vec![Stats::default(); rows],
            input: 0,
            called_at: vec![Vec::new(); rows],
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

    /// Notes that the machine is at `pos`. If that is a step back, it is the innermost rule's and part's.
    fn move_to(&mut self, pos: usize) {
        let len = std::mem::replace(&mut self.pos, pos).saturating_sub(pos);
        let Some(frame) = self.open.last().filter(|_| len > 0) else { return };
        for row in frame.part.map(|(row, _)| row).into_iter().chain([frame.rule]) {
            let stats = &mut self.stats[row];
            stats.backtracks += 1;
            stats.backtracked += len as u64;
            if stats.longest.is_none_or(|longest| len > longest.len) {
                stats.longest = Some(Backtrack { len, input: self.input, to: pos });
            }
        }
    }

    /// Whether `row` has been called at `pos` before; from now on it has.
    fn mark(&mut self, row: usize, pos: usize) -> bool {
        let (words, word, bit) = (&mut self.called_at[row], pos / 64, 1 << (pos % 64));
        words.resize(words.len().max(word + 1), 0);
        let before = words[word];
        words[word] |= bit;
        before & bit != 0
    }

    /// Closes the innermost probe at `pos`, and gives the stats that count it.
    fn leave(&mut self, pos: usize) -> Option<&mut Stats> {
        self.move_to(pos);
        let frame = self.open.pop()?;
        let stats = &mut self.stats[frame.own?];
        stats.rescans += u64::from(frame.is_rescan);
        Some(stats)
    }
}

impl Observer for Profile {
    fn enter(&mut self, probe: ProbeId, pos: usize) {
        self.move_to(pos);
        let outer = self.open.last().copied();
        // What an alternative was rewritten to can have its place again.
        let own = self.row_of[probe.0 as usize].filter(|&row| outer.is_none_or(|outer| outer.part != Some((row, pos))));
        let (rule, part) = match (own, outer) {
            (Some(row), _) if row < self.rules => (row, None),
            (_, Some(outer)) => (outer.rule, own.map(|row| (row, pos)).or(outer.part)),
            (_, None) => return,
        };
        let is_rescan = own.is_some_and(|row| self.mark(row, pos));
        self.open.push(Frame { own, rule, part, start: pos, is_rescan });
    }

    fn matched(&mut self, _: ProbeId, end: usize) {
        if let Some(stats) = self.leave(end) {
            stats.matches += 1;
        }
    }

    fn failed(&mut self, _: ProbeId) {
        let start = self.open.last().map_or(0, |frame| frame.start);
        if let Some(stats) = self.leave(start) {
            stats.failures += 1;
        }
    }

    fn backtracking(&mut self, pos: usize) {
        self.move_to(pos);
    }

    fn reused(&mut self) {
        // A hidden rule has no mark of its own, and no row.
        if let Some(frame) = self.open.last_mut().filter(|frame| frame.is_rescan && frame.own == Some(frame.rule)) {
            frame.is_rescan = false;
            self.stats[frame.rule].reuses += 1;
        }
    }
}
