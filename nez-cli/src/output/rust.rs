//! Formats generated Rust.

use proc_macro2::TokenStream;
use unicode_normalization::UnicodeNormalization;

use crate::failure::{Failure, Result};

/// The items as source text.
pub(crate) fn format(items: TokenStream) -> Result<String> {
    let file =
        syn::parse2(items).map_err(|error| Failure::usage(format!("the generated code is not Rust: {error}")))?;
    Ok(with_blank_lines(&prettyplease::unparse(&file)))
}

/// An identifier as rustc compares it.
pub(crate) fn normalise(name: &str) -> String {
    name.nfc().collect()
}

/// Parts items, which the formatter writes without a gap.
fn with_blank_lines(code: &str) -> String {
    const ITEM_STARTS: [&str; 8] = ["///", "#[", "pub ", "fn ", "impl", "mod ", "static ", "enum "];
    let (mut spaced, mut has_ended) = (String::new(), false);
    for line in code.split_inclusive('\n') {
        let text = line.trim();
        if has_ended && ITEM_STARTS.iter().any(|start| text.starts_with(start)) {
            spaced.push('\n');
        }
        spaced.push_str(line);
        has_ended = text == "}" || text.ends_with(';') && !text.starts_with("//");
    }
    spaced
}
