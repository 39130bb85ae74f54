//! The macros of [nez](https://docs.rs/nez). Use them through that crate.

mod cursor;
mod derive;
mod error;
mod expand;
mod files;
mod include;
mod item;
mod options;
mod report;
mod stub;
mod text;

use proc_macro::TokenStream;

/// Declares a module with the parser and the typed tree of a grammar file.
///
/// ```text
/// nez::include_grammar!(pub mod math = "grammars/math.nez", entries(Product), derive(Eq));
/// ```
///
/// The path starts at the crate's root, or else at its `src/`. It may be written with
/// `concat!` and `env!`, as in `concat!(env!("OUT_DIR"), "/math.nez")`. With the feature `pest`, it
/// may name a `.pest` file.
///
/// The module has the functions `parse`, `parse_tree`, `validate` and `parse_recovering`, the types
/// in `ast`, and the entry points in `rules`. Attributes and doc comments before `mod` go on the module.
///
/// | option | meaning |
/// | --- | --- |
/// | `start = Rule` | The start rule, in place of the file's first. |
/// | `entries(A, B)` | Entry points besides the start rule and the `public` rules. |
/// | `derive(Eq, serde::Serialize)` | Traits for the tree's types besides `Debug`, `Clone` and `PartialEq`. |
/// | `visitors` | Generates the traits `Visit` and `VisitMut`. |
/// | `owned` | A tree without a lifetime, whose texts are `String`s. The start rule's type gets `FromStr`. |
/// | `arena` | A `Copy` tree of references and slices, from `parse_in(&arena, text)` and `parse_recovering_in`. It needs the feature `arena`. |
/// | `values(Int: i64, Str: Cow<'i, str> = nez::unescape)` | Gives these structs a field `value`, converted from their text by `FromStr` or by the function. |
/// | `no_spans` | Leaves out every `span`. |
/// | `allow(lint, …)`, `deny(lint, …)` | Hides a lint's warnings, or makes them errors. `warnings` means all lints that are not named. |
/// | `grammar = "more.pest"` | A further file of a `.pest` grammar, like a second `#[grammar]`. |
/// | `crate = path` | The path of `nez`, if the dependency is renamed. |
#[proc_macro]
pub fn include_grammar(input: TokenStream) -> TokenStream {
    include::expand(input.into()).unwrap_or_else(|error| error.to_compile_error()).into()
}

/// Gives a type the functions `parse`, `parse_tree`, `validate` and `parse_recovering`.
///
/// ```text
/// #[derive(nez::Parser)]
/// #[nez(grammar = "grammars/math.nez")]
/// pub struct Math;
/// ```
///
/// It also declares the module that [`include_grammar!`] would, with the type's visibility and
/// its name in snake case: here `pub mod math`. In place of a file, `source = "…"` gives the
/// grammar's text, for which `concat!` and `include_str!` work too. The other options are those of
/// [`include_grammar!`].
#[proc_macro_derive(Parser, attributes(nez))]
pub fn derive_parser(input: TokenStream) -> TokenStream {
    derive::expand(input.into()).unwrap_or_else(|error| error.to_compile_error()).into()
}
