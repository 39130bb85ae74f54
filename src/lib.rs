//! A parser generator: a `.nez` grammar becomes a fast parser and a typed tree.
//!
//! [`include_grammar!`] or [`derive(Parser)`](Parser) checks a grammar at compile time, and
//! declares a module with its parser and the structs and enums of its tree.
//!
//! ```
//! #[derive(nez::Parser)]
//! #[nez(source = "
//!     Pairs = { $(Pair) % ',' #Pairs }
//!     Pair  = { $key(Word) '=' $value(Word) #Pair }
//!     Word  = { [a-z]+ #Word }
//! ")]
//! struct Settings;
//!
//! # fn main() -> Result<(), nez::Error> {
//! let settings = Settings::parse("colour=red,size=large")?;
//! assert_eq!(settings.pairs[1].value.text, "large");
//!
//! let error = Settings::parse("colour:red").unwrap_err();
//! assert_eq!(error.to_string(), "1:7: expected '=', found ':'");
//! # Ok(())
//! # }
//! ```
//!
//! Each entry point of the module is a [`Rule`], which gives the typed tree, an untyped [`Tree`],
//! or an [`Error`]. The manual is in the package's folder `docs`.
//!
//! | feature | adds |
//! | --- | --- |
//! | `arena` | `Arena`, for trees that are freed at once |
//! | `dynamic` | `Grammar`, for grammars loaded at run time |
//! | `miette` | `miette::Diagnostic` for [`Error`] |
//! | `pest` | Grammars in `.pest` files |
//!
//! Without `dynamic` and `miette`, the crate needs only `core` and `alloc`.

#![no_std]

#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
mod dynamic;

#[cfg(feature = "dynamic")]
pub use dynamic::{Grammar, GrammarError, GrammarErrorKind, GrammarRule};
pub use nez_macros::{Parser, include_grammar};
#[cfg(feature = "arena")]
pub use nez_runtime::{Arena, ArenaEntryPoint, unescape_in};
pub use nez_runtime::{
    Children, EntryPoint, Error, ErrorKind, Expected, LineIndex, Location, Node, Note, Recovered, Rule, Span, Spanned,
    Tree, UnescapeError, Walk, unescape,
};

#[doc(hidden)]
pub use nez_runtime::__private;

#[cfg(doctest)]
mod doctests {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/dialects.md")]
    mod dialects {}
    #[doc = include_str!("../docs/api.md")]
    mod api {}
    #[doc = include_str!("../docs/dynamic.md")]
    mod dynamic {}
    #[doc = include_str!("../docs/limits.md")]
    mod limits {}
    #[doc = include_str!("../docs/lints.md")]
    mod lints {}
    #[doc = include_str!("../docs/migrating.md")]
    mod migrating {}
    #[doc = include_str!("../docs/pest.md")]
    mod pest {}
    #[doc = include_str!("../docs/storage.md")]
    mod storage {}
    #[doc = include_str!("../docs/tutorial.md")]
    mod tutorial {}
    #[doc = include_str!("../docs/types.md")]
    mod types {}
}
