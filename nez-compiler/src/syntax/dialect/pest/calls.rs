//! Calls, in each of pest's [modes](super::facts).
//!
//! A rule is written once wherever that can be done. The flag `atomic` switches its white space
//! off, and `~` drops its pairs. Neither changes a type:
//!
//! ```text
//! word = @{ pair+ }           word = { ~<on atomic pair+> #word }
//! pair = { "a" ~ "b" }        pair = { 'a' _ 'b' #pair }
//! ```
//!
//! It gets a copy for a mode in two cases. A `$` or `!` rule below it makes pairs that `~` would
//! drop too. Or white space calls it, where even a `_` that is switched off would be left recursion.

use super::super::build;
use super::emit::{Context, Emitter, Mode, Nodes};
use super::facts::Pairs;
use super::term::Sort;
use crate::source::Span;
use crate::syntax::{Expr, ExprKind};

impl Emitter<'_> {
    pub(super) fn call(&mut self, index: usize, span: Span, cx: Context) -> Expr {
        let rule = &self.analysis.rule_set.rules[index];
        let (facts, body) = (self.analysis.call(index), self.analysis.bodies[index]);
        let loses_pairs = cx.mode == Mode::Atomic && facts.loses_pairs;
        let survives_drop = body.keeps_pairs || rule.inherits() && body.loses_asides;
        let is_copied = cx.mode != Mode::Spaced
            && (!cx.has_flag && facts.skips || loses_pairs && survives_drop && cx.nodes != Nodes::Ignored);
        let name = if is_copied { self.copy(index, cx.mode) } else { self.name(index) };
        let call = build::call(&name, span);

        let is_atomic_copy = is_copied && cx.mode == Mode::Atomic;
        let leaves_nodes = match rule.sort {
            _ if is_atomic_copy => body.keeps_pairs,
            Sort::Silent if rule.is_spacing() => body.keeps_pairs,
            Sort::Silent => body.pairs != Pairs::None,
            _ => true,
        };
        let links = is_atomic_copy || facts.links;
        let operator: fn(Box<Expr>) -> ExprKind = match cx.nodes {
            _ if !leaves_nodes => return call,
            // `&` would keep linked nodes.
            Nodes::Ignored if links => ExprKind::Drop,
            Nodes::Ignored => return call,
            Nodes::Dropped if loses_pairs && !is_copied => return call,
            _ if loses_pairs && !is_copied => ExprKind::Drop,
            _ if rule.is_spacing() => ExprKind::Aside,
            Nodes::Linked if !links => |call| ExprKind::Link(None, call),
            _ => return call,
        };
        build::around(call, operator)
    }

    /// The name of the copy of a rule for a mode, which is then due.
    fn copy(&mut self, rule: usize, mode: Mode) -> String {
        let copies = &mut self.copies[rule];
        if let Some((_, name)) = copies.iter().find(|(known, _)| *known == mode) {
            return name.clone();
        }
        let suffix = if mode == Mode::Atomic { "atomic" } else { "compound" };
        let name = self.names.fresh(&format!("{}_{suffix}", self.analysis.rule_set.rules[rule].name.text));
        copies.push((mode, name.clone()));
        self.due.push((rule, mode, name.clone()));
        name
    }
}
