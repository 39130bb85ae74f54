//! A checked grammar: names are resolved, and imports, templates, `%` and left recursion are
//! rewritten into the core operators.

mod model;

pub use model::*;
