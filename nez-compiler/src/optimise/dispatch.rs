//! What the next byte decides, for both emitters: which alternative to try, and what a loop can skip.

use nez_runtime::__private::END;
use nez_runtime::__private::machine::ByteSet;

use super::{Pass, Tuning};
use crate::ir::{ExprId, Ir};

/// One alternative of a choice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) expr: ExprId,
    /// It is tried only before these bytes.
    pub(crate) bytes: ByteSet,
    /// If it fails, a later alternative may still match.
    pub(crate) falls_through: bool,
}

impl Tuning {
    /// The alternatives in layers, to be tried in order. Within a layer, no two share a byte.
    pub(crate) fn layers(&self, ir: &Ir, alternatives: &[ExprId], known: ByteSet) -> Vec<Vec<Branch>> {
        let mut open = known;
        let mut branches = Vec::new();
        for &expr in alternatives {
            let bytes = self.guard(ir.facts(expr).viable()) & open;
            if self.has(Pass::Dispatch) {
                open = open - ir.facts(expr).sure;
            }
            branches.extend((!bytes.is_empty()).then_some(Branch { expr, bytes, falls_through: false }));
        }
        let mut later = ByteSet::NONE;
        for branch in branches.iter_mut().rev() {
            branch.falls_through = branch.bytes.overlaps(later);
            later |= branch.bytes;
        }
        let mut layers: Vec<(ByteSet, Vec<Branch>)> = Vec::new();
        for branch in branches {
            let index = layers.iter().rposition(|(bytes, _)| bytes.overlaps(branch.bytes)).map_or(0, |last| last + 1);
            layers.resize_with(layers.len().max(index + 1), Default::default);
            layers[index].0 |= branch.bytes;
            layers[index].1.push(branch);
        }
        layers.into_iter().map(|(_, layer)| layer).collect()
    }

    /// The bytes to test for before trying something that needs one of `bytes`.
    pub(crate) fn guard(&self, bytes: ByteSet) -> ByteSet {
        if self.has(Pass::Dispatch) { bytes } else { ByteSet::ALL }
    }

    /// The bytes that an unbounded loop over `body` can skip without running it, and the first
    /// bytes of the rounds that are left. A scan starts at a character's start, so it meets the
    /// later bytes of a character only after it took the first.
    pub(crate) fn scan(&self, ir: &Ir, body: ExprId) -> Option<(ByteSet, ByteSet)> {
        let facts = ir.facts(body);
        // Scattered first bytes, as of all letters, would slow the scan down for little gain.
        let step =
            if (facts.step - ByteSet::ASCII).ranges().count() > 2 { facts.step & ByteSet::ASCII } else { facts.step };
        let inner = if step.within(ByteSet::ASCII) { ByteSet::NONE } else { ByteSet::range(0x80, 0xC1) };
        let unused = if step.contains(0xF4) { ByteSet::range(0xF5, END - 1) } else { ByteSet::NONE };
        (self.has(Pass::Scan) && !step.is_empty()).then(|| (step | inner | unused, facts.consuming - step))
    }
}
