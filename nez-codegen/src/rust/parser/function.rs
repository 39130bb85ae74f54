//! The function around a rule's statements: its guard, its memo, and whether it is copied into its callers.

use nez_compiler::count::Count;
use nez_compiler::ir::{Effects, RuleRef};
use nez_compiler::optimise::Call;
use nez_runtime::__private::RECENT_RULES;
use nez_runtime::__private::machine::ByteSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use crate::rust::number;

/// A token is copied into its callers if it has at most so many operators, and all its copies at most so many.
const MAX_COPIED: usize = 50;
const MAX_ALL_COPIES: usize = 250;

/// Copies a function into its callers, except where that would only make their frames larger.
fn always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

impl Writer<'_> {
    pub(super) fn function(&mut self, rule: RuleRef, call: Call) -> TokenStream {
        let facts = self.ir.facts(self.ir.body(rule));
        let never_fails = self.functions[rule.0].never_fails;
        self.labels = 0;
        let remembers = match call {
            Call::Plain | Call::Guarded => false,
            Call::RepeatedToken => facts.is_replayable(),
            Call::Repeated | Call::Ambiguous | Call::Memoised => !facts.effects.has(Effects::SCOPE),
        };
        let guard = (call >= Call::Guarded).then(|| {
            quote!(if !p.enter() {
                return None;
            })
        });
        let locals = self.declare_locals(self.ir.body(rule));
        let body = if never_fails && !remembers {
            let statements = self.expr(self.ir.body(rule), &quote!(return pos;), ByteSet::ALL);
            quote!(#locals #statements pos)
        } else {
            let mut statements = self.expr(self.ir.body(rule), &quote!(break 'rule;), ByteSet::ALL);
            if self.kept_layouts.contains(&rule) {
                statements.extend(quote!(p.charge(entered, pos);));
            }
            quote!(#guard #locals let entered = pos; 'rule: { #statements return Some(pos); } p.back_up(pos, entered); None)
        };
        let result = if never_fails { quote!(usize) } else { quote!(Option<usize>) };
        let open = facts.effects.has(Effects::OPEN).then(|| quote!(, open: &mut Open));
        let scope = facts.effects.has(Effects::SCOPE).then(|| quote!(, scope: &mut Scope));
        let lead = facts.effects.has(Effects::LEAD).then(|| quote!(, lead: &mut usize));
        let signature = quote!(<const B: bool>(p: &mut Parser<'_, B>, mut pos: usize #open #scope #lead) -> #result);
        let name = self.functions[rule.0].name.clone();
        if !remembers {
            let inline = self.is_copied(rule).then(always);
            return quote!(#inline fn #name #signature { #body });
        }
        let finish = never_fails.then(|| quote!(.unwrap_or(pos)));
        let (reads, flags) = (facts.reads_symbols && !self.locals.are_all, number(facts.flags.0));
        if !facts.is_replayable() {
            let (id, symbols) = (number(rule.0), reads || facts.effects.has(Effects::SYMBOLS) && !self.locals.are_all);
            let open = if open.is_some() { quote!(open) } else { quote!(&mut { Open::NEW }) };
            let lead = if lead.is_some() { quote!(lead) } else { quote!(&mut 0) };
            return quote! {
                #[inline(never)]
                fn #name #signature {
                    #[inline(always)]
                    fn run<const B: bool>(p: &mut Parser<'_, B>, mut pos: usize, open: &mut Open, lead: &mut usize) -> Option<usize> { #body }
                    p.memo_all::<#symbols, #flags>(#id, pos, (#open, #lead), run) #finish
                }
            };
        }

        let shortcut =
            (never_fails && self.ir.layouts.contains(&rule)).then(|| self.one_blank(self.ir.body(rule))).flatten();
        let (node, trivia) = (facts.nodes == Count::ONE, facts.effects.has(Effects::TRIVIA));
        // A function as an argument would be called through a shim, which the optimiser may keep.
        let run = always();
        let run = quote!(#run |p, pos| run(p, pos));
        let (inline, lookup) = if call >= Call::Ambiguous || self.recent == RECENT_RULES {
            let (id, memo) =
                (number(rule.0), if call == Call::Ambiguous { quote!(memo_if_costly) } else { quote!(memo) });
            (quote!(#[inline(never)]), quote!(#memo::<#node, #reads, #flags, #trivia>(#id, pos, #run)))
        } else {
            let index = number(self.recent);
            self.recent += 1;
            // Layout is mostly one blank, and then a call costs as much as the rest.
            let inline = if shortcut.is_some() { always() } else { quote!(#[inline]) };
            (inline, quote!(recent::<#node, #reads, #flags, #trivia, #index>(pos, #run)))
        };

        quote! {
            #inline
            fn #name #signature {
                #[inline(always)]
                fn run<const B: bool>(p: &mut Parser<'_, B>, mut pos: usize) -> Option<usize> { #body }
                #shortcut
                p.#lookup #finish
            }
        }
    }

    /// Whether `rule` is a short token, whose call would cost a third as much as its match. No copy holds another.
    fn is_copied(&self, rule: RuleRef) -> bool {
        let (ir, facts) = (self.ir, self.ir.facts(self.ir.body(rule)));
        let builds = |&callee: &RuleRef| ir.facts(ir.body(callee)).effects.has(Effects::PUSH);
        facts.effects == Effects::PUSH
            && !self.functions[rule.0].nests
            && facts.size <= MAX_COPIED
            && facts.size * self.uses[rule.0] <= MAX_ALL_COPIES
            && !ir.calls(ir.body(rule)).iter().any(builds)
    }
}
