//! The machine's instructions.
//!
//! The machine has one stack of words. An instruction that begins something pushes what the
//! instruction that ends it pops. A failure unwinds to the latest choice point.

use alloc::vec::Vec;

use super::{
    Address, BracketId, ClassId, ExpectedId, KindsId, LiteralId, ProbeId, SetId, ShortcutId, SwitchId, TokenId, WordsId,
};
use crate::engine::flags::Flags;
use crate::engine::record::{Kind, Slot};
use crate::engine::stack::Slice;
use crate::engine::symbols::SymbolKind;
use crate::machine::wire::{Wire, wire_enum, wire_struct};

/// What a choice point restores, besides the position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Saves(pub u8);

impl Saves {
    /// The log, the open node and the scope.
    pub const TREE: Self = Self(1);
    /// The last node, which a fold replaces.
    pub const TOP: Self = Self(2);
    /// The symbols.
    pub const SYMBOLS: Self = Self(4);
    /// The errors that were recovered from.
    pub const ERRORS: Self = Self(8);
    /// The farthest failure.
    pub const FAILURE: Self = Self(16);
    /// The trivia, and where the text of a trimmed span starts.
    pub const LAYOUT: Self = Self(32);

    /// These, and `other` too if `wanted`.
    #[must_use]
    pub const fn and_if(self, wanted: bool, other: Self) -> Self {
        if wanted { Self(self.0 | other.0) } else { self }
    }

    #[inline(always)]
    pub(in crate::machine) const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What becomes of the failures inside a region when it matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OnMatch {
    /// They stay as they are.
    Keep,
    /// Those at its end are listed only if nothing else is: it is optional layout, or a run of characters.
    Soften,
    /// The same if it has consumed anything: it is a token, which could only have been longer.
    Finish,
    /// They are forgotten.
    Forget,
}

/// What becomes of the failures inside a region when it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OnFailure {
    /// They stay as they are.
    Keep,
    /// Unless one is past its start, they give way to this.
    Name(ExpectedId),
    /// They give way to this, at its start.
    Replace(ExpectedId),
    /// If the farthest is right after this first byte, which is a token of its own, they give way to this.
    Mark(u8, ExpectedId),
    /// If one is past its start, this bracket is still open there.
    Open(BracketId),
}

/// The instructions that have pushed the start of a span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// `PushPosition`
    Position,
    /// `PushPosition` and `Mark`
    Operand,
    /// `Open`
    Node,
    /// `OpenFold`
    Fold,
}

/// How the results of a guarded rule are remembered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Memo {
    /// From the start, and not only once the fuel is spent.
    pub eager: bool,
    /// The rule reads or leaves symbols, so their state is part of the key.
    pub symbols: bool,
    /// The flags that it tests, whose setting is part of the key.
    pub flags: Flags,
    /// Where a tree is built, only failures can be replayed: the rule folds its caller's nodes, or it is a loop that builds.
    pub folds: bool,
}

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident $(($($field:ident: $type:ty),*))?,)*) => {
        /// One step of the machine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        // A tag of its own is quicker to read than one in the gaps of a field.
        #[repr(u8)]
        pub enum Inst {
            $($(#[$doc])* $name $(($($type),*))?,)*
        }

        wire_enum!(Inst { $($name $(($($field),*))?),* });
    };
}

instructions! {
    /// Ends the run with a match. It stands at [`Program::ACCEPT`](super::Program::ACCEPT).
    Accept,
    /// Ends the run without one. It stands at [`Program::REJECT`](super::Program::REJECT).
    Reject,

    /// Matches one byte.
    Byte(byte: u8, expected: ExpectedId),
    /// Matches a literal.
    Literal(literal: LiteralId, expected: ExpectedId),
    /// Matches one character.
    Class(class: ClassId, expected: ExpectedId),
    /// Matches characters while it can, and expects one more: softly, if it has matched any or is `soft`.
    Span(class: ClassId, expected: ExpectedId, soft: bool),

    /// Skips the bytes of a set.
    Skip(set: SetId),

    /// Goes on at an address.
    Jump(to: Address),
    /// Goes on at an address, unless the next byte is in a set.
    Test(set: SetId, otherwise: Address),
    /// Goes on at the address that a table gives for the next byte.
    Switch(switch: SwitchId),
    /// As `Test`, and where it jumps, it counts the failures of the code that it passes.
    Unless(set: SetId, shortcut: ShortcutId, otherwise: Address),
    /// Calls a rule.
    Call(rule: Address),
    /// Returns from a rule.
    Return,
    /// Pushes a choice point.
    Choice(otherwise: Address, saves: Saves),
    /// Pops the choice point, and goes on at an address.
    Commit(to: Address),
    /// As `Commit` if the position has moved since the choice point; fails otherwise.
    Round(to: Address),
    /// Goes back to the choice point, and fails there: the end of a `!e` whose `e` matched.
    Refuse(expected: ExpectedId),
    /// As `Refuse`, without counting as a failure for the error.
    RefuseQuietly,
    /// Fails, and counts as a failure at this position.
    Fail,
    /// Fails.
    FailQuietly,
    /// Pushes a count of 0.
    BeginCount,
    /// Goes on at an address if the count has reached a limit; counts one more otherwise.
    Count(limit: u32, done: Address),
    /// Pops one word.
    Pop,
    /// Pushes the position.
    PushPosition,
    /// Pops the position.
    PopPosition,

    /// Adds a node without children, from the pushed position.
    Leaf(kind: Kind, slot: Slot),
    /// Opens a node.
    Open,
    /// Closes a node, and gives it a slot.
    Close(kinds: KindsId, slot: Slot),
    /// Opens a fold.
    OpenFold,
    /// Closes a fold, gives it a slot, and offers another to its operand.
    CloseFold(kinds: KindsId, slot: Slot, operand: Slot),
    /// Tags the open node.
    Tag(tag: u16),
    /// Replaces the open node's text.
    Text(text: u16),
    /// Pushes the open node's tag and text.
    PushOpen,
    /// Pops the open node's tag and text.
    PopOpen,
    /// Pushes the number of waiting nodes.
    Mark,
    /// Offers a slot to the nodes since the mark.
    Assign(slot: Slot),
    /// Offers a slot to the last node.
    AssignTop(slot: Slot),
    /// Drops the nodes since the mark.
    Drop,
    /// Drops the unlinked nodes since the mark.
    KeepLinked,
    /// Begins a scope for folds.
    BeginScope,
    /// Ends a scope.
    EndScope,
    /// After `PushPosition` and `Mark`: notes where a following fold would start.
    Operand,

    /// Makes trivia of the nodes since the mark.
    MakeTrivia,
    /// Sets the nodes since the mark aside, for the untyped tree alone, and pops where their match starts.
    SetAside,
    /// Pushes the trivia so far.
    PushTrivia,
    /// Drops the trivia since then.
    PopTrivia,
    /// Begins to look for where the text of a span starts.
    BeginTrim,
    /// Ends that, and puts the answer in place of the position in the frame below.
    /// If it is `shared`, it is an answer for the span around this one too.
    EndTrim(frame: Frame, shared: bool),
    /// The pushed position is such an answer, if anything has been consumed since.
    Lead,
    /// Pops a position, and notes the text since then as layout, which a direct call has taken if `called`.
    Gap(called: bool),
    /// Moves the start of the fold that has just opened past the layout after an operand without text.
    PassLayout,
    /// Moves the empty children that stand before the open node to its start.
    Gather,
    /// A root that is made around the nodes starts at the pushed position, and ends here.
    Root,
    /// Requires that the text since the pushed position is `among` some words, or that it is not.
    Spelled(words: WordsId, among: bool),

    /// Pushes the text since the pushed position as a symbol.
    Define(kind: SymbolKind),
    /// Requires that text to be the latest symbol.
    Is(kind: SymbolKind, expected: ExpectedId),
    /// Requires that text to be a symbol.
    Isa(kind: SymbolKind, expected: ExpectedId),
    /// Matches the latest symbol.
    Match(kind: SymbolKind),
    /// Requires a symbol.
    Exists(kind: SymbolKind),
    /// Requires a symbol with this text.
    Contains(kind: SymbolKind, text: LiteralId),
    /// Pushes the number of symbols.
    BeginBlock,
    /// Hides the symbols of a kind.
    Hide(kind: SymbolKind),
    /// Drops the symbols since `BeginBlock`.
    EndBlock,
    /// Pushes a literal as a symbol.
    Put(kind: SymbolKind, text: LiteralId),
    /// Removes the latest symbol, and fails if there is none.
    PopSymbol(kind: SymbolKind),
    /// Matches a slice of the symbols.
    MatchSlice(kind: SymbolKind, slice: Slice),
    /// As `Commit` if more symbols were removed than pushed since `BeginBlock`, whose number it pops.
    CommitIfShrunk(to: Address),
    /// Requires the start of the input.
    Start,

    /// Requires a flag to be set, or to be cleared.
    If(flag: Flags, is_set: bool),
    /// Pushes the flags, and then sets or clears one.
    BeginOn(flag: Flags, is_set: bool),
    /// Pops the flags.
    EndOn,
    /// Pops the flags, and passes on a failure.
    AbortOn,

    /// Begins a region with failures of its own, which goes on at an address if it fails.
    BeginRegion(otherwise: Address, saves: Saves),
    /// The same for the body of a `<recover>`.
    BeginRecover(otherwise: Address, saves: Saves),
    /// Ends a region that matched, and goes on at an address.
    EndRegion(action: OnMatch, to: Address),
    /// Ends a region that failed, and fails.
    AbortRegion(action: OnFailure),
    /// After a region failed: goes on at an address, unless the parse is recovering, and the failure is a real error.
    IfRecovering(otherwise: Address),
    /// After a choice point and a skip: ends the failed region by recording its error.
    Recovered,

    /// Starts a guarded rule, followed by `Store`, `StoreFailure` and the rule's body.
    Guard(memo: Memo),
    /// Remembers a match, and returns.
    Store(memo: Memo),
    /// Remembers a failure, and fails.
    StoreFailure(memo: Memo),

    /// Begins a loop without a limit, which goes on at an address after its `EndLoop`.
    BeginLoop(done: Address),
    /// Starts a round of that loop, as `Guard` does a rule that calls itself after the round.
    Lap(memo: Memo),
    /// Ends that loop. Recovery can drop a round if it `has_tokens`.
    EndLoop(has_tokens: bool),
    /// Passes on the failure of the first item of a list. Recovery can drop that as it can a round.
    AbortFirst,
    /// Starts a rule that has generated code, and returns if that can answer for it.
    HandBack(rule: u32),
    /// Pushes the position of a token.
    BeginToken(token: TokenId),
    /// Pops it.
    EndToken,

    /// Tells the observer that a probe is entered.
    Enter(probe: ProbeId),
    /// Tells the observer that a probe matched.
    Matched(probe: ProbeId),
    /// Tells the observer that a probe failed, and fails.
    Failed(probe: ProbeId),
}

wire_struct!(Saves { 0 });
wire_struct!(Memo { eager, symbols, flags, folds });
wire_enum!(Frame { Position, Operand, Node, Fold });
wire_enum!(OnMatch { Keep, Soften, Finish, Forget });
wire_enum!(OnFailure { Keep, Name(expected), Replace(expected), Mark(byte, expected), Open(bracket) });
