//! The modules `visit` and `visit_mut`: a trait with one method for each struct and enum, and
//! for each method a free function that visits the children, which is the method's default.

use std::collections::HashSet;

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::lints::{Destination, Part};
use super::{Compiled, docs, ident, names, type_in_ast};
use crate::collect::CollectVec;
use crate::spelling::{identifier, unique};
use crate::types::{Cardinality, Field, Model, Type};

/// How a visitor borrows the tree.
#[derive(Clone, Copy)]
enum Access {
    Shared,
    Mutable,
}

struct Writer<'a> {
    model: &'a Model,
    access: Access,
    /// One for each of [`Model::types`].
    methods: Vec<Ident>,
}

pub(super) fn modules(compiled: &Compiled<'_>, destination: Destination) -> TokenStream {
    let model = &compiled.model;
    let stem = |ty| identifier(&format!("visit_{}", model.name(ty).to_snake_case()));
    let mut stems = unique(model.types().into_iter().map(stem).collect_vec(), &mut HashSet::new());
    names::separate(&mut stems, compiled.normalise);
    let module = |access, suffix: &str| {
        let methods = stems.iter().map(|stem| format_ident!("{stem}{suffix}")).collect_vec();
        Writer { model, access, methods }.module(destination)
    };
    let (shared, mutable) = (module(Access::Shared, ""), module(Access::Mutable, "_mut"));
    quote!(#shared #mutable)
}

impl Writer<'_> {
    fn module(&self, destination: Destination) -> TokenStream {
        // The trait has the input's lifetime, so that a visitor can keep texts or put in its own.
        // `Visit` also has the tree's, so that it can keep nodes.
        let (module, name, lifetimes, reference, summary) = match self.access {
            Access::Shared => (
                quote!(visit),
                quote!(Visit),
                quote!('ast, 'i),
                quote!(&'ast),
                "Walks a typed tree that is borrowed for `'ast`, of an input that is borrowed for `'i`.",
            ),
            Access::Mutable => (
                quote!(visit_mut),
                quote!(VisitMut),
                quote!('i),
                quote!(&mut),
                "Walks a typed tree, and may change it in place.",
            ),
        };
        let (summary, allow) = (docs::line(summary), destination.allow(Part::Visitors));
        let (mut methods, mut functions) = (TokenStream::new(), TokenStream::new());
        for (ty, method) in self.model.types().into_iter().zip(&self.methods) {
            let (shown, node) = (docs::code(self.model.name(ty)), type_in_ast(self.model, ty));
            let doc = docs::line(&format!("Called for each {shown}. The default visits what it holds."));
            methods.extend(quote! {
                #doc
                fn #method(&mut self, node: #reference super::ast::#node) {
                    #method(self, node);
                }
            });
            let (doc, walk) = (docs::line(&format!("Visits what this {shown} holds.")), self.walk(ty));
            functions.extend(quote! {
                #doc
                pub fn #method<#lifetimes, V>(visitor: &mut V, node: #reference super::ast::#node)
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
        &self.methods[self.model.position(ty)]
    }

    fn walk(&self, ty: Type) -> TokenStream {
        match ty {
            Type::Struct(index) => {
                let fields = self.model.structs[index].fields.iter().map(|field| self.field(field));
                quote!(#(#fields)*)
            }
            Type::Enum(index) => {
                let name = ident(self.model.name(ty));
                let arms = self.model.enums[index].variants.iter().map(|&variant| {
                    let (method, variant) = (self.method(variant), ident(self.model.name(variant)));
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
        let place = match self.access {
            Access::Shared => quote!(&node.#name),
            Access::Mutable => quote!(&mut node.#name),
        };
        match field.cardinality {
            Cardinality::One => quote!(visitor.#method(#place);),
            Cardinality::Optional => {
                quote!(if let ::core::option::Option::Some(child) = #place { visitor.#method(child); })
            }
            Cardinality::Array(_) | Cardinality::Many => quote!(for child in #place { visitor.#method(child); }),
        }
    }
}
