//! `walk` and `reduce`.

use crate::Both;

grammar!(
    Math = "
    Sum  = Atom {$left '-' $right(Atom) #Sub }*
    Atom = { [0-9]+ #Int } / { '(' $(Sum) ')' #Group }
"
);

fn trees(input: &str) -> [nez::Tree<'_>; 2] {
    Both::new(math::rules::Sum, Math::SOURCE).trees(input)
}

fn value(node: nez::Node<'_>, children: Vec<i64>) -> i64 {
    match (node.tag(), &children[..]) {
        ("Int", []) => node.text().parse().unwrap(),
        ("Sub", [left, right]) => left - right,
        ("Group", [inner]) => *inner,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_walk_gives_parents_before_children_with_their_depth() {
    for tree in trees("1-(2)-3") {
        let (mut walk, mut seen) = (tree.walk(), Vec::new());
        while let Some(node) = walk.next() {
            seen.push((walk.depth(), node.text()));
        }
        assert_eq!(seen, [(0, "1-(2)-3"), (1, "1-(2)"), (2, "1"), (2, "(2)"), (3, "2"), (1, "3")]);
        assert!(walk.next().is_none());
    }
}

#[test]
fn a_node_walks_and_reduces_only_what_is_below_it() {
    for tree in trees("5-1-3") {
        let left = tree.root().child("left").unwrap();
        assert_eq!(left.walk().map(nez::Node::text).collect::<Vec<_>>(), ["5-1", "5", "1"]);
        assert_eq!(left.reduce(value), 4);
    }
}

#[test]
fn reduce_gives_children_before_parents_and_their_values_in_order() {
    for tree in trees("9-(4-1)") {
        let mut order = Vec::new();
        let result = tree.reduce(|node, children| {
            order.push(node.text());
            value(node, children)
        });
        assert_eq!((result, order), (6, vec!["9", "4", "1", "4-1", "(4-1)", "9-(4-1)"]));
    }
}

#[test]
fn both_work_at_any_depth() {
    const DEPTH: usize = 50_000;
    let nested = format!("{}7{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
    let folded = format!("0{}", "-1".repeat(DEPTH));
    for (input, nodes, result) in [(nested, DEPTH + 1, 7), (folded, 2 * DEPTH + 1, -(DEPTH as i64))] {
        for tree in trees(&input) {
            assert_eq!((tree.walk().count(), tree.reduce(value)), (nodes, result));
        }
    }
}
