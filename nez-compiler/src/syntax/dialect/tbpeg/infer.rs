//! Gives each term its storage type, by the rules of the paper's section 3.

use std::collections::HashMap;

use heck::ToSnakeCase;

use super::super::names::Namespace;
use super::outline::{Extent, Outline, Role};
use super::plan::{Plan, PlanKind, Tail};
use super::storage::{self, Count, Field, Types, UNNAMED, Value};
use super::term::{Gap, RuleKind, Term, TermKind, spaces};
use crate::graph::Graph;
use crate::source::Span;
use crate::spelling::plural;
use crate::syntax::{Case, Class, ClassItem, ExprKind, Repetition};

/// The most fields in a tuple, and the most values in a variant.
pub(super) const MAX_WIDTH: usize = 256;

pub(super) struct Inference<'a> {
    outline: &'a Outline,
    /// The calls that pass a type on.
    calls: &'a Graph,
    /// What a call of each rule stores, as far as it is known.
    pub(super) stored: Vec<Option<Vec<Field>>>,
    pub(super) types: Types,
    /// Some term had more than [`MAX_WIDTH`] parts.
    pub(super) overflowed: bool,
    names: Namespace,
    tags: HashMap<Span, String>,
    rule: usize,
}

impl<'a> Inference<'a> {
    pub(super) fn new(outline: &'a Outline, calls: &'a Graph, stored: Vec<Option<Vec<Field>>>) -> Self {
        let names = Namespace::of(outline.rules.iter().map(|rule| rule.name.text.as_str()));
        Self {
            outline,
            calls,
            stored,
            types: Types::default(),
            overflowed: false,
            names,
            tags: HashMap::new(),
            rule: 0,
        }
    }

    /// The plan of a rule's body.
    pub(super) fn rule(&mut self, index: usize) -> Plan {
        self.rule = index;
        let rule = &self.outline.rules[index];
        if rule.kind != RuleKind::Tree || self.outline.roles[index] == Role::Layout {
            return self.plan(&rule.body);
        }
        let (operand, tail) = match &rule.body.kind {
            TermKind::Join(item, separator, gap) => {
                (self.plan(item), Tail::Rounds(*gap, Some(self.element(separator).into())))
            }
            TermKind::Repeat(item, _, gap) => (self.plan(item), Tail::Rounds(self.gap_in_loop(*gap, item), None)),
            TermKind::Sequence(items) => match &items[..] {
                [head @ .., (gap, Term { kind: TermKind::Repeat(last, ..), .. })] => {
                    let span = head.last().map_or(rule.body.span, |(_, end)| rule.body.span.to(end.span));
                    (self.sequence(head, span), Tail::Once(*gap, self.plan(last).into()))
                }
                _ => return self.plan(&rule.body),
            },
            _ => return self.plan(&rule.body),
        };
        // The rule stores its operand when that is alone, so even a constant has to be a value.
        let operand = if operand.fields.is_empty() { operand.captured(Value::Text) } else { self.one_node(operand) };
        let values = operand.fields.iter().flat_map(|field| field.values.clone()).chain([Value::Node(index)]);
        let field = Field { label: UNNAMED.to_owned(), count: Count::One, values: storage::distinct(values) };
        self.capped(Plan::new(PlanKind::Tree(operand.into(), tail), vec![field], rule.body.span))
    }

    fn capped(&mut self, mut plan: Plan) -> Plan {
        if plan.fields.len() > MAX_WIDTH || plan.fields.iter().any(|field| field.values.len() > MAX_WIDTH) {
            self.overflowed = true;
            plan.fields.clear();
        }
        plan
    }

    fn extent(&self, term: &Term) -> Extent {
        self.outline.extent(term, self.rule)
    }

    fn gap_in_loop(&self, written: Gap, body: &Term) -> Gap {
        self.outline.gap_in_loop(written, self.extent(body), self.rule)
    }

    fn plan(&mut self, term: &Term) -> Plan {
        let constant = |kind| Plan::new(kind, Vec::new(), term.span);
        let terminal = |kind| constant(PlanKind::Terminal(kind));
        let plan = match &term.kind {
            TermKind::Literal(text) => terminal(ExprKind::Literal(text.clone(), Case::Exact)),
            TermKind::Space => terminal(ExprKind::Class(Class { negated: false, items: spaces(term.span).collect() })),
            TermKind::Invalid => terminal(ExprKind::Invalid),
            TermKind::Class(class) => terminal(ExprKind::Class(class.clone())).captured(Value::Char),
            TermKind::Any => terminal(ExprKind::Any).captured(Value::Char),
            TermKind::Call(name) => self.call(name, term.span),
            TermKind::Sequence(items) => self.sequence(items, term.span),
            TermKind::Choice(alternatives) => self.choice(alternatives, term.span),
            TermKind::Repeat(body, Repetition::OPTIONAL, _) => self.optional(body, term.span),
            TermKind::Repeat(body, repetition, gap) => self.repeat(body, *repetition, *gap, term.span),
            TermKind::Join(item, separator, gap) => {
                let (item, separator) = (self.element(item), self.element(separator));
                let (fields, is_pending) = (list(&item).chain(list(&separator)).collect(), item.is_pending);
                Plan::new(PlanKind::Join(item.into(), separator.into(), *gap), fields, term.span).pending_if(is_pending)
            }
            TermKind::Except(body) if self.extent(body) == Extent::Character => match complement(body) {
                Some(class) => terminal(ExprKind::Class(class)).captured(Value::Char),
                None => {
                    let items = [constant(PlanKind::Not(self.plan(body).into())), terminal(ExprKind::Any)];
                    Plan::tuple(items.map(|item| (Gap::None, item)).into(), term.span).captured(Value::Char)
                }
            },
            TermKind::Not(body) | TermKind::Except(body) => constant(PlanKind::Not(self.plan(body).into())),
            TermKind::And(body) => constant(PlanKind::And(self.plan(body).into())),
        };
        self.capped(plan)
    }

    fn call(&self, name: &str, span: Span) -> Plan {
        let stored = self.outline.index(name).map_or(Some(Vec::new()), |callee| self.stored[callee].clone());
        let is_pending = stored.is_none();
        let mut fields = stored.unwrap_or_default();
        if let [only] = &mut fields[..] {
            only.label = label(name);
        }
        Plan::new(PlanKind::Call(name.to_owned()), fields, span).pending_if(is_pending)
    }

    fn sequence(&mut self, items: &[(Gap, Term)], span: Span) -> Plan {
        let extents: Vec<_> = items.iter().map(|(_, item)| self.extent(item)).collect();
        Plan::sequence(items.iter().map(|(gap, item)| (*gap, self.plan(item))).collect(), &extents, span)
    }

    fn optional(&mut self, body: &Term, span: Span) -> Plan {
        let plan = self.plan(body);
        // A list that is never empty needs no option around it.
        let is_list = matches!(plan.kind, PlanKind::Join(..) | PlanKind::Repeat(_, Repetition::PLUS, _));
        let mut plan = if is_list && plan.fields.len() == 1 { plan } else { self.variant(plan) };
        plan.fields.iter_mut().filter(|it| it.count == Count::One).for_each(|it| it.count = Count::Optional);
        let fields = plan.fields.clone();
        Plan::new(PlanKind::Repeat(plan.into(), Repetition::OPTIONAL, Gap::None), fields, span)
    }

    fn repeat(&mut self, body: &Term, repetition: Repetition, written: Gap, span: Span) -> Plan {
        let (plan, gap) = (self.plan(body), self.gap_in_loop(written, body));
        let is_pending = plan.is_pending && repetition.min > 0;
        let is_string = gap == Gap::None && plan.stores_text() && plan.fields[0].values.contains(&Value::Char);
        let plan = if is_string { plan } else { self.one_node(plan) };
        let fields = list(&plan).collect();
        let plan = Plan::new(PlanKind::Repeat(plan.into(), repetition, gap), fields, span).pending_if(is_pending);
        if is_string { plan.captured(Value::Text) } else { plan }
    }

    fn choice(&mut self, terms: &[Term], span: Span) -> Plan {
        let plans: Vec<_> = terms.iter().map(|term| (self.plan(term), self.is_recursive(term))).collect();
        // What a recursive alternative stores depends on the outcome, so it has no say.
        let only_constants = plans.iter().all(|(plan, is_recursive)| *is_recursive || plan.fields.is_empty());
        let promote = |((plan, is_recursive), term): ((Plan, bool), &Term)| {
            let is_empty = plan.is_predicate() || matches!(&term.kind, TermKind::Literal(text) if text.is_empty());
            match self.extent(term) {
                _ if is_recursive || is_empty || !plan.fields.is_empty() => plan,
                Extent::Character => plan.captured(Value::Char),
                _ if only_constants => plan.captured(Value::Text),
                _ => plan,
            }
        };
        let plans: Vec<_> = plans.into_iter().zip(terms).map(promote).collect();

        let mut known = plans.iter().filter(|plan| !plan.is_pending);
        let Some(first) = known.next() else {
            return Plan::new(PlanKind::Choice(plans), Vec::new(), span).pending_if(true);
        };
        let shape = storage::shape(&first.fields);
        if first.scalar().is_none() && known.all(|plan| storage::shape(&plan.fields) == shape) {
            let fields = first.fields.clone();
            return Plan::new(PlanKind::Choice(plans), fields, span);
        }

        let plans: Vec<_> = plans.into_iter().map(|plan| self.variant(plan)).collect();
        let fields = || plans.iter().flat_map(|plan| &plan.fields);
        let is_one = |plan: &Plan| plan.is_pending || plan.scalar().is_some_and(|field| field.count == Count::One);
        let shared_label =
            fields().next().map(|it| it.label.as_str()).filter(|&it| fields().all(|field| field.label == it));
        let field = Field {
            label: shared_label.unwrap_or(UNNAMED).to_owned(),
            count: if plans.iter().all(is_one) { Count::One } else { Count::Optional },
            values: storage::distinct(fields().flat_map(|field| field.values.clone())),
        };
        let plan = Plan::new(PlanKind::Choice(plans), vec![field], span);
        match plan.fields[0].values[..] {
            [value] if plan.is_capture() => plan.captured(value),
            _ => plan,
        }
    }

    fn is_recursive(&self, term: &Term) -> bool {
        term.walk().any(|inner| {
            let TermKind::Call(name) = &inner.kind else { return false };
            let callee = self.outline.index(name).filter(|&callee| self.outline.passes_type_on(callee));
            callee.is_some_and(|callee| self.calls.same_component(callee, self.rule))
        })
    }

    fn element(&mut self, term: &Term) -> Plan {
        let plan = self.plan(term);
        self.one_node(plan)
    }

    /// `plan` as an element of a list: exactly one node, unless it is a constant.
    fn one_node(&mut self, plan: Plan) -> Plan {
        let is_ready = plan.fields.is_empty() || plan.scalar().is_some_and(|field| field.count == Count::One);
        if is_ready { plan } else { self.group(plan, "Item") }
    }

    /// `plan` as a part of a variant: at most one node.
    fn variant(&mut self, plan: Plan) -> Plan {
        match plan.fields.len() {
            1 if plan.scalar().is_none() => self.group(plan, "List"),
            0 | 1 => plan,
            _ => self.group(plan, "Tuple"),
        }
    }

    /// Puts the fields in a node, named after the rule that they come from, or else `<Rule><suffix>`.
    fn group(&mut self, plan: Plan, suffix: &str) -> Plan {
        let mut fields = &plan.fields;
        let (tag, label) = match &plan.kind {
            PlanKind::Call(name) => {
                // The node has the rule's name, so a single field keeps the label that it has inside the rule.
                fields = self.outline.index(name).and_then(|callee| self.stored[callee].as_ref()).unwrap_or(fields);
                (name.clone(), label(name))
            }
            _ => {
                let wanted = format!("{}{suffix}", self.outline.rules[self.rule].name.text);
                let tag = self.tags.entry(plan.span).or_insert_with(|| self.names.fresh(&wanted));
                (tag.clone(), UNNAMED.to_owned())
            }
        };
        let (value, span) = (self.types.add(tag, fields), plan.span);
        Plan::new(PlanKind::Group(plan.into(), value), vec![Field::one(&label, value)], span)
    }
}

/// The list of what `element` stores, if it stores anything.
pub(super) fn list(element: &Plan) -> impl Iterator<Item = Field> {
    element.fields.iter().map(|it| Field { label: plural(&it.label), count: Count::Many, values: it.values.clone() })
}

fn label(rule: &str) -> String {
    let label = rule.to_snake_case();
    if label.starts_with(char::is_alphabetic) { label } else { UNNAMED.to_owned() }
}

/// Every other character than those of a class or of a literal.
fn complement(term: &Term) -> Option<Class> {
    let (negated, items) = match &term.kind {
        TermKind::Class(class) => (!class.negated, class.items.clone()),
        TermKind::Literal(text) => (true, text.chars().map(|c| (ClassItem::Range(c, c), term.span)).collect()),
        TermKind::Space => (true, spaces(term.span).collect()),
        _ => return None,
    };
    Some(Class { negated, items })
}
