//! Builds the typed tree of a finished parse, at any depth.
//!
//! Building recurses, at most `STRIDE` levels of recursive structs at a time: in a deeper
//! tree, every `STRIDE`th level is built first, from the bottom up, and kept as a *part* until
//! its parent asks for it.

use alloc::vec::Vec;

use crate::builder::Builder;
use crate::engine::record::Record;
use crate::generated::Generated;
use crate::machine::Parsed;
use crate::{Error, ErrorKind};

const STRIDE: usize = 48;

/// Builds the typed tree of a finished parse.
pub(crate) fn build<'i, G: Generated>(parsed: Parsed<'i>, max_depth: usize) -> Result<G::Root<'i>, Error> {
    let tree = parsed.into_root(G::WRAPS, G::NAMES);
    let (root, arena) = (&tree.root, tree.arena.as_slice());
    let mut builder = Builder::new(tree.input, arena, G::TEXTS);
    let levels = STRIDE.min(max_depth);
    if arena.len() >= levels && !fits(root, arena, levels) {
        let too_deep = |node: &Record| Error::limit(ErrorKind::TooDeep, tree.input, node.span().start as usize);
        for node in cuts(root, arena, max_depth, G::is_part).map_err(too_deep)? {
            builder.build_ahead(node, G::build_part);
        }
    }
    Ok(G::build(&mut builder, root))
}

/// If this holds, the tree at `node` has at most `levels` levels.
fn fits(node: &Record, arena: &[Record], levels: usize) -> bool {
    let children = node.children(arena);
    if levels <= 2 {
        return levels == 2 && children.iter().all(Record::is_plain_leaf);
    }
    // Most branches hold only leaves, and are settled without a call.
    let flat = |child: &Record| child.is_plain_leaf() || child.children(arena).iter().all(Record::is_plain_leaf);
    children.iter().all(|child| flat(child) || fits(child, arena, levels - 1))
}

/// The nodes to build ahead, children before parents; or the first node below `max_depth`.
fn cuts<'t>(
    root: &'t Record,
    arena: &'t [Record],
    max_depth: usize,
    is_part: fn(&Record) -> bool,
) -> Result<Vec<&'t Record>, &'t Record> {
    let mut cuts = Vec::new();
    // Each level's unvisited nodes, and how far they are below the last cut.
    let mut path = alloc::vec![(core::slice::from_ref(root).iter(), 0)];
    while let Some((nodes, distance)) = path.last_mut() {
        let (next, distance) = (nodes.next(), *distance);
        match next {
            None => drop(path.pop()),
            Some(node) if path.len() > max_depth => return Err(node),
            Some(node) => {
                let cut = distance >= STRIDE && is_part(node);
                cuts.extend(cut.then_some(node));
                path.push((node.children(arena).iter(), if cut { 1 } else { distance + 1 }));
            }
        }
    }
    cuts.reverse();
    Ok(cuts)
}
