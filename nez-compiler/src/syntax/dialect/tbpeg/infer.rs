//! Gives each term its storage type, by the rules of the paper's section 3.
//!
//! ```text
//! "("             nothing: it is a constant
//! [a-z]+          a string
//! Key "=" Value   a tuple of what `Key` and `Value` store
//! Key / Value     a variant of the same
//! ```

use std::collections::HashMap;

use heck::ToSnakeCase;

use super::super::names::Namespace;
use super::rule_set::{Granularity, Role, RuleSet};
use super::storage::{self, Groups, Multiplicity, StoredField, StoredValue, UNNAMED};
use super::term::{Gap, RuleKind, Term, TermKind, spaces};
use super::typed::{TreeTail, TypedKind, TypedTerm};
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::source::Span;
use crate::syntax::{Case, Class, ClassItem, ExprKind, Repetition};

/// The most fields in a tuple, and the most values in a variant.
pub(super) const MAX_WIDTH: usize = 256;

pub(super) struct StorageInference<'a> {
    rule_set: &'a RuleSet,
    /// The calls that pass a type on.
    calls: &'a Graph,
    /// What a call of each rule stores, as far as it is known.
    pub(super) stored: Vec<Option<Vec<StoredField>>>,
    pub(super) groups: Groups,
    /// Some term had more than [`MAX_WIDTH`] parts.
    pub(super) overflowed: bool,
    names: Namespace,
    /// The tag of each group, which must not change from one round to the next.
    tags: HashMap<Span, String>,
    /// The rule being typed.
    rule: usize,
}

impl<'a> StorageInference<'a> {
    pub(super) fn new(rule_set: &'a RuleSet, calls: &'a Graph, stored: Vec<Option<Vec<StoredField>>>) -> Self {
        Self {
            rule_set,
            calls,
            stored,
            groups: Groups::default(),
            overflowed: false,
            names: rule_set.names(),
            tags: HashMap::new(),
            rule: 0,
        }
    }

    /// Types the body of a rule.
    pub(super) fn rule(&mut self, index: usize) -> TypedTerm {
        self.rule = index;
        let rule = &self.rule_set.rules[index];
        if rule.kind != RuleKind::Tree || self.rule_set.roles[index] == Role::Layout {
            return self.term(&rule.body);
        }
        let (operand, tail) = match &rule.body.kind {
            TermKind::Join(item, separator, gap) => {
                (self.term(item), TreeTail::Rounds(*gap, Some(self.element(separator).into())))
            }
            TermKind::Repeat(item, _, gap) => (self.term(item), TreeTail::Rounds(self.gap_in_loop(*gap, item), None)),
            TermKind::Sequence(items) => match &items[..] {
                [head @ .., (gap, Term { kind: TermKind::Repeat(last, ..), .. })] => {
                    let span = head.last().map_or(rule.body.span, |(_, end)| rule.body.span.to(end.span));
                    (self.sequence(head, span), TreeTail::Once(*gap, self.term(last).into()))
                }
                _ => return self.term(&rule.body),
            },
            _ => return self.term(&rule.body),
        };
        // The rule stores its operand when that is alone, so even a constant has to be a value.
        let operand =
            if operand.fields.is_empty() { operand.captured(StoredValue::Text) } else { self.one_node(operand) };
        let mut values = operand.fields.first().map_or(Vec::new(), |only| only.values.clone());
        values.push(StoredValue::Node(index));
        let field = StoredField {
            label: UNNAMED.to_owned(),
            multiplicity: Multiplicity::One,
            values: storage::distinct(values),
        };
        self.capped(TypedTerm::new(TypedKind::Tree(operand.into(), tail), vec![field], rule.body.span))
    }

    /// Empties a type that is too wide, since calls can double a width with each rule.
    fn capped(&mut self, mut typed: TypedTerm) -> TypedTerm {
        if typed.fields.len() > MAX_WIDTH || typed.fields.iter().any(|field| field.values.len() > MAX_WIDTH) {
            self.overflowed = true;
            typed.fields.clear();
        }
        typed
    }

    fn granularity(&self, term: &Term) -> Granularity {
        self.rule_set.granularity(term, self.rule)
    }

    fn gap_in_loop(&self, written: Gap, body: &Term) -> Gap {
        self.rule_set.gap_in_loop(written, self.granularity(body), self.rule)
    }

    fn term(&mut self, term: &Term) -> TypedTerm {
        let constant = |kind| TypedTerm::new(kind, Vec::new(), term.span);
        let terminal = |kind| constant(TypedKind::Terminal(kind));
        let typed = match &term.kind {
            TermKind::Literal(text) => terminal(ExprKind::Literal(text.clone(), Case::Exact)),
            TermKind::Space => {
                terminal(ExprKind::Class(Class { negated: false, items: spaces(term.span).collect_vec() }))
            }
            TermKind::Invalid => terminal(ExprKind::Invalid),
            TermKind::Class(class) => terminal(ExprKind::Class(class.clone())).captured(StoredValue::Char),
            TermKind::Any => terminal(ExprKind::Any).captured(StoredValue::Char),
            TermKind::Call(name) => self.call(name, term.span),
            TermKind::Sequence(items) => self.sequence(items, term.span),
            TermKind::Choice(alternatives) => self.choice(alternatives, term.span),
            TermKind::Repeat(body, Repetition::OPTIONAL, _) => self.optional(body, term.span),
            TermKind::Repeat(body, repetition, gap) => self.repeat(body, *repetition, *gap, term.span),
            TermKind::Join(item, separator, gap) => {
                let (item, separator) = (self.element(item), self.element(separator));
                let (fields, is_pending) = ([item.as_list(), separator.as_list()].concat(), item.is_pending);
                TypedTerm::new(TypedKind::Join(item.into(), separator.into(), *gap), fields, term.span)
                    .pending_if(is_pending)
            }
            TermKind::Except(body) if self.granularity(body) == Granularity::Character => match complement(body) {
                Some(class) => terminal(ExprKind::Class(class)).captured(StoredValue::Char),
                None => {
                    let not = constant(TypedKind::Not(self.term(body).into()));
                    TypedTerm::tuple(vec![(Gap::None, not), (Gap::None, terminal(ExprKind::Any))], term.span)
                        .captured(StoredValue::Char)
                }
            },
            TermKind::Not(body) | TermKind::Except(body) => constant(TypedKind::Not(self.term(body).into())),
            TermKind::And(body) => constant(TypedKind::And(self.term(body).into())),
        };
        self.capped(typed)
    }

    fn call(&self, name: &str, span: Span) -> TypedTerm {
        let stored = self.rule_set.index(name).map_or(Some(Vec::new()), |callee| self.stored[callee].clone());
        let is_pending = stored.is_none();
        let mut fields = stored.unwrap_or_default();
        if let [only] = &mut fields[..] {
            only.label = label(name);
        }
        TypedTerm::new(TypedKind::Call(name.to_owned()), fields, span).pending_if(is_pending)
    }

    fn sequence(&mut self, items: &[(Gap, Term)], span: Span) -> TypedTerm {
        let (mut parts, mut granularities) = (Vec::new(), Vec::new());
        for (gap, item) in items {
            parts.push((*gap, self.term(item)));
            granularities.push(self.granularity(item));
        }
        TypedTerm::sequence(parts, &granularities, span)
    }

    fn optional(&mut self, body: &Term, span: Span) -> TypedTerm {
        let typed = self.term(body);
        // A list that is never empty needs no option around it.
        let is_list = matches!(typed.kind, TypedKind::Join(..) | TypedKind::Repeat(_, Repetition::PLUS, _));
        let mut typed = if is_list && typed.fields.len() == 1 { typed } else { self.variant(typed) };
        typed
            .fields
            .iter_mut()
            .filter(|it| it.multiplicity == Multiplicity::One)
            .for_each(|it| it.multiplicity = Multiplicity::Optional);
        let fields = typed.fields.clone();
        TypedTerm::new(TypedKind::Repeat(typed.into(), Repetition::OPTIONAL, Gap::None), fields, span)
    }

    fn repeat(&mut self, body: &Term, repetition: Repetition, written: Gap, span: Span) -> TypedTerm {
        let (typed, gap) = (self.term(body), self.gap_in_loop(written, body));
        let is_pending = typed.is_pending && repetition.min > 0;
        let is_string = gap == Gap::None && typed.stores_text() && typed.fields[0].values.contains(&StoredValue::Char);
        let typed = if is_string { typed } else { self.one_node(typed) };
        let fields = typed.as_list();
        let typed =
            TypedTerm::new(TypedKind::Repeat(typed.into(), repetition, gap), fields, span).pending_if(is_pending);
        if is_string { typed.captured(StoredValue::Text) } else { typed }
    }

    /// Alternatives that all store the same tuple or list share its fields. Any others make a variant.
    fn choice(&mut self, terms: &[Term], span: Span) -> TypedTerm {
        let alternatives = self.alternatives(terms);
        let Some(first) = alternatives.iter().find(|it| !it.is_pending) else {
            return TypedTerm::new(TypedKind::Choice(alternatives), Vec::new(), span).pending_if(true);
        };
        let structure = storage::structure(&first.fields);
        if first.scalar().is_none()
            && alternatives.iter().all(|it| it.is_pending || storage::structure(&it.fields) == structure)
        {
            let fields = first.fields.clone();
            return TypedTerm::new(TypedKind::Choice(alternatives), fields, span);
        }

        let mut typed_terms = Vec::new();
        for alternative in alternatives {
            typed_terms.push(self.variant(alternative));
        }
        let field = variant_field(&typed_terms);
        let typed = TypedTerm::new(TypedKind::Choice(typed_terms), vec![field], span);
        match typed.fields[0].values[..] {
            [value] if typed.is_capture() => typed.captured(value),
            _ => typed,
        }
    }

    /// Types the alternatives of a choice. A constant among them stores its text if it is one
    /// character, or if all are constants: `"true" / "false"` keeps which it was.
    fn alternatives(&mut self, terms: &[Term]) -> Vec<TypedTerm> {
        let (mut plain, mut only_constants) = (Vec::new(), true);
        for term in terms {
            let typed = self.term(term);
            // What a recursive alternative stores depends on the outcome, so it has no say.
            only_constants &= typed.fields.is_empty() || self.is_recursive(term);
            plain.push(typed);
        }
        let mut alternatives = Vec::new();
        for typed in plain {
            let term = &terms[alternatives.len()];
            let is_empty = typed.is_predicate() || matches!(&term.kind, TermKind::Literal(text) if text.is_empty());
            alternatives.push(match self.granularity(term) {
                _ if is_empty || !typed.fields.is_empty() || self.is_recursive(term) => typed,
                Granularity::Character => typed.captured(StoredValue::Char),
                _ if only_constants => typed.captured(StoredValue::Text),
                _ => typed,
            });
        }
        alternatives
    }

    /// Whether the type of `term` depends on that of the rule that it is in.
    fn is_recursive(&self, term: &Term) -> bool {
        term.descendants().iter().any(|inner| {
            let TermKind::Call(name) = &inner.kind else { return false };
            let callee = self.rule_set.index(name).filter(|&callee| self.rule_set.passes_type_on(callee));
            callee.is_some_and(|callee| self.calls.same_component(callee, self.rule))
        })
    }

    fn element(&mut self, term: &Term) -> TypedTerm {
        let typed = self.term(term);
        self.one_node(typed)
    }

    /// `typed` as an element of a list: exactly one node, unless it is a constant.
    fn one_node(&mut self, typed: TypedTerm) -> TypedTerm {
        let is_ready =
            typed.fields.is_empty() || typed.scalar().is_some_and(|field| field.multiplicity == Multiplicity::One);
        if is_ready { typed } else { self.group(typed, "Item") }
    }

    /// `typed` as a part of a variant: at most one node.
    fn variant(&mut self, typed: TypedTerm) -> TypedTerm {
        match typed.fields.len() {
            1 if typed.scalar().is_none() => self.group(typed, "List"),
            0 | 1 => typed,
            _ => self.group(typed, "Tuple"),
        }
    }

    /// Puts the fields in a node, named after the rule that they come from, or else `<Rule><suffix>`.
    fn group(&mut self, typed: TypedTerm, suffix: &str) -> TypedTerm {
        let mut fields = &typed.fields;
        let (tag, label) = match &typed.kind {
            TypedKind::Call(name) => {
                // The node has the rule's name, so a single field keeps the label that it has inside the rule.
                fields = self.rule_set.index(name).and_then(|callee| self.stored[callee].as_ref()).unwrap_or(fields);
                (name.clone(), label(name))
            }
            _ => {
                let wanted = format!("{}{suffix}", self.rule_set.rules[self.rule].name.text);
                let tag = self.tags.entry(typed.span).or_insert_with(|| self.names.fresh(&wanted));
                (tag.clone(), UNNAMED.to_owned())
            }
        };
        let (value, span) = (self.groups.add(tag, fields), typed.span);
        TypedTerm::new(TypedKind::Group(typed.into(), value), vec![StoredField::one(&label, value)], span)
    }
}

/// What a choice stores if its `alternatives` store at most one node each: one field with the
/// values of all. It is optional if one may store nothing, and keeps a label that all share.
fn variant_field(alternatives: &[TypedTerm]) -> StoredField {
    let (mut label, mut multiplicity, mut values) = (None, Multiplicity::One, Vec::new());
    for alternative in alternatives {
        if !alternative.is_pending && alternative.scalar().is_none_or(|field| field.multiplicity != Multiplicity::One) {
            multiplicity = Multiplicity::Optional;
        }
        for field in &alternative.fields {
            label = Some(if label.is_none_or(|label| label == field.label) { field.label.as_str() } else { UNNAMED });
            values.extend_from_slice(&field.values);
        }
    }
    StoredField { label: label.unwrap_or(UNNAMED).to_owned(), multiplicity, values: storage::distinct(values) }
}

/// The label of a field that a call of `rule` fills.
fn label(rule: &str) -> String {
    let label = rule.to_snake_case();
    if label.starts_with(char::is_alphabetic) { label } else { UNNAMED.to_owned() }
}

/// Every other character than those of a class or of a literal.
fn complement(term: &Term) -> Option<Class> {
    let (negated, items) = match &term.kind {
        TermKind::Class(class) => (!class.negated, class.items.clone()),
        TermKind::Literal(text) => (true, text.chars().map(|c| (ClassItem::Range(c, c), term.span)).collect_vec()),
        TermKind::Space => (true, spaces(term.span).collect_vec()),
        _ => return None,
    };
    Some(Class { negated, items })
}
