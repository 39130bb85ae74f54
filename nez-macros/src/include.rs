//! `include_grammar!(pub mod name = "path", options…)`

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Result, Token};

use crate::expand::{self, Module};
use crate::options::{Input, Options};

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let (module, options) = arguments.parse2(input)?;
    Ok(expand::module(&module, &options).items)
}

fn arguments(input: ParseStream<'_>) -> Result<(Module, Options)> {
    let module = module(input).map_err(usage)?;
    let mut options = Options::default();
    match path(input) {
        Ok(path) => {
            options.input = Some(path);
            options.read(input.parse()?);
        }
        Err(error) => {
            options.errors.push(usage(error));
            input.parse::<TokenStream>()?;
        }
    }
    Ok((module, options))
}

fn module(input: ParseStream<'_>) -> Result<Module> {
    let (attributes, visibility) = (Attribute::parse_outer(input)?, input.parse()?);
    input.parse::<Token![mod]>()?;
    Ok(Module { attributes, visibility, name: input.parse()? })
}

fn path(input: ParseStream<'_>) -> Result<Input> {
    input.parse::<Token![=]>()?;
    let path = input.parse()?;
    if !input.is_empty() {
        input.parse::<Token![,]>()?;
    }
    Ok(Input::File(path))
}

fn usage(error: Error) -> Error {
    Error::new(error.span(), format!("{error}; write `include_grammar!(pub mod name = \"path.nez\", options…)`"))
}
