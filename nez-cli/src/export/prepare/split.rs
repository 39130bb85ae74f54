//! Makes rules of the parts of a rule that is too deep or too wide for a target, and of long classes.
//!
//! If a choice could have only two alternatives:
//!
//! ```text
//!                                      A       = A_part1 / A_part2
//! A = a / b / c / d      becomes       A_part1 = a / b
//!                                      A_part2 = c / d
//! ```

use std::collections::HashMap;

use nez_compiler::ir::{Expr, ExprId, Ir, Rule, RuleRef, Wrapper};

use crate::export::guards;

/// A higher expression becomes a rule. Peggy takes time exponential in the depth of brackets to
/// read a grammar, and Lua refuses deep ones.
const MAX_HEIGHT: usize = 10;

/// A class with more ranges, such as the one after each keyword, is printed once, as a rule.
const MAX_RANGES: usize = 64;

/// How many items a sequence or a choice may have.
#[derive(Clone, Copy)]
pub(in crate::export) enum Width {
    Any,
    AtMost(usize),
}

/// Where a rule of the result came from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::export) struct Part {
    pub(in crate::export) whole: RuleRef,
    /// 0 for the whole rule itself; its parts count from 1.
    pub(in crate::export) number: usize,
}

/// Adds the parts to the rules of `ir`, and returns the origin of every rule.
pub(in crate::export) fn split(ir: &mut Ir, width: Width) -> Vec<Part> {
    let mut parts: Vec<_> = (0..ir.rules.len()).map(|rule| Part { whole: RuleRef(rule), number: 0 }).collect();
    let classes = &mut HashMap::new();
    for rule in 0..ir.rules.len() {
        let body = ir.rules[rule].body;
        ir.rules[rule].body = Splitter { ir, width, latest: parts[rule], parts: &mut parts, classes }.fit(body);
    }
    parts
}

struct Splitter<'a> {
    ir: &'a mut Ir,
    width: Width,
    latest: Part,
    parts: &'a mut Vec<Part>,
    /// The call that stands for each long class.
    classes: &'a mut HashMap<ExprId, ExprId>,
}

impl Splitter<'_> {
    fn fit(&mut self, id: ExprId) -> ExprId {
        let expr = self.ir.get(id);
        let mut children = Vec::new();
        for &child in expr.children() {
            let child = match &self.ir[child] {
                Expr::Class(set, _) if set.ranges().count() > MAX_RANGES => self.shared(child),
                _ => self.fit(child),
            };
            let max_height = match *expr {
                Expr::Wrap(ref wrapper, _) if is_implied(wrapper) => usize::MAX,
                // This body is printed twice.
                Expr::Wrap(Wrapper::Repeat(count), _) if guards::loops(self.ir, count, child).len() > 1 => 1,
                _ => MAX_HEIGHT,
            };
            children.push(if self.height(child) > max_height { self.part(child) } else { child });
        }
        while let Width::AtMost(width) = self.width
            && children.len() > width
        {
            let group = |items: &[ExprId]| {
                let group = self.ir.tidy(expr.with_children(items.to_vec()));
                self.part(group)
            };
            children = children.chunks(width).map(group).collect();
        }
        self.ir.add(expr.with_children(children))
    }

    fn shared(&mut self, class: ExprId) -> ExprId {
        let call = self.classes.get(&class).copied().unwrap_or_else(|| self.part(class));
        self.classes.insert(class, call);
        call
    }

    /// Makes a rule of `id`, and returns its call.
    fn part(&mut self, id: ExprId) -> ExprId {
        let expr = self.ir.get(id);
        if let Expr::Wrap(wrapper, body) = &*expr
            && is_implied(wrapper)
        {
            let call = self.part(*body);
            return self.ir.add(Expr::Wrap(wrapper.clone(), call));
        }
        self.latest.number += 1;
        self.parts.push(self.latest);
        let rule = self.ir.add_rule(Rule { body: id, ..self.ir.rules[self.latest.whole.0] });
        self.ir.add(Expr::Call(rule))
    }

    /// How deeply the printed `id` nests.
    fn height(&self, id: ExprId) -> usize {
        let expr = &self.ir[id];
        let own = match (expr, self.width) {
            (Expr::Wrap(Wrapper::Trim(_), _), _) => 1,
            (Expr::Wrap(wrapper, _), _) if is_implied(wrapper) => 0,
            // The limits multiply, so a wide list counts as several levels.
            (_, Width::AtMost(width)) => 1 + 2 * expr.children().len() / width,
            (_, Width::Any) => 1,
        };
        let guard = usize::from(guards::has_guards(self.ir, id));
        expr.children().iter().map(|&child| self.height(child) + own + guard).max().unwrap_or(0)
    }
}

/// Whether a writer may print the wrapper as one with the node, link or lookahead around it. The
/// two must then stay in one rule.
fn is_implied(wrapper: &Wrapper) -> bool {
    matches!(wrapper, Wrapper::Scope | Wrapper::DropTags | Wrapper::Drop | Wrapper::KeepLinked | Wrapper::Trim(_))
}
