//! The module `ast`: the structs, enums and aliases of the typed tree.

use proc_macro2::TokenStream;
use quote::quote;

use super::lints::Part;
use super::{Compiled, Options, docs, ident, number, paths, plain, type_in_ast};
use crate::collect::CollectVec;
use crate::source::Sources;
use crate::types::{Cardinality, Children, Enum, Field, Model, Struct, Text, Type};

/// How the types that are not generated are written.
struct Library {
    option: TokenStream,
    vec: TokenStream,
    boxed: TokenStream,
    span: TokenStream,
    str: TokenStream,
    bool: TokenStream,
}

/// The traits to derive, and what they need beside them.
#[derive(Default)]
struct Derives {
    paths: Vec<TokenStream>,
    /// Those of serde. `Span` implements neither, so the module describes it to them.
    serde: Vec<TokenStream>,
    deserialize: bool,
    /// One is a bare name, which the user's module may have imported.
    needs_outer_names: bool,
}

impl Derives {
    fn new(options: &Options) -> Self {
        let mut derives = Self::default();
        for path in &options.derives {
            let segments = paths::segments(path);
            let segments = segments.iter().map(String::as_str).collect_vec();
            let path = match segments[..] {
                ["Debug" | "Clone" | "PartialEq"] | ["std" | "core", _, "Debug" | "Clone" | "PartialEq"] => continue,
                ["Eq" | "PartialOrd" | "Ord"] => quote!(::core::cmp::#path),
                ["Hash"] => quote!(::core::hash::Hash),
                _ => {
                    derives.needs_outer_names |= segments.len() == 1;
                    paths::from_inside(path)
                }
            };
            if let [.., name @ ("Serialize" | "Deserialize")] = segments[..]
                && (segments.len() == 1 || segments.iter().any(|segment| segment.starts_with("serde")))
            {
                derives.deserialize |= name == "Deserialize";
                derives.serde.push(path.clone());
            }
            derives.paths.push(path);
        }
        derives
    }
}

struct Writer<'a> {
    compiled: &'a Compiled<'a>,
    sources: &'a Sources,
    library: Library,
    derive: TokenStream,
    /// That of plain enums, which are also `Copy`, `Eq` and `Hash`.
    plain_derive: TokenStream,
    span_attribute: Option<TokenStream>,
    borrow_attribute: Option<TokenStream>,
}

pub(super) fn module(compiled: &Compiled<'_>, sources: &Sources, options: &Options) -> TokenStream {
    let Derives { paths, serde, deserialize, needs_outer_names } = Derives::new(options);
    let plain_paths = plain::further_derives(&paths);
    let writer = Writer {
        compiled,
        sources,
        library: Library {
            option: quote!(::core::option::Option),
            vec: quote!(__nez::__private::Vec),
            boxed: quote!(__nez::__private::Box),
            span: quote!(__nez::Span),
            str: quote!(::core::primitive::str),
            bool: quote!(::core::primitive::bool),
        },
        plain_derive: quote! {
            #[derive(
                ::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq,
                ::core::cmp::Eq, ::core::hash::Hash #(, #plain_paths)*
            )]
        },
        derive: quote!(#[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::cmp::PartialEq #(, #paths)*)]),
        span_attribute: (!serde.is_empty()).then(|| quote!(#[serde(with = "__SerdeSpan")])),
        borrow_attribute: deserialize.then(|| quote!(#[serde(borrow)])),
    };
    let outer = needs_outer_names.then(paths::outer_names);
    let serde_span = (!serde.is_empty()).then(|| {
        quote! {
            #[derive(#(#serde),*)]
            #[serde(remote = "__nez::Span", rename = "Span")]
            struct __SerdeSpan {
                start: ::core::primitive::u32,
                end: ::core::primitive::u32,
            }
        }
    });
    let (allow, definitions) = (options.destination.allow(Part::types(&compiled.model)), writer.definitions());
    let impls = compiled.model.enums.iter().map(|it| enum_impls(&compiled.model, it));
    let plain_impls = compiled.model.plains.iter().map(plain::impls);
    quote! {
        /// The typed tree.
        #allow
        pub mod ast {
            #outer
            use super::__nez;

            #definitions
            #(#impls)*
            #(#plain_impls)*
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
    let library = Library {
        option: path(quote!(std::option), "Option"),
        vec: path(quote!(std::vec), "Vec"),
        boxed: path(quote!(std::boxed), "Box"),
        span: path(quote!(nez), "Span"),
        str: quote!(str),
        bool: quote!(bool),
    };
    let extra = &options.derives;
    let derive = quote!(#[derive(Debug, Clone, PartialEq #(, #extra)*)]);
    let extra = plain::further_derives(extra);
    let plain_derive = quote!(#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash #(, #extra)*)]);
    Writer { compiled, sources, library, derive, plain_derive, span_attribute: None, borrow_attribute: None }
        .definitions()
}

impl Writer<'_> {
    fn definitions(&self) -> TokenStream {
        let Compiled { grammar, model, .. } = self.compiled;
        let aliases = model.aliases.iter().map(|alias| {
            let rule = &grammar[alias.rule];
            let summary = format!("What the rule {} leaves.", docs::code(&rule.name.text));
            let doc = docs::of_rules(&summary, &mut [rule].into_iter(), self.sources);
            let (name, ty) = (ident(&alias.name), self.ty(alias.ty, false));
            let lifetime = alias.ty.borrows().then(|| quote!(<'i>));
            quote!(#doc pub type #name #lifetime = #ty;)
        });
        let enums = model.enums.iter().map(|it| self.enumeration(it));
        let structs = model.structs.iter().map(|it| self.structure(it));
        let plains = model.plains.iter().map(|it| plain::definition(it, &self.plain_derive, grammar, self.sources));
        quote!(#(#enums)* #(#structs)* #(#plains)* #(#aliases)*)
    }

    fn ty(&self, ty: Type, boxed: bool) -> TokenStream {
        let (ty, wrapper) = (type_in_ast(&self.compiled.model, ty), &self.library.boxed);
        if boxed { quote!(#wrapper<#ty>) } else { ty }
    }

    fn structure(&self, it: &Struct) -> TokenStream {
        let Self { derive, span_attribute, borrow_attribute, library: Library { span, str, .. }, .. } = self;
        let grammar = self.compiled.grammar;
        let summary = match it.tag.as_str() {
            "" => format!("A node of the rule {}.", docs::code(&grammar[it.rules[0]].name.text)),
            tag => format!("A {} node.", docs::code(&format!("#{tag}"))),
        };
        let doc = docs::of_rules(&summary, &mut it.rules.iter().map(|&rule| &grammar[rule]), self.sources);
        let (name, fields) = (ident(&it.name), it.fields.iter().map(|field| self.field(field)));
        let text = match it.text {
            Text::Absent => None,
            Text::OfSpan => Some(docs::line("The text of the span.")),
            Text::Replaceable => {
                Some(docs::line("The text of the span, or the text that the grammar put in its place."))
            }
        };
        let (text, span_doc) = (text.into_iter(), docs::line("Where the node stands in the input."));
        quote! {
            #doc
            #derive
            pub struct #name<'i> {
                #(#fields,)*
                #(#text #borrow_attribute pub text: &'i #str,)*
                #span_doc
                #span_attribute
                pub span: #span,
            }
        }
    }

    fn field(&self, field: &Field) -> TokenStream {
        let Library { option, vec, bool, .. } = &self.library;
        let borrow_attribute = self.borrow_attribute.as_ref().filter(|_| field.ty.borrows());
        let element = self.ty(field.ty, self.compiled.model.boxes_field(field));
        let (ty, noun) = match field.cardinality {
            _ if field.ty == Type::Bool => (bool.clone(), "presence of the child"),
            Cardinality::One => (element, "child"),
            Cardinality::Optional => (quote!(#option<#element>), "child"),
            Cardinality::Array(len) => {
                let len = number(len);
                (quote!([#element; #len]), "children")
            }
            Cardinality::Many => (quote!(#vec<#element>), "children"),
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

    fn enumeration(&self, it: &Enum) -> TokenStream {
        let Self { derive, borrow_attribute, compiled: Compiled { grammar, model, .. }, .. } = self;
        let doc = docs::of_rules(
            "One of several kinds of node.",
            &mut it.rule.iter().map(|&rule| &grammar[rule]),
            self.sources,
        );
        let variants = it.variants.iter().map(|&variant| {
            let doc = docs::line(&format!("Holds {}.", docs::code(model.name(variant))));
            let (name, ty) = (ident(model.name(variant)), self.ty(variant, model.boxes_variant(variant)));
            quote!(#doc #borrow_attribute #name(#ty))
        });
        let name = ident(&it.name);
        quote!(#doc #derive pub enum #name<'i> { #(#variants,)* })
    }
}

fn enum_impls(model: &Model, it: &Enum) -> TokenStream {
    let name = ident(&it.name);
    let spans = it.variants.iter().map(|&variant| {
        let (variant, call) = (ident(model.name(variant)), matches!(variant, Type::Enum(_)).then(|| quote!(())));
        quote!(Self::#variant(__node) => __node.span #call)
    });
    let conversions = it.variants.iter().map(|&variant| {
        let value =
            if model.boxes_variant(variant) { quote!(__nez::__private::Box::new(__node)) } else { quote!(__node) };
        let variant = ident(model.name(variant));
        quote! {
            impl<'i> ::core::convert::From<#variant<'i>> for #name<'i> {
                #[inline]
                fn from(__node: #variant<'i>) -> Self {
                    Self::#variant(#value)
                }
            }
        }
    });
    quote! {
        impl #name<'_> {
            /// Where the node stands in the input.
            #[inline]
            #[must_use]
            pub fn span(&self) -> __nez::Span {
                match self { #(#spans,)* }
            }
        }
        #(#conversions)*
    }
}
