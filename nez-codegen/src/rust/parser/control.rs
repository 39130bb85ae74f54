//! The code of choices, loops and `!e`: the places that go on after a failure.

use nez_compiler::collect::CollectVec;
use nez_compiler::ir::{Effects, Expr, ExprId};
use nez_compiler::syntax::Repetition;
use nez_runtime::__private::machine::ByteSet;
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::{Failure, Writer};
use crate::rust::number;

/// The statements that save these parts of the state, and that restore them.
fn checkpoint(parts: Effects) -> (TokenStream, TokenStream) {
    let (mut save, mut restore) = (TokenStream::new(), TokenStream::new());
    let mut add = |part, saving: fn() -> TokenStream, restoring: fn() -> TokenStream| {
        if parts.has(part) {
            save.extend(saving());
            restore.extend(restoring());
        }
    };
    if parts.has(Effects::BRANCH) {
        add(Effects::BRANCH, || quote!(let mark = p.mark();), || quote!(p.reset(mark);));
    } else {
        add(Effects::PUSH, || quote!(let nodes = p.nodes();), || quote!(p.truncate(nodes);));
    }
    add(Effects::FOLD, || quote!(let top = p.top();), || quote!(p.set_top(top);));
    add(Effects::ORIGIN, || quote!(let origin = scope.origin;), || quote!(scope.origin = origin;));
    add(Effects::OPEN, || quote!(let opened = *open;), || quote!(*open = opened;));
    add(Effects::SYMBOLS, || quote!(let symbols = p.symbols();), || quote!(p.drop_symbols(symbols);));
    add(Effects::TRIVIA, || quote!(let trivia = p.trivia();), || quote!(p.drop_trivia(trivia);));
    add(Effects::LEAD, || quote!(let led = *lead;), || quote!(*lead = led;));
    (save, restore)
}

impl Writer<'_> {
    pub(super) fn label(&mut self) -> TokenStream {
        self.labels += 1;
        let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("l{}", self.labels));
        quote!(#tick #name)
    }

    /// Tries `body`. After a match it runs `matched`, which is given the label that undoes it.
    /// Otherwise it restores the state, with `undone` too, and falls through.
    fn attempt(
        &mut self,
        body: ExprId,
        known: ByteSet,
        undone: Effects,
        matched: impl FnOnce(&TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (ir, failed) = (self.ir, self.label());
        let unused = if self.locals.are_all { Effects::SYMBOLS } else { Effects::NONE };
        let (save, restore) = checkpoint((ir.facts(body).failure_effects | undone) - unused);
        let items = ir.items(body);
        let changes = |&item: &ExprId| (ir.facts(item).effects | ir.facts(item).failure_effects) != Effects::NONE;
        let (plain, rest) = items.split_at(items.iter().position(changes).unwrap_or(0));
        let code = if plain.is_empty() {
            let (code, matched) = (self.opening(&items, &items, &failed, known), matched(&failed));
            quote!(#save #failed: { #code #matched } #restore)
        } else {
            // Most tries fail at their first token, so the state is saved only after that.
            let (early, bytes) = (self.label(), self.tuning.guard(ir.first_bytes(rest, ByteSet::ALL)));
            let start = self.opening(plain, &items, &early, known);
            let (code, matched) = (self.sequence(rest, &quote!(break #failed;), bytes), matched(&failed));
            let looked = matches!(*plain, [only] if self.looks_past(only));
            let rest = self.when(
                bytes,
                if looked { bytes } else { ByteSet::ALL },
                &quote!(#save #failed: { #code #matched } #restore),
            );
            quote!(#early: { #start #rest })
        };
        quote!(let back = pos; #code p.back_up(pos, back); pos = back;)
    }

    /// Whether `id` is layout whose last result is kept.
    fn looks_past(&self, id: ExprId) -> bool {
        matches!(self.ir[id], Expr::Call(rule) if self.kept_layouts.contains(&rule))
    }

    /// The code of the `first` of `all` the items of an attempt.
    ///
    /// To look past layout and find another token is no retreat: the layout's rule has noted how far it got, and has
    /// paid for its scan.
    fn opening(&mut self, first: &[ExprId], all: &[ExprId], failed: &TokenStream, known: ByteSet) -> TokenStream {
        let fail = quote!(break #failed;);
        let [layout, rest @ ..] = first else { return TokenStream::new() };
        if !self.looks_past(*layout) {
            return self.sequence(first, &fail, known);
        }
        let bytes = self.tuning.guard(self.ir.first_bytes(&all[1..], ByteSet::ALL));
        let (layout, look) =
            (self.expr(*layout, &fail, known), self.when(!bytes, ByteSet::ALL, &quote!(pos = back; #fail)));
        let rest = self.sequence(rest, &fail, bytes);
        quote!(#layout #look #rest)
    }

    pub(super) fn choice(&mut self, alternatives: &[ExprId], fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let done = self.label();
        let mut code = TokenStream::new();
        for layer in self.tuning.layers(self.ir, alternatives, known) {
            let exprs = layer.iter().map(|branch| branch.expr).collect_vec();
            let bytes = layer.iter().fold(ByteSet::NONE, |all, branch| all | branch.bytes);
            let is_contested = layer.iter().any(|branch| branch.falls_through) && known.len() > bytes.len();
            let pairs = is_contested.then(|| self.tuning.pairs(self.ir, &exprs, bytes)).flatten();
            let mut arms = Vec::new();
            for branch in layer {
                let arm = if branch.falls_through {
                    self.attempt(branch.expr, branch.bytes, Effects::NONE, |_| quote!(break #done;))
                } else {
                    let code = self.expr(branch.expr, fail, branch.bytes);
                    quote!(#code break #done;)
                };
                arms.push((branch.bytes, if pairs.is_some() { arm } else { self.when_second(branch.second, arm) }));
            }
            let switch = self.switch(arms, known);
            code.extend(self.when_pair(pairs, switch));
        }
        quote!(#done: { #code #fail })
    }

    pub(super) fn not(&mut self, body: ExprId, fail: Failure<'_>, known: ByteSet) -> TokenStream {
        let facts = self.ir.facts(body);
        let bytes = self.tuning.guard(facts.viable()) & known;
        let code = if bytes.within(facts.sure) {
            fail.clone()
        } else {
            self.attempt(body, bytes, Effects::NONE, |_| fail.clone())
        };
        let code = self.when(bytes, known, &code);
        self.when_pair(self.tuning.pairs(self.ir, &[body], bytes), code)
    }

    pub(super) fn repeat(
        &mut self,
        body: ExprId,
        repetition: Repetition,
        fail: Failure<'_>,
        known: ByteSet,
    ) -> TokenStream {
        let facts = self.ir.facts(body);
        match repetition {
            Repetition::OPTIONAL => {
                let (bytes, done) = (self.tuning.guard(facts.viable()) & known, self.label());
                let code = self.attempt(body, bytes, Effects::NONE, |_| quote!(break #done;));
                self.when(bytes, known, &quote!(#done: { #code }))
            }
            Repetition::STAR => self.star(body, known),
            Repetition::PLUS if facts.empty.is_empty() && known.within(facts.sure) => self.star(body, known),
            Repetition::PLUS if facts.empty.is_empty() => {
                let code = self.star(body, known);
                quote!({ let first = pos; #code if pos == first { #fail } })
            }
            Repetition { min, max } => {
                let again = self.label();
                let (min, max) = ((min > 0).then(|| number(min)), max.map(number).into_iter());
                let optional = min.as_ref().map(|min| quote!(rounds >= #min &&)).unwrap_or_default();
                let round = self.round(body, ByteSet::ALL, optional, quote!(rounds += 1; continue #again;));
                let too_few = min.map(|min| quote!(if rounds < #min { #fail }));
                quote!({
                    let mut rounds = 0u64;
                    #again: loop { #(if rounds == #max { break; })* #round break; }
                    #too_few
                })
            }
        }
    }

    /// One round of a loop. If it neither consumes nor lowers the stack, and is `optional`, it is undone.
    fn round(&mut self, body: ExprId, known: ByteSet, optional: TokenStream, next: TokenStream) -> TokenStream {
        let facts = self.ir.facts(body);
        if facts.empty.overlaps(known) {
            let as_high = facts.effects.has(Effects::POP).then(|| quote!(&&!p.has_shrunk(symbols)));
            self.attempt(
                body,
                known,
                facts.effects,
                |undo| quote!(if #optional pos == back #as_high { break #undo; } #next),
            )
        } else {
            self.attempt(body, known, Effects::NONE, |_| next)
        }
    }

    fn star(&mut self, body: ExprId, known: ByteSet) -> TokenStream {
        let (scan, left) = match self.tuning.scan(self.ir, body) {
            Some((skipped, left)) if left.is_empty() => return self.scan(skipped, known),
            Some((skipped, left)) => (self.scan(skipped, ByteSet::ALL), left),
            None => (TokenStream::new(), self.ir.facts(body).advancing()),
        };
        let (bytes, again) = (self.tuning.guard(left), self.label());
        let round = self.round(body, bytes, TokenStream::new(), quote!(continue #again;));
        let round = self.when(bytes, ByteSet::ALL, &round);
        quote!(#again: loop { #scan #round break; })
    }
}
