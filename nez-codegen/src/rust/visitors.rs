//! The modules `visit` and `visit_mut`: a trait with one method for each struct and enum, and
//! for each method a free function that visits the children, which is the method's default.

use std::collections::HashSet;

use heck::ToSnakeCase;
use nez_compiler::collect::CollectVec;
use nez_compiler::spelling::{identifier, unique};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::lints::{Destination, Part};
use super::storage::{Spans, Storage};
use super::{Compiled, docs, ident, names};
use crate::types::{Cardinality, Field, Type};

/// How a visitor borrows the tree.
#[derive(Clone, Copy)]
enum Access {
    Shared,
    Mutable,
}

struct Writer<'a> {
    compiled: &'a Compiled<'a>,
    access: Access,
    /// One for each of the model's types, and then one for spans, if there are any.
    methods: Vec<Ident>,
}

pub(super) fn modules(compiled: &Compiled<'_>, destination: Destination) -> TokenStream {
    let model = &compiled.model;
    let stem = |ty| identifier(&format!("visit_{}", model.name(ty).to_snake_case()));
    let mut stems = model.types().into_iter().map(stem).collect_vec();
    stems.extend((compiled.shape.spans == Spans::Kept).then(|| "visit_span".to_owned()));
    let mut stems = unique(stems, &mut HashSet::new());
    names::separate(&mut stems, compiled.normalise);
    let module = |access, suffix: &str| {
        let methods = stems.iter().map(|stem| format_ident!("{stem}{suffix}")).collect_vec();
        Writer { compiled, access, methods }.module(destination)
    };
    let shared = module(Access::Shared, "");
    // An arena's nodes may be shared, so none can be changed.
    let mutable = (compiled.shape.storage != Storage::Arena).then(|| module(Access::Mutable, "_mut"));
    quote!(#shared #mutable)
}

impl Writer<'_> {
    fn module(&self, destination: Destination) -> TokenStream {
        // The trait has the input's lifetime, if any type does, so that a visitor can keep texts or put in its own.
        // `Visit` also has the tree's, so that it can keep nodes.
        let model = &self.compiled.model;
        let input = model.types().into_iter().any(|ty| self.compiled.borrows(ty)).then(|| quote!('i,));
        let (module, name, lifetimes, reference, summary) = match self.access {
            Access::Shared => (
                quote!(visit),
                quote!(Visit),
                quote!('ast, #input),
                quote!(&'ast),
                "Walks a typed tree that is borrowed for `'ast`.",
            ),
            Access::Mutable => (
                quote!(visit_mut),
                quote!(VisitMut),
                quote!(#input),
                quote!(&mut),
                "Walks a typed tree, and may change it in place.",
            ),
        };
        let (summary, allow) = (docs::line(summary), destination.allow(Part::Visitors));
        let (mut methods, mut functions) = (TokenStream::new(), TokenStream::new());
        let visited = model.types().into_iter().map(|ty| {
            let node = self.compiled.type_in_ast(ty);
            (docs::code(model.name(ty)), quote!(super::ast::#node), self.walk(ty))
        });
        let span = ("span".to_owned(), quote!(super::__nez::Span), TokenStream::new());
        for ((shown, node, walk), method) in visited.chain([span]).zip(&self.methods) {
            let doc = docs::line(&format!("Called for each {shown}. The default visits what it holds."));
            methods.extend(quote! {
                #doc
                fn #method(&mut self, node: #reference #node) {
                    #method(self, node);
                }
            });
            let doc = docs::line(&format!("Visits what this {shown} holds."));
            functions.extend(quote! {
                #doc
                pub fn #method<#lifetimes V>(visitor: &mut V, node: #reference #node)
                where
                    V: #name<#lifetimes> + ?::core::marker::Sized,
                {
                    #walk
                }
            });
        }
        quote! {
            #summary
            #allow
            pub mod #module {
                #summary
                ///
                /// Override the methods of the types that matter to you. To go on below a node, call the
                /// function of the same name in this module. Fields are visited in the order of their struct.
                pub trait #name<#lifetimes> {
                    #methods
                }

                #functions
            }
        }
    }

    fn method(&self, ty: Type) -> &Ident {
        &self.methods[self.compiled.model.position(ty)]
    }

    /// A reference to a field of `node`.
    fn place(&self, name: &Ident) -> TokenStream {
        match self.access {
            Access::Shared => quote!(&node.#name),
            Access::Mutable => quote!(&mut node.#name),
        }
    }

    fn walk(&self, ty: Type) -> TokenStream {
        let Compiled { model, shape, .. } = self.compiled;
        match ty {
            Type::Struct(index) => {
                let fields = model.structs[index].fields.iter().map(|field| self.field(field));
                let span = self.methods.last().filter(|_| shape.spans == Spans::Kept).map(|method| {
                    let place = self.place(&ident("span"));
                    quote!(visitor.#method(#place);)
                });
                quote!(#(#fields)* #span)
            }
            Type::Enum(index) => {
                let name = ident(model.name(ty));
                let arms = model.enums[index].variants.iter().map(|&variant| {
                    let (method, variant) = (self.method(variant), ident(model.name(variant)));
                    quote!(super::ast::#name::#variant(child) => visitor.#method(child))
                });
                quote!(match node { #(#arms,)* })
            }
            Type::Plain(_) | Type::Bool => TokenStream::new(),
        }
    }

    fn field(&self, field: &Field) -> TokenStream {
        if field.ty == Type::Bool {
            return TokenStream::new();
        }
        let (name, method) = (ident(&field.name), self.method(field.ty));
        let place = self.place(&name);
        match field.cardinality {
            Cardinality::Many if self.compiled.shape.storage == Storage::Arena => {
                quote!(for child in node.#name { visitor.#method(child); })
            }
            Cardinality::One => quote!(visitor.#method(#place);),
            Cardinality::Optional => {
                quote!(if let ::core::option::Option::Some(child) = #place { visitor.#method(child); })
            }
            Cardinality::Array(_) | Cardinality::Many => quote!(for child in #place { visitor.#method(child); }),
        }
    }
}
