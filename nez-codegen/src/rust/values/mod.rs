//! The option `values`: structs whose text is converted.
//!
//! The user's types and functions go into a module of their own, `__values`, which sees the names
//! around the macro and none of the grammar's. There, `String` is not the struct of `#String`.

mod read;

use nez_compiler::collect::CollectVec;
use nez_compiler::diagnostic::nearest;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::lints::{Destination, Part};
use super::storage::{Misuse, Shape, Storage};
use super::{Compiled, build, number, paths};
use crate::types::{Model, Text, Type};

/// `Str: Cow<'i, str> = nez::unescape`
#[derive(Clone, Debug)]
pub struct Conversion {
    /// That of a struct, or of an alias of one.
    pub name: Ident,
    /// The type of the field `value`.
    pub ty: TokenStream,
    /// `None` for `FromStr`.
    pub function: Option<TokenStream>,
}

impl Conversion {
    pub(super) fn borrows(&self) -> bool {
        lifetimes(&self.ty).iter().any(|name| name == "i")
    }

    /// For our code about the type: errors point at the user's token, and lints know that a macro wrote it.
    pub(super) fn span(&self) -> Span {
        Span::call_site().located_at(paths::first_span(&self.ty))
    }

    /// The name of the type in `__values`, where it is the item at `index`.
    fn alias(&self, index: usize) -> TokenStream {
        let name = format_ident!("__Value{index}", span = self.span());
        if self.borrows() { quote_spanned!(self.span()=> #name<'i>) } else { quote!(#name) }
    }

    /// The type, in a module beside `__values`.
    pub(super) fn path(&self, index: usize) -> TokenStream {
        let alias = self.alias(index);
        quote_spanned!(self.span()=> super::__values::#alias)
    }

    fn misuse(&self, storage: Storage) -> Option<Misuse> {
        let (name, lifetimes) = (&self.name, lifetimes(&self.ty));
        if let Some(lifetime) = lifetimes.iter().find(|name| *name == "i").filter(|_| storage == Storage::Owned) {
            let message = format!(
                "an `owned` tree borrows nothing, so the value of `{name}` cannot have `'i`; use a type such as `String`"
            );
            return Some(Misuse::new(lifetime.span(), message));
        }
        if let Some(span) = other_lifetime(&self.ty) {
            let message = if storage == Storage::Owned {
                format!("an `owned` tree borrows nothing; give `{name}` a type such as `String`")
            } else {
                "a value's lifetime is `'i`, as in `&'i str` and `Cow<'i, str>`, or else `'static`".to_owned()
            };
            return Some(Misuse::new(span, message));
        }
        let is_bare = self.function.is_none() && self.borrows();
        let message = format!("`FromStr` cannot borrow the text; give `{name}` a function, as in `= nez::unescape`");
        is_bare.then(|| Misuse::new(paths::first_span(&self.ty), message))
    }
}

/// The lifetimes in a type, without their ticks.
fn lifetimes(ty: &TokenStream) -> Vec<Ident> {
    let name = |pair: &[TokenTree]| match pair {
        [tick, TokenTree::Ident(name)] if read::is_sign(tick, '\'') => Some(name.clone()),
        _ => None,
    };
    flat(ty).windows(2).filter_map(name).collect_vec()
}

/// The `'a`, the `'_` or the bare `&` in a type. rustc would advise declaring a lifetime, which the user cannot do.
fn other_lifetime(ty: &TokenStream) -> Option<Span> {
    let tokens = flat(ty);
    // Functions bind lifetimes of their own, and a macro or an array's length can hold any tokens.
    if tokens.iter().any(|token| ["fn", "dyn", "for", "!", ";"].contains(&token.to_string().as_str())) {
        return None;
    }
    let bare = tokens.windows(2).find(|pair| read::is_sign(&pair[0], '&') && !read::is_sign(&pair[1], '\''));
    let named = lifetimes(ty).into_iter().find(|name| name != "i" && name != "static");
    named.map(|name| name.span()).or(bare.map(|pair| pair[0].span()))
}

/// The tokens at every depth, without the brackets.
fn flat(code: &TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    for token in code.clone() {
        match token {
            TokenTree::Group(group) => tokens.append(&mut flat(&group.stream())),
            _ => tokens.push(token),
        }
    }
    tokens
}

/// The struct of each conversion. What is wrong with them goes to `misuses`.
pub(super) fn structs(shape: &Shape, model: &Model, misuses: &mut Vec<Misuse>) -> Vec<usize> {
    let mut structs = Vec::new();
    for conversion in &shape.values {
        let name = &conversion.name;
        match named_struct(&name.to_string(), model) {
            Ok(index) if structs.contains(&index) => {
                misuses.push(Misuse::new(name.span(), format!("`{name}` is given a value twice")));
            }
            Ok(index) => structs.push(index),
            Err(message) => misuses.push(Misuse::new(name.span(), message)),
        }
        misuses.extend(conversion.misuse(shape.storage));
    }
    structs
}

fn named_struct(name: &str, model: &Model) -> Result<usize, String> {
    let name = name.trim_start_matches("r#");
    let aliased = || model.aliases.iter().find(|alias| alias.name == name).map(|alias| alias.ty);
    let listed = |test: &dyn Fn(usize) -> bool| {
        let structs = model.structs.iter().enumerate().filter(|&(index, _)| test(index));
        structs.map(|(_, it)| format!("`{}`", it.name)).collect_vec().join(", ")
    };
    Err(match model.types().into_iter().find(|&ty| model.name(ty) == name).or_else(aliased) {
        Some(Type::Struct(index)) => return Ok(index),
        Some(Type::Enum(index)) => {
            let structs = listed(&|it| model.enums[index].structs.contains(it));
            format!("`{name}` is an enum, and only a struct can have a value; it holds {structs}")
        }
        Some(Type::Plain(_) | Type::Bool) => format!("`{name}` is a plain enum, which has no text to convert"),
        None if model.structs.iter().any(|it| it.tag == name) => {
            format!("there is no struct `{name}`; that tag gives {}", listed(&|it| model.structs[it].tag == name))
        }
        None => match nearest(name, model.structs.iter().map(|it| it.name.as_str())) {
            Some(meant) => format!("there is no struct `{name}`; did you mean `{meant}`?"),
            None => format!("there is no struct `{name}`; `nez types --rust` lists the grammar's structs"),
        },
    })
}

/// The module `__values`, if there are any.
pub(super) fn module(shape: &Shape, destination: Destination) -> Option<TokenStream> {
    let items = shape.values.iter().enumerate().map(|(index, it)| items(it, index, shape.storage));
    let (outer, allow) = (paths::outer_names(), destination.allow(Part::Values));
    (!shape.values.is_empty()).then(|| {
        quote! {
            #allow
            mod __values {
                #outer
                use super::__nez::__private::{self as __rt, OtherOutcome as _};

                #(#items)*
            }
        }
    })
}

fn items(conversion: &Conversion, index: usize, storage: Storage) -> TokenStream {
    let (alias, ty) = (conversion.alias(index), paths::from_inside(&conversion.ty));
    let span = Span::call_site().located_at(paths::last_span(conversion.function.as_ref().unwrap_or(&conversion.ty)));
    let call = match conversion.function.as_ref().map(paths::from_inside) {
        Some(function) if storage == Storage::Arena => quote_spanned!(span=> in_arena(__text, __place, #function)),
        Some(function) => quote_spanned!(span=> of(__text, #function)),
        None if conversion.ty.to_string() == "f64" => quote_spanned!(span=> of(__text, __rt::parse_f64)),
        None => quote_spanned!(span=> of(__text, <#alias as ::core::str::FromStr>::from_str)),
    };
    let body = quote_spanned!(span=> __rt::Outcome::<#alias, _>::#call.value());
    let check = (storage == Storage::Arena).then(|| quote!(let () = <#alias as __rt::ArenaValue>::CHECK;));
    let function = format_ident!("__convert{index}");
    quote! {
        pub(super) type #alias = #ty;

        #[inline]
        pub(super) fn #function<'i>(
            __text: &'i ::core::primitive::str,
            __place: __rt::Place<'i, super::__private::Types>,
        ) -> ::core::result::Result<#alias, __rt::String> {
            #check
            #body
        }
    }
}

/// `Option<rt::Conversion>` for a type.
pub(super) fn conversion_of(model: &Model, ty: Type) -> TokenStream {
    let Type::Struct(index) = ty else { return quote!(None) };
    let Text::Converted(index) = model.structs[index].text else { return quote!(None) };
    let index = number(index);
    quote!(Some(rt::Conversion(#index)))
}

/// The struct `Values`, with a field for the results of each conversion; and the items of `rt::Types` that fill it.
pub(super) fn results(compiled: &Compiled<'_>) -> (TokenStream, TokenStream) {
    let Compiled { model, shape, .. } = compiled;
    if shape.values.is_empty() {
        return (
            TokenStream::new(),
            quote!(
                type Values<'i> = ();
            ),
        );
    }
    let paths = shape.values.iter().enumerate().map(|(index, it)| it.path(index));
    let converted = model.structs.iter().enumerate();
    let converted = converted.filter(|(_, it)| matches!(it.text, Text::Converted(_)) && !it.kinds.is_empty());
    let kinds = converted.map(|(index, _)| {
        let (pattern, conversion) =
            (build::kinds(model, Type::Struct(index)), conversion_of(model, Type::Struct(index)));
        quote!(#pattern => #conversion)
    });
    let calls = (0..shape.values.len()).map(|index| {
        let (field, function) = (number(index), format_ident!("__convert{index}"));
        let pattern = if index + 1 == shape.values.len() { quote!(_) } else { quote!(#field) };
        quote!(#pattern => values.#field.add(super::__values::#function(text, place)))
    });
    let definition = quote! {
        #[derive(::core::default::Default)]
        pub struct Values<'i>(#(rt::Results<#paths>,)* ::core::marker::PhantomData<&'i str>);
    };
    let items = quote! {
        type Values<'i> = Values<'i>;

        const HAS_VALUES: bool = true;

        #[inline]
        fn conversion(kind: rt::Kind) -> Option<rt::Conversion> {
            match kind.0 { #(#kinds,)* _ => None }
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn convert<'i>(
            values: &mut Values<'i>,
            conversion: rt::Conversion,
            text: &'i str,
            place: rt::Place<'i, Self>,
        ) -> ::core::result::Result<u32, rt::String> {
            match conversion.0 { #(#calls,)* }
        }
    };
    (definition, items)
}
