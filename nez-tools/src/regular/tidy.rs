//! Removes the variables that only inference needed, and names the rest.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use nez_compiler::grammar::{Grammar, Origin, RuleId};
use nez_compiler::graph::Graph;
use nez_compiler::regular::{Bounds, Node, Type, TypeKind, Types, Variable};
use nez_runtime::__private::SlotClass;

use super::{Definition, variables};

/// A definition no larger than this is written out wherever it is used.
const SHORT: usize = 8;
/// Writing out a definition that is used once stops at this size, which bounds the depth of a type.
const LONG: usize = 400;

pub(super) fn tidy(grammar: &Grammar, types: &Types) -> Vec<Definition> {
    let rules = grammar.rules.len();
    let mut bodies: Vec<Type> = types.definitions.iter().map(|definition| visible(&definition.body)).collect();
    join_cases(types, &mut bodies);
    write_out(grammar, &mut bodies);
    let is_idle = idle_parts(grammar, &bodies);
    (0..rules).filter(|&index| is_idle[index]).for_each(|index| bodies[index] = Type::empty());
    merge(rules, &mut bodies, |_, body| body.clone());
    let itself = opaque(Variable(usize::MAX));
    merge(rules, &mut bodies, |own, body| substitute(body, &|used| (used == own).then(|| itself.clone())));
    abbreviate(rules, &mut bodies);

    let is_used = uses(&bodies).reachable(0..rules);
    let kept: Vec<usize> = (0..bodies.len()).filter(|&index| is_used[index]).collect();
    let mut taken: HashSet<String> = grammar.rules.iter().map(|rule| rule.converted_name().to_owned()).collect();
    let mut claimed = HashSet::new();
    let definitions = kept.iter().map(|&index| {
        let rule = types.definitions[index].rule;
        let rule = if let Origin::Part(whole, _) = grammar[rule].origin { whole } else { rule };
        let base = grammar[rule].converted_name();
        let mut name = base.to_owned();
        if index >= rules || !is_idle[index] && !claimed.insert(base) {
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
    Type::variable(variable, Bounds::NODE)
}

/// As [`Type::map`], and spreads out each choice in a choice.
fn map(whole: &Type, mut change: impl FnMut(&Type) -> Type) -> Type {
    match whole.kind() {
        TypeKind::Choice(items) => Type::choice(items.iter().flat_map(|item| change(item).alternatives().to_vec())),
        _ => whole.map(&mut change),
    }
}

/// Leaves only what a tree shows: tags and labels.
fn visible(whole: &Type) -> Type {
    match whole.kind() {
        TypeKind::Link(link, nodes) if link.class != SlotClass::Labelled => visible(nodes),
        TypeKind::Rounds(rounds) => visible(rounds),
        TypeKind::Node(node, children) => {
            Type::node(Node { tag: node.tag, rule: RuleId(0), name: "".into() }, visible(children))
        }
        TypeKind::Variable(variable) => opaque(*variable),
        _ => map(whole, visible),
    }
}

/// A call of a rule that can end with several tags has a variable for each. Where they all stand
/// side by side, puts the rule's own in their place.
fn join_cases(types: &Types, bodies: &mut [Type]) {
    fn joined(whole: &Type, types: &Types) -> Type {
        let whole = map(whole, |part| joined(part, types));
        let mut items = whole.alternatives().to_vec();
        for item in whole.alternatives().iter().filter(|_| whole.alternatives().len() > 1) {
            let TypeKind::Variable(variable) = *item.kind() else { continue };
            let rule = types[variable].rule;
            let cases = alternatives(&visible(&types.rules[rule.0].nodes));
            if let Some(first) = items.iter().position(|it| cases.contains(it) && it.count().can_be_some())
                && cases.iter().all(|case| items.contains(case))
            {
                items[first] = opaque(Variable(rule.0));
                // `Empty` stays: in the rule's own definition, nothing else says it.
                items.retain(|it| !cases.contains(it) || !it.count().can_be_some() || *it == opaque(Variable(rule.0)));
            }
        }
        Type::choice(items)
    }
    bodies.iter_mut().for_each(|body| *body = joined(body, types));
}

fn substitute(whole: &Type, replacement: &impl Fn(Variable) -> Option<Type>) -> Type {
    match whole.kind() {
        TypeKind::Variable(variable) => replacement(*variable).unwrap_or_else(|| whole.clone()),
        _ => map(whole, |part| substitute(part, replacement)),
    }
}

fn uses(bodies: &[Type]) -> Graph {
    Graph::new(bodies.iter().map(|body| variables(body).map(|variable| variable.0).collect()).collect())
}

/// For each rule, whether it is a part of another that no type refers to.
fn idle_parts(grammar: &Grammar, bodies: &[Type]) -> Vec<bool> {
    let wholes = grammar.iter().filter(|(_, rule)| !matches!(rule.origin, Origin::Part(..)));
    let is_used = uses(bodies).reachable(wholes.map(|(id, _)| id.0));
    is_used[..grammar.rules.len()].iter().map(|is_used| !is_used).collect()
}

/// Whether the user knows the variable by name.
fn is_named(grammar: &Grammar, index: usize) -> bool {
    index < grammar.rules.len() && !grammar[RuleId(index)].origin.is_hidden()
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
        name.map_or_else(|| map(whole, |part| inside(part, names)), |&variable| opaque(variable))
    }
    fn outside(whole: &Type, names: &BTreeMap<BTreeSet<Type>, Variable>) -> Type {
        let in_node = matches!(whole.kind(), TypeKind::Node(..));
        map(whole, |part| if in_node { inside(part, names) } else { outside(part, names) })
    }

    let graph = uses(bodies);
    let is_used = graph.reachable(0..rules);
    let recursive = (0..bodies.len()).rev().filter(|&index| is_used[index] && graph.callees(index).contains(&index));
    let names = recursive.map(|index| (alternatives(&bodies[index]), Variable(index))).collect();
    bodies.iter_mut().for_each(|body| *body = outside(body, &names));
}
