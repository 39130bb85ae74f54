//! Measures a tree: its depth, for the limit on typed trees and for building them in parts, and its size in an arena.

use alloc::vec::Vec;

use crate::engine::record::Record;
use crate::generated::Types;

/// How many levels of recursive structs are built in one recursion.
pub(crate) const STRIDE: usize = 48;

/// What one walk over a tree finds.
#[derive(Default)]
pub(crate) struct Survey<'t> {
    /// All that the tree takes of an arena, if its `SIZE` was asked for.
    pub(crate) bytes: usize,
    /// The tree has at most so many levels.
    pub(crate) levels: usize,
    /// The nodes to build ahead, parents before children.
    pub(crate) cuts: Vec<&'t Record>,
    /// The nodes at which the recursion has stopped.
    deeper: Vec<&'t Record>,
}

impl<'t> Survey<'t> {
    /// The fewest levels that [`Self::descend`] needs to get past a node: its own, a child's, and two of a flat one.
    const STEP: usize = 4;

    /// The first recursion is over no more than `max_depth` levels, which most trees then prove to fit in.
    pub(crate) fn of<T: Types, const SIZE: bool>(root: &'t Record, arena: &'t [Record], max_depth: usize) -> Self {
        let (mut survey, mut pending) = (Self::default(), Vec::new());
        let (mut node, mut above, mut levels) = (root, 0, max_depth.clamp(Self::STEP, STRIDE));
        loop {
            survey.descend::<T, SIZE>(node, arena, levels);
            survey.levels = survey.levels.max(above + levels);
            pending.extend(survey.deeper.drain(..).map(|node| (node, above + levels + 1 - Self::STEP)));
            let Some(next) = pending.pop() else { return survey };
            (node, above, levels) = (next.0, next.1, Self::STEP);
            if T::is_part(node) {
                survey.cuts.push(node);
                levels = STRIDE;
            }
        }
    }

    /// Measures what is below `node`, as far as that is sure to have at most `levels` levels.
    fn descend<T: Types, const SIZE: bool>(&mut self, node: &'t Record, arena: &'t [Record], levels: usize) {
        let is_bare = |node: &Record| if SIZE { T::is_flat(node.kind()) } else { node.is_plain_leaf() };
        let children = node.children(arena);
        if SIZE {
            self.bytes += T::arena_bytes(node.kind(), children);
        }
        // From the last child to the first, the walk reads the arena straight down.
        for child in children.iter().rev().filter(|child| !is_bare(child)) {
            // Most branches hold only bare nodes, and are settled without a call.
            let below = child.children(arena);
            if below.iter().all(is_bare) {
                if SIZE {
                    self.bytes += T::arena_bytes(child.kind(), below);
                }
            } else if levels > Self::STEP {
                self.descend::<T, SIZE>(child, arena, levels - 1);
            } else {
                self.defer(child);
            }
        }
    }

    #[cold]
    fn defer(&mut self, node: &'t Record) {
        self.deeper.push(node);
    }
}

/// The offset at which the tree passes `max_depth`, if it does.
pub(crate) fn excess(root: &Record, arena: &[Record], max_depth: usize, is_part: fn(&Record) -> bool) -> Option<usize> {
    // Each level's parent, and its unvisited nodes.
    let mut path = alloc::vec![(None, core::slice::from_ref(root).iter())];
    while let Some((_, nodes)) = path.last_mut() {
        match nodes.next() {
            None => drop(path.pop()),
            Some(node) if path.len() > max_depth => {
                let below = core::iter::successors(Some(node), |node| node.children(arena).first());
                let nodes: Vec<_> = path.iter().filter_map(|level| level.0).chain(below).collect();
                return Some(place_of_level(&nodes, max_depth, arena, is_part));
            }
            Some(node) => path.push((Some(node), node.children(arena).iter())),
        }
    }
    None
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
