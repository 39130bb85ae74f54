//! `#[derive(Parser)]` with `#[nez(grammar = "path", options…)]`

use heck::ToSnakeCase;
use nez_codegen::rust::{Functions, Root, Storage};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::cursor::{Cursor, unraw};
use crate::error::{Error, Result};
use crate::expand::{self, Expansion, Module};
use crate::item::Item;
use crate::options::Options;

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let Item { attributes, visibility, name, impl_header, is_generic } = Item::read(Cursor::new(input))?;
    let mut options = Options::default();
    for mut attribute in attributes.iter().filter_map(|attribute| attribute.after("nez")) {
        match attribute.group() {
            Some(list) => options.read(Cursor::inside(&list)),
            None => options.errors.push(Error::new(attribute.previous(), "expected `#[nez(…)]`")),
        }
    }
    if options.input.is_none() && options.errors.is_empty() {
        let message = "no grammar is given; add `#[nez(grammar = \"path.nez\")]` or `#[nez(source = \"…\")]`";
        options.errors.push(Error::new(name.span(), message));
    }
    let module = Module { attributes: Vec::new(), visibility, name: module_name(&name)? };
    let Expansion { items, root } = expand::module(&module, &options);

    let Module { name: module, visibility, .. } = module;
    let nez = options.runtime.unwrap_or_else(|| quote!(::nez));
    let functions = Functions {
        storage: options.shape.storage,
        head: visibility,
        callee: quote!(#module::),
        ast: quote!(#module::ast),
        // After an error, any name of the stub will do.
        arena: if root.is_some() { quote!(#nez::Arena) } else { quote!(#module::ast::Arena) },
        runtime: nez,
        lifetime: if is_generic { quote!('__input) } else { quote!('i) },
    };
    let functions = functions.write(&root.unwrap_or_else(|| Root { name: format_ident!("Root"), borrows: true }));
    let hides_arena = (options.shape.storage == Storage::Arena).then(|| {
        quote!(
            fn arena() {}
        )
    });
    // A type that is only there to declare the module is not dead code.
    let mention = (!is_generic).then(|| quote!(let _: ::core::marker::PhantomData<#name>;));
    Ok(quote! {
        #items

        const _: () = {
            // They hide any constants of the user's, which would turn the parameters into patterns.
            fn input() {}
            #hides_arena
            #mention

            #impl_header {
                #functions
            }
        };
    })
}

fn module_name(ty: &Ident) -> Result<Ident> {
    let name = unraw(ty).to_snake_case();
    let is_usable = name.starts_with(char::is_alphabetic) && unraw(ty) != name;
    match name.as_str() {
        _ if !is_usable => {
            Err(Error::new(ty.span(), "the module is named after this type; write it in upper camel case"))
        }
        "crate" | "self" | "super" => Ok(format_ident!("{name}_")),
        // A raw name is the same name, whether or not this edition has the keyword.
        _ => Ok(Ident::new_raw(&name, Span::call_site())),
    }
}
