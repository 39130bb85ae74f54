//! A parser generator: a `.nez` grammar becomes a fast parser and a typed tree.

#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
mod dynamic;

#[cfg(feature = "dynamic")]
pub use dynamic::{Grammar, GrammarError, GrammarErrorKind, GrammarRule};
pub use nez_macros::{Parser, include_grammar};
pub use nez_runtime::{
    Children, EntryPoint, Error, ErrorKind, Expected, LineIndex, Location, Node, Recovered, Rule, Span, Tree, Walk,
};

#[doc(hidden)]
pub use nez_runtime::__private;

#[cfg(doctest)]
mod doctests {
    #[doc = include_str!("../docs/api.md")]
    mod api {}
    #[doc = include_str!("../docs/migrating.md")]
    mod migrating {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/types.md")]
    mod types {}
}
