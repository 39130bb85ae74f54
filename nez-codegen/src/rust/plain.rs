//! The enums without fields: those of `enum` rules, and of a table's operators.

use nez_compiler::grammar::Grammar;
use nez_compiler::source::Sources;
use proc_macro2::TokenStream;
use quote::quote;

use super::{docs, ident};
use crate::types::Plain;

pub(super) fn definition(it: &Plain, derive: &TokenStream, grammar: &Grammar, sources: &Sources) -> TokenStream {
    let rule = &grammar[it.rule];
    let shown = docs::code(&rule.name.text);
    let doc = if rule.origin.is_hidden() {
        docs::line(&format!("An operator of the table {shown}."))
    } else {
        docs::of_rules(&format!("What the rule {shown} has matched."), &mut [rule].into_iter(), sources)
    };
    let variants = it.variants.iter().map(|variant| {
        let doc = docs::line(&format!("The tag {}.", docs::code(&format!("#{}", variant.tag))));
        let name = ident(&variant.name);
        quote!(#doc #name)
    });
    let name = ident(&it.name);
    quote!(#doc #derive pub enum #name { #(#variants,)* })
}

/// `as_str` and `Display`, if each variant is one literal.
pub(super) fn impls(it: &Plain) -> TokenStream {
    let Some(texts) = &it.texts else { return TokenStream::new() };
    let (name, variants) = (ident(&it.name), it.variants.iter().map(|variant| ident(&variant.name)));
    quote! {
        impl #name {
            /// The variant's text, as the grammar writes it.
            #[inline]
            #[must_use]
            pub const fn as_str(self) -> &'static ::core::primitive::str {
                match self { #(Self::#variants => #texts,)* }
            }
        }

        impl ::core::fmt::Display for #name {
            #[inline]
            fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __formatter.pad(self.as_str())
            }
        }
    }
}
