//! The `#[allow]`s of the generated code.
//!
//! An `#[allow]` of a lint is an error in a crate that forbids it, so each lint here is one that the
//! code of some grammar trips. `docs/api.md` lists those of the macros.

use proc_macro2::TokenStream;
use quote::quote;

use crate::types::Model;

/// How the code gets to rustc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// A macro expands to it. rustc and Clippy keep most lints out of another crate's macros.
    Macro,
    /// It is saved, and then linted as if the user had written it.
    File,
}

/// The items that share one `#[allow]`.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Functions,
    Rules,
    Types { has_underscore_field: bool },
    Visitors,
    Paths,
    Values,
    Parser,
}

impl Part {
    pub(super) fn types(model: &Model) -> Self {
        let has_underscore_field = model.structs.iter().any(|it| it.fields.iter().any(|it| it.name.starts_with('_')));
        Self::Types { has_underscore_field }
    }
}

impl Destination {
    pub(super) fn allow(self, part: Part) -> TokenStream {
        let lints = match (self, part) {
            (Self::Macro, Part::Types { has_underscore_field }) => {
                let fields = has_underscore_field.then(|| quote!(, clippy::pub_underscore_fields));
                quote!(clippy::derive_partial_eq_without_eq, clippy::exhaustive_enums, clippy::exhaustive_structs #fields)
            }
            // A choice ends in its failure, even after an alternative that cannot fail there.
            (Self::Macro, Part::Parser) => quote!(unreachable_code),
            (Self::Macro, _) => return TokenStream::new(),
            (Self::File, Part::Functions) => quote!(dead_code, unreachable_pub, clippy::restriction),
            (Self::File, Part::Rules) => quote! {
                dead_code, non_upper_case_globals, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery,
                clippy::restriction
            },
            (Self::File, Part::Types { .. }) => quote! {
                dead_code, non_camel_case_types, non_snake_case, unreachable_pub, unused_imports, unused_qualifications,
                variant_size_differences, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            },
            (Self::File, Part::Visitors) => quote! {
                dead_code, unreachable_pub, unused_variables, clippy::all, clippy::pedantic, clippy::nursery,
                clippy::restriction
            },
            (Self::File, Part::Paths) => quote!(unused_imports, clippy::pedantic, clippy::restriction),
            (Self::File, Part::Values) => quote! {
                dead_code, unused_imports, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery,
                clippy::restriction
            },
            (Self::File, Part::Parser) => quote! {
                dead_code, missing_copy_implementations, missing_debug_implementations, non_camel_case_types,
                non_snake_case, unreachable_code, unreachable_pub, unused_assignments, unused_braces, unused_imports,
                unused_labels, unused_mut, unused_parens, unused_variables,
                clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            },
        };
        quote!(#[allow(#lints)])
    }
}
