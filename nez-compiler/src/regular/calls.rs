//! The calls that types follow. They leave out layout, and see a table as one choice:
//!
//! ```text
//! E = <operators N <left '+' #Add> <prefix '-' #Neg>>
//!
//! E = E {$left $op('+' #Add) $right(E) #Binary } / { $op('-' #Neg) $operand(E) #Unary } / N
//! ```
//!
//! That forgets the levels, so each operand has the table's type.

use crate::collect::CollectVec;
use crate::grammar::{ExprKind, Grammar, Origin, Part, RuleId, Shown};
use crate::graph::Graph;
use crate::syntax::Modifier;

pub(super) struct Calls {
    /// For each table, its alternatives as they are written, and then its primary. Other rules have none.
    pub(super) choices: Vec<Vec<RuleId>>,
    /// For each rule, the one whose type a call of it has.
    pub(super) typed_as: Vec<RuleId>,
    /// Whose type each rule's is made from.
    pub(super) graph: Graph,
}

impl Calls {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let mut choices = vec![Vec::new(); grammar.rules.len()];
        for (id, rule) in grammar.iter() {
            if let Origin::Part(table, Part::Alternative | Part::Primary) = rule.origin {
                choices[table.0].push(id);
            }
        }
        let typed_as = grammar.iter().map(|(id, _)| typed_as(grammar, &choices, id)).collect_vec();
        let mut edges = Vec::new();
        for (id, rule) in grammar.iter() {
            let mut callees = choices[id.0].iter().map(|part| part.0).collect_vec();
            let mut pending = if callees.is_empty() && typed_as[id.0] == id { vec![&rule.body] } else { Vec::new() };
            if let Origin::Part(table, Part::Alternative) = rule.origin {
                callees.push(table.0);
            }
            while let Some(expr) = pending.pop() {
                match expr.kind {
                    ExprKind::Call(callee) => callees.push(typed_as[callee.0].0),
                    ExprKind::Node(owner, _) if owner != id && has_operators(grammar, owner) => callees.push(owner.0),
                    ExprKind::Trivia(..) => {}
                    _ => pending.extend(expr.children().rev()),
                }
            }
            edges.push(callees);
        }
        Self { choices, typed_as, graph: Graph::new(edges) }
    }

    /// For each rule, whether its nodes need Rust types. Those that only layout and `<aside>` use do not.
    pub(super) fn outside_layout(&self, grammar: &Grammar) -> Vec<bool> {
        let layouts = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].modifier == Some(Modifier::Layout));
        let mut layouts = layouts.collect_vec();
        for expr in grammar.rules.iter().flat_map(|rule| rule.body.descendants()) {
            if let ExprKind::Trivia(body, Shown::InPlace) = &expr.kind {
                layouts.extend(body.calls().map(|rule| rule.0));
            }
        }
        let in_layout = self.graph.reachable(layouts);
        let mut roots = grammar.entries.iter().map(|entry| entry.0).collect_vec();
        for (id, rule) in grammar.iter() {
            if !in_layout[id.0] && !matches!(rule.origin, Origin::Part(..)) {
                roots.push(id.0);
            }
        }
        self.graph.reachable(roots)
    }
}

/// Whether `rule` is the enum of a table's operators.
pub(super) fn has_operators(grammar: &Grammar, rule: RuleId) -> bool {
    matches!(grammar[rule].origin, Origin::Part(_, Part::Operators))
}

fn typed_as(grammar: &Grammar, choices: &[Vec<RuleId>], rule: RuleId) -> RuleId {
    match grammar[rule].origin {
        Origin::Part(table, Part::Level | Part::Piece) => table,
        // A seed matches some of what its rule does.
        Origin::Seed(whole) if !choices[whole.0].is_empty() || matches!(grammar[whole].origin, Origin::Part(..)) => {
            typed_as(grammar, choices, whole)
        }
        _ => rule,
    }
}
