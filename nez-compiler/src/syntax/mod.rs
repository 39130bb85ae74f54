//! A grammar file as it was written.

mod tree;

pub use tree::*;
