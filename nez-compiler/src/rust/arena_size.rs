//! The methods that tell how much of an arena a node takes, so that a tree's space is reserved at once.
//!
//! ```text
//! Call { callee: Name, arguments: &[Expr] }      size_of::<Call>() + arguments * size_of::<Expr>()
//! ```
//!
//! A node counts its own box and its own lists. Too much wastes the difference, but too little adds a
//! chunk of twice the size.

use proc_macro2::TokenStream;
use quote::quote;

use super::storage::Storage;
use super::{Compiled, build};
use crate::types::{Cardinality, Field, Type};

/// Those of `rt::Types`.
pub(super) fn methods(compiled: &Compiled<'_>) -> TokenStream {
    let model = &compiled.model;
    // A bit for each kind, since a `match` would become a jump that the processor cannot predict.
    let words = compiled.vocabulary.lists()[0].len().div_ceil(64).next_power_of_two();
    let (mut arms, mut measured) = (TokenStream::new(), vec![0_u64; words]);
    for (index, it) in model.structs.iter().enumerate() {
        if it.kinds.is_empty() || is_flat(compiled, index) {
            continue;
        }
        let (pattern, bytes) = (build::kinds(model, Type::Struct(index)), bytes(compiled, index));
        arms.extend(quote!(#pattern => { #bytes }));
        for kind in it.kinds.iter().map(|kind| usize::from(kind.0)) {
            measured[kind / 64] |= 1 << (kind % 64);
        }
    }
    quote! {
        #[inline(always)]
        fn arena_bytes<'i>(kind: rt::Kind, mut all: &'i [Record]) -> usize {
            let rest = &mut all;
            match kind.0 { #arms _ => 0 }
        }

        #[inline(always)]
        fn is_flat(kind: rt::Kind) -> bool {
            const MEASURED: &[u64] = &[#(#measured),*];
            MEASURED[kind.0 as usize / 64 % MEASURED.len()] & (1 << (kind.0 % 64)) == 0
        }
    }
}

/// Whether a struct has no box and no list, and holds only leaves: `Attribute { name: Name, value: Value }`.
fn is_flat(compiled: &Compiled<'_>, index: usize) -> bool {
    let model = &compiled.model;
    let is_leaf = |index: usize| model.structs[index].fields.is_empty();
    let holds_leaf = |field: &Field| match field.ty {
        _ if field.cardinality == Cardinality::Many => false,
        Type::Struct(index) => is_leaf(index),
        Type::Enum(index) => model.enums[index].structs.iter().all(is_leaf),
        Type::Plain(_) | Type::Bool => true,
    };
    is_leaf(index)
        || !build::is_boxed(compiled, Type::Struct(index)) && model.structs[index].fields.iter().all(holds_leaf)
}

/// That of `rt::Generated`, if the root is a struct around what its rule leaves.
pub(super) fn root_method(compiled: &Compiled<'_>, root: Type) -> Option<TokenStream> {
    let Type::Struct(index) = root else { return None };
    (compiled.shape.storage == Storage::Arena && compiled.model.wraps(root)).then(|| {
        let bytes = bytes(compiled, index);
        quote! {
            fn wrapper_bytes<'i>(mut all: &'i [Record]) -> usize {
                let rest = &mut all;
                #bytes
            }
        }
    })
}

/// The statements that measure a struct whose children are `rest`. Each part is padded, since alignments differ.
fn bytes(compiled: &Compiled<'_>, index: usize) -> TokenStream {
    let (it, ty) = (&compiled.model.structs[index], Type::Struct(index));
    let size = |count: TokenStream, ty| {
        let ty = compiled.type_in_ast(ty);
        quote!(bytes += rt::padded_size::<ast::#ty>(#count);)
    };
    let own = build::is_boxed(compiled, ty).then(|| size(quote!(1), ty));
    let end = it.fields.iter().rposition(|field| field.cardinality == Cardinality::Many).map_or(0, |last| last + 1);
    let lists = it.fields[..end].iter().enumerate().map(|(index, field)| {
        let (children, select) = build::children_of(it, index);
        let list = (field.cardinality == Cardinality::Many).then(|| size(quote!(#select.count(children)), field.ty));
        quote!(#children #list)
    });
    quote!(let mut bytes = 0; #own #(#lists)* bytes)
}
