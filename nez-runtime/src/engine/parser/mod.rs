//! The state that generated code works on. Of errors, it keeps only the farthest place.
//!
//! A failed expression may leave nodes and symbols behind; the choice that goes on resets them.
//!
//! What a debug build inlines adds to a rule's frame at each use, so the larger helpers stay calls there.

mod symbols;
mod tree;

use super::flags::Flags;
use super::log::Log;
use super::memo::Memo;
use super::pairs::Pairs;
use super::scan::{self, END};
use super::symbols::Symbols;
use super::words::{Sieve, is_caseless};
use crate::lines::content_start;
use crate::machine::Attempt;

/// How much of the thread's stack generated code may use, in bytes.
///
/// On WebAssembly we see only the stack in linear memory. The engine's own stack, often 1 MB or
/// less, grows up to 6 times as fast, and up to 12 times in code that is not optimised.
const STACK_BUDGET: usize = match (cfg!(target_family = "wasm"), cfg!(debug_assertions)) {
    (false, _) => 256 * 1024,
    (true, false) => 64 * 1024,
    (true, true) => 32 * 1024,
};

/// Backing up over fewer bytes is free. Over more, each [`BYTES_FOR_FUEL`] cost as much as a call.
pub(crate) const LONG: usize = 32;
const BYTES_FOR_FUEL: usize = 16;

/// What tags and texts have set on the innermost open node. 0 is "nothing".
#[derive(Clone, Copy, Debug, Default)]
pub struct Open {
    /// The tag's index.
    pub tag: u16,
    /// One more than the index of the text that replaces the node's own.
    pub text: u16,
}

impl Open {
    /// A node that has just been opened.
    pub const NEW: Self = Self { tag: 0, text: 0 };

    /// This, with whatever `over` has set.
    #[inline]
    pub(crate) fn overlaid(self, over: Self) -> Self {
        let pick = |under, over| if over == 0 { under } else { over };
        Self { tag: pick(self.tag, over.tag), text: pick(self.text, over.text) }
    }
}

/// Where folds find their operand.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    /// How many nodes were on the stack when the scope began.
    pub base: usize,
    /// Where the expression that built the last node began.
    pub origin: usize,
}

/// One run of generated code. Without `BUILD`, every tree operation does nothing.
#[derive(Debug)]
// The hot fields must stay together. With the memo between them, the input's length can be exactly 1 KiB from the
// log's, and that layout costs a large grammar a third of its speed on an AMD EPYC.
#[repr(C)]
pub struct Parser<'i, const BUILD: bool> {
    /// Emptied on giving up: every match then fails, so all callers return at once.
    bytes: &'i [u8],
    /// It can be longer than `bytes`, for a call that the machine hands back.
    text: &'i str,
    pub(super) fuel: usize,
    /// The farthest place that the parse has backed up from, or that layout has reached.
    pub(crate) far: usize,
    stack_floor: usize,
    pub(crate) spent: Option<Attempt>,
    /// Those that are set. Whoever changes them puts them back, after a failure too.
    pub flags: Flags,
    pub(crate) log: Log,
    pub(crate) symbols: Symbols<'i>,
    pub(crate) memo: Memo,
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

impl<'i, const BUILD: bool> Parser<'i, BUILD> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(text: &'i str) -> Self {
        Self::with_log(text, if BUILD { Log::for_input(text) } else { Log::default() })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_log(text: &'i str, log: Log) -> Self {
        Self {
            bytes: text.as_bytes(),
            text,
            fuel: super::fuel(text.len()),
            far: 0,
            stack_floor: stack_address().saturating_sub(STACK_BUDGET),
            spent: None,
            flags: Flags::NONE,
            log,
            symbols: Symbols::default(),
            memo: Memo::default(),
        }
    }

    /// Makes ready for a call at `pos` that sees `text` only up to `end`. A symbol may match beyond that.
    pub(crate) fn restart(&mut self, text: &'i str, pos: usize, end: usize) {
        (self.text, self.bytes) = (text, &text.as_bytes()[..end]);
        (self.fuel, self.far, self.spent) = (super::fuel(end - pos), 0, None);
    }

    /// Notes that the parse goes back, and pays for the text that it may scan again.
    #[inline]
    pub fn back_up(&mut self, from: usize, to: usize) {
        if from != to {
            self.note_retreat(from, to);
        }
    }

    /// Notes that the parse has been at `end`, and pays for the text from `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn charge(&mut self, start: usize, end: usize) {
        self.far = self.far.max(end);
        if end - start >= LONG {
            self.pay(end - start);
        }
    }

    /// Out of line, since a large grammar has thousands of callers, and most go back no distance.
    #[inline(never)]
    fn note_retreat(&mut self, from: usize, to: usize) {
        self.charge(to, from);
    }

    #[cold]
    fn pay(&mut self, bytes: usize) {
        self.fuel = self.fuel.saturating_sub(bytes / BYTES_FOR_FUEL);
        if self.fuel == 0 {
            self.give_up();
        }
    }

    /// Gives back what backing up would cost over text that the memo has passed without a scan.
    #[inline(always)]
    pub(super) fn refund(&mut self, bytes: usize) {
        if bytes >= LONG {
            self.refund_long(bytes);
        }
    }

    #[cold]
    fn refund_long(&mut self, bytes: usize) {
        if self.fuel > 0 {
            self.fuel = self.fuel.saturating_add(bytes / BYTES_FOR_FUEL);
        }
    }

    /// Pays for one call of a guarded rule. `false` means that the parse has given up.
    #[inline(always)]
    pub fn enter(&mut self) -> bool {
        if self.fuel == 0 || stack_address() < self.stack_floor {
            self.give_up();
            return false;
        }
        self.fuel -= 1;
        true
    }

    #[cold]
    fn give_up(&mut self) {
        self.spent.get_or_insert(if self.fuel == 0 { Attempt::OutOfFuel } else { Attempt::OutOfStack });
        self.fuel = 0;
        self.bytes = &[];
        self.text = "";
    }

    /// The input.
    #[inline(always)]
    pub fn bytes(&self) -> &'i [u8] {
        self.bytes
    }

    /// The byte at `pos`, or [`END`].
    #[inline(always)]
    pub fn peek(&self, pos: usize) -> u8 {
        if pos < self.bytes.len() { self.bytes[pos] } else { END }
    }

    /// Whether the input starts at `pos`.
    #[inline]
    pub fn starts(&self, pos: usize) -> bool {
        pos == content_start(self.text)
    }

    /// Whether the input ends at `pos`.
    #[inline(always)]
    pub fn ends(&self, pos: usize) -> bool {
        pos >= self.bytes.len()
    }

    /// Whether `literal` stands at `pos`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has<const N: usize>(&self, pos: usize, literal: &[u8; N]) -> bool {
        scan::chunk(self.bytes, pos) == Some(literal)
    }

    /// Whether one of `pairs` stands at `pos`, or fewer than two bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_have(&self, pos: usize, pairs: &Pairs) -> bool {
        scan::chunk(self.bytes, pos).is_none_or(|&pair| pairs.contains(pair))
    }

    /// The text from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn between(&self, start: usize, end: usize) -> &'i [u8] {
        self.bytes.get(start..end).unwrap_or_default()
    }

    /// Whether that text may be among the words of `sieve`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn passes(&self, start: usize, end: usize, sieve: &Sieve) -> bool {
        sieve.passes(self.peek(start), self.peek(end.wrapping_sub(1)), end.wrapping_sub(start))
    }

    /// Whether that text is one of `words` in any case.
    #[inline(never)]
    pub fn is_caseless(&self, start: usize, end: usize, words: &[&str], folds: &[(u32, u32)]) -> bool {
        is_caseless(self.text.get(start..end).unwrap_or_default(), words, folds)
    }

    /// The end of the character at `pos`, which starts with `lead`.
    #[inline(always)]
    pub fn after(&self, pos: usize, lead: u8) -> usize {
        pos + scan::char_len(lead)
    }

    /// The end of the character at `pos`, if it is in one of the sorted, inclusive `ranges`.
    #[inline(never)]
    pub fn char_in(&self, pos: usize, ranges: &[(u32, u32)]) -> Option<usize> {
        scan::char_in(self.text, pos, ranges)
    }
}
