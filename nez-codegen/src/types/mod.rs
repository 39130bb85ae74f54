//! The Rust types of a grammar, from its regular expression types. A struct is a `Tag[T]`, a field's
//! cardinality is how often its label can occur in `T`, and an enum is a union:
//!
//! ```text
//! Sum = Add[$left=Sum, $right=Int?] | Int      enum Sum { Add(Box<Add>), Int(Int) }
//! Int = Int[Empty]                             struct Add { left: Sum, right: Option<Int> }
//! ```
//!
//! `contents` counts the children of each `Tag[T]`, `leaves` sets plain enums and `bool`s apart,
//! `fields` groups children into fields, `structs` merges equal kinds, `enums` covers the sets of
//! structs, and `names` spells them all. Users write against the result, so every rule here is
//! public API; `docs/types.md` states them.

mod bag;
mod contents;
mod enums;
mod fields;
mod leaves;
mod misuse;
mod model;
mod names;
mod structs;

pub(crate) use model::{
    Alias, Cardinality, Children, Enum, Field, Model, Order, Plain, PlainVariant, Struct, Text, Type,
};
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::Grammar;
use nez_compiler::ir::Vocabulary;
use nez_compiler::regular::Types;

/// `grammar` gives the names of rules, and `vocabulary` the numbers that a parser records.
pub(crate) fn infer(types: &Types, grammar: &Grammar, vocabulary: &Vocabulary) -> Result<Model, Diagnostic> {
    let contents = contents::of(types, vocabulary);
    let leaves = leaves::of(types, grammar, vocabulary, &contents);
    let drafts = structs::draft(grammar, vocabulary, &contents, leaves);
    let mut model = enums::complete(grammar, vocabulary, &contents, drafts)?;
    model.settle_layout();
    names::assign(&mut model, grammar);
    Ok(model)
}
