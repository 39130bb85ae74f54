//! Lets one look at the next token pass a run of items that would each look at it.
//!
//! With `_` for the layout, `(_ '.' Name)* (_ '?' Name)? !(_ '=')` does nothing unless one of three signs is next:
//!
//! ```text
//! !(_ [.?=]) / (_ '.' Name)* (_ '?' Name)? !(_ '=')
//! ```

use nez_runtime::__private::machine::ByteSet;

use crate::char_set::CharSet;
use crate::ir::{Expr, ExprId, Ir, Report, Wrapper};
use crate::syntax::Repetition;

/// What can make some items do anything: this layout, and then one of these bytes.
#[derive(Clone, Copy)]
struct Trigger {
    layout: ExprId,
    bytes: ByteSet,
    /// How many times they skip the layout to find that out.
    looks: usize,
}

impl Trigger {
    fn or(self, other: Self) -> Option<Self> {
        let (bytes, looks) = (self.bytes | other.bytes, self.looks + other.looks);
        (self.layout == other.layout).then_some(Self { bytes, looks, ..self })
    }
}

pub(super) fn run(ir: Ir) -> Ir {
    ir.rewrite(|ir, id| {
        let Expr::Sequence(items) = &*ir.get(id) else { return id };
        let (mut gated, mut rest) = (Vec::new(), &items[..]);
        while let Some(&first) = rest.first() {
            let (mut len, mut all) = (1, idle_unless(ir, first));
            while let Some(more) = all.zip(rest.get(len)).and_then(|(all, &next)| all.or(idle_unless(ir, next)?)) {
                (len, all) = (len + 1, Some(more));
            }
            let run = ir.sequence(&rest[..len]);
            gated.push(all.filter(|all| all.looks > 1).map_or(run, |trigger| gate(ir, trigger, run)));
            rest = &rest[len..];
        }
        ir.sequence(&gated)
    })
}

fn gate(ir: &mut Ir, trigger: Trigger, run: ExprId) -> ExprId {
    let class = ir.class(CharSet::new(trigger.bytes.ranges().map(|(low, high)| (low.into(), high.into()))));
    let token = ir.sequence(&[trigger.layout, class]);
    let absent = ir.wrap(Wrapper::Not(Report::Quietly), token);
    ir.choice(&[absent, run])
}

/// Without this, `id` matches and does nothing.
fn idle_unless(ir: &Ir, id: ExprId) -> Option<Trigger> {
    match &ir[id] {
        Expr::Wrap(Wrapper::Repeat(Repetition { min: 0, .. }) | Wrapper::Not(_), body) => fails_unless(ir, *body),
        Expr::Sequence(items) => either(items.iter().map(|&item| idle_unless(ir, item))),
        Expr::Choice(items) => {
            let (&last, others) = items.split_last()?;
            either(others.iter().map(|&item| fails_unless(ir, item)).chain([idle_unless(ir, last)]))
        }
        _ => None,
    }
}

/// Without this, `id` fails.
fn fails_unless(ir: &Ir, id: ExprId) -> Option<Trigger> {
    match &ir[id] {
        Expr::Wrap(Wrapper::Repeat(Repetition { min: 1.., .. }), body) => fails_unless(ir, *body),
        Expr::Sequence(items) if ir.is_layout_call(items[0]) => {
            let bytes = ir.first_bytes(&items[1..], ByteSet::ALL);
            bytes.within(ByteSet::ASCII).then_some(Trigger { layout: items[0], bytes, looks: 1 })
        }
        Expr::Sequence(items) => fails_unless(ir, items[0]),
        Expr::Wrap(Wrapper::Ahead, body) => fails_unless(ir, *body),
        _ => None,
    }
}

fn either(triggers: impl Iterator<Item = Option<Trigger>>) -> Option<Trigger> {
    triggers.reduce(|all, next| all?.or(next?))?
}
