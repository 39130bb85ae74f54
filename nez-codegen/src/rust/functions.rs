//! `parse` and the three functions beside it, which a module has, and a type under the derive has too.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::storage::Storage;

/// The start rule's type.
#[derive(Debug)]
pub struct Root {
    /// Its name in the module `ast`.
    pub name: Ident,
    /// Whether it has a lifetime.
    pub borrows: bool,
}

/// How to write the functions in one place.
#[derive(Debug)]
pub struct Functions {
    /// With an arena, they are `parse_in` and `parse_recovering_in`.
    pub storage: Storage,
    /// What stands before each `fn`.
    pub head: TokenStream,
    /// What stands before the name in each call.
    pub callee: TokenStream,
    /// The path of the module `ast`.
    pub ast: TokenStream,
    /// The path of the runtime.
    pub runtime: TokenStream,
    /// The path of its `Arena`.
    pub arena: TokenStream,
    /// A lifetime that is free there.
    pub lifetime: TokenStream,
}

impl Functions {
    /// The functions.
    pub fn write(&self, Root { name, borrows }: &Root) -> TokenStream {
        let Self { storage, head, callee, ast, runtime, arena, lifetime } = self;
        let root = |lifetime: &TokenStream| if *borrows { quote!(#ast::#name<#lifetime>) } else { quote!(#ast::#name) };
        // Under a derive, rustc also looks for a bare name in the module around this one.
        let str = quote!(::core::primitive::str);
        let (parse, recovering, signature, arguments, root) = if *storage == Storage::Arena {
            let signature = quote!(<#lifetime>(arena: &#lifetime #arena, input: &#lifetime #str));
            (quote!(parse_in), quote!(parse_recovering_in), signature, quote!(arena, input), root(lifetime))
        } else {
            (quote!(parse), quote!(parse_recovering), quote!((input: &#str)), quote!(input), root(&quote!('_)))
        };
        quote! {
            /// Parses all of `input` into its typed tree.
            ///
            /// # Errors
            /// If the input does not match the grammar, has a value that does not convert, or passes a limit.
            #[inline]
            #head fn #parse #signature -> ::core::result::Result<#root, #runtime::Error> {
                #callee #parse(#arguments)
            }

            /// Parses all of `input` into an untyped tree, of any depth.
            ///
            /// # Errors
            /// If the input does not match the grammar, or passes a limit.
            #[inline]
            #head fn parse_tree(input: &#str) -> ::core::result::Result<#runtime::Tree<'_>, #runtime::Error> {
                #callee parse_tree(input)
            }

            /// Checks all of `input`, and builds nothing.
            ///
            /// # Errors
            /// If the input does not match the grammar, or passes a limit.
            #[inline]
            #head fn validate(input: &#str) -> ::core::result::Result<(), #runtime::Error> {
                #callee validate(input)
            }

            /// Parses all of `input` into its typed tree, and goes on after errors where it can.
            #[inline]
            #[must_use]
            #head fn #recovering #signature -> #runtime::Recovered<#root> {
                #callee #recovering(#arguments)
            }
        }
    }
}
