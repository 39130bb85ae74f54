//! The functions and the `rules` that users call, and what ties each entry point to the runtime.

use std::collections::HashSet;

use nez_compiler::collect::CollectVec;
use nez_compiler::source::Sources;
use nez_compiler::spelling::{identifier, unique};
use nez_runtime::__private::machine::Program;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::functions::Functions;
use super::lints::{Destination, Part};
use super::storage::Storage;
use super::{Compiled, build, docs, ident, names, number, values};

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
    let start = ident(&names[0]);
    let (allow, allow_in_rules) = (destination.allow(Part::Functions), destination.allow(Part::Rules));
    let functions = Functions {
        storage: compiled.shape.storage,
        head: quote!(#allow pub),
        callee: quote!(rules::#start.),
        ast: quote!(ast),
        runtime: quote!(__nez),
        arena: quote!(__nez::Arena),
        lifetime: quote!('i),
    };
    let functions = functions.write(&compiled.root());
    quote! {
        #functions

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
    let entry = if compiled.shape.storage == Storage::Arena { quote!(ArenaEntryPoint) } else { quote!(EntryPoint) };
    let entries =
        grammar.entries.iter().zip(&model.roots).zip(calls).enumerate().map(|(index, ((&rule, &root), call))| {
            let (marker, ty, build) = (marker(index), compiled.type_in_ast(root), build::function(root));
            let (name, index, wraps) = (&grammar[rule].name.text, number(index), model.wraps(root));
            let conversion = values::conversion_of(model, root);
            quote! {
                pub struct #marker;

                impl super::__nez::#entry for #marker {
                    type Ast<'i> = ast::#ty;
                }

                impl rt::Generated for #marker {
                    type Types = Types;
                    type Root<'i> = ast::#ty;

                    const NAME: &'static str = #name;
                    const ENTRY: u32 = #index;
                    const NAMES: rt::Names = rt::Names::of_static(&NAMES);
                    const WRAPS: bool = #wraps;
                    const CONVERSION: Option<rt::Conversion> = #conversion;

                    fn program() -> &'static rt::Embedded {
                        &PROGRAM
                    }

                    #[inline]
                    fn run_rule<const B: bool>(p: &mut Parser<'_, B>, rule: u32, pos: usize) -> Option<usize> {
                        run_rule(p, rule, pos)
                    }

                    #[inline]
                    fn run<const B: bool>(p: &mut Parser<'_, B>, pos: usize, open: &mut Open) -> Option<usize> {
                        let scope = &mut Scope { base: 0, origin: pos };
                        #call
                    }

                    #[inline]
                    fn build<'i>(b: &mut Builder<'_, 'i>, node: &Record, room: usize) -> ast::#ty {
                        #build(b, node, room)
                    }
                }
            }
        });
    let program = Literal::byte_string(&program.encode());
    let [tags, labels, texts] = vocabulary.lists();
    quote! {
        static PROGRAM: rt::Embedded = rt::Embedded::new(#program);
        static NAMES: [&[&str]; 3] = [&[#(#tags),*], &[#(#labels),*], &[#(#texts),*]];
        #(#entries)*
    }
}
