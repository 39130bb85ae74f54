//! Reads from the regular expression types which children each kind of node can have, and how many.
//!
//! ```text
//! Call[$callee=Name, (Expr, Expr*)?]        $callee: 1 to 1, a Name;  expr: 0 to many, any Expr
//! ```

use std::cell::RefCell;
use std::collections::HashSet;

use nez_compiler::bit_set::BitSet;
use nez_compiler::collect::CollectVec;
use nez_compiler::count::Count;
use nez_compiler::grammar::RuleId;
use nez_compiler::graph::Graph;
use nez_compiler::interner::Interner;
use nez_compiler::ir::Vocabulary;
use nez_compiler::regular::{Link, Type, TypeKind, Types, Variable};
use nez_runtime::__private::SlotClass;

use super::bag::{Bag, Holds};

/// The children of a node, or what a rule leaves.
#[derive(Clone, Debug, Default)]
pub(super) struct Content {
    pub(super) children: Bag,
    pub(super) replaces_text: bool,
    /// It folds a node of its caller.
    pub(super) folds: bool,
    /// Its nodes have Rust types.
    pub(super) is_typed: bool,
}

pub(super) struct Contents {
    /// For each kind, if it can be built.
    pub(super) kinds: Vec<Option<Content>>,
    pub(super) rules: Vec<Content>,
    /// Each table, and the kinds that it can leave, in the order in which they are written.
    pub(super) tables: Vec<(RuleId, Vec<usize>)>,
}

/// `vocabulary` has the numbers that the parser gives to the kinds.
pub(super) fn of(types: &Types, vocabulary: &Vocabulary) -> Contents {
    let uses = Graph::new(types.definitions.iter().map(|it| variables(&it.body, SlotClass::Labelled)).collect_vec());
    let wanted = types.nodes.iter().map(|node| &node.children).chain(types.rules.iter().map(|rule| &rule.nodes));
    let is_needed = uses.reachable(wanted.flat_map(|whole| variables(whole, SlotClass::Labelled)));
    let is_repetition = repetitions(types);
    let links = &RefCell::default();
    let bags = uses.solve(None, |variable, bags: &[Option<Bag>]| {
        let definition = types.definitions.get(variable).filter(|_| is_needed[variable])?;
        let mut bag = Counter { vocabulary, links, bags }.bag(&definition.body)?;
        if let Some(known) = &bags[variable] {
            bag = bag.or(known);
        }
        if definition.is_call {
            let rule = BitSet::of(definition.rule.0);
            for entry in &mut bag.entries {
                entry.holds.rules.add(&rule);
            }
            if is_repetition[definition.rule.0] {
                bag.mingle(Count::MANY - 1);
            }
        }
        Some(bag)
    });

    let children = |whole| Counter { vocabulary, links, bags: &bags }.bag(whole).unwrap_or_default();
    let mut kinds = vec![None::<Content>; vocabulary.kinds.len()];
    for node in &types.nodes {
        let children = children(&node.children);
        let known = &mut kinds[usize::from(vocabulary.kind_of(&node.node).0)];
        let (children, replaces_text) = match known.take() {
            Some(known) => (known.children.or(&children), known.replaces_text || node.replaces_text),
            None => (children, node.replaces_text),
        };
        *known = Some(Content { children, replaces_text, folds: false, is_typed: true });
    }
    let rules = types.rules.iter().map(|rule| Content {
        children: children(&rule.nodes),
        replaces_text: rule.replaces_text,
        folds: rule.folds,
        is_typed: rule.is_outside_layout,
    });
    let tables = types.tables.iter().map(|&table| (table, kinds_in_order(types, vocabulary, table))).collect_vec();
    Contents { kinds, rules: rules.collect_vec(), tables }
}

/// The kinds that a call of `rule` can leave, each where it is first written.
pub(super) fn kinds_in_order(types: &Types, vocabulary: &Vocabulary, rule: RuleId) -> Vec<usize> {
    let (mut kinds, mut seen) = (Interner::default(), HashSet::from([rule.0]));
    let mut pending = vec![&types[Variable(rule.0)].body];
    while let Some(next) = pending.pop() {
        match next.kind() {
            TypeKind::Node(node, _) => _ = kinds.intern(usize::from(vocabulary.kind_of(node).0)),
            TypeKind::Variable(variable) if seen.insert(variable.0) => pending.push(&types[*variable].body),
            _ => pending.extend(next.parts().iter().rev()),
        }
    }
    kinds.to_vec()
}

/// The variables that stand outside nodes, and outside links above this class.
fn variables(whole: &Type, class: SlotClass) -> Vec<usize> {
    match whole.kind() {
        TypeKind::Variable(variable) => vec![variable.0],
        TypeKind::Link(link, _) if link.class > class => Vec::new(),
        TypeKind::Node(..) => Vec::new(),
        _ => whole.parts().iter().map(|part| variables(part, class)).collect_vec().concat(),
    }
}

/// For each rule, whether it calls itself beside its nodes, as `Items = $(A) $(B) Items?` does.
fn repetitions(types: &Types) -> Vec<bool> {
    let place = |variable| if types[Variable(variable)].is_call { types[Variable(variable)].rule.0 } else { variable };
    let mut edges = vec![Vec::new(); types.definitions.len()];
    for (variable, definition) in types.definitions.iter().enumerate() {
        edges[place(variable)].extend(variables(&definition.body, SlotClass::Unlinked).into_iter().map(place));
    }
    let graph = Graph::new(edges);
    (0..types.rules.len()).map(|rule| graph.is_recursive(rule)).collect_vec()
}

struct Counter<'a> {
    vocabulary: &'a Vocabulary,
    links: &'a RefCell<Interner<Link>>,
    /// What is known so far of each variable.
    bags: &'a [Option<Bag>],
}

impl Counter<'_> {
    fn number(&self, link: &Link) -> usize {
        self.links.borrow_mut().intern(link.clone())
    }

    /// `None` for a type without any sequence.
    fn bag(&self, whole: &Type) -> Option<Bag> {
        let mut bag = match whole.kind() {
            TypeKind::Sequence(items) => {
                return items.iter().try_fold(Bag::default(), |all, item| Some(all.plus(&self.bag(item)?)));
            }
            TypeKind::Choice(items) => return items.iter().filter_map(|item| self.bag(item)).reduce(|a, b| a.or(&b)),
            TypeKind::Node(node, _) => {
                let holds = Holds { kinds: BitSet::of(self.vocabulary.kind_of(node).0.into()), rules: BitSet::EMPTY };
                let link = Link { class: SlotClass::Unlinked, name: node.name.clone() };
                let number = self.number(&link);
                return Some(Bag::one(link, number, holds));
            }
            TypeKind::Link(link, nodes) => return Some(self.bag(nodes)?.linked_by(link, self.number(link))),
            TypeKind::Variable(variable) => return self.bags[variable.0].clone(),
            TypeKind::Star(round) => self.bag(round).unwrap_or_default().star(),
            TypeKind::Rounds(rounds) => self.bag(rounds)?,
        };
        bag.mingle(1);
        Some(bag)
    }
}
