//! What an editor needs of a grammar. All of it works in files that have errors.
//!
//! The reader's tree says what each name is. Where a rule could not be read, and in the dialects,
//! whose trees are translations, `lexer` finds the names in the text.

mod doc;
mod edit;
mod example;
mod fixes;
mod highlight;
mod index;
mod lexer;
mod occurrences;
mod rename;
mod salvage;
mod suggest;

pub use doc::{DocBlock, doc_blocks};
pub use edit::{Edit, record};
pub use example::new_example;
pub use fixes::{Fix, fixes};
pub use highlight::{Colour, highlight};
pub use index::{Index, Occurrence, Role, Symbol, holds};
pub use rename::{check_new_name, check_renamable};
pub use salvage::without_broken_rules;
pub use suggest::{Suggestion, Wanted, suggest};
