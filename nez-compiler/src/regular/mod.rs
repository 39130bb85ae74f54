//! Regular expression types, after CPEG: the sequences of nodes that each rule can leave.
//!
//! ```text
//! Prod = Val {$ '*' Val #Mul }*      Prod = Mul[Prod, Val] | Val
//! Val  = { [0-9]+ #Int }             Val = Int[Empty]
//! ```
//!
//! They are sound, not exact: a type may hold trees that no input gives. They are for people to
//! read; the Rust types are inferred from counts, in `types`.

mod check;
mod flow;
mod infer;
mod print;
mod scopes;
mod store;
mod term;
mod tidy;

use std::collections::BTreeSet;
use std::ops::Index;

pub(crate) use infer::leaves_one_node;
pub(crate) use scopes::Scopes;
pub use term::{Type, TypeKind, Variable};

use crate::grammar::{Grammar, Origin, RuleId};

/// The type of every rule of a grammar.
#[derive(Clone, Debug)]
pub struct Types {
    definitions: Vec<Definition>,
    /// For each rule, the tags of a root that is made around its nodes.
    root_tags: Vec<Vec<String>>,
    /// The variables of the rules that the author wrote.
    written: BTreeSet<Variable>,
}

/// What a variable stands for.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The rule's name, with a number if that is taken.
    pub name: String,
    /// The rule that it is the type of, or arose in.
    pub rule: RuleId,
    /// The type.
    pub body: Type,
}

impl Types {
    /// Infers the types of the grammar as it is written, where any `<if>` may pass.
    pub fn infer(grammar: &Grammar) -> Self {
        let (store, root_tags) = infer::infer(grammar);
        let written = grammar.iter().filter(|(_, rule)| !matches!(rule.origin, Origin::Seed(_)));
        let written = written.map(|(id, _)| Variable(id.0)).collect();
        Self { definitions: tidy::tidy(grammar, &store), root_tags, written }
    }

    /// One definition for each rule, in order, and then those of the variables that folds need.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// The type of what a rule leaves.
    pub fn of(&self, rule: RuleId) -> &Type {
        &self.definitions[rule.0].body
    }

    /// The definitions of the written rules that leave nodes, and of all that is used.
    fn shown(&self) -> impl Iterator<Item = &Definition> {
        let used: BTreeSet<_> = self.definitions.iter().flat_map(|definition| definition.body.variables()).collect();
        let is_shown = move |variable| {
            used.contains(&variable) || (self.written.contains(&variable) && self[variable].body.count().some)
        };
        (0..self.definitions.len())
            .map(Variable)
            .filter(move |&variable| is_shown(variable))
            .map(|variable| &self[variable])
    }
}

impl Index<Variable> for Types {
    type Output = Definition;

    fn index(&self, variable: Variable) -> &Definition {
        &self.definitions[variable.0]
    }
}
