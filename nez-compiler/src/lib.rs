//! The grammar compiler behind [nez](https://docs.rs/nez). It is internal: any release may
//! change it. It does no I/O of its own.
//!
//! Each stage takes the one before it and returns a new value:
//!
//! ```text
//! source -> syntax -> grammar -> ir -> optimise -> bytecode
//!                        |        |        \----> rust
//!                       lint    types ------------^
//! ```

pub mod char_set;

pub mod diagnostic;

pub mod grammar;

pub mod graph;

pub mod source;

pub mod syntax;
