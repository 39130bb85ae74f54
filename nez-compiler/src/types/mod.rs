//! The Rust types of a grammar. Users write against them, so every rule here is public API;
//! `docs/types.md` states them.
//!
//! `shape` finds what each kind of node can hold, `fields` groups that into fields, `structs`
//! merges equal kinds, `enums` covers the sets of structs, and `names` spells them all.

mod bag;
mod enums;
mod fields;
mod model;
mod names;
mod shape;
mod structs;

pub(crate) use model::{Alias, Cardinality, Children, Enum, Field, Model, Struct, Text, Type};

use crate::grammar::Grammar;
use crate::ir::{Lowered, RuleRef};

pub(crate) fn infer(grammar: &Grammar, lowered: &Lowered) -> Model {
    let entries: Vec<_> = grammar.entries.iter().map(|entry| RuleRef(entry.0)).collect();
    let shapes = shape::infer(&lowered.ir, &entries);
    let drafts = structs::draft(grammar, &lowered.vocabulary, &shapes);
    let (mut model, rule_types) = enums::complete(grammar, &shapes, drafts);
    model.settle_layout();
    names::assign(&mut model, grammar, &rule_types);
    model
}
