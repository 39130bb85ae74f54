//! Measures a tree: its depth, for the limit on typed trees and for building them in parts, and its size in an arena.

use alloc::vec::Vec;

use crate::engine::record::Record;
use crate::generated::Types;

/// How many levels of recursive structs are built in one recursion.
pub(crate) const STRIDE: usize = 48;

/// Whether `node` adds neither a level below it, nor anything to an arena.
#[inline(always)]
pub(crate) fn is_bare<T: Types>(node: &Record) -> bool {
    node.is_plain_leaf() && !T::can_be_empty_box(node.kind())
}

/// If this holds, the tree at `node` has at most `levels` levels, and all that it takes of an arena is added to `bytes`.
pub(crate) fn fits<T: Types>(node: &Record, arena: &[Record], levels: usize, bytes: &mut usize) -> bool {
    if levels <= 2 {
        return false;
    }
    let children = node.children(arena);
    *bytes += T::arena_bytes(node.kind(), children);
    for child in children.iter().filter(|child| !is_bare::<T>(child)) {
        // Most branches hold only leaves, and are settled without a call.
        let below = child.children(arena);
        if below.iter().all(is_bare::<T>) {
            *bytes += T::arena_bytes(child.kind(), below);
        } else if !fits::<T>(child, arena, levels - 1, bytes) {
            return false;
        }
    }
    true
}

/// The nodes to build ahead, children before parents; or the offset at which the tree passes `max_depth`.
pub(crate) fn cuts<'t>(
    root: &'t Record,
    arena: &'t [Record],
    max_depth: usize,
    is_part: fn(&Record) -> bool,
) -> Result<Vec<&'t Record>, usize> {
    let mut cuts = Vec::new();
    // Each level's parent, its unvisited nodes, and how far they are below the last cut.
    let mut path = alloc::vec![(None, core::slice::from_ref(root).iter(), 0)];
    while let Some((_, nodes, distance)) = path.last_mut() {
        let (next, distance) = (nodes.next(), *distance);
        match next {
            None => drop(path.pop()),
            Some(node) if path.len() > max_depth => {
                let below = core::iter::successors(Some(node), |node| node.children(arena).first());
                let nodes: Vec<_> = path.iter().filter_map(|level| level.0).chain(below).collect();
                return Err(place_of_level(&nodes, max_depth, arena, is_part));
            }
            Some(node) => {
                let cut = distance >= STRIDE && is_part(node);
                cuts.extend(cut.then_some(node));
                path.push((Some(node), node.children(arena).iter(), if cut { 1 } else { distance + 1 }));
            }
        }
    }
    cuts.reverse();
    Ok(cuts)
}

/// Where a reader of the text learns that `path`, from the root down, has more than `levels` nodes.
///
/// A bracket adds its level where it opens. All the nodes of `1+2+3` start at the `1`, and each adds
/// its level after its left operand.
fn place_of_level(path: &[&Record], levels: usize, arena: &[Record], is_part: fn(&Record) -> bool) -> usize {
    let place = |(index, node): (usize, &&Record)| match path.get(index + 1).map(|child| child.span()) {
        Some(left) if is_part(node) && left.start == node.span().start && left.end < node.span().end => {
            node.children(arena).get(1).map_or(left.end, |next| next.span().start.max(left.end))
        }
        _ => node.span().start,
    };
    let mut places: Vec<_> = path.iter().enumerate().map(place).collect();
    places.sort_unstable();
    places[levels] as usize
}
