//! Our own parsers.

use std::sync::LazyLock;

nez::include_grammar!(pub mod csv = "../grammars/csv.nez");
nez::include_grammar!(pub mod javascript = "../grammars/javascript.nez");
nez::include_grammar!(pub mod javascript_arena = "../grammars/javascript.nez", arena);
nez::include_grammar!(pub mod json = "../grammars/json.nez");
nez::include_grammar!(pub mod json_arena = "../grammars/json.nez", arena);
nez::include_grammar!(pub mod json_decoded = "../grammars/json.nez", arena, values(Number: f64, String: &'i str = nez::unescape_in));
nez::include_grammar!(pub mod json_owned = "../grammars/json.nez", owned, values(Number: f64, String: String = nez::unescape));
nez::include_grammar!(pub mod lua = "../grammars/lua.nez");
nez::include_grammar!(pub mod xml = "../grammars/xml.nez");
nez::include_grammar!(pub mod xml_arena = "../grammars/xml.nez", arena);
include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

pub(crate) static JSON_MACHINE: LazyLock<nez::Grammar> =
    LazyLock::new(|| nez::Grammar::from_source(include_str!("../../grammars/json.nez")).expect("a valid grammar"));
