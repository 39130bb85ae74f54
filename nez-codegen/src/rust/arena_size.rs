//! The table of what each kind of node takes of an arena, so that a tree's space is reserved at once.
//!
//! With `Call { callee: Expr, arguments: &[Expr] }`, each kind of `Expr` takes a place in a list. A `Call` also takes
//! its box, and gives back the place of its callee.

use nez_compiler::collect::CollectVec;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Compiled, build, number};
use crate::types::{Cardinality, Type};

/// That of `rt::Types`.
pub(super) fn footprints(compiled: &Compiled<'_>) -> TokenStream {
    let model = &compiled.model;
    // For each kind, the calls that lead from no footprint to its own.
    let mut calls = vec![TokenStream::new(); compiled.vocabulary.lists()[0].len().next_power_of_two()];
    let mut add = |owner, method: TokenStream, ty| {
        let ty = compiled.type_in_ast(ty);
        model.kinds(owner).iter().for_each(|kind| calls[usize::from(kind.0)].extend(quote!(.#method::<ast::#ty>())));
    };
    let lists = || model.structs.iter().flat_map(|it| &it.fields).filter(|it| it.cardinality == Cardinality::Many);
    let items = model.types().into_iter().filter(|&ty| lists().any(|list| list.ty == ty)).collect_vec();
    for &item in &items {
        add(item, quote!(listed), item);
    }
    for (index, it) in model.structs.iter().enumerate() {
        let owner = Type::Struct(index);
        if build::is_boxed(compiled, owner) {
            add(owner, quote!(boxed), owner);
        }
        for field in &it.fields {
            if field.cardinality == Cardinality::Many {
                add(owner, quote!(padded), field.ty);
            } else if let Some(&item) = items.iter().find(|&&item| model.includes(item, field.ty)) {
                (0..field.cardinality.least()).for_each(|_| add(owner, quote!(holding), item));
            }
        }
    }
    let len = number(calls.len());
    quote! {
        const FOOTPRINTS: &'static [isize] = {
            const fn all<'i>(none: rt::Footprint) -> [isize; #len] {
                [#(none #calls.bytes()),*]
            }
            &all(rt::Footprint::NONE)
        };
    }
}
