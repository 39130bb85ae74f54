//! What a run remembers besides rules, once it has scanned the same text too often.
//!
//! ```text
//! Text    = (Comment / .)*
//! Comment = '/*' (!'*/' .)* '*/'        on /* /* /* …
//! ```
//!
//! A loop that comes to a place where it has been before ends where it did then. So a thorough run treats a round
//! as a rule that calls itself, and memoises that at some of the places. Nodes cannot be replayed so in constant
//! time. A tree therefore takes two runs: the first builds nothing and notes each attempt that fails after a long
//! way, and the second does not make those.

use alloc::collections::BTreeMap;

use super::Goal;
use super::failure::Failure;
use super::program::{Address, Class, ClassId, Memo, Saves};
use super::state::Machine;
use crate::engine::flags::Flags;
use crate::engine::parser::LONG;
use crate::engine::symbols::State;

#[derive(Debug, Default)]
pub(super) struct Thorough {
    /// For a class and the end of a long run of it, the earliest start.
    runs: BTreeMap<(ClassId, usize), usize>,
    /// The attempts that fail, by their position, where their choice point leads, the symbols and the flags.
    doomed: BTreeMap<(usize, usize, State, Flags), Failure>,
}

impl Machine<'_> {
    /// Pushes a choice point, and says if the attempt is known to fail.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn choose(&mut self, otherwise: Address, saves: Saves, pos: usize) -> bool {
        if self.thorough.is_some() {
            return self.choose_thoroughly(otherwise, saves, pos);
        }
        self.push_choice(otherwise, saves, pos);
        false
    }

    #[cold]
    fn choose_thoroughly(&mut self, otherwise: Address, saves: Saves, pos: usize) -> bool {
        self.push_choice(otherwise, saves.and_if(true, Saves::SYMBOLS), pos);
        let Some(thorough) = self.thorough.as_ref().filter(|_| self.goal == Goal::Tree) else { return false };
        let failure = thorough.doomed.get(&(pos, otherwise.0 as usize, self.symbols.state(), self.flags));
        self.failure = failure.copied().unwrap_or(self.failure);
        failure.is_some()
    }

    /// Notes that an attempt at `pos` has failed, and has led to `pc`.
    #[cold]
    pub(super) fn doom(&mut self, pc: usize, pos: usize) {
        if let Some(thorough) = self.thorough.as_mut().filter(|_| self.goal == Goal::Verdict) {
            thorough.doomed.insert((pos, pc, self.symbols.state(), self.flags), self.failure);
        }
    }

    /// Whether a round at `pos` is memoised. A hash picks one place in eight, so that any two runs of a loop soon meet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn remembers_lap(&self, memo: Memo, pos: usize) -> bool {
        let hash = || (pos as u64 ^ (pos as u64) << 19).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.thorough.is_some() && !(memo.folds && self.goal == Goal::Tree) && (hash() ^ hash() << 29) >> 61 == 0
    }

    /// The end of the run of a class that starts at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn span(&mut self, id: ClassId, start: usize) -> usize {
        let class = &self.program.classes[id.0 as usize];
        let limit = if self.thorough.is_some() { start + LONG } else { usize::MAX };
        let end = self.span_up_to(class, start, limit);
        if end < limit { end } else { self.long_span(id, start, end) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span_up_to(&self, class: &Class, mut pos: usize, limit: usize) -> usize {
        while pos < limit
            && let Some(end) = self.class(class, pos)
        {
            pos = end;
        }
        pos
    }

    #[cold]
    fn long_span(&mut self, id: ClassId, start: usize, pos: usize) -> usize {
        let Some(mut thorough) = self.thorough.take() else { return pos };
        let next = thorough.runs.range((id, pos)..=(id, usize::MAX)).next();
        let (known_start, known_end) = next.map_or((usize::MAX, 0), |(&(_, end), &start)| (start, end));
        let (start, end) = match self.span_up_to(&self.program.classes[id.0 as usize], pos, known_start) {
            end if end < known_start => (start, end),
            _ => (start.min(known_start), known_end),
        };
        thorough.runs.insert((id, end), start);
        self.thorough = Some(thorough);
        end
    }
}
