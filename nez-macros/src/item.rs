//! The struct, enum or union under the derive. rustc has checked its syntax already.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::quote;

use crate::cursor::{Attribute, Cursor};
use crate::error::Result;

pub(crate) struct Item {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    /// For `struct A<'a, T: Eq = u8> where T: Ord`, this is `impl<'a, T: Eq> A<'a, T> where T: Ord`.
    pub(crate) impl_header: TokenStream,
    pub(crate) is_generic: bool,
}

impl Item {
    pub(crate) fn read(mut input: Cursor) -> Result<Self> {
        let (attributes, visibility) = (input.attributes()?, input.visibility());
        let (_keyword, name) = (input.name()?, input.name()?);
        let parameters = if input.sign('<').is_some() { parameters(&mut input) } else { Vec::new() };
        let arguments = parameters.iter().map(argument).collect::<Result<Vec<_>>>()?;
        // A tuple's fields stand before the clause. Other fields, or a `;`, are the one token after it.
        let mut clause: Vec<_> =
            input.skip_while(|token| !matches!(token, TokenTree::Ident(word) if word == "where")).collect();
        clause.pop();
        let impl_header = quote!(impl<#(#parameters),*> #name<#(#arguments),*> #(#clause)*);
        Ok(Self { attributes, visibility, name, impl_header, is_generic: !parameters.is_empty() })
    }
}

/// Reads past the `>` that closes the list, and gives each parameter without its default.
fn parameters(input: &mut Cursor) -> Vec<TokenStream> {
    let (mut parameters, mut tokens, mut default_at) = (Vec::new(), Vec::new(), None);
    let mut depth = 0;
    for token in input {
        let is_in_arrow = matches!(tokens.last(), Some(TokenTree::Punct(it)) if it.as_char() == '-' && it.spacing() == Spacing::Joint);
        match if let TokenTree::Punct(sign) = &token { Some(sign.as_char()) } else { None } {
            Some('>') if is_in_arrow => {}
            Some(end @ (',' | '>')) if depth == 0 => {
                tokens.truncate(default_at.take().unwrap_or(tokens.len()));
                if !tokens.is_empty() {
                    parameters.push(tokens.drain(..).collect());
                }
                if end == '>' { break } else { continue }
            }
            Some('=') if depth == 0 => default_at = Some(tokens.len()),
            Some('<') => depth += 1,
            Some('>') => depth -= 1,
            _ => {}
        }
        tokens.push(token);
    }
    parameters
}

/// The name of a parameter: `'a` of `'a: 'b`, and `N` of `const N: usize`.
fn argument(parameter: &TokenStream) -> Result<TokenStream> {
    let mut parameter = Cursor::new(parameter.clone());
    parameter.attributes()?;
    parameter.keyword("const");
    let (tick, name) = (parameter.sign('\''), parameter.name()?);
    Ok(quote!(#tick #name))
}
