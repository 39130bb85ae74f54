//! What a test can ask of its grammars.

use crate::Alphabet;

/// Which grammars to draw from. Every core operator can occur under any options.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// What the terminals match.
    pub alphabet: &'static Alphabet,
    /// Which rules may call which.
    pub calls: Calls,
    /// How often symbols and flags occur.
    pub context: Context,
    /// Which rules are `public`.
    pub entries: Entries,
    /// Whether there may be a second file.
    pub files: Files,
    /// Whether there are modifiers and operator tables.
    pub notation: Notation,
}

impl Options {
    /// Valid grammars of every kind, for the engines and the optimiser.
    pub const DEFAULT: Self = Self {
        alphabet: &Alphabet::MIXED,
        calls: Calls::Valid,
        context: Context::Sometimes,
        entries: Entries::Some,
        files: Files::MayImport,
        notation: Notation::Plain,
    };

    /// Valid grammars with layout, tokens and operator tables.
    pub const TOKENS: Self = Self { alphabet: &Alphabet::SIGNS, notation: Notation::Tokens, ..Self::DEFAULT };

    /// For the lints, the types and the formatter: every rule can be tried on every short input.
    pub const ANALYSIS: Self = Self {
        alphabet: &Alphabet::TWO_LETTERS,
        calls: Calls::Any,
        context: Context::Often,
        entries: Entries::All,
        files: Files::One,
        notation: Notation::Plain,
    };

    /// For the exporters, whose targets count characters in other units and have no symbols of their own.
    pub const EXPORT: Self =
        Self { alphabet: &Alphabet::THREE_WIDTHS, context: Context::Often, files: Files::One, ..Self::DEFAULT };
}

/// Which rules may call which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calls {
    /// Left recursion has only forms that nez takes, so every grammar loads.
    Valid,
    /// Any rule may be called anywhere, and any later one be a kind of symbol. Some of these grammars
    /// are refused, and the model does not say what their left recursion means.
    Any,
}

/// How often a grammar has symbols and flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// Most have neither, so that more optimisations apply.
    Sometimes,
    /// Most have both. A symbol may also be empty, and `<local>` may hide any kind.
    Often,
}

/// Which rules are entry points, of those that can call others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    /// Those that nothing before them calls, and now and then another.
    Some,
    /// Each of them.
    All,
}

/// How a grammar says what its tokens are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// No rule has a modifier, and layout is placed by hand.
    Plain,
    /// With `layout`, `token`, `word`, `enum`, `<operators>`, `$label?(e)` and `%%`. It needs [`Alphabet::SIGNS`].
    Tokens,
}

/// How many files a grammar has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Files {
    /// Its text is all of it.
    One,
    /// It may import `words.nez`, with a prefix or without.
    MayImport,
}
