//! The grammar compiler behind [nez](https://docs.rs/nez). It is internal: any release may
//! change it. It does no I/O of its own.
//!
//! Each stage takes the one before it and returns a new value:
//!
//! ```text
//! source -> syntax -> grammar -> ir -> optimise -> bytecode
//!                        \-----> regular
//! ```
//!
//! `nez-lints` and `nez-codegen` go on from there.

pub mod bit_set;

pub mod bytecode;

pub mod char_set;

mod children;

pub mod collect;

pub mod count;

pub mod diagnostic;

pub mod example;

pub mod grammar;

pub mod graph;

pub mod interner;

mod interpreter;

pub mod ir;

pub mod optimise;

pub mod regular;

pub mod sort;

pub mod source;

pub mod spelling;

pub mod syntax;

pub use interpreter::{Interpreter, Probed, digest};
pub use ir::Probe;
pub use optimise::{Memoise, Tuning};
