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

mod bit_set;

mod bytecode;

pub mod char_set;

mod children;

mod collect;

pub mod count;

pub mod diagnostic;

pub mod example;

pub mod grammar;

pub mod graph;

mod interner;

mod interpreter;

pub mod ir;

pub mod lint;

pub mod optimise;

pub mod regular;

pub mod rust;

mod sort;

pub mod source;

mod spelling;

pub mod syntax;

mod types;

pub use interpreter::{Interpreter, Probed, digest};
pub use ir::Probe;
pub use optimise::{Memoise, Tuning};
pub use rust::Compiled;
