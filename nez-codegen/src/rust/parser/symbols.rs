//! The code of the operators on symbols. A [local](nez_compiler::optimise::Tuning::locals) one is a variable that holds its text.

use nez_compiler::ir::{Effects, ExprId, Stack};
use nez_runtime::__private::{Slice, SymbolKind};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Failure, Writer, advance};
use crate::rust::number;

impl Writer<'_> {
    fn local(&self, kind: SymbolKind) -> Option<Ident> {
        self.locals.kinds.iter().any(|local| local.kind == kind).then(|| format_ident!("symbol{}", kind.0))
    }

    fn all_locals(&self) -> impl Iterator<Item = Ident> {
        self.locals.kinds.iter().filter_map(|local| self.local(local.kind))
    }

    /// What stands first in the function of `body`.
    pub(super) fn declare_locals(&self, body: ExprId) -> Option<TokenStream> {
        let locals = self.all_locals();
        self.ir.facts(body).touches.has(Effects::SYMBOLS).then(|| quote!(#(let #locals: &[u8] = &[];)*))
    }

    /// A block around `body`, which has this `code`.
    pub(super) fn block(&self, hidden: Option<SymbolKind>, body: ExprId, code: &TokenStream) -> TokenStream {
        let hidden = hidden.iter().map(|kind| number(kind.0));
        let locals = self.all_locals().filter(|_| self.ir.facts(body).touches.has(Effects::SYMBOLS));
        if self.locals.are_all {
            return quote!({ #(let mut #locals = #locals;)* #code });
        }
        quote!({
            #(let mut #locals = #locals;)*
            let symbols = p.symbols(); #(p.hide(#hidden);)* #code p.drop_symbols(symbols);
        })
    }

    /// Makes a symbol of the text from `start`.
    pub(super) fn define(&self, kind: SymbolKind) -> TokenStream {
        let number = number(kind.0);
        self.local(kind)
            .map_or_else(|| quote!(p.define(#number, start, pos);), |it| quote!(#it = p.between(start, pos);))
    }

    /// `<is>` around `body`, which has this `code`.
    pub(super) fn is(&mut self, kind: SymbolKind, body: ExprId, code: &TokenStream, fail: Failure<'_>) -> TokenStream {
        let symbol = self.latest(kind);
        let scanned = quote!({ let start = pos; #code if !p.is(#symbol, start, pos) { #fail } });
        let local = self.locals.kinds.iter().find(|local| local.kind == kind);
        let Some((more, name)) = local.and_then(|it| it.continued_by(self.ir, body)).zip(self.local(kind)) else {
            return scanned;
        };
        let stops = self.tables.test_at(!more, &quote!(end));
        quote!({
            let end = pos + #name.len();
            if p.is(#symbol, pos, end) && (#stops) { pos = end; } else #scanned
        })
    }

    /// The latest symbol of `kind`, as an `Option`.
    pub(super) fn latest(&self, kind: SymbolKind) -> TokenStream {
        let number = number(kind.0);
        self.local(kind).map_or_else(|| quote!(p.latest(#number)), |it| quote!(Some(#it)))
    }
}

pub(super) fn exists(kind: SymbolKind, text: Option<&str>, fail: Failure<'_>) -> TokenStream {
    let kind = number(kind.0);
    match text.map(|text| Literal::byte_string(text.as_bytes())) {
        Some(text) => quote!(if !p.contains(#kind, #text) { #fail }),
        None => quote!(if p.latest(#kind).is_none() { #fail }),
    }
}

pub(super) fn stack(kind: SymbolKind, operator: &Stack, fail: Failure<'_>) -> TokenStream {
    let kind = number(kind.0);
    let slice = match *operator {
        Stack::Put(ref text) => return quote!(p.put(#kind, #text);),
        Stack::Drop => return quote!(if !p.pop(#kind) { #fail }),
        Stack::Match(Slice::Downwards) => quote!(Downwards),
        Stack::Match(Slice::Upwards(start, None)) => quote!(Upwards(#start, None)),
        Stack::Match(Slice::Upwards(start, Some(end))) => quote!(Upwards(#start, Some(#end))),
    };
    advance(&quote!(p.match_slice(#kind, rt::Slice::#slice, pos)), fail)
}
