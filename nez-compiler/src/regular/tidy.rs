//! Removes the variables that only inference needed, and names the rest.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::Definition;
use super::store::Store;
use super::term::{Count, Type, TypeKind, Variable};
use crate::grammar::{Grammar, Origin, RuleId};
use crate::graph::Graph;

/// A definition no larger than this is written out wherever it is used.
const SHORT: usize = 8;
/// Writing out a definition that is used once stops at this size, which bounds the depth of a type.
const LONG: usize = 400;

pub(super) fn tidy(grammar: &Grammar, store: &Store) -> Vec<Definition> {
    let rules = grammar.rules.len();
    let mut bodies: Vec<Type> = store.slots.iter().map(|slot| without_bare_links(&slot.definition)).collect();
    write_out(grammar, &mut bodies);
    merge(rules, &mut bodies, |_, body| body.clone());
    let itself = opaque(Variable(usize::MAX));
    merge(rules, &mut bodies, |own, body| substitute(body, &|used| (used == own).then(|| itself.clone())));
    abbreviate(rules, &mut bodies);

    let is_used = uses(&bodies).reachable(0..rules);
    let kept: Vec<usize> = (0..bodies.len()).filter(|&index| is_used[index]).collect();
    let mut taken: HashSet<String> = grammar.rules.iter().map(|rule| rule.name.text.clone()).collect();
    let mut claimed = HashSet::new();
    let definitions = kept.iter().map(|&index| {
        let rule = store.slots[index].rule;
        let base = &grammar[rule].name.text;
        let mut name = base.clone();
        if index >= rules || !claimed.insert(base) {
            name =
                (2..).map(|number| format!("{base}_{number}")).find(|name| taken.insert(name.clone())).unwrap_or(name);
        }
        let body = substitute(&bodies[index], &|old| kept.binary_search(&old.0).ok().map(|new| opaque(Variable(new))));
        Definition { name, rule, body }
    });
    definitions.collect()
}

/// A use of a variable whose count no longer matters.
fn opaque(variable: Variable) -> Type {
    Type::variable(variable, Count::ONE)
}

/// A tree does not show whether an unlabelled child was linked.
fn without_bare_links(whole: &Type) -> Type {
    match whole.kind() {
        TypeKind::Link(None, nodes) => without_bare_links(nodes),
        TypeKind::Variable(variable) => opaque(*variable),
        _ => whole.map(without_bare_links),
    }
}

fn substitute(whole: &Type, replacement: &impl Fn(Variable) -> Option<Type>) -> Type {
    match whole.kind() {
        TypeKind::Variable(variable) => replacement(*variable).unwrap_or_else(|| whole.clone()),
        _ => whole.map(|part| substitute(part, replacement)),
    }
}

fn uses(bodies: &[Type]) -> Graph {
    Graph::new(bodies.iter().map(|body| body.variables().map(|variable| variable.0).collect()).collect())
}

/// Whether the user knows the variable by name.
fn is_named(grammar: &Grammar, index: usize) -> bool {
    index < grammar.rules.len() && !matches!(grammar[RuleId(index)].origin, Origin::Seed(_))
}

/// Replaces each unnamed variable by its definition, if that is short or used once, and does not recurse.
fn write_out(grammar: &Grammar, bodies: &mut [Type]) {
    let graph = uses(bodies);
    let is_used = graph.reachable(0..grammar.rules.len());
    let mut times_used = vec![0; bodies.len()];
    for user in (0..bodies.len()).filter(|&index| is_used[index]) {
        graph.callees(user).iter().for_each(|&used| times_used[used] += 1);
    }
    let unnamed = |index| graph.callees(index).iter().copied().filter(|&used| !is_named(grammar, used)).collect();
    let graph = Graph::new((0..bodies.len()).map(unnamed).collect());
    for index in graph.callees_first().filter(|&index| is_used[index]) {
        bodies[index] = substitute(&bodies[index], &|Variable(used)| {
            let limit = if times_used[used] == 1 { LONG } else { SHORT };
            let goes = !is_named(grammar, used) && !graph.is_recursive(used) && bodies[used].size() <= limit;
            goes.then(|| bodies[used].clone())
        });
    }
}

/// Gives unnamed variables with the same alternatives one name, a rule's if there is one. So the
/// operand of `A = B {$ C }*` turns out to be `A`. `view` says what is compared.
fn merge(rules: usize, bodies: &mut [Type], view: impl Fn(Variable, &Type) -> Type) {
    let is_used = uses(bodies).reachable(0..rules);
    let mut first = BTreeMap::new();
    let mut same = vec![None; bodies.len()];
    for (index, body) in bodies.iter().enumerate().filter(|&(index, _)| is_used[index]) {
        let known = *first.entry(alternatives(&view(Variable(index), body))).or_insert(index);
        same[index] = (index >= rules).then_some(Variable(known));
    }
    for body in bodies {
        *body = substitute(body, &|variable| same[variable.0].map(opaque));
    }
}

fn alternatives(whole: &Type) -> BTreeSet<Type> {
    whole.alternatives().iter().cloned().collect()
}

/// Where a node's children spell out the definition of a variable that refers to itself, names it.
fn abbreviate(rules: usize, bodies: &mut [Type]) {
    fn inside(whole: &Type, names: &BTreeMap<BTreeSet<Type>, Variable>) -> Type {
        let name = matches!(whole.kind(), TypeKind::Choice(_)).then(|| names.get(&alternatives(whole))).flatten();
        name.map_or_else(|| whole.map(|part| inside(part, names)), |&variable| opaque(variable))
    }
    fn outside(whole: &Type, names: &BTreeMap<BTreeSet<Type>, Variable>) -> Type {
        let in_node = matches!(whole.kind(), TypeKind::Node(..));
        whole.map(|part| if in_node { inside(part, names) } else { outside(part, names) })
    }

    let graph = uses(bodies);
    let is_used = graph.reachable(0..rules);
    let recursive = (0..bodies.len()).rev().filter(|&index| is_used[index] && graph.callees(index).contains(&index));
    let names = recursive.map(|index| (alternatives(&bodies[index]), Variable(index))).collect();
    bodies.iter_mut().for_each(|body| *body = outside(body, &names));
}
