//! A program for the machine: its code, and the tables that its instructions refer to.

mod inst;

use alloc::string::String;
use alloc::vec::Vec;

pub use inst::{Frame, Inst, Memo, OnFailure, OnMatch, Saves};

use super::byte_set::ByteTable;
use super::failure::Item;
use super::wire::{Wire, wire_enum, wire_struct};
use crate::Expected;
use crate::engine::record::Kind;
use crate::engine::stack::Slice;
use crate::engine::words::Words;
use crate::once::Once;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        wire_struct!($name { 0 });
    )*};
}

ids! {
    /// An index into [`Program::code`].
    Address,
    /// An index into [`Program::entries`].
    EntryId,
    /// An index into [`Program::literals`].
    LiteralId,
    /// An index into [`Program::classes`].
    ClassId,
    /// An index into [`Program::sets`].
    SetId,
    /// An index into [`Program::switches`].
    SwitchId,
    /// An index into [`Program::kinds`].
    KindsId,
    /// An index into [`Program::words`].
    WordsId,
    /// One more than an index into [`Program::expected`]; 0 marks a place and expects nothing.
    ExpectedId,
    /// An index into [`Program::shortcuts`].
    ShortcutId,
    /// An index into [`Program::brackets`].
    BracketId,
    /// An index into [`Program::tokens`].
    TokenId,
    /// What an [`Observer`](super::Observer) is told of.
    ProbeId,
}

/// A set of characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// The first bytes all of whose characters are in the class.
    pub whole: ByteTable,
    /// The other characters, as sorted, inclusive ranges.
    pub ranges: Vec<(u32, u32)>,
}

/// Code that an [`Inst::Unless`] passes where none of its terminals can match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortcut {
    /// Where it starts. On an empty text, it fails or returns.
    pub code: Address,
    /// What it lists there.
    pub(super) items: Once<Vec<Item>>,
}

impl Shortcut {
    /// For the code at this address.
    pub const fn new(code: Address) -> Self {
        Self { code, items: Once::new() }
    }
}

/// Two texts that a sequence has around others.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bracket {
    /// The first.
    pub opener: String,
    /// The second, if it is a word such as `end`.
    pub word: Option<String>,
    /// What an error lists for the second.
    pub closer: ExpectedId,
}

/// A token of a grammar with layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Code that matches it, and returns.
    pub code: Address,
    /// The bytes that it can start with.
    pub first: SetId,
    /// Its text, if it is a `"text"`.
    pub text: Option<String>,
}

/// How the text of an entry point with layout is cut into tokens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexicon {
    /// The rule that skips layout.
    pub layout: Address,
    /// The tokens that the entry point can reach.
    pub tokens: Vec<TokenId>,
    /// Those of them that a node can start with.
    pub openers: Vec<TokenId>,
}

/// A compiled grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// The instructions.
    pub code: Vec<Inst>,
    /// Where each entry point's rule starts.
    pub entries: Vec<Address>,
    /// The texts of literals.
    pub literals: Vec<String>,
    /// The sets of characters.
    pub classes: Vec<Class>,
    /// The sets of bytes.
    pub sets: Vec<ByteTable>,
    /// Tables of 256 addresses.
    pub switches: Vec<Vec<Address>>,
    /// For a node, the kind that each possible tag gives it.
    pub kinds: Vec<Vec<(u16, Kind)>>,
    /// What errors can list.
    pub expected: Vec<Expected>,
    /// The sets of keywords.
    pub words: Vec<Words>,
    /// The entry point that matches the word at which an error stands, and the keywords among those words.
    pub found: Option<(EntryId, WordsId)>,
    /// The code that can be passed.
    pub shortcuts: Vec<Shortcut>,
    /// The brackets that errors can point at.
    pub brackets: Vec<Bracket>,
    /// The tokens.
    pub tokens: Vec<Token>,
    /// For each entry point, if it has layout.
    pub lexicons: Vec<Option<Lexicon>>,
    /// For each entry point, whether it reaches a `<recover>`.
    pub has_recover: Vec<bool>,
    /// No terminal looks at more bytes than this.
    pub reach: u32,
}

impl Program {
    /// Where an entry point returns to.
    pub const ACCEPT: Address = Address(0);
    /// Where the last choice point leads.
    pub const REJECT: Address = Address(1);

    /// The program as bytes, for generated code to embed.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// The text of a token that is a `"text"`.
    pub(super) fn text_of(&self, token: TokenId) -> Option<&str> {
        self.tokens[token.0 as usize].text.as_deref()
    }

    pub(crate) fn decode(mut bytes: &[u8]) -> Self {
        Self::read(&mut bytes)
    }
}

wire_struct!(Class { whole, ranges });
wire_struct!(Program {
    code,
    entries,
    literals,
    classes,
    sets,
    switches,
    kinds,
    expected,
    words,
    found,
    shortcuts,
    brackets,
    tokens,
    lexicons,
    has_recover,
    reach
});
wire_struct!(Bracket { opener, word, closer });
wire_struct!(Token { code, first, text });
wire_struct!(Lexicon { layout, tokens, openers });
wire_struct!(Words { exact, caseless, folds });
wire_enum!(Slice { Downwards, Upwards(start, end) });

impl Wire for Shortcut {
    fn write(&self, out: &mut Vec<u8>) {
        self.code.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Self::new(Wire::read(bytes))
    }
}
