//! Everything that the command reads: grammars, and the texts that they parse.

mod arguments;
mod encoding;
mod grammar;
mod line_ends;
mod text;

pub(crate) use arguments::Inputs;
pub(crate) use encoding::{Decoding, Malformed};
pub(crate) use grammar::{GrammarFile, Loaded, OnDisk, Unusable, again};
pub(crate) use text::{Input, Origin, ParseOptions, Reader, Unreadable};
