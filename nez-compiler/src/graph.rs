//! Call graphs: cycles, and fixed points over them. Nothing here recurses.

use crate::sort::sort_by;
use std::collections::BTreeSet;

/// A directed graph over `0..len`.
#[derive(Clone, Debug)]
pub struct Graph {
    edges: Vec<Vec<usize>>,
    /// The strongly connected components, callees before callers.
    components: Vec<Vec<usize>>,
    component_of: Vec<usize>,
}

impl Graph {
    /// The graph in which node `n` calls each of `edges[n]`.
    pub fn new(edges: Vec<Vec<usize>>) -> Self {
        let mut finished = Vec::new();
        let mut seen = vec![false; edges.len()];
        for root in 0..edges.len() {
            post_order(&edges, root, &mut seen, &mut finished);
        }
        let mut rank = vec![0; edges.len()];
        for (index, &node) in finished.iter().enumerate() {
            rank[node] = index;
        }

        let reversed = reverse(&edges);
        let mut components = Vec::new();
        seen.fill(false);
        for &root in finished.iter().rev() {
            let mut members = Vec::new();
            post_order(&reversed, root, &mut seen, &mut members);
            sort_by(&mut members, &|&node| [rank[node], 0, 0]);
            components.extend((!members.is_empty()).then_some(members));
        }
        components.reverse();

        let mut component_of = vec![0; edges.len()];
        for (index, members) in components.iter().enumerate() {
            for &node in members {
                component_of[node] = index;
            }
        }
        Self { edges, components, component_of }
    }

    /// What `node` calls.
    pub fn callees(&self, node: usize) -> &[usize] {
        &self.edges[node]
    }

    /// The groups of nodes that call each other, callees before callers.
    pub fn components(&self) -> &[Vec<usize>] {
        &self.components
    }

    /// Every node; callees come before callers, as far as cycles allow.
    pub fn callees_first(&self) -> impl DoubleEndedIterator<Item = usize> + '_ {
        self.components.concat().into_iter()
    }

    /// Whether the two nodes reach each other, or are the same.
    pub fn same_component(&self, a: usize, b: usize) -> bool {
        self.component_of[a] == self.component_of[b]
    }

    /// Whether `node` can call itself.
    pub fn is_recursive(&self, node: usize) -> bool {
        self.components[self.component_of[node]].len() > 1 || self.edges[node].contains(&node)
    }

    /// For each node, whether one of `roots` is or reaches it.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut seen = vec![false; self.edges.len()];
        for root in roots {
            post_order(&self.edges, root, &mut seen, &mut Vec::new());
        }
        seen
    }

    /// For each node, whether it is or reaches one that passes `test`.
    pub fn reaching(&self, test: impl Fn(usize) -> bool) -> Vec<bool> {
        self.reaching_any(&test)
    }

    fn reaching_any(&self, test: &dyn Fn(usize) -> bool) -> Vec<bool> {
        self.solve(false, |node, reaches| test(node) || self.edges[node].iter().any(|&callee| reaches[callee]))
    }

    /// Gives each node the value that `compute` finds from its callees' values, starting from
    /// `bottom` and repeating until nothing changes.
    pub fn solve<T: Clone + PartialEq>(&self, bottom: T, mut compute: impl FnMut(usize, &[T]) -> T) -> Vec<T> {
        let mut values = vec![bottom; self.edges.len()];
        self.settle(&mut |node| {
            let value = compute(node, &values);
            let has_changed = value != values[node];
            if has_changed {
                values[node] = value;
            }
            has_changed
        });
        values
    }

    /// Calls `update` on each node, and again on a node's callers whenever it reports a change.
    fn settle(&self, update: &mut dyn FnMut(usize) -> bool) {
        let order = self.components.concat();
        let mut rank = vec![0; order.len()];
        for (index, &node) in order.iter().enumerate() {
            rank[node] = index;
        }
        let callers = reverse(&self.edges);
        let mut pending = BTreeSet::new();
        for members in &self.components {
            pending.extend(members.iter().map(|&node| rank[node]));
            // Sweeping on, rather than going back after each change, lets changes pool.
            let mut next = 0;
            while let Some(&index) = pending.range(next..).next().or(pending.first()) {
                pending.remove(&index);
                next = index + 1;
                let node = order[index];
                if update(node) {
                    let affected = callers[node].iter().filter(|&&caller| self.same_component(caller, node));
                    pending.extend(affected.map(|&caller| rank[caller]));
                }
            }
        }
    }
}

fn reverse(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (caller, callees) in edges.iter().enumerate() {
        for &callee in callees {
            reversed[callee].push(caller);
        }
    }
    reversed
}

fn post_order(edges: &[Vec<usize>], root: usize, seen: &mut [bool], out: &mut Vec<usize>) {
    if std::mem::replace(&mut seen[root], true) {
        return;
    }
    let mut path = vec![(root, edges[root].iter())];
    while let Some((node, callees)) = path.last_mut() {
        match callees.next() {
            Some(&callee) if !std::mem::replace(&mut seen[callee], true) => path.push((callee, edges[callee].iter())),
            Some(_) => {}
            None => {
                out.push(*node);
                path.pop();
            }
        }
    }
}
