//! Lets one look at two bytes pass some keywords, where a name is more likely.
//!
//! ```text
//! Operand = ('typeof' / 'void' / '-') Operand / Name
//! ```
//!
//! Many names start with `t` or `v`, so a jump on the first byte is often mispredicted. Few start with `ty` or `vo`.

use nez_runtime::__private::Pairs;
use nez_runtime::__private::machine::ByteSet;

use super::{Pass, Tuning};
use crate::interner::Interner;
use crate::ir::{Expr, ExprId, Ir, Wrapper};

/// What can have more bytes at its first place, or at its second, is no list of keywords.
const MAX_BYTES: u32 = 24;
/// So many expressions are looked at for each first byte.
const STEPS: u32 = 64;

impl Tuning {
    /// The pairs outside of which all of `exprs` fail, given that the next byte is one of `bytes`. `None` unless each
    /// letter among those has few bytes after it.
    pub fn pairs(&self, ir: &Ir, exprs: &[ExprId], bytes: ByteSet) -> Option<Pairs> {
        let letters = bytes & (ByteSet::range(b'a', b'z') | ByteSet::range(b'A', b'Z'));
        if !self.has(Pass::Dispatch) || letters.is_empty() || bytes.len() > MAX_BYTES {
            return None;
        }
        let (mut pairs, mut groups) = (Pairs::NONE, Interner::default());
        pairs.add(0, bytes - letters, ByteSet::ALL);
        for first in letters.bytes() {
            let mut search = Search { ir, first, steps: STEPS };
            let seconds = exprs.iter().fold(ByteSet::NONE, |all, &id| {
                all | if ir.facts(id).empty.contains(first) { ByteSet::ALL } else { search.seconds(id, ByteSet::ALL) }
            });
            if seconds.len() > MAX_BYTES {
                return None;
            }
            pairs.add(1 + groups.intern(seconds) % (Pairs::GROUPS - 1), ByteSet::of(first), seconds);
        }
        Some(pairs)
    }
}

struct Search<'a> {
    ir: &'a Ir,
    /// The next byte, which is ASCII.
    first: u8,
    steps: u32,
}

impl Search<'_> {
    /// What can stand after the first byte, if `id` consumes that, and what follows `id` starts with one of `after`.
    fn seconds(&mut self, id: ExprId, after: ByteSet) -> ByteSet {
        let ir = self.ir;
        if !ir.facts(id).consuming.contains(self.first) {
            return ByteSet::NONE;
        }
        let Some(steps) = self.steps.checked_sub(1) else { return ByteSet::ALL };
        self.steps = steps;
        match &ir[id] {
            Expr::Literal(text, _) => text.as_bytes().get(1).map_or(after, |&second| ByteSet::of(second)),
            Expr::Class(..) => after,
            Expr::Call(rule) => self.seconds(ir.body(*rule), after),
            Expr::Choice(items) => items.iter().fold(ByteSet::NONE, |all, &item| all | self.seconds(item, after)),
            Expr::Sequence(items) => self.seconds_of_sequence(items, after),
            Expr::Wrap(Wrapper::Ahead, body) => self.seconds(*body, ByteSet::ALL),
            Expr::Wrap(Wrapper::Repeat(_), body) => self.seconds(*body, after | ir.facts(*body).consuming),
            Expr::Wrap(_, body) => self.seconds(*body, after),
            _ => ByteSet::ALL,
        }
    }

    fn seconds_of_sequence(&mut self, items: &[ExprId], after: ByteSet) -> ByteSet {
        let (ir, mut all) = (self.ir, ByteSet::NONE);
        for (index, &item) in items.iter().enumerate() {
            all |= self.seconds(item, ir.first_bytes(&items[index + 1..], after));
            // What `&e` has refused, nothing after it sees.
            let seen = if let Expr::Wrap(Wrapper::Ahead, body) = ir[item] { body } else { item };
            if !ir.facts(seen).empty.contains(self.first) {
                break;
            }
        }
        all
    }
}
