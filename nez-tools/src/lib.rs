//! What the [nez](https://docs.rs/nez) command and the tests do with a grammar, but the macros
//! never do. It stands apart from `nez-compiler` so that users do not build it. It is internal:
//! any release may change it.

pub mod editing;
mod regular;
mod write;

pub use regular::Types;
pub use write::{convert, format, print, print_expr, spell};
