//! Regular expression types, after CPEG: the sequences of nodes that each rule can leave.
//!
//! ```text
//! Prod = Val {$ '*' Val #Mul }*      Prod = Mul[Prod, Val] | Val
//! Val  = { [0-9]+ #Int }             Val = Int[Empty]
//! ```
//!
//! `nez types` prints them, and `types` makes the structs and enums from them. For that they say
//! more than the paper's: which rule builds a node, the name of each child, and which children
//! repeat together. They are sound, not exact: a type may hold trees that no input gives.

mod calls;
mod flow;
mod infer;
mod store;
mod term;

use std::ops::Index;

pub use term::{Bounds, Link, Node, Type, TypeKind, Variable};

use crate::grammar::{Grammar, RuleId, TagId};

/// The types of a grammar.
#[derive(Clone, Debug)]
pub struct Types {
    /// What each variable stands for. Variable `n` is the type of rule `n`; the others follow.
    pub definitions: Vec<Definition>,
    /// What a call of each rule does.
    pub rules: Vec<RuleType>,
    /// Every `Tag[T]` that the grammar builds outside layout, even to drop it.
    pub nodes: Vec<NodeType>,
    /// The rules that are operator tables.
    pub tables: Vec<RuleId>,
}

/// What a variable stands for.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The rule that it is the type of, or arose in.
    pub rule: RuleId,
    /// Whether its nodes are left by a call of that rule, and not by a part of the rule's body.
    pub is_call: bool,
    /// The type.
    pub body: Type,
}

/// What a call of a rule does, to the node of its caller or to a root that is made around it.
#[derive(Clone, Debug)]
pub struct RuleType {
    /// The nodes that it leaves: its variable, or a choice of one for each last tag and way to start.
    pub nodes: Type,
    /// The tags that it can set last.
    pub tags: Vec<TagId>,
    /// It can replace the text of that node.
    pub replaces_text: bool,
    /// Its first node may be a fold of its caller's last.
    pub folds: bool,
    /// If not, its nodes are only ever trivia.
    pub is_outside_layout: bool,
}

/// One `Tag[T]`.
#[derive(Clone, Debug)]
pub struct NodeType {
    /// Its tag and its rule.
    pub node: Node,
    /// The type of its children.
    pub children: Type,
    /// Its text can be replaced.
    pub replaces_text: bool,
}

impl Types {
    /// Infers the types of the grammar as it is written, where any `<if>` may pass.
    pub fn infer(grammar: &Grammar) -> Self {
        infer::infer(grammar)
    }
}

impl Index<Variable> for Types {
    type Output = Definition;

    fn index(&self, variable: Variable) -> &Definition {
        &self.definitions[variable.0]
    }
}
