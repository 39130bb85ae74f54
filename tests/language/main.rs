//! The grammar language and the macros, as a user meets them.

mod errors;
mod extensions;
mod layout;
mod left_recursion;
mod macros;
mod reader;
mod size;
mod support;
mod types;
