//! Formats generated Rust.

use proc_macro2::TokenStream;

use crate::failure::{Failure, Result};

/// The items as source text.
pub(crate) fn format(items: TokenStream) -> Result<String> {
    let file =
        syn::parse2(items).map_err(|error| Failure::usage(format!("the generated code is not Rust: {error}")))?;
    Ok(prettyplease::unparse(&file))
}
