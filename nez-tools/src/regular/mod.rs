//! Regular expression types as people read them, and as trees show them.
//!
//! These are the types that the structs come from, less what only the names of fields need.

mod check;
mod print;
mod tidy;

use std::collections::BTreeSet;

use nez_compiler::grammar::{Grammar, RuleId};
use nez_compiler::regular::{self, Type, TypeKind, Variable};

/// The type of every rule of a grammar. It displays as `nez types` prints it.
#[derive(Clone, Debug)]
pub struct Types {
    /// One for each rule, in order, and then those of the variables that folds need.
    definitions: Vec<Definition>,
    tags: Vec<String>,
    /// For each rule, the tags of a root that is made around its nodes.
    root_tags: Vec<Vec<String>>,
    /// The variables of the rules that the author wrote.
    written: BTreeSet<Variable>,
}

/// What a variable stands for.
#[derive(Clone, Debug)]
struct Definition {
    /// The rule's name, with a number if that is taken.
    name: String,
    /// The rule that it is the type of, or arose in.
    rule: RuleId,
    body: Type,
}

impl Types {
    /// Infers the types of the grammar.
    pub fn infer(grammar: &Grammar) -> Self {
        let types = regular::Types::infer(grammar);
        let root_tags =
            types.rules.iter().map(|rule| rule.tags.iter().map(|tag| grammar.tags[tag.0].clone()).collect());
        let written = grammar.iter().filter(|(_, rule)| !rule.origin.is_hidden());
        Self {
            definitions: tidy::tidy(grammar, &types),
            tags: grammar.tags.clone(),
            root_tags: root_tags.collect(),
            written: written.map(|(id, _)| Variable(id.0)).collect(),
        }
    }

    fn of(&self, rule: RuleId) -> &Type {
        &self.definitions[rule.0].body
    }

    /// The definitions of the written rules that leave nodes, and of all that is used.
    fn shown(&self) -> impl Iterator<Item = &Definition> {
        let used: BTreeSet<_> = self.definitions.iter().flat_map(|definition| variables(&definition.body)).collect();
        let is_shown = move |variable| {
            used.contains(&variable)
                || (self.written.contains(&variable) && self.definitions[variable.0].body.count().can_be_some())
        };
        (0..self.definitions.len())
            .map(Variable)
            .filter(move |&it| is_shown(it))
            .map(|variable| &self.definitions[variable.0])
    }
}

/// A type and all inside it, outer ones first.
fn descendants(whole: &Type) -> impl Iterator<Item = &Type> {
    let mut pending = vec![whole];
    std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.parts().iter().rev())))
}

fn variables(whole: &Type) -> impl Iterator<Item = Variable> {
    descendants(whole).filter_map(|part| match part.kind() {
        TypeKind::Variable(variable) => Some(*variable),
        _ => None,
    })
}
