//! The methods that tell how much of an arena a node takes, so that a tree's space is reserved at once.
//!
//! ```text
//! Call { callee: Name, arguments: &[Expr] }      size_of::<Call>() + arguments * size_of::<Expr>()
//! ```
//!
//! A node counts its own box and its own lists. Too much wastes the difference, but too little adds a
//! chunk of twice the size.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::storage::Storage;
use super::{Compiled, build};
use crate::types::{Cardinality, Field, Type};

/// Those of `rt::Types`.
pub(super) fn methods(compiled: &Compiled<'_>) -> TokenStream {
    let model = &compiled.model;
    let can_be_empty = |field: &Field| matches!(field.cardinality, Cardinality::Optional | Cardinality::Many);
    let (mut arms, mut hollow) = (TokenStream::new(), Vec::new());
    for (index, it) in model.structs.iter().enumerate() {
        if it.fields.is_empty() || it.kinds.is_empty() {
            continue;
        }
        let (pattern, bytes) = (build::kinds(model, Type::Struct(index)), bytes(compiled, index));
        arms.extend(quote!(#pattern => { #bytes }));
        if it.fields.iter().all(can_be_empty) && build::is_boxed(compiled, Type::Struct(index)) {
            for kind in it.kinds.iter().map(|kind| usize::from(kind.0)) {
                hollow.resize(hollow.len().max(kind + 1), 0);
                hollow[kind] = 1;
            }
        }
    }
    // A `match` would become a jump that the processor cannot predict.
    let hollow = Literal::byte_string(&hollow);
    quote! {
        #[inline(always)]
        fn arena_bytes<'i>(kind: rt::Kind, mut all: &'i [Record]) -> usize {
            let rest = &mut all;
            match kind.0 { #arms _ => 0 }
        }

        #[inline(always)]
        fn can_be_empty_box(kind: rt::Kind) -> bool {
            match #hollow.get(kind.0 as usize) { Some(&1) => true, _ => false }
        }
    }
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
