//! The depth of a tree: for the limit on typed trees, and for building them in parts.

use alloc::vec::Vec;

use crate::engine::record::Record;

/// How many levels of recursive structs are built in one recursion: from the root, and from a deeper node.
pub(crate) const FIRST_STRIDE: usize = 32;
pub(crate) const STRIDE: usize = 16;

/// What a walk finds below a node that is too deep for the first recursion.
#[derive(Default)]
pub(crate) struct Survey<'t> {
    /// How many levels there are, the node's own included.
    pub(crate) levels: usize,
    /// The nodes at which a recursion ends, parents before children.
    pub(crate) cuts: Vec<&'t Record>,
}

impl<'t> Survey<'t> {
    pub(crate) fn of(top: &'t Record, arena: &'t [Record], is_part: fn(&Record) -> bool) -> Self {
        let (mut survey, mut pending) = (Self::default(), alloc::vec![(top, 1, STRIDE)]);
        while let Some((node, level, mut room)) = pending.pop() {
            survey.levels = survey.levels.max(level);
            if is_part(node) {
                if room == 0 {
                    survey.cuts.push(node);
                    room = STRIDE;
                }
                room -= 1;
            }
            pending.extend(node.children(arena).iter().map(|child| (child, level + 1, room)));
        }
        survey
    }
}

/// A node of the same kind as `node`, at or below it, that has no such node below itself.
pub(crate) fn lowest_alike<'t>(mut node: &'t Record, arena: &'t [Record]) -> &'t Record {
    let mut pending = Vec::from_iter(node.children(arena));
    while let Some(next) = pending.pop() {
        if next.kind() == node.kind() {
            node = next;
            pending.clear();
        }
        pending.extend(next.children(arena));
    }
    node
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
