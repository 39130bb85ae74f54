//! The state of a parse. Generated code and the machine share the log and the symbols, so
//! they cannot disagree on what a tree operator or a symbol test does.

mod asides;
pub(crate) mod batches;
pub(crate) mod flags;
pub(crate) mod hint;
pub(crate) mod log;
pub(crate) mod memo;
pub(crate) mod pairs;
pub(crate) mod parser;
pub(crate) mod record;
mod remember;
pub(crate) mod scan;
pub(crate) mod stack;
pub(crate) mod symbols;
pub(crate) mod trivia;
pub(crate) mod words;

/// How many guarded calls a parse of `len` bytes may make before it turns to full memoisation.
pub(crate) fn fuel(len: usize) -> usize {
    len.saturating_mul(16).saturating_add(4096)
}
