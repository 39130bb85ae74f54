//! The functions and the `rules` that users call, and what ties each entry point to the runtime.

use std::collections::HashSet;

use nez_runtime::__private::machine::Program;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::lints::{Destination, Part};
use super::{Compiled, build, docs, ident, names, number, type_in_ast};
use crate::collect::CollectVec;
use crate::source::Sources;
use crate::spelling::{identifier, unique};

fn marker(index: usize) -> Ident {
    format_ident!("Entry{index}")
}

pub(super) fn public_items(compiled: &Compiled<'_>, sources: &Sources, destination: Destination) -> TokenStream {
    let rules = compiled.grammar.entries.iter().map(|&entry| &compiled.grammar[entry]).collect_vec();
    let mut names = unique(rules.iter().map(|rule| identifier(&rule.name.text)).collect_vec(), &mut HashSet::new());
    names::separate(&mut names, compiled.normalise);
    let constants = rules.iter().zip(&names).enumerate().map(|(index, (&rule, name))| {
        let doc = docs::of_rules(
            &format!("Parses from the rule {}.", docs::code(&rule.name.text)),
            &mut [rule].into_iter(),
            sources,
        );
        let (name, marker) = (ident(name), marker(index));
        quote! {
            #doc
            pub const #name: super::__nez::Rule<super::__private::#marker> = super::__nez::__private::rule();
        }
    });
    let (start, root) = (ident(&names[0]), compiled.root_type());
    // Under a derive, rustc also looks for a bare name in the module around this one.
    let text = quote!(&::core::primitive::str);
    let (allow, allow_in_rules) = (destination.allow(Part::Functions), destination.allow(Part::Rules));
    quote! {
        /// Parses all of `input` into its typed tree.
        ///
        /// # Errors
        /// If the input does not match the grammar, or passes a limit.
        #allow
        #[inline]
        pub fn parse(input: #text) -> ::core::result::Result<ast::#root, __nez::Error> {
            rules::#start.parse(input)
        }

        /// Parses all of `input` into an untyped tree, of any depth.
        ///
        /// # Errors
        /// If the input does not match the grammar, or passes a limit.
        #allow
        #[inline]
        pub fn parse_tree(input: #text) -> ::core::result::Result<__nez::Tree<'_>, __nez::Error> {
            rules::#start.parse_tree(input)
        }

        /// Checks all of `input`, and builds nothing.
        ///
        /// # Errors
        /// If the input does not match the grammar, or passes a limit.
        #allow
        #[inline]
        pub fn validate(input: #text) -> ::core::result::Result<(), __nez::Error> {
            rules::#start.validate(input)
        }

        /// As `parse`, but goes on after errors where the grammar has `<recover>`.
        #allow
        #[inline]
        #[must_use]
        pub fn parse_recovering(input: #text) -> __nez::Recovered<ast::#root> {
            rules::#start.parse_recovering(input)
        }

        /// The entry points: the start rule, the `public` rules, and those in `entries(…)`.
        #allow_in_rules
        pub mod rules {
            #(#constants)*
        }
    }
}

/// `calls` has, for each entry point, the expression that runs its rule.
pub(super) fn entry_points(compiled: &Compiled<'_>, program: &Program, calls: &[TokenStream]) -> TokenStream {
    let Compiled { grammar, model, vocabulary, .. } = compiled;
    let entries =
        grammar.entries.iter().zip(&model.roots).zip(calls).enumerate().map(|(index, ((&rule, &root), call))| {
            let (marker, ty, build) = (marker(index), type_in_ast(model, root), build::function(root));
            let (name, index, wraps) = (&grammar[rule].name.text, number(index), model.wraps(root));
            quote! {
                pub struct #marker;

                impl super::__nez::EntryPoint for #marker {
                    type Ast<'i> = ast::#ty;
                }

                impl rt::Generated for #marker {
                    type Root<'i> = ast::#ty;
                    type Part<'i> = Part<'i>;

                    const NAME: &'static str = #name;
                    const ENTRY: u32 = #index;
                    const PROGRAM: &'static [u8] = PROGRAM;
                    const NAMES: rt::Names = rt::Names::of_static(&NAMES);
                    const TEXTS: &'static [&'static str] = NAMES[2];
                    const WRAPS: bool = #wraps;

                    #[inline]
                    fn run<const B: bool>(p: &mut Parser<'_, B>, pos: usize, open: &mut Open) -> Option<usize> {
                        let scope = &mut Scope { base: 0, origin: pos };
                        #call
                    }

                    #[inline]
                    fn build<'i>(b: &mut Builder<'_, 'i>, node: &Record) -> ast::#ty {
                        #build(b, node)
                    }

                    #[inline]
                    fn is_part(node: &Record) -> bool {
                        is_part(node)
                    }

                    #[inline]
                    fn build_part<'i>(b: &mut Builder<'_, 'i>, node: &Record) -> Part<'i> {
                        build_part(b, node)
                    }
                }
            }
        });
    let program = Literal::byte_string(&program.encode());
    let [tags, labels, texts] = vocabulary.lists();
    quote! {
        static PROGRAM: &[u8] = #program;
        static NAMES: [&[&str]; 3] = [&[#(#tags),*], &[#(#labels),*], &[#(#texts),*]];
        #(#entries)*
    }
}
