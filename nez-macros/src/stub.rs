//! The module of a grammar that has errors, written so that its uses cause no further ones.
//!
//! rustc does not report a name that is missing from a module in which `compile_error!` stands.
//! An import of such a name fails silently too, and then stands for anything: a module, a type or
//! a function.

use std::collections::BTreeSet;

use heck::ToUpperCamelCase;
use nez_compiler::source::Sources;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(crate) fn items(errors: &TokenStream, sources: &Sources) -> TokenStream {
    // `use ast::*` brings in only what is there, so each word that may name a type is put there.
    let words =
        sources.iter().flat_map(|(_, source)| source.text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
    let names = words.flat_map(|word| [word.into(), word.to_upper_camel_case(), format!("Any{word}")]);
    // A table's types are not written in the grammar.
    let of_tables = ["Binary", "Unary", "Postfix"].into_iter().flat_map(|tag| [tag.to_owned(), format!("{tag}Op")]);
    let names: BTreeSet<String> =
        names.chain(of_tables).filter(|name| name.starts_with(char::is_uppercase) && name != "Self").collect();
    let names = names.iter().map(|name| format_ident!("{name}"));
    quote! {
        pub mod ast {
            #errors
            pub use self::{#(__missing as #names),*};
        }
        pub use self::ast::{parse, parse_in, parse_recovering, parse_recovering_in, parse_tree, rules, validate, visit, visit_mut};
    }
}
