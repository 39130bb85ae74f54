//! Helps generated code to turn records into its own structs.
//!
//! Building recurses, at most `STRIDE` levels of recursive structs at a time: in a deeper
//! tree, every `STRIDE`th level is built first, from the bottom up, and kept as a *part* until
//! its parent asks for it. Type inference guarantees that each child which is asked for is there.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::engine::record::{Record, Slot, SlotClass};
use crate::machine::Parsed;
use crate::rule::Generated;
use crate::{Error, ErrorKind};

const STRIDE: usize = 48;

/// Which children of a node belong to a field.
#[derive(Clone, Copy, Debug)]
pub enum Select {
    /// Every child.
    All,
    /// The children with this slot, which is a label.
    Label(u16),
    /// The children without a label.
    Unlabelled,
    /// The children without a label that have one of these names.
    Named(&'static [u16]),
}

impl Select {
    #[inline(always)]
    fn takes(self, record: &Record) -> bool {
        let slot = record.slot();
        match self {
            Self::All => true,
            Self::Label(label) => slot == Slot(label),
            Self::Unlabelled => slot.class() != SlotClass::Labelled,
            Self::Named(names) => slot.class() != SlotClass::Labelled && names.contains(&slot.name()),
        }
    }

    /// The child at `index` among those selected, if there is one.
    #[inline]
    pub fn get(self, children: &[Record], index: usize) -> Option<&Record> {
        match self {
            Self::All => children.get(index),
            _ => children.iter().filter(|child| self.takes(child)).nth(index),
        }
    }

    /// The child at `index` among those selected, which the grammar guarantees.
    #[inline]
    pub fn at(self, children: &[Record], index: usize) -> &Record {
        self.get(children, index).expect("nez: a node lacks a child that its type has")
    }
}

/// The state of one conversion. `P` is the generated enum of parts.
#[derive(Debug)]
pub struct Builder<'t, 'i, P> {
    input: &'i str,
    arena: &'t [Record],
    texts: &'static [&'static str],
    /// By the address of their record. Memoisation can put one record in two places.
    parts: BTreeMap<*const Record, Vec<P>>,
}

impl<'t, 'i, P> Builder<'t, 'i, P> {
    /// The node's children.
    #[inline(always)]
    pub fn children(&self, node: &Record) -> &'t [Record] {
        node.children(self.arena)
    }

    /// The text of the node's span.
    #[inline(always)]
    pub fn text(&self, node: &Record) -> &'i str {
        &self.input[node.span()]
    }

    /// The text of a node whose text can be replaced.
    #[inline]
    pub fn replaced_text(&self, node: &Record) -> &'i str {
        node.replacement(self.arena).map_or_else(|| self.text(node), |index| self.texts[index])
    }

    /// Builds the selected children into a vector of exactly their number.
    #[inline(always)]
    pub fn many<T>(&mut self, children: &[Record], select: Select, build: impl Fn(&mut Self, &Record) -> T) -> Vec<T> {
        let selected = || children.iter().filter(|child| select.takes(child));
        let mut values =
            Vec::with_capacity(if matches!(select, Select::All) { children.len() } else { selected().count() });
        for child in selected() {
            values.push(build(self, child));
        }
        values
    }

    /// Builds a node in a box. A call of its own keeps the value out of the caller's frame.
    #[inline]
    pub fn boxed<T>(&mut self, node: &Record, build: fn(&mut Self, &Record) -> T) -> Box<T> {
        Box::new(build(self, node))
    }

    /// Whether any node has been built ahead of its parent.
    #[inline(always)]
    pub fn has_parts(&self) -> bool {
        !self.parts.is_empty()
    }

    /// Takes the value of `node`, if it was built ahead.
    #[inline(never)]
    pub fn take_part(&mut self, node: &Record) -> Option<P> {
        let key = core::ptr::from_ref(node);
        let values = self.parts.get_mut(&key)?;
        let value = values.pop();
        if values.is_empty() {
            self.parts.remove(&key);
        }
        value
    }
}

/// Builds the typed tree of a finished parse.
pub(crate) fn build<'i, G: Generated>(parsed: Parsed<'i>, max_depth: usize) -> Result<G::Root<'i>, Error> {
    let tree = parsed.into_root(G::WRAPS, G::NAMES);
    let (root, arena) = (&tree.root, tree.arena.as_slice());
    let mut builder = Builder { input: tree.input, arena, texts: G::TEXTS, parts: BTreeMap::new() };
    let levels = STRIDE.min(max_depth);
    if arena.len() >= levels && !fits(root, arena, levels) {
        let too_deep = |node: &Record| Error::limit(ErrorKind::TooDeep, tree.input, node.span().start as usize);
        for node in cuts(root, arena, max_depth, G::is_part).map_err(too_deep)? {
            let key = core::ptr::from_ref(node);
            // An earlier copy must not be taken for this one.
            let mut values = builder.parts.remove(&key).unwrap_or_default();
            values.push(G::build_part(&mut builder, node));
            builder.parts.insert(key, values);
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
