//! What the next byte decides, for both emitters: which alternative to try, and what a loop can skip.
//!
//! `'if' / [0-9]+ / [a-z]+` is tried in two layers, each of which is one jump on the next byte:
//!
//! ```text
//! first    i: 'if', and on to the second layer if it fails      0-9: [0-9]+
//! second   a-z: [a-z]+
//! ```
//!
//! In `([a-z] / Escape)*`, a round before a letter only steps over it, so letters are scanned in bulk.

use nez_runtime::__private::END;
use nez_runtime::__private::machine::ByteSet;

use super::{Pass, Tuning};
use crate::collect::CollectVec;
use crate::ir::{Expr, ExprId, Ir};

/// A set with more ranges, and more gaps, is scanned a byte at a time.
pub const MAX_VECTOR_RANGES: usize = 6;

/// One alternative of a choice.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// What it matches.
    pub expr: ExprId,
    /// It is tried only before these bytes.
    pub bytes: ByteSet,
    /// And only if the byte after that is one of these.
    pub second: ByteSet,
    /// If it fails, a later alternative may still match.
    pub falls_through: bool,
}

impl Tuning {
    /// The alternatives in layers, to be tried in order. Within a layer, no two share a byte.
    /// The next byte is one of `known`.
    pub fn layers(&self, ir: &Ir, alternatives: &[ExprId], known: ByteSet) -> Vec<Vec<Branch>> {
        // The bytes before which no alternative so far is sure to match.
        let mut open = known;
        let mut branches = Vec::new();
        for &expr in alternatives {
            let bytes = self.guard(ir.facts(expr).viable()) & open;
            if self.has(Pass::Dispatch) {
                open = open - ir.facts(expr).sure;
            }
            branches.extend((!bytes.is_empty()).then_some(Branch {
                expr,
                bytes,
                second: ByteSet::ALL,
                falls_through: false,
            }));
        }
        let mut later = ByteSet::NONE;
        for branch in branches.iter_mut().rev() {
            branch.falls_through = branch.bytes.overlaps(later);
            later |= branch.bytes;
        }
        let mut layers: Vec<(ByteSet, Vec<Branch>)> = Vec::new();
        for mut branch in branches {
            let index = layers.iter().rposition(|(bytes, _)| bytes.overlaps(branch.bytes)).map_or(0, |last| last + 1);
            // Where the first byte does not decide, the second may save a call.
            if (index > 0 || branch.falls_through) && starts_with_call(ir, branch.expr) {
                branch.second = self.guard(ir.facts(branch.expr).viable_second());
            }
            layers.resize_with(layers.len().max(index + 1), Default::default);
            layers[index].0 |= branch.bytes;
            layers[index].1.push(branch);
        }
        layers.into_iter().map(|(_, layer)| layer).collect_vec()
    }

    /// The bytes to test for before trying something that needs one of `bytes`.
    pub fn guard(&self, bytes: ByteSet) -> ByteSet {
        if self.has(Pass::Dispatch) { bytes } else { ByteSet::ALL }
    }

    /// The bytes that an unbounded loop over `body` can skip without running it, and the first
    /// bytes of the rounds that are left. A scan starts at a character's start, so it meets the
    /// later bytes of a character only after it took the first.
    pub fn scan(&self, ir: &Ir, body: ExprId) -> Option<(ByteSet, ByteSet)> {
        let facts = ir.facts(body);
        // The later bytes of a character, and bytes that UTF-8 never has. Both can join up ranges.
        let inner = if facts.step.within(ByteSet::ASCII) { ByteSet::NONE } else { ByteSet::range(0x80, 0xC1) };
        let unused = if facts.step.contains(0xF4) { ByteSet::range(0xF5, END - 1) } else { ByteSet::NONE };
        let (all, ascii) = (facts.step | inner | unused, facts.step & ByteSet::ASCII);
        // Letters beyond ASCII are left to the body if they would keep the scan from using vectors.
        let fits = |set: ByteSet| set.ranges().count() <= MAX_VECTOR_RANGES;
        let skipped = if !fits(all) && fits(ascii) { ascii } else { all };
        (self.has(Pass::Scan) && !skipped.is_empty()).then(|| (skipped, facts.advancing() - skipped))
    }
}

fn starts_with_call(ir: &Ir, id: ExprId) -> bool {
    matches!(ir[id], Expr::Call(_)) || ir[id].children().first().is_some_and(|&first| starts_with_call(ir, first))
}
