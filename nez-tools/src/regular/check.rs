//! Whether a tree has a type. Neither the tree's depth nor a variable's recursion uses the stack.

use std::collections::{BTreeMap, BTreeSet};

use nez_compiler::grammar::RuleId;
use nez_compiler::regular::{Type, TypeKind, Variable};
use nez_runtime::{Node, Tree};

use super::{Types, descendants};

/// A node, as its parent sees it.
struct Child<'t> {
    label: Option<&'t str>,
    /// A root shows no label, whichever a link gave it.
    is_root: bool,
    /// The address of each `Tag[T]` that it is.
    types: BTreeSet<usize>,
}

/// A variable, the label that a link around it gives, and the index of the first child to match.
type Goal<'t> = (Variable, Option<&'t str>, usize);

/// Matches types against one list of children. A goal's ends grow until nothing changes.
struct Matcher<'t, 'c> {
    types: &'t Types,
    children: &'c [Child<'t>],
    ends: BTreeMap<Goal<'t>, BTreeSet<usize>>,
    /// The goals that have read each goal's ends.
    readers: BTreeMap<Goal<'t>, BTreeSet<Goal<'t>>>,
    current: Option<Goal<'t>>,
    pending: Vec<Goal<'t>>,
}

impl Types {
    /// Whether `tree`, parsed from `rule`, has the rule's type: either the rule left its root, or
    /// the root was made around what the rule left.
    ///
    /// A rule that starts by folding its caller's node counts on that node, unless it is an entry point.
    pub fn admits(&self, rule: RuleId, tree: &Tree<'_>) -> bool {
        let mut by_tag: BTreeMap<&str, BTreeMap<usize, &Type>> = BTreeMap::new();
        for part in self.definitions.iter().flat_map(|definition| descendants(&definition.body)) {
            if let TypeKind::Node(node, children) = part.kind() {
                by_tag.entry(&self.tags[node.tag.0]).or_default().insert(address(part), children);
            }
        }
        let (root, is_made) = tree.reduce(|node: Node<'_>, below: Vec<(Child<'_>, _)>| {
            let children: Vec<_> = below.into_iter().map(|(child, _)| child).collect();
            let mut matcher = Matcher::new(self, &children);
            let candidates = by_tag.get(node.tag()).into_iter().flatten();
            let types =
                candidates.filter(|(_, content)| matcher.matches(content)).map(|(address, _)| *address).collect();
            let is_made = children.len() != 1 && self.root_tags[rule.0].iter().any(|tag| tag == node.tag());
            (Child { label: node.label(), is_root: false, types }, is_made && matcher.matches(self.of(rule)))
        });
        is_made || Matcher::new(self, &[Child { is_root: true, ..root }]).matches(self.of(rule))
    }
}

/// Tells apart equal types that are not one value.
fn address(whole: &Type) -> usize {
    std::ptr::from_ref(whole.kind()).addr()
}

impl<'t, 'c> Matcher<'t, 'c> {
    fn new(types: &'t Types, children: &'c [Child<'t>]) -> Self {
        Self { types, children, ends: BTreeMap::new(), readers: BTreeMap::new(), current: None, pending: Vec::new() }
    }

    fn matches(&mut self, whole: &'t Type) -> bool {
        loop {
            self.current = None;
            let ends = self.advance(whole, None, [0].into());
            if self.pending.is_empty() {
                return ends.contains(&self.children.len());
            }
            while let Some(goal @ (variable, label, start)) = self.pending.pop() {
                self.current = Some(goal);
                let ends = self.advance(&self.types.definitions[variable.0].body, label, [start].into());
                if ends != self.ends[&goal] {
                    self.ends.insert(goal, ends);
                    self.pending.extend(self.readers.get(&goal).into_iter().flatten());
                }
            }
        }
    }

    /// Where a match of `whole` can end, as far as is known, if it starts at one of `starts`.
    fn advance(&mut self, whole: &'t Type, label: Option<&'t str>, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match whole.kind() {
            _ if starts.is_empty() => starts,
            TypeKind::Sequence(items) => items.iter().fold(starts, |starts, item| self.advance(item, label, starts)),
            TypeKind::Choice(items) => {
                items.iter().flat_map(|item| self.advance(item, label, starts.clone())).collect()
            }
            TypeKind::Link(inner, nodes) => self.advance(nodes, label.or(Some(&inner.name)), starts),
            TypeKind::Rounds(rounds) => self.advance(rounds, label, starts),
            TypeKind::Star(round) => {
                let (mut ends, mut new) = (starts.clone(), starts);
                while !new.is_empty() {
                    new = self.advance(round, label, new).into_iter().filter(|&end| ends.insert(end)).collect();
                }
                ends
            }
            TypeKind::Node(..) => {
                let fits = |child: &Child<'_>| {
                    (child.is_root || child.label == label) && child.types.contains(&address(whole))
                };
                starts.into_iter().filter(|&at| self.children.get(at).is_some_and(fits)).map(|at| at + 1).collect()
            }
            TypeKind::Variable(variable) => {
                starts.into_iter().flat_map(|at| self.read((*variable, label, at))).collect()
            }
        }
    }

    fn read(&mut self, goal: Goal<'t>) -> BTreeSet<usize> {
        self.readers.entry(goal).or_default().extend(self.current);
        let ends = self.ends.entry(goal).or_insert_with(|| {
            self.pending.push(goal);
            BTreeSet::new()
        });
        ends.clone()
    }
}
