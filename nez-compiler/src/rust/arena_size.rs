//! The table of what each kind of node takes of an arena, so that a tree's space is reserved at once.
//!
//! With `Call { callee: Name, arguments: &[Expr] }`, a `Call` takes its box, and each kind of `Expr` takes
//! `size_of::<Expr>()` if its label is `arguments`.

use nez_runtime::__private::Footprint;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Compiled, build, number};
use crate::types::{Cardinality, Children, Type};

/// That of `rt::Types`.
pub(super) fn footprints(compiled: &Compiled<'_>) -> TokenStream {
    let model = &compiled.model;
    // For each kind, the calls that lead from no footprint to its own.
    let mut calls = vec![TokenStream::new(); compiled.vocabulary.lists()[0].len().next_power_of_two()];
    let mut add = |ty, call: TokenStream| {
        model.kinds(ty).iter().for_each(|kind| calls[usize::from(kind.0)].extend(call.clone()));
    };
    let (types, mut slots) = (model.types(), vec![0; model.types().len() + 1]);
    for (index, it) in model.structs.iter().enumerate() {
        for field in it.fields.iter().filter(|field| field.cardinality == Cardinality::Many) {
            slots[model.position(field.ty)] |= match field.children {
                Children::Labelled(slot) => Footprint::bit(slot),
                Children::Unlabelled | Children::Named(_) => Footprint::UNLABELLED,
            };
            let item = compiled.type_in_ast(field.ty);
            add(Type::Struct(index), quote!(.padded::<ast::#item>()));
        }
    }
    for (ty, slots) in types.into_iter().zip(slots) {
        let name = compiled.type_in_ast(ty);
        if build::is_boxed(compiled, ty) {
            add(ty, quote!(.boxed::<ast::#name>()));
        }
        if slots != 0 {
            add(ty, quote!(.listed::<ast::#name>(#slots)));
        }
    }
    let len = number(calls.len());
    quote! {
        const FOOTPRINTS: &'static [rt::Footprint] = {
            const fn all<'i>(none: rt::Footprint) -> [rt::Footprint; #len] {
                [#(none #calls),*]
            }
            &all(rt::Footprint::NONE)
        };
    }
}
