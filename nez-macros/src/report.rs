//! Hands the compiler's diagnostics to rustc.

use nez_compiler::diagnostic::{Diagnostic, Lint, Style};
use nez_compiler::source::Sources;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use crate::error::Error;

/// The diagnostic without the word before its headline, since rustc writes its own.
fn text(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let rendered = diagnostic.render(sources, Style::Plain);
    rendered.split_once(": ").map_or(rendered.as_str(), |(_, text)| text).into()
}

pub(crate) fn error(diagnostic: &Diagnostic, sources: &Sources, span: Span) -> Error {
    Error::new(span, text(diagnostic, sources))
}

pub(crate) fn denied(finding: Diagnostic, lint: Lint, sources: &Sources, span: Span) -> Error {
    error(&finding.with_help(format!("the macro's `deny(…)` makes the lint `{}` an error", lint.name())), sources, span)
}

/// Stable Rust gives macros no warnings of their own, so this uses a deprecated item.
pub(crate) fn warning(finding: Diagnostic, lint: Lint, sources: &Sources, span: Span) -> TokenStream {
    let note = text(&finding.with_help(format!("to keep it, add `allow({})` to the macro", lint.name())), sources);
    let name = Ident::new(lint.name(), span);
    quote_spanned! {span=>
        const _: () = {
            #[deprecated(note = #note)]
            const fn #name() {}
            #name();
        };
    }
}
