//! The names of children without a label, which become the names of fields.
//!
//! | child | name |
//! | --- | --- |
//! | `KeyWord`, `$(KeyWord)` | `key_word` |
//! | `{ '!' #Bang }` | `bang` |
//! | `$(A / B)` | `child` |

use heck::ToSnakeCase;

use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId};
use crate::graph::Graph;

/// The name of a child that has no better one.
pub const UNNAMED: &str = "child";
/// The name of the operand of a fold without a label.
pub const FOLD_OPERAND: &str = "left";

/// The name that the nodes left by an expression share.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum ChildName {
    /// It leaves no node.
    #[default]
    None,
    /// All have this name.
    One(String),
    /// They have several.
    Several,
}

impl ChildName {
    fn of(word: &str) -> Self {
        if word.chars().any(char::is_alphabetic) { Self::One(word.to_snake_case()) } else { Self::Several }
    }

    pub(crate) fn as_str(&self) -> &str {
        match self {
            Self::One(name) => name,
            Self::None | Self::Several => UNNAMED,
        }
    }

    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, only) | (only, Self::None) => only,
            (name, same) if name == same => name,
            _ => Self::Several,
        }
    }
}

/// A rule gives its own name. The use of a template gives that of what it leaves.
pub(super) fn name_rules(grammar: &mut Grammar, calls: &Graph) {
    let names = calls.solve(ChildName::None, |rule, known| match grammar.rules[rule].origin {
        Origin::Instance(_) => Namer { grammar, of_rule: &|id| known[id.0].clone() }.left_by(&grammar.rules[rule].body),
        _ => ChildName::None,
    });
    for (rule, name) in grammar.rules.iter_mut().zip(names) {
        rule.child_name =
            if let Origin::Instance(_) = rule.origin { name } else { ChildName::of(rule.converted_name()) };
    }
}

impl Grammar {
    /// The name of the nodes that a link around `body` leaves.
    pub(crate) fn link_name(&self, body: &Expr) -> ChildName {
        Namer { grammar: self, of_rule: &|id| self[id].child_name.clone() }.linked(body)
    }

    /// The name of a node around `body`: its tag, if it can have only one.
    pub(crate) fn node_name(&self, body: &Expr) -> ChildName {
        match body.properties.tags.iter().next() {
            Some(tag) if body.properties.tags.len() == 1 => ChildName::of(&self.tags[tag]),
            _ => ChildName::Several,
        }
    }
}

struct Namer<'a> {
    grammar: &'a Grammar,
    /// What is known so far of each use of a template.
    of_rule: &'a dyn Fn(RuleId) -> ChildName,
}

impl Namer<'_> {
    fn is_instance(&self, rule: RuleId) -> bool {
        matches!(self.grammar[rule].origin, Origin::Instance(_))
    }

    fn linked(&self, body: &Expr) -> ChildName {
        match &body.kind {
            _ if body.leaves_nodes() => self.left_by(body),
            ExprKind::Call(rule) if !self.is_instance(*rule) => ChildName::of(self.grammar[*rule].converted_name()),
            ExprKind::Symbol(_, _, inner) | ExprKind::On(_, _, inner) | ExprKind::Token(_, inner) => self.linked(inner),
            ExprKind::Sequence(items) if items.len() == 1 => self.linked(&items[0]),
            _ => self.grammar.node_name(body),
        }
    }

    fn left_by(&self, expr: &Expr) -> ChildName {
        match &expr.kind {
            _ if !expr.leaves_nodes() => ChildName::None,
            ExprKind::Call(rule) if self.is_instance(*rule) => (self.of_rule)(*rule),
            ExprKind::Call(rule) => ChildName::of(self.grammar[*rule].converted_name()),
            ExprKind::Node(_, body) | ExprKind::Fold(_, _, body) => self.grammar.node_name(body),
            ExprKind::Link(_, None, body) => self.linked(body),
            ExprKind::Link(..) => ChildName::None,
            ExprKind::Recover(body, _) => self.left_by(body),
            _ => expr.children().fold(ChildName::None, |name, child| name.or(self.left_by(child))),
        }
    }
}
