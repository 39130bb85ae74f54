//! Gives each expression its type, by CPEG's rules.
//!
//! Each case of a call is a variable, of which a caller needs to know only the bounds. A fixed point
//! finds those first. One more pass then writes the definitions.

use std::collections::HashMap;
use std::rc::Rc;

use nez_runtime::__private::SlotClass;

use super::calls::{Calls, has_operators};
use super::flow::{Case, Flow, Joiner, Operands, Start};
use super::store::Store;
use super::term::{Bounds, Link, Node, Type, Variable};
use super::{NodeType, RuleType, Types};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::count::Count;
use crate::grammar::analysis::FOLD_OPERAND;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, Part, RuleId, TagId};
use crate::syntax::Name;

/// What a variable stands for, where it is neither a rule's own nor a part.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// One case of a rule that has several.
    Case(RuleId, (TagId, Start)),
    /// The operand of the fold at this address.
    Operand(*const Expr),
}

struct Inference<'g> {
    grammar: &'g Grammar,
    calls: &'g Calls,
    store: Store,
    variables: HashMap<Key, Variable>,
    nodes: Vec<NodeType>,
    rule: RuleId,
    /// `Record` in the last pass.
    operands: Operands,
}

pub(super) fn infer(grammar: &Grammar) -> Types {
    let calls = Calls::of(grammar);
    let mut inference = Inference {
        grammar,
        calls: &calls,
        store: Store::new(grammar.rules.len()),
        variables: HashMap::new(),
        nodes: Vec::new(),
        rule: grammar.start(),
        operands: Operands::Skip,
    };
    let rules = calls.graph.solve(Flow::default(), |rule, known| {
        let mut flow = Flow::new([inference.rule(RuleId(rule), known).0, known[rule].0.clone()].concat());
        for case in &mut flow.0 {
            case.nodes = Type::variable(Variable(rule), case.nodes.bounds());
        }
        // Another order of the same cases is no reason to go on.
        if flow.0.iter().all(|case| known[rule].0.contains(case)) { known[rule].clone() } else { flow }
    });

    inference.operands = Operands::Record;
    let (mut rule_types, mut tables, outside_layout) = (Vec::new(), Vec::new(), calls.outside_layout(grammar));
    for (id, _) in grammar.iter() {
        let earlier_nodes = inference.nodes.len();
        let flow = inference.rule(id, &rules);
        if !outside_layout[id.0] {
            inference.nodes.truncate(earlier_nodes);
        } else if !calls.choices[id.0].is_empty() {
            tables.push(id);
        }
        inference.store.widen(Variable(id.0), &flow.nodes(&|_| true));
        for case in flow.0.iter().filter(|case| case.start != Start::Idle && !is_whole(&rules[id.0])) {
            let variable = inference.case_variable(id, case);
            inference.store.widen(variable, &case.nodes);
        }
        if grammar.entries.contains(&id) {
            inference.joiner().scoped(flow);
        }
        let call = inference.variables_of(id, &rules[id.0]);
        rule_types.push(RuleType {
            nodes: call.nodes(&|_| true),
            tags: call.0.iter().map(|case| case.tag).collect_vec(),
            replaces_text: call.0.iter().any(|case| case.replaces_text),
            folds: call.has(Start::Folds),
            is_outside_layout: outside_layout[id.0],
        });
    }
    let Inference { mut store, variables, nodes, .. } = inference;
    // A fold that nothing calls has no operand.
    for (key, variable) in variables {
        if matches!(key, Key::Operand(_)) && store.definitions[variable.0].body.is_never() {
            store.widen(variable, &Type::empty());
        }
    }
    store.define_parts();
    Types { definitions: store.definitions, rules: rule_types, nodes, tables }
}

/// Whether one case has the type of the whole rule.
fn is_whole(rule: &Flow) -> bool {
    rule.0.iter().filter(|case| !case.nodes.is_never()).count() == 1
}

impl Inference<'_> {
    fn rule(&mut self, rule: RuleId, rules: &[Flow]) -> Flow {
        self.rule = rule;
        if self.calls.typed_as[rule.0] != rule {
            return Flow::default();
        }
        let (choices, rule) = (&self.calls.choices[rule.0], &self.grammar[rule]);
        let mut flow = if choices.is_empty() { self.expr(&rule.body, rules) } else { self.table(choices, rules) };
        if let Origin::Part(table, Part::Alternative) = rule.origin
            && flow.has(Start::Folds)
        {
            let operand = self.call(table, &rules[table.0]);
            flow = self.joiner().then(operand, flow);
        }
        if rule.starts_scope() { self.joiner().scoped(flow) } else { flow }
    }

    fn table(&mut self, choices: &[RuleId], rules: &[Flow]) -> Flow {
        let mut cases = Vec::new();
        for &choice in choices {
            cases.append(&mut self.call(choice, &rules[choice.0]).0);
        }
        Flow::new(cases)
    }

    fn joiner(&mut self) -> Joiner<'_> {
        Joiner { store: &mut self.store, rule: self.rule, operands: self.operands }
    }

    fn case_variable(&mut self, rule: RuleId, case: &Case) -> Variable {
        *self.variables.entry(Key::Case(rule, case.key())).or_insert_with(|| self.store.of_call(rule))
    }

    fn variables_of(&mut self, rule: RuleId, known: &Flow) -> Flow {
        let mut flow = known.clone();
        for case in flow.0.iter_mut().filter(|case| case.start != Start::Idle && !is_whole(known)) {
            case.nodes = Type::variable(self.case_variable(rule, case), case.nodes.bounds());
        }
        flow
    }

    fn call(&mut self, rule: RuleId, known: &Flow) -> Flow {
        let (callee, mut flow) = (&self.grammar[rule], self.variables_of(rule, known));
        if callee.starts_scope() {
            let name = Link { class: SlotClass::Unlinked, name: callee.child_name.as_str().into() };
            for case in &mut flow.0 {
                case.nodes = Type::link(name.clone(), case.nodes.clone());
            }
        }
        flow
    }

    fn scope(&mut self, body: &Expr, rules: &[Flow]) -> Flow {
        let body = self.expr(body, rules);
        self.joiner().scoped(body)
    }

    /// `{ body }`, with one alternative for each tag that it can end with.
    fn node(&mut self, rule: RuleId, first_child: &Type, body: &Expr, rules: &[Flow]) -> Type {
        let (name, flow): (Rc<str>, _) = (self.grammar.node_name(body).as_str().into(), self.scope(body, rules));
        let mut alternatives = Vec::new();
        for case in flow.0.iter().filter(|case| !case.nodes.is_never()) {
            let (node, children) = (Node { tag: case.tag, rule, name: name.clone() }, first_child.then(&case.nodes));
            alternatives.push(Type::node(node.clone(), children.clone()));
            if self.operands == Operands::Record {
                let replaces_text = flow.0.iter().any(|other| other.tag == case.tag && other.replaces_text);
                self.nodes.push(NodeType { node, children, replaces_text });
            }
        }
        Type::choice(alternatives)
    }

    fn fold(&mut self, fold: &Expr, rule: RuleId, label: Option<&Name>, body: &Expr, rules: &[Flow]) -> Flow {
        let operand = *self.variables.entry(Key::Operand(fold)).or_insert_with(|| self.store.inside(self.rule));
        let first_child = Type::variable(operand, Bounds { nodes: Count::OPTIONAL, linked: Count::OPTIONAL });
        let nodes = self.node(rule, &Type::link(link(label, FOLD_OPERAND), first_child), body, rules);
        only(Case { operands: BitSet::of(operand.0), ..Case::new(Start::Folds, nodes) })
    }

    fn link(&mut self, rule: RuleId, label: Option<&Name>, body: &Expr, rules: &[Flow]) -> Flow {
        let link = link(label, self.grammar.link_name(body).as_str());
        let nodes = if body.leaves_nodes() {
            self.scope(body, rules).map(&mut |case| Case::new(case.start, case.nodes.clone()))
        } else {
            only(Case::new(Start::Pushes, self.node(rule, &Type::empty(), body, rules)))
        };
        nodes.map(&mut |case| case.with(case.start, Type::link(link.clone(), case.nodes.clone())))
    }

    fn lookahead(&mut self, body: &Expr, rules: &[Flow]) -> Flow {
        let mut cases = Vec::new();
        for case in self.scope(body, rules).0 {
            let kept = self.store.linked(self.rule, &case.nodes);
            let count = kept.count();
            cases.extend(count.can_be_some().then(|| case.with(Start::Pushes, kept)));
            cases.extend(count.can_be_zero().then(|| case.with(Start::Idle, Type::empty())));
        }
        Flow::new(cases)
    }

    fn expr(&mut self, expr: &Expr, rules: &[Flow]) -> Flow {
        let flow = match &expr.kind {
            ExprKind::Call(rule) => {
                let rule = self.calls.typed_as[rule.0];
                self.call(rule, &rules[rule.0])
            }
            ExprKind::Trivia(..) => Flow::nothing(),
            // One operator has the type of all, so that their nodes have one type too.
            ExprKind::Node(owner, _) if *owner != self.rule && has_operators(self.grammar, *owner) => {
                self.variables_of(*owner, &rules[owner.0])
            }
            ExprKind::Tag(tag) => only(Case { tag: *tag, ..Case::idle() }),
            ExprKind::Text(_) => only(Case { replaces_text: true, ..Case::idle() }),
            ExprKind::Choice(items) => Flow::new(items.iter().flat_map(|item| self.expr(item, rules).0).collect_vec()),
            ExprKind::Repeat(_, times) if times.max == Some(0) => Flow::nothing(),
            ExprKind::Repeat(body, times) => {
                let round = self.expr(body, rules);
                self.joiner().repeat(round, *times)
            }
            ExprKind::Node(rule, body) => only(Case::new(Start::Pushes, self.node(*rule, &Type::empty(), body, rules))),
            ExprKind::Fold(rule, label, body) => self.fold(expr, *rule, label.as_ref(), body, rules),
            ExprKind::Link(rule, label, body) => self.link(*rule, label.as_ref(), body, rules),
            ExprKind::And(body) => self.lookahead(body, rules),
            // What these drop still has its structs.
            ExprKind::Drop(body) => self.scope(body, rules).map(&mut |_| Case::idle()),
            ExprKind::Not(body) => {
                self.scope(body, rules);
                Flow::nothing()
            }
            ExprKind::Recover(body, skip) => {
                self.scope(skip, rules);
                self.expr(body, rules).optional()
            }
            _ => expr.children().fold(Flow::nothing(), |before, item| {
                let next = self.expr(item, rules);
                self.joiner().then(before, next)
            }),
        };
        self.joiner().small(flow)
    }
}

/// The flow with this one case, if that can match.
fn only(case: Case) -> Flow {
    Flow(if case.nodes.is_never() { Vec::new() } else { vec![case] })
}

/// The link with this label, or else with this name.
fn link(label: Option<&Name>, name: &str) -> Link {
    match label {
        Some(label) => Link { class: SlotClass::Labelled, name: label.text.as_str().into() },
        None => Link { class: SlotClass::Linked, name: name.into() },
    }
}
