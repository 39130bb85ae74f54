//! Writes the Rust of a grammar: the items of the module that the macro declares.
//!
//! The code names everything by an absolute path, or through the private module `__paths`,
//! so nothing that the user or the grammar defines can change its meaning.

mod api;
mod ast;
mod build;
mod docs;
mod parser;
mod paths;
mod visitors;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::bytecode;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::ir::{self, Ir, Probes, RuleRef, Vocabulary};
use crate::optimise::{self, Tuning};
use crate::regular::Types;
use crate::source::Sources;
use crate::types::{self, Model};

/// What the macro's options decide about the code.
#[derive(Clone, Debug)]
pub struct Options {
    /// The path of `nez` or `nez_runtime`, as the generated module's parent sees it.
    pub runtime: TokenStream,
    /// The paths of further traits to derive, likewise.
    pub derives: Vec<TokenStream>,
    /// Whether to generate the modules `visit` and `visit_mut`.
    pub visitors: bool,
    /// The optimisations.
    pub tuning: Tuning,
}

impl Default for Options {
    fn default() -> Self {
        Self { runtime: quote!(::nez), derives: Vec::new(), visitors: false, tuning: Tuning::default() }
    }
}

/// A grammar with its types inferred, ready to be written as Rust.
#[derive(Debug)]
pub struct Compiled<'g> {
    grammar: &'g Grammar,
    vocabulary: Vocabulary,
    ir: Ir,
    model: Model,
}

impl<'g> Compiled<'g> {
    /// Lowers `grammar` and infers its types.
    ///
    /// # Errors
    /// If the grammar passes a cap.
    pub fn new(grammar: &'g Grammar) -> Result<Self, Diagnostic> {
        let lowered = ir::lower(grammar, Probes::Without)?;
        let entries: Vec<_> = grammar.entries.iter().map(|entry| RuleRef(entry.0)).collect();
        let ir = lowered.ir.without_flags(&entries, grammar)?.with_operands();
        let model = types::infer(&Types::infer(grammar), grammar, &lowered.vocabulary);
        let ir = optimise::drop_unused_names(ir, &model.significant_names());
        Ok(Self { grammar, vocabulary: lowered.vocabulary, ir, model })
    }

    /// The items of the generated module.
    pub fn to_rust(&self, sources: &Sources, options: &Options) -> TokenStream {
        let program = bytecode::exact(&self.ir, &self.vocabulary, options.tuning.memo);
        let ir = optimise::optimise(self.ir.clone(), &options.tuning);
        let (parser, entry_calls) = parser::write(self.grammar, &ir, &options.tuning);
        let builders = build::write(&self.model);
        let entries = api::entry_points(self, &program, &entry_calls);
        let public = api::public_items(self, sources);
        let ast = ast::module(self, sources, options);
        let visitors = options.visitors.then(|| visitors::modules(&self.model));
        let paths = paths::module(&options.runtime);
        quote! {
            #public
            #ast
            #visitors
            #paths

            #[doc(hidden)]
            #[allow(
                unused, non_snake_case, unreachable_pub, missing_docs, missing_debug_implementations,
                missing_copy_implementations, single_use_lifetimes, unused_lifetimes, unused_qualifications,
                unused_results, variant_size_differences, let_underscore_drop,
                clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
            )]
            mod __private {
                use ::core::option::Option::{self, None, Some};
                use super::__paths::nez::__private::{self as rt, Box, Open, Parser, Record, Scope, Select};
                use super::ast;

                #entries
                #parser
                #builders
            }
        }
    }

    /// The structs, enums and aliases alone, written for reading.
    pub fn ast_to_rust(&self, sources: &Sources, options: &Options) -> TokenStream {
        ast::definitions(self, sources, options)
    }

    /// The start rule's type in the module `ast`. It has one lifetime.
    pub fn root_type(&self) -> Ident {
        ident(self.model.name(self.model.roots[0]))
    }
}

/// The identifier of a name from [`crate::spelling`].
fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

/// A number that takes its type from its place.
fn number(value: impl TryInto<u64>) -> proc_macro2::Literal {
    proc_macro2::Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}
