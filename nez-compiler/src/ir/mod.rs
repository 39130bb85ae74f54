//! The grammar with every implicit step made explicit: scopes, slots, and regions for errors.
//!
//! Both engines and the exported grammars are made from this form, so they agree.
//! Equal expressions are one expression, and each has its [`Facts`] cached.

mod expr;
mod facts;
mod flags;
mod gaps;
mod layout;
mod lower;
mod operands;
mod tidy;
mod vocabulary;

use std::collections::{HashMap, HashSet};
use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

use nez_runtime::__private::Words;
use nez_runtime::__private::machine::ByteSet;

pub use expr::{Expr, ExprId, Fold, FoldStart, Gap, Node, Operand, Report, RuleRef, Stack, Trim, Wrapper};
pub use facts::{Effects, Facts};
pub use lower::{Lowered, Probe, Probes, lower};
pub use vocabulary::Vocabulary;

use crate::collect::CollectVec;
use crate::grammar::{FlagId, RuleId};
use crate::graph::Graph;
use crate::interner::Interner;
use crate::sort::sort_by;

/// One rule, or one copy of it for a setting of the flags.
#[derive(Clone, Copy, Debug)]
pub struct Rule {
    /// The rule of the grammar that it was made from.
    pub written: RuleId,
    /// What it matches.
    pub body: ExprId,
}

/// Rules, and the expressions that they are made of.
#[derive(Clone, Debug, Default)]
pub struct Ir {
    /// Indexed by [`RuleRef`].
    pub rules: Vec<Rule>,
    /// The rules that a parse can start from.
    pub entries: Vec<RuleRef>,
    /// The rules that skip layout, once [`Ir::with_layout`] has found them.
    pub layouts: Vec<RuleRef>,
    /// The rule that matches the word at which an error stands, and the keywords among those words.
    pub(crate) found: Option<(RuleRef, Arc<Words>)>,
    /// For each rule that [`Ir::without_flags`] made, the flags that are set in it.
    settings: Vec<Vec<FlagId>>,
    /// An expression stands after those inside it.
    exprs: Interner<Rc<Expr>>,
    /// One for each expression, once the rules have been analysed.
    facts: Vec<Facts>,
    rule_facts: Vec<Facts>,
}

impl Index<ExprId> for Ir {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0]
    }
}

impl Ir {
    /// The id of `expr`, exactly as it is; [`Ir::tidy`] simplifies it first.
    pub fn add(&mut self, expr: Expr) -> ExprId {
        let id = ExprId(self.exprs.intern(Rc::new(expr)));
        if !self.rule_facts.is_empty() && id.0 == self.facts.len() {
            self.facts.push(Facts::of(&self[id], &self.facts, &self.rule_facts));
        }
        id
    }

    /// Adds a rule to an analysed IR.
    pub fn add_rule(&mut self, rule: Rule) -> RuleRef {
        self.rule_facts.push(*self.facts(rule.body));
        self.rules.push(rule);
        RuleRef(self.rules.len() - 1)
    }

    /// The same rules, for parsers that do not say which word an error has found.
    pub fn without_found(self) -> Self {
        Self { found: None, ..self }
    }

    /// The expression, without borrowing `self`.
    pub fn get(&self, id: ExprId) -> Rc<Expr> {
        Rc::clone(&self.exprs[id.0])
    }

    /// What is known of an expression. The rules must be analysed.
    pub fn facts(&self, id: ExprId) -> &Facts {
        &self.facts[id.0]
    }

    /// What a rule matches.
    pub fn body(&self, rule: RuleRef) -> ExprId {
        self.rules[rule.0].body
    }

    /// The bytes that a sequence can start with, if what follows it starts with one of `after`.
    pub fn first_bytes(&self, sequence: &[ExprId], after: ByteSet) -> ByteSet {
        sequence.iter().map(|&item| self.facts(item)).rfold(after, |rest, facts| facts.consuming | facts.empty & rest)
    }

    /// `id` without a [`Wrapper::Trim`] around it, and that trim.
    pub fn untrimmed(&self, id: ExprId) -> (ExprId, Option<Trim>) {
        match self[id] {
            Expr::Wrap(Wrapper::Trim(trim), body) => (body, Some(trim)),
            _ => (id, None),
        }
    }

    /// Whether `id` skips the layout before a token.
    pub(crate) fn is_layout_call(&self, id: ExprId) -> bool {
        matches!(self[id], Expr::Call(rule) if self.layouts.contains(&rule))
    }

    /// How deeply the operators of `id` nest.
    pub(crate) fn depth(&self, id: ExprId) -> usize {
        self[id].children().iter().map(|&child| self.depth(child)).max().unwrap_or(0) + 1
    }

    /// The rule of each call in `id`, left to right.
    pub fn calls(&self, id: ExprId) -> Vec<RuleRef> {
        let (mut calls, mut pending) = (Vec::new(), vec![id]);
        while let Some(id) = pending.pop() {
            match &self[id] {
                Expr::Call(rule) => calls.push(*rule),
                expr => pending.extend(expr.children().iter().rev()),
            }
        }
        calls
    }

    /// Which rule calls which, with one edge for each call.
    pub fn call_graph(&self) -> Graph {
        Graph::new(
            self.rules.iter().map(|rule| self.calls(rule.body).iter().map(|rule| rule.0).collect_vec()).collect_vec(),
        )
    }

    /// Computes the facts of all expressions. Those added later get theirs at once.
    pub fn analyse(&mut self) {
        let parts = self.rules.iter().map(|rule| self.parts(rule.body)).collect_vec();
        let mut facts = vec![Facts::NEVER; self.exprs.len()];
        self.rule_facts = self.call_graph().solve(Facts::NEVER, |rule, rules| {
            for id in &parts[rule] {
                facts[id.0] = Facts::of(&self[*id], &facts, rules);
            }
            facts[self.rules[rule].body.0]
        });
        // A pass may bring back an expression that no rule uses now.
        for id in 0..facts.len() {
            facts[id] = Facts::of(&self.exprs[id], &facts, &self.rule_facts);
        }
        self.facts = facts;
    }

    /// The distinct expressions in `id`, inner ones first.
    pub fn parts(&self, id: ExprId) -> Vec<ExprId> {
        let (mut parts, mut pending) = (HashSet::new(), vec![id]);
        while let Some(id) = pending.pop() {
            if parts.insert(id) {
                pending.extend(self[id].children());
            }
        }
        let mut parts = parts.into_iter().collect_vec();
        sort_by(&mut parts, &|id| [id.0, 0, 0]);
        parts
    }

    /// Applies `step` to every expression of every rule, inner ones first.
    pub fn rewrite(self, mut step: impl FnMut(&mut Self, ExprId) -> ExprId) -> Self {
        self.rewrite_rules(&mut step)
    }

    fn rewrite_rules(mut self, step: &mut dyn FnMut(&mut Self, ExprId) -> ExprId) -> Self {
        let mut done = HashMap::new();
        for rule in 0..self.rules.len() {
            self.rules[rule].body = self.rewrite_expr(self.rules[rule].body, &mut done, step);
        }
        self
    }

    /// Applies `step` to `id` and all inside it. `done` holds the results so far.
    pub(crate) fn rewrite_expr(
        &mut self,
        id: ExprId,
        done: &mut HashMap<ExprId, ExprId>,
        step: &mut dyn FnMut(&mut Self, ExprId) -> ExprId,
    ) -> ExprId {
        if let Some(&result) = done.get(&id) {
            return result;
        }
        let expr = self.get(id);
        let children = expr.children().iter().map(|&child| self.rewrite_expr(child, done, step)).collect_vec();
        let rebuilt = if children == expr.children() { id } else { self.tidy(expr.with_children(children)) };
        let result = step(self, rebuilt);
        done.insert(id, result);
        result
    }
}
