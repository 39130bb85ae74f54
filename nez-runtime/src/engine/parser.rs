//! The state that generated code works on. Of errors, it keeps only the farthest place.
//!
//! A failed expression may leave nodes and symbols behind; the choice that goes on resets them.
//!
//! What a debug build inlines adds to a rule's frame at each use, so the larger helpers stay calls there.

use super::log::{Log, Mark};
use super::memo::Memo;
use super::record::{Kind, Record, Slot};
use super::scan::{self, END};
use super::stack::Slice;
use super::symbols::{SymbolKind, Symbols, is_same};
use super::trivia::{Gap, TriviaMark};
use super::words::{Sieve, is_caseless};
use crate::Span;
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
    pub(crate) log: Log,
    pub(crate) symbols: Symbols<'i>,
    pub(crate) memo: Memo,
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = core::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}

#[inline(always)]
fn span(start: usize, end: usize) -> Span {
    Span::new(start as u32, end as u32)
}

/// Input and limits.
impl<'i, const BUILD: bool> Parser<'i, BUILD> {
    #[inline]
    pub(crate) fn new(text: &'i str) -> Self {
        Self::with_log(text, if BUILD { Log::for_input(text) } else { Log::default() })
    }

    #[inline]
    pub(crate) fn with_log(text: &'i str, log: Log) -> Self {
        Self {
            bytes: text.as_bytes(),
            text,
            fuel: super::fuel(text.len()),
            far: 0,
            stack_floor: stack_address().saturating_sub(STACK_BUDGET),
            spent: None,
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

/// The tree log.
impl<const BUILD: bool> Parser<'_, BUILD> {
    /// How many nodes wait for a parent.
    #[inline(always)]
    pub fn nodes(&self) -> usize {
        if BUILD { self.log.stack.len() } else { 0 }
    }

    /// The log's state, for [`Self::reset`].
    #[inline(always)]
    pub fn mark(&self) -> Mark {
        if BUILD { self.log.mark() } else { Mark::default() }
    }

    /// Drops the nodes built since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reset(&mut self, mark: Mark) {
        if BUILD {
            self.log.reset(mark);
        }
    }

    /// Drops all but the first `len` waiting nodes, where those dropped have no children.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        if BUILD {
            self.log.stack.truncate(len);
        }
    }

    /// The last node, which a fold would replace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn top(&self) -> Record {
        if BUILD { self.log.top() } else { Record::default() }
    }

    /// Undoes a fold.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_top(&mut self, record: Record) {
        if BUILD {
            self.log.set_top(record);
        }
    }

    /// Adds a node without children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leaf(&mut self, kind: u16, slot: u16, start: usize, end: usize) {
        if BUILD {
            self.log.leaf(Kind(kind), Slot(slot), span(start, end));
        }
    }

    /// Adds a node whose children are the waiting nodes from `from` up. Mostly they are at most `N`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close<const N: usize>(&mut self, kind: u16, slot: u16, start: usize, end: usize, from: usize) {
        if BUILD {
            self.log.close_few::<N>(Kind(kind), Slot(slot), span(start, end), from);
        }
    }

    /// As [`Self::close`], with the text of [`Open::text`].
    #[inline(always)]
    pub fn close_with_text(&mut self, kind: u16, slot: u16, start: usize, end: usize, from: usize, text: u16) {
        if BUILD {
            self.log.close_with_text(Kind(kind), Slot(slot), span(start, end), from, text);
        }
    }

    /// Offers `slot` to the waiting nodes from `from` up.
    #[inline(always)]
    pub fn assign_from(&mut self, from: usize, slot: u16) {
        if BUILD {
            self.log.assign_from(from, Slot(slot));
        }
    }

    /// Offers `slot` to the waiting node at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assign_at(&mut self, index: usize, slot: u16) {
        if BUILD && let Some(record) = self.log.stack.get_mut(index) {
            record.assign(Slot(slot));
        }
    }

    /// Offers `slot` to the last node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assign_top(&mut self, slot: u16) {
        if BUILD {
            self.log.assign_top(Slot(slot));
        }
    }

    /// Drops the unlinked nodes from `from` up.
    #[inline(always)]
    pub fn keep_linked(&mut self, from: usize) {
        if BUILD {
            self.log.keep_linked(from);
        }
    }

    /// Makes trivia of the waiting nodes from `from` up. Their layout ends at `end`.
    #[inline(always)]
    pub fn make_trivia(&mut self, from: usize, end: usize) {
        if BUILD && self.log.stack.len() > from {
            self.log.make_trivia(from, end);
        }
    }

    /// Sets the waiting nodes from `from` up aside, for the untyped tree alone. Their match is `start..end`.
    #[inline(always)]
    pub fn set_aside(&mut self, from: usize, start: usize, end: usize) {
        if BUILD && self.log.stack.len() > from {
            self.log.set_aside(from, Span::new(start as u32, end as u32));
        }
    }

    /// Notes the layout before a token.
    #[inline(always)]
    pub fn skipped_layout(&mut self, start: usize, end: usize) {
        if BUILD {
            self.log.trivia.add_gap(Gap::Skipped(span(start, end)));
        }
    }

    /// Notes what a direct call of the layout rule has taken.
    #[inline(always)]
    pub fn called_layout(&mut self, start: usize, end: usize) {
        if BUILD {
            self.log.trivia.add_gap(Gap::Called(span(start, end)));
        }
    }

    /// Where a fold starts that opens at `pos`: at `origin`, or past the layout there if its operand has no text.
    #[inline(always)]
    pub fn fold_start(&mut self, origin: usize, pos: usize) -> usize {
        if BUILD { self.log.fold_start(origin, pos) } else { origin }
    }

    /// Moves the empty nodes before `start`, of those that wait from `from` up, to `start`.
    #[inline(always)]
    pub fn gather(&mut self, from: usize, start: usize) {
        if BUILD {
            self.log.gather(from, start as u32);
        }
    }

    /// The trivia so far, for [`Self::drop_trivia`].
    #[inline(always)]
    pub fn trivia(&self) -> TriviaMark {
        if BUILD { self.log.trivia.newest } else { TriviaMark::default() }
    }

    /// Drops the trivia since `mark`.
    #[inline(always)]
    pub fn drop_trivia(&mut self, mark: TriviaMark) {
        if BUILD {
            self.log.trivia.newest = mark;
        }
    }

    /// Gives its span to a root that is made around the nodes.
    #[inline(always)]
    pub fn root(&mut self, start: usize, end: usize) {
        self.log.root = Some(span(start, end));
    }

    /// Notes an expression that began at `start`, with `before` nodes waiting, as an operand.
    #[inline(always)]
    pub fn operand(&self, scope: &mut Scope, before: usize, start: usize, end: usize) {
        if BUILD && let Some(origin) = self.log.origin(before, start, end) {
            scope.origin = origin;
        }
    }
}

/// Symbols.
impl<'i, const BUILD: bool> Parser<'i, BUILD> {
    /// How many symbols there are, for [`Self::drop_symbols`].
    #[inline(always)]
    pub fn symbols(&self) -> usize {
        self.symbols.len()
    }

    /// Drops all but the first `len` symbols.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drop_symbols(&mut self, len: usize) {
        self.symbols.truncate(len);
    }

    /// Pushes the text from `start` to `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn define(&mut self, kind: u32, start: usize, end: usize) {
        match self.bytes.get(start..end) {
            Some(text) => self.symbols.push(SymbolKind(kind), Some(text)),
            // The parse has given up.
            None => self.hide(kind),
        }
    }

    /// Hides the symbols of `kind` that are there now.
    #[inline]
    pub fn hide(&mut self, kind: u32) {
        self.symbols.push(SymbolKind(kind), None);
    }

    /// The latest symbol of `kind`.
    #[inline(always)]
    pub fn latest(&self, kind: u32) -> Option<&'i [u8]> {
        self.symbols.latest(SymbolKind(kind))
    }

    /// Whether the text from `start` to `end` is `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is(&self, symbol: Option<&[u8]>, start: usize, end: usize) -> bool {
        matches!((symbol, self.bytes.get(start..end)), (Some(a), Some(b)) if is_same(a, b))
    }

    /// Whether the text from `start` to `end` is any symbol of `kind`.
    #[inline]
    pub fn isa(&mut self, kind: u32, start: usize, end: usize) -> bool {
        self.bytes.get(start..end).is_some_and(|text| self.contains(kind, text))
    }

    /// Whether `text` is a symbol of `kind`.
    #[inline]
    pub fn contains(&mut self, kind: u32, text: &[u8]) -> bool {
        self.symbols.contains(SymbolKind(kind), text)
    }

    /// Matches `symbol`, or the empty text, at `pos`.
    #[inline]
    pub fn match_symbol(&self, symbol: Option<&[u8]>, pos: usize) -> Option<usize> {
        let text = symbol.unwrap_or_default();
        self.text.as_bytes().get(pos..)?.starts_with(text).then(|| pos + text.len())
    }
}

/// The stack, whose texts are the symbols of `kind`.
impl<const BUILD: bool> Parser<'_, BUILD> {
    /// Pushes `text`.
    #[inline]
    pub fn put(&mut self, kind: u32, text: &'static str) {
        self.symbols.push(SymbolKind(kind), Some(text.as_bytes()));
    }

    /// Removes the top text, if there is one.
    #[inline]
    pub fn pop(&mut self, kind: u32) -> bool {
        self.symbols.pop(SymbolKind(kind))
    }

    /// Matches the texts of a slice at `pos`.
    #[inline]
    pub fn match_slice(&self, kind: u32, slice: Slice, pos: usize) -> Option<usize> {
        self.symbols.match_slice(SymbolKind(kind), slice, self.text.as_bytes(), pos)
    }

    /// Whether the stack is lower than when [`Self::symbols`] gave `len`.
    #[inline]
    pub fn has_shrunk(&self, len: usize) -> bool {
        self.symbols.has_shrunk(len)
    }
}
