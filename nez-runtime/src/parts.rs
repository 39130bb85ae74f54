//! Builds the nodes that lie too deep for one recursion, and holds the tree to its limit.
//!
//! The function of a recursive struct is told how much *room* is left: how many such levels it may still build. Without
//! any, it asks for its node as a *part*. Every [`STRIDE`]th level below that node is then built first, from the bottom
//! up, and waits for its parent. So a tree of ordinary depth is never measured.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::builder::Builder;
use crate::depth::{self, FIRST_STRIDE, STRIDE, Survey};
use crate::engine::record::Record;
use crate::generated::Types;

/// What is known of the tree's depth.
#[derive(Clone, Copy)]
pub(crate) enum Depth<'t> {
    /// The tree of this root may have so many levels, and has not shown more yet.
    Open(&'t Record, usize),
    Fits,
    /// It passes its limit at this offset.
    Excess(usize),
}

/// The parts that wait, by the address of their record. Memoisation can put one record in two places.
pub(crate) type Waiting<P> = BTreeMap<*const Record, Vec<P>>;

impl<'i, T: Types> Builder<'_, 'i, T> {
    /// Measures the whole tree, unless it fits with so many `levels` below the first recursion.
    pub(crate) fn check_depth(&mut self, levels: usize) {
        if let Depth::Open(root, limit) = self.depth
            && (FIRST_STRIDE + T::OTHER_LEVELS + levels).min(self.arena.len() + 1) > limit
        {
            self.depth = depth::excess(root, self.arena, limit, T::is_part).map_or(Depth::Fits, Depth::Excess);
        }
    }

    /// The value of a node for which there is no room.
    #[cold]
    #[inline(never)]
    pub fn part(&mut self, node: &Record) -> T::Part<'i> {
        if let Some(part) = self.take_waiting(node) {
            return part;
        }
        if !matches!(self.depth, Depth::Excess(_)) {
            let survey = Survey::of(node, self.arena, T::is_part);
            self.check_depth(survey.levels);
            if !matches!(self.depth, Depth::Excess(_)) {
                for cut in survey.cuts.into_iter().rev() {
                    let part = T::build_part(self, cut, STRIDE);
                    self.waiting.entry(cut).or_default().push(part);
                }
                return T::build_part(self, node, STRIDE);
            }
        }
        // The tree will be dropped, which recurses. So the parent gets a value in which no kind holds its own kind.
        T::build_part(self, depth::lowest_alike(node, self.arena), 1)
    }

    fn take_waiting(&mut self, node: &Record) -> Option<T::Part<'i>> {
        let key = core::ptr::from_ref(node);
        let parts = self.waiting.get_mut(&key)?;
        let part = parts.pop();
        if parts.is_empty() {
            self.waiting.remove(&key);
        }
        part
    }
}
