//! Fuses one-character alternatives, and `!'x' .`, into sets.
//!
//! `'_' / [a-z] / Escape` becomes `[_a-z] / Escape`, and `!'"' .` becomes `[^"]`.

use nez_runtime::__private::machine::{ByteSet, ExpectedId};

use crate::char_set::CharSet;
use crate::collect::CollectVec;
use crate::ir::{Expr, ExprId, Ir, Wrapper};
use crate::syntax::Repetition;

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Choice(items) => unite(ir, items),
        Expr::Sequence(items) => subtract(ir, items),
        Expr::Wrap(repeat @ Wrapper::Repeat(Repetition { min: 0 | 1, max: None }), body) => {
            let body = unnest(ir, *body);
            ir.wrap(repeat.clone(), body)
        }
        _ => id,
    })
}

impl Ir {
    /// One character of `set`, as a literal if there is only one.
    pub(super) fn class(&mut self, set: CharSet) -> ExprId {
        self.add(match set.single() {
            Some(c) => Expr::Literal(c.into(), ExpectedId::default()),
            None => Expr::Class(set, ExpectedId::default()),
        })
    }

    fn as_set(&self, id: ExprId) -> Option<CharSet> {
        match &self[id] {
            Expr::Class(set, _) => Some(set.clone()),
            Expr::Literal(text, _) => text.parse().ok().map(CharSet::of),
            _ => None,
        }
    }
}

/// A set joins the latest set before it, unless an alternative between them could match first.
fn unite(ir: &mut Ir, items: &[ExprId]) -> ExprId {
    let mut united: Vec<(ExprId, Vec<CharSet>)> = Vec::new();
    let (mut latest, mut between) = (None, ByteSet::NONE);
    for &item in items {
        let viable = ir.facts(item).viable();
        match (ir.as_set(item), latest.and_then(|latest: usize| united.get_mut(latest))) {
            (Some(set), Some((_, sets))) if !viable.overlaps(between) => sets.push(set),
            (Some(set), _) => {
                (latest, between) = (Some(united.len()), ByteSet::NONE);
                united.push((item, vec![set]));
            }
            (None, _) => {
                between |= viable;
                united.push((item, Vec::new()));
            }
        }
    }
    let fuse = |(item, sets): (ExprId, Vec<CharSet>)| match sets.len() {
        0 | 1 => item,
        _ => ir.class(CharSet::new(sets.iter().flat_map(CharSet::ranges))),
    };
    let items = united.into_iter().map(fuse).collect_vec();
    ir.choice(&items)
}

/// Takes each `!set` out of the set that follows it: `!'a' !'b' [a-z]` becomes `[c-z]`.
fn subtract(ir: &mut Ir, items: &[ExprId]) -> ExprId {
    let mut fused: Vec<ExprId> = Vec::new();
    for mut item in items.iter().copied() {
        while let Some(Expr::Wrap(Wrapper::Not(_), refused)) = fused.last().map(|&last| &ir[last])
            && let Some((set, refused)) = ir.as_set(item).zip(ir.as_set(*refused))
        {
            fused.pop();
            item = ir.class(set.minus(&refused));
        }
        fused.push(item);
    }
    ir.sequence(&fused)
}

/// In `([a-z]+ / e)*`, the loop around the set adds nothing to the outer one.
fn unnest(ir: &mut Ir, body: ExprId) -> ExprId {
    let Expr::Choice(items) = &*ir.get(body) else { return body };
    let mut earlier = ByteSet::NONE;
    let single = |&item: &ExprId| {
        let viable = ir.facts(item).viable();
        let contested = viable.overlaps(earlier);
        earlier |= viable;
        match ir[item] {
            Expr::Wrap(Wrapper::Repeat(Repetition::PLUS), set) if !contested && ir.as_set(set).is_some() => set,
            _ => item,
        }
    };
    let items = items.iter().map(single).collect_vec();
    unite(ir, &items)
}
