//! The module `ast`: the structs, enums and aliases of the typed tree.

use nez_compiler::collect::CollectVec;
use nez_compiler::source::Sources;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::derives::{self, Reader, Serde};
use super::lints::Part;
use super::storage::{Spans, Storage};
use super::{Compiled, Options, docs, ident, impls, number, paths, plain};
use crate::types::{Cardinality, Children, Enum, Field, Text, Type};

/// How the types that are not generated are written.
struct Library {
    option: TokenStream,
    vec: TokenStream,
    boxed: TokenStream,
    span: TokenStream,
    string: TokenStream,
    str: TokenStream,
    bool: TokenStream,
    /// Those of the option `values`.
    values: Vec<TokenStream>,
}

struct Writer<'a> {
    compiled: &'a Compiled<'a>,
    sources: &'a Sources,
    library: Library,
    derive: TokenStream,
    plain_derive: TokenStream,
    span_attribute: Option<TokenStream>,
    borrow_attribute: Option<TokenStream>,
}

pub(super) fn module(compiled: &Compiled<'_>, sources: &Sources, options: &Options) -> TokenStream {
    let library = Library {
        option: quote!(::core::option::Option),
        vec: quote!(__nez::__private::Vec),
        boxed: quote!(__nez::__private::Box),
        span: quote!(__nez::Span),
        string: quote!(__nez::__private::String),
        str: quote!(::core::primitive::str),
        bool: quote!(::core::primitive::bool),
        values: compiled.shape.values.iter().enumerate().map(|(index, it)| it.path(index)).collect_vec(),
    };
    // `Span` implements neither of serde's traits, so the module describes it to them.
    let serde = options.derives.iter().filter(|path| derives::serde(path).is_some()).map(derives::in_ast).collect_vec();
    let serde_span = (!serde.is_empty() && compiled.shape.spans == Spans::Kept).then(|| {
        quote! {
            #[derive(#(#serde),*)]
            #[serde(remote = "__nez::Span", rename = "Span")]
            struct __SerdeSpan {
                start: ::core::primitive::u32,
                end: ::core::primitive::u32,
            }
        }
    });
    let deserializes = options.derives.iter().any(|path| derives::serde(path) == Some(Serde::Deserialize));
    let writer = Writer {
        span_attribute: serde_span.as_ref().map(|_| quote!(#[serde(with = "__SerdeSpan")])),
        borrow_attribute: deserializes.then(|| quote!(#[serde(borrow)])),
        ..Writer::new(compiled, sources, library, options, Reader::Rustc)
    };
    let outer = options.derives.iter().any(derives::needs_outer_names).then(paths::outer_names);
    let allow = options.destination.allow(Part::types(&compiled.model));
    let (definitions, impls) = (writer.definitions(), impls::write(compiled));
    quote! {
        /// The typed tree.
        #allow
        pub mod ast {
            #outer
            use super::__nez;

            #definitions
            #impls
            #serde_span
        }
    }
}

/// The types with short paths, where the grammar does not use those names itself.
pub(super) fn definitions(compiled: &Compiled<'_>, sources: &Sources, options: &Options) -> TokenStream {
    let model = &compiled.model;
    let mut names = model.types().into_iter().map(|ty| model.name(ty)).collect_vec();
    names.extend(model.aliases.iter().map(|it| it.name.as_str()));
    let path = |module: TokenStream, name: &str| {
        let (taken, name) = (names.contains(&name), ident(name));
        if taken { quote!(#module::#name) } else { quote!(#name) }
    };
    let string = path(quote!(std::string), "String");
    let value = |ty: &TokenStream| if ty.to_string() == "String" { string.clone() } else { ty.clone() };
    let library = Library {
        option: path(quote!(std::option), "Option"),
        vec: path(quote!(std::vec), "Vec"),
        boxed: path(quote!(std::boxed), "Box"),
        span: path(quote!(nez), "Span"),
        values: compiled.shape.values.iter().map(|it| value(&it.ty)).collect_vec(),
        string,
        str: quote!(str),
        bool: quote!(bool),
    };
    Writer::new(compiled, sources, library, options, Reader::Person).definitions()
}

impl<'a> Writer<'a> {
    fn new(
        compiled: &'a Compiled<'a>,
        sources: &'a Sources,
        library: Library,
        options: &Options,
        reader: Reader,
    ) -> Self {
        let derive = derives::attribute(derives::standard(compiled.shape.storage), &options.derives, reader);
        let plain_derive = derives::attribute(derives::OF_PLAIN_ENUMS, &options.derives, reader);
        Self { compiled, sources, library, derive, plain_derive, span_attribute: None, borrow_attribute: None }
    }

    fn definitions(&self) -> TokenStream {
        let Compiled { grammar, model, .. } = self.compiled;
        let aliases = model.aliases.iter().map(|alias| {
            let rule = &grammar[alias.rule];
            let summary = format!("What the rule {} leaves.", docs::code(&rule.name.text));
            let doc = docs::of_rules(&summary, &mut [rule].into_iter(), self.sources);
            let (name, ty) = (ident(&alias.name), self.ty(alias.ty, false));
            let generics = self.compiled.generics(alias.ty);
            quote!(#doc pub type #name #generics = #ty;)
        });
        let enums = model.enums.iter().enumerate().map(|(index, it)| self.enumeration(it, Type::Enum(index)));
        let structs = (0..model.structs.len()).map(|index| self.structure(index));
        let plains = model.plains.iter().map(|it| plain::definition(it, &self.plain_derive, grammar, self.sources));
        quote!(#(#enums)* #(#structs)* #(#plains)* #(#aliases)*)
    }

    fn ty(&self, ty: Type, boxed: bool) -> TokenStream {
        let ty = self.compiled.type_in_ast(ty);
        if boxed { self.compiled.shape.storage.boxed(&self.library.boxed, &ty) } else { ty }
    }

    /// What a field or a variant needs for `Deserialize`, if its type `borrows`.
    fn borrow_attribute(&self, borrows: bool) -> Option<&TokenStream> {
        self.borrow_attribute.as_ref().filter(|_| borrows)
    }

    fn structure(&self, index: usize) -> TokenStream {
        let Self { derive, span_attribute, compiled: Compiled { grammar, model, shape, .. }, .. } = self;
        let it = &model.structs[index];
        let summary = match it.tag.as_str() {
            "" => format!("A node of the rule {}.", docs::code(&grammar[it.rules[0]].name.text)),
            tag => format!("A {} node.", docs::code(&format!("#{tag}"))),
        };
        let doc = docs::of_rules(&summary, &mut it.rules.iter().map(|&rule| &grammar[rule]), self.sources);
        let (mut name, generics) = (ident(&it.name), self.compiled.generics(Type::Struct(index)));
        if let Text::Converted(index) = it.text {
            // If a trait cannot be derived, the fault is the value's type.
            name.set_span(shape.values[index].span());
        }
        let mut fields = it.fields.iter().map(|field| self.field(field)).collect_vec();
        fields.extend(self.text(it.text));
        if shape.spans == Spans::Kept {
            let (doc, span) = (docs::line("Where the node stands in the input."), &self.library.span);
            fields.push(quote!(#doc #span_attribute pub span: #span));
        }
        quote!(#doc #derive pub struct #name #generics { #(#fields,)* })
    }

    /// The field `text` or `value`.
    fn text(&self, text: Text) -> Option<TokenStream> {
        let Library { string, str, values, .. } = &self.library;
        let doc = docs::line(match text {
            Text::Absent => return None,
            Text::OfSpan => "The text of the span.",
            Text::Replaceable => "The text of the span, or the text that the grammar put in its place.",
            Text::Converted(_) => "What the node's text was converted to.",
        });
        Some(if let Text::Converted(index) = text {
            let (conversion, ty) = (&self.compiled.shape.values[index], &values[index]);
            let borrow_attribute = self.borrow_attribute(conversion.borrows());
            quote_spanned!(conversion.span()=> #doc #borrow_attribute pub value: #ty)
        } else if self.compiled.shape.storage == Storage::Owned {
            quote!(#doc pub text: #string)
        } else {
            let borrow_attribute = self.borrow_attribute(true);
            quote!(#doc #borrow_attribute pub text: &'i #str)
        })
    }

    fn field(&self, field: &Field) -> TokenStream {
        let Library { option, vec, bool, .. } = &self.library;
        let borrow_attribute = self.borrow_attribute(self.compiled.borrows(field.ty));
        let element = self.ty(field.ty, self.compiled.model.boxes_field(field));
        let (ty, noun) = match field.cardinality {
            _ if field.ty == Type::Bool => (bool.clone(), "presence of the child"),
            Cardinality::One => (element, "child"),
            Cardinality::Optional => (quote!(#option<#element>), "child"),
            Cardinality::Array(len) => {
                let len = number(len);
                (quote!([#element; #len]), "children")
            }
            Cardinality::Many => (self.compiled.shape.storage.list(vec, &element), "children"),
        };
        let doc = docs::line(&match field.children {
            Children::Labelled(slot) => {
                let label = &self.compiled.vocabulary.names[usize::from(slot.name())];
                format!("The {noun} labelled {}.", docs::code(&format!("${label}")))
            }
            Children::Unlabelled => format!("The unlabelled {noun}."),
            Children::Named(_) => format!("The unlabelled {noun} of this name."),
        });
        let name = ident(&field.name);
        quote!(#doc #borrow_attribute pub #name: #ty)
    }

    fn enumeration(&self, it: &Enum, ty: Type) -> TokenStream {
        let Self { derive, compiled: Compiled { grammar, model, .. }, .. } = self;
        let doc = docs::of_rules(
            "One of several kinds of node.",
            &mut it.rule.iter().map(|&rule| &grammar[rule]),
            self.sources,
        );
        let variants = it.variants.iter().map(|&variant| {
            let doc = docs::line(&format!("Holds {}.", docs::code(model.name(variant))));
            let (name, ty) = (ident(model.name(variant)), self.ty(variant, self.compiled.boxes_variant(variant)));
            let borrow_attribute = self.borrow_attribute(self.compiled.borrows(variant));
            quote!(#doc #borrow_attribute #name(#ty))
        });
        let ty = self.compiled.type_in_ast(ty);
        quote!(#doc #derive pub enum #ty { #(#variants,)* })
    }
}
