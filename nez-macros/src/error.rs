//! A mistake, and the tokens that rustc shows with it.

use nez_codegen::rust::Misuse;
use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{quote, quote_spanned};

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Clone, Debug)]
pub(crate) struct Error {
    pub(crate) message: String,
    first: Span,
    last: Span,
}

impl From<Misuse> for Error {
    fn from(misuse: Misuse) -> Self {
        Self::new(misuse.span, misuse.message)
    }
}

impl Error {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), first: span, last: span }
    }

    /// Marks all tokens up to `last` too.
    pub(crate) fn up_to(self, last: Span) -> Self {
        Self { last, ..self }
    }

    /// Stable Rust cannot join spans, but rustc marks a call from its first token to its last.
    pub(crate) fn to_compile_error(&self) -> TokenStream {
        let message = &self.message;
        let mut arguments = Group::new(Delimiter::Brace, quote!(#message));
        arguments.set_span(self.last);
        quote_spanned!(self.first=> ::core::compile_error! #arguments)
    }
}
