//! What a [`Score`](conformance::damage::Score) reads of our trees. `benches` uses this file too. It is
//! not in the library, which build scripts use without nez.

use conformance::damage::Leaf;

/// The nodes that have text and no children.
pub(crate) fn leaves<'t>(tree: &'t nez::Tree<'_>) -> impl Iterator<Item = Leaf<'t>> {
    let leaves = tree.walk().filter(|node| node.children().len() == 0 && !node.span().is_empty());
    leaves.map(|node| (node.span().range(), node.tag()))
}
