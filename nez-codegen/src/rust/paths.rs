//! Makes the paths that the user wrote beside the macro usable two modules further in.

use nez_compiler::collect::CollectVec;
use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::lints::{Destination, Part};
use super::storage::Storage;

/// The module `__nez`, which has what the code needs of the runtime.
///
/// It imports the items one by one, since a private `use nez as alias;` cannot itself be passed on.
pub(super) fn module(runtime: &TokenStream, storage: Storage, destination: Destination) -> TokenStream {
    let entry = if storage == Storage::Arena { quote!(Arena, ArenaEntryPoint) } else { quote!(EntryPoint) };
    let outer = starts_with_a_name(runtime).then(outer_names);
    let (runtime, allow) = (from_inside(runtime), destination.allow(Part::Paths));
    quote! {
        #allow
        mod __nez {
            #outer
            #[doc(no_inline)]
            pub(super) use #runtime::{__private, #entry, Error, Recovered, Rule, Span, Spanned, Tree};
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

/// A path, a type or an expression, with each `self` and `super` that starts a path moved out by two modules.
pub(super) fn from_inside(code: &TokenStream) -> TokenStream {
    let (mut moved, mut after_colons, mut after_joint_colon) = (TokenStream::new(), false, false);
    for token in code.clone() {
        match &token {
            TokenTree::Ident(name) if name == "super" && !after_colons => {
                moved.extend(quote_spanned!(name.span()=> super::super::#name));
            }
            TokenTree::Ident(name) if name == "self" => moved.extend(quote_spanned!(name.span()=> super::super)),
            TokenTree::Group(group) => {
                let mut inside = Group::new(group.delimiter(), from_inside(&group.stream()));
                inside.set_span(group.span());
                moved.extend([TokenTree::Group(inside)]);
            }
            _ => moved.extend([token.clone()]),
        }
        let colon =
            if let TokenTree::Punct(sign) = &token { Some(sign).filter(|it| it.as_char() == ':') } else { None };
        after_colons = after_joint_colon && colon.is_some();
        after_joint_colon = colon.is_some_and(|it| it.spacing() == Spacing::Joint);
    }
    moved
}

pub(super) fn first_span(code: &TokenStream) -> Span {
    first(code).map_or_else(Span::call_site, |token| token.span())
}

pub(super) fn last_span(code: &TokenStream) -> Span {
    code.clone().into_iter().last().map_or_else(Span::call_site, |token| token.span())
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
