//! `#[derive(Parser)]` with `#[nez(grammar = "path", options…)]`

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{DeriveInput, Error, Result};

use crate::expand::{self, Expansion, Module};
use crate::options::Options;

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let input: DeriveInput = syn::parse2(input)?;
    let mut options = Options::default();
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("nez")) {
        match attribute.meta.require_list() {
            Ok(list) => options.read(list.tokens.clone()),
            Err(error) => options.errors.push(error),
        }
    }
    if options.input.is_none() && options.errors.is_empty() {
        let message = "no grammar is given; add `#[nez(grammar = \"path.nez\")]` or `#[nez(source = \"…\")]`";
        options.errors.push(Error::new(input.ident.span(), message));
    }
    let module = Module { attributes: Vec::new(), visibility: input.vis.clone(), name: module_name(&input.ident)? };
    let Expansion { items, root } = expand::module(&module, &options);

    let (name, module, visibility) = (&input.ident, &module.name, &input.vis);
    let nez = options.runtime.unwrap_or_else(|| quote!(::nez));
    // After an error, any name will do.
    let root = root.unwrap_or_else(|| format_ident!("Root"));
    let text = quote!(&::core::primitive::str);
    let (generics, arguments, bounds) = input.generics.split_for_impl();
    Ok(quote! {
        #items

        #[allow(dead_code, unreachable_pub, unused_qualifications)]
        #[allow(clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            // It hides any constant of the user's, which would turn the parameters into patterns.
            fn input() {}

            impl #generics #name #arguments #bounds {
                /// Parses all of `input` into its typed tree.
                ///
                /// # Errors
                /// If the input does not match the grammar, or passes a limit.
                #[inline]
                #visibility fn parse(input: #text) -> ::core::result::Result<#module::ast::#root<'_>, #nez::Error> {
                    #module::parse(input)
                }

                /// Parses all of `input` into an untyped tree, of any depth.
                ///
                /// # Errors
                /// If the input does not match the grammar, or passes a limit.
                #[inline]
                #visibility fn parse_tree(input: #text) -> ::core::result::Result<#nez::Tree<'_>, #nez::Error> {
                    #module::parse_tree(input)
                }

                /// Checks all of `input`, and builds nothing.
                ///
                /// # Errors
                /// If the input does not match the grammar, or passes a limit.
                #[inline]
                #visibility fn validate(input: #text) -> ::core::result::Result<(), #nez::Error> {
                    #module::validate(input)
                }

                /// As `parse`, but goes on after errors where the grammar has `<recover>`.
                #[inline]
                #[must_use]
                #visibility fn parse_recovering(input: #text) -> #nez::Recovered<#module::ast::#root<'_>> {
                    #module::parse_recovering(input)
                }
            }
        };
    })
}

fn module_name(ty: &Ident) -> Result<Ident> {
    let name = ty.unraw().to_string().to_snake_case();
    let is_usable = name.starts_with(char::is_alphabetic) && ty.unraw() != name;
    match name.as_str() {
        _ if !is_usable => {
            Err(Error::new(ty.span(), "the module is named after this type; write it in upper camel case"))
        }
        "crate" | "self" | "super" => Ok(format_ident!("{name}_")),
        // A raw name is the same name, whether or not this edition has the keyword.
        _ => Ok(Ident::new_raw(&name, Span::call_site())),
    }
}
