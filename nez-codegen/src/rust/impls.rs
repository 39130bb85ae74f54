//! What the structs and enums of `ast` implement besides what they derive.

use proc_macro2::TokenStream;
use quote::quote;

use super::storage::{Spans, Storage};
use super::{Compiled, ident, plain};
use crate::types::Type;

pub(super) fn write(compiled: &Compiled<'_>) -> TokenStream {
    let mut impls = TokenStream::new();
    for ty in compiled.model.types() {
        match ty {
            Type::Enum(index) => {
                impls.extend(compiled.model.enums[index].variants.iter().map(|&it| from_variant(compiled, ty, it)));
            }
            Type::Plain(index) => impls.extend(plain::impls(&compiled.model.plains[index])),
            Type::Struct(_) | Type::Bool => {}
        }
        if compiled.shape.spans == Spans::Kept && ty.is_node() {
            impls.extend(spanned(compiled, ty));
        }
    }
    if compiled.shape.storage == Storage::Owned {
        let root = compiled.type_in_ast(compiled.model.roots[0]);
        impls.extend(quote! {
            impl ::core::str::FromStr for #root {
                type Err = __nez::Error;

                #[inline]
                fn from_str(__input: &::core::primitive::str) -> ::core::result::Result<Self, __nez::Error> {
                    super::parse(__input)
                }
            }
        });
    }
    impls
}

/// `Spanned`. An enum also has a method of its own, which needs no import.
fn spanned(compiled: &Compiled<'_>, ty: Type) -> TokenStream {
    let (name, generics) = (ident(compiled.model.name(ty)), compiled.borrows(ty).then(|| quote!(<'_>)));
    let (own, span) = match ty {
        Type::Enum(index) => {
            let arms = compiled.model.enums[index].variants.iter().map(|&variant| {
                let call = matches!(variant, Type::Enum(_)).then(|| quote!(()));
                let variant = ident(compiled.model.name(variant));
                quote!(Self::#variant(__node) => __node.span #call)
            });
            let own = quote! {
                impl #name #generics {
                    /// Where the node stands in the input.
                    #[inline]
                    #[must_use]
                    pub fn span(&self) -> __nez::Span {
                        match self { #(#arms,)* }
                    }
                }
            };
            (Some(own), quote!(Self::span(self)))
        }
        _ => (None, quote!(self.span)),
    };
    quote! {
        #own
        impl __nez::Spanned for #name #generics {
            #[inline]
            fn span(&self) -> __nez::Span {
                #span
            }
        }
    }
}

/// `From` a variant's value. It makes the box, but only the caller can put a value in an arena.
fn from_variant(compiled: &Compiled<'_>, ty: Type, variant: Type) -> TokenStream {
    let (generics, held) = (compiled.generics(ty), compiled.type_in_ast(variant));
    let (from, value) = match (compiled.boxes_variant(variant), compiled.shape.storage) {
        (true, Storage::Arena) => (quote!(&'i #held), quote!(__node)),
        (true, _) => (held, quote!(__nez::__private::Box::new(__node))),
        (false, _) => (held, quote!(__node)),
    };
    let (ty, variant) = (compiled.type_in_ast(ty), ident(compiled.model.name(variant)));
    quote! {
        impl #generics ::core::convert::From<#from> for #ty {
            #[inline]
            fn from(__node: #from) -> Self {
                Self::#variant(#value)
            }
        }
    }
}
