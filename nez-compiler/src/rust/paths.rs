//! Makes the paths that the user wrote beside the macro usable two modules further in.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::lints::{Destination, Part};
use crate::collect::CollectVec;

/// The module `__nez`, which has what the code needs of the runtime.
///
/// It imports the items one by one, since a private `use nez as alias;` cannot itself be passed on.
pub(super) fn module(runtime: &TokenStream, destination: Destination) -> TokenStream {
    let outer = starts_with_a_name(runtime).then(outer_names);
    let (runtime, allow) = (from_inside(runtime), destination.allow(Part::Paths));
    quote! {
        #allow
        mod __nez {
            #outer
            #[doc(no_inline)]
            pub(super) use #runtime::{__private, EntryPoint, Error, Recovered, Rule, Span, Tree};
        }
    }
}

/// Brings in the names around the generated module.
pub(super) fn outer_names() -> TokenStream {
    quote! { use super::super::*; }
}

/// Whether the path starts with a crate's name, or with one that the user's module has.
fn starts_with_a_name(path: &TokenStream) -> bool {
    matches!(first(path), Some(TokenTree::Ident(first)) if first != "crate" && first != "self" && first != "super")
}

pub(super) fn from_inside(path: &TokenStream) -> TokenStream {
    match first(path) {
        Some(TokenTree::Ident(first)) if first == "super" => quote!(super::super::#path),
        Some(TokenTree::Ident(first)) if first == "self" => {
            let rest = path.clone().into_iter().skip(1);
            quote!(super::super #(#rest)*)
        }
        _ => path.clone(),
    }
}

fn first(path: &TokenStream) -> Option<TokenTree> {
    path.clone().into_iter().next()
}

/// The names in a path.
pub(super) fn segments(path: &TokenStream) -> Vec<String> {
    let names = path.clone().into_iter().flat_map(|token| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => segments(&group.stream()),
        _ => Vec::new(),
    });
    names.collect_vec()
}
