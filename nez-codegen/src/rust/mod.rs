//! Writes the Rust of a grammar: the items of the module that the macro declares.
//!
//! The code names everything by an absolute path, or through the private module `__nez`,
//! so nothing that the user or the grammar defines can change its meaning.

mod api;
mod arena_size;
mod ast;
mod build;
mod derives;
mod docs;
mod functions;
mod impls;
mod lints;
mod lookup;
mod names;
mod parser;
mod paths;
mod plain;
mod storage;
mod values;
mod visitors;

use nez_compiler::bytecode;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::Grammar;
use nez_compiler::ir::{self, Ir, Probes, Vocabulary};
use nez_compiler::optimise::{self, Tuning};
use nez_compiler::regular::Types;
use nez_compiler::source::Sources;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub use self::docs::prose;
pub use self::functions::{Functions, Root};
pub use self::lints::Destination;
use self::lints::Part;
pub use self::lookup::{Item, Written};
pub use self::names::Normalise;
pub use self::storage::{Misuse, Shape, Spans, Storage};
pub use self::values::Conversion;
use crate::types::{self, Model};

/// What the macro's options decide about the code, besides the [`Shape`] of its types.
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
    /// How the code gets to rustc.
    pub destination: Destination,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            runtime: quote!(::nez),
            derives: Vec::new(),
            visitors: false,
            tuning: Tuning::default(),
            destination: Destination::File,
        }
    }
}

/// A grammar with its types inferred, ready to be written as Rust.
#[derive(Debug)]
pub struct Compiled<'g> {
    grammar: &'g Grammar,
    vocabulary: Vocabulary,
    ir: Ir,
    model: Model,
    shape: Shape,
    /// For each struct and enum, by its position, whether it has a lifetime.
    borrowing: Vec<bool>,
    normalise: Normalise,
}

impl<'g> Compiled<'g> {
    /// Lowers `grammar` and infers its types.
    ///
    /// # Errors
    /// If the grammar passes a cap, or has a plain enum or a `bool` where no Rust type can hold it.
    pub fn new(grammar: &'g Grammar) -> Result<Self, Diagnostic> {
        Self::with_normalisation(grammar, names::by_rustc)
    }

    /// As [`new`](Self::new), for use outside a macro, where rustc is not there to normalise names.
    ///
    /// # Errors
    /// If the grammar passes a cap, or has a plain enum or a `bool` where no Rust type can hold it.
    pub fn with_normalisation(grammar: &'g Grammar, normalise: Normalise) -> Result<Self, Diagnostic> {
        let lowered = ir::lower(grammar, Probes::Without)?;
        let ir = lowered.ir.with_few_flags(&lowered.ir.entries, grammar)?.with_operands().with_layout().with_gaps();
        let mut model = types::infer(&Types::infer(grammar), grammar, &lowered.vocabulary)?;
        names::separate_types(&mut model, normalise);
        let ir = optimise::drop_unused_names(ir, &model.significant_names());
        let borrowing = vec![true; model.structs.len() + model.enums.len()];
        Ok(Self { grammar, vocabulary: lowered.vocabulary, ir, model, shape: Shape::default(), borrowing, normalise })
    }

    /// The items of the generated module.
    pub fn to_rust(&self, sources: &Sources, options: &Options) -> TokenStream {
        let ir = optimise::optimise(self.ir.clone(), &options.tuning);
        let parser::Code { items: parser, entry_calls, handed } = parser::write(self.grammar, &ir, &options.tuning);
        let program = bytecode::exact(&self.ir, &self.vocabulary, &options.tuning, &handed, Probes::Without);
        let builders = build::write(self);
        let entries = api::entry_points(self, &program, &entry_calls);
        let public = api::public_items(self, sources, options.destination);
        let ast = ast::module(self, sources, options);
        let visitors = options.visitors.then(|| visitors::modules(self, options.destination));
        let paths = paths::module(&options.runtime, self.shape.storage, options.destination);
        let values = values::module(&self.shape, options.destination);
        let allow = options.destination.allow(Part::Parser);
        quote! {
            #public
            #ast
            #visitors
            #paths
            #values

            #[doc(hidden)]
            #allow
            mod __private {
                use ::core::option::Option::{self, None, Some};
                use super::__nez::__private::{self as rt, Box, Open, Parser, Record, Scope, Select};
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

    /// The start rule's type.
    pub fn root(&self) -> Root {
        let root = self.model.roots[0];
        Root { name: ident(self.model.name(root)), borrows: self.borrows(root) }
    }
}

/// The identifier of a name from [`nez_compiler::spelling`].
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
