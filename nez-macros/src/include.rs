//! `include_grammar!(pub mod name = "path", options…)`

use proc_macro2::TokenStream;

use crate::cursor::Cursor;
use crate::error::{Error, Result};
use crate::expand::{self, Module};
use crate::options::{Input, Options};
use crate::text::Text;

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let mut input = Cursor::new(input);
    let module = module(&mut input).map_err(usage)?;
    let mut options = Options::default();
    match path(&mut input) {
        Ok(path) => {
            options.input = Some(Input::File(path));
            options.read(input);
        }
        Err(error) => options.errors.push(usage(error)),
    }
    Ok(expand::module(&module, &options).items)
}

fn module(input: &mut Cursor) -> Result<Module> {
    let (attributes, visibility) = (input.attributes()?, input.visibility());
    input.keyword("mod").ok_or_else(|| input.expected("`mod`"))?;
    Ok(Module { attributes, visibility, name: input.name()? })
}

fn path(input: &mut Cursor) -> Result<Text> {
    input.sign('=').ok_or_else(|| input.expected("`=`"))?;
    let path = Text::read(input)?;
    input.separator()?;
    Ok(path)
}

fn usage(mut error: Error) -> Error {
    error.message += "; write `include_grammar!(pub mod name = \"path.nez\", options…)`";
    error
}
