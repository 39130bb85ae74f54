//! Loads grammars from text.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use nez_codegen::{Compiled, rust};
use nez_compiler::diagnostic::Style;
use nez_compiler::grammar::{Grammar, Options, load as load_files};
use nez_compiler::source::Sources;

/// Loads `main.nez`, or renders its errors. A line `--- name` starts a file that it may import.
pub(crate) fn load(text: &str) -> Result<(Sources, Grammar), String> {
    let mut files = text.split("\n--- ");
    let mut sources = Sources::default();
    let main = sources.add("main.nez", files.next().unwrap_or_default());
    let files: Vec<_> = files.filter_map(|file| file.split_once('\n')).collect();
    let mut loader = |path: &Path| match files.iter().find(|(name, _)| path == Path::new(name)) {
        Some((_, text)) => Ok(text.to_string()),
        None => Err(io::Error::other("no such file")),
    };
    let loaded = load_files(&mut sources, main, &mut loader, &Options::default())
        .and_then(|grammar| Compiled::new(&grammar).map(drop).map_err(|error| vec![error]).map(|()| grammar));
    match loaded {
        Ok(grammar) => Ok((sources, grammar)),
        Err(errors) => Err(errors.iter().map(|error| error.render(&sources, Style::Plain) + "\n").collect()),
    }
}

#[track_caller]
pub(crate) fn loaded(text: &str) -> (Sources, Grammar) {
    load(text).unwrap_or_else(|errors| panic!("{errors}"))
}

#[track_caller]
pub(crate) fn errors(text: &str) -> String {
    load(text).err().unwrap_or_else(|| panic!("no error in:\n{text}"))
}

/// The grammar's Rust types, without their doc comments and in no order.
pub(crate) fn types(text: &str) -> BTreeSet<String> {
    let (sources, grammar) = loaded(text);
    let code = Compiled::new(&grammar).unwrap().ast_to_rust(&sources, &rust::Options::default()).to_string();
    let parts = code.split("# [doc = ").map(|part| part.split_once("\"] ").map_or(part, |(_, rest)| rest));
    let code = parts.collect::<String>().replace("pub type", "# type");
    code.split('#').map(|item| item.trim().to_owned()).collect()
}

/// Checks a generated entry point's printed tree, or its refusal, on both engines.
macro_rules! parses {
    ($rule:expr, $($input:literal => $tree:expr),+ $(,)?) => {$({
        use nez::__private::one_engine;
        let expected: Option<&str> = $tree.into();
        let generated = one_engine::parse_without_machine($rule, $input).expect("within budget");
        let generated = generated.map(|tree| tree.to_string());
        assert_eq!(generated.as_deref(), expected, "on {:?}", $input);
        assert_eq!(one_engine::parse_on_machine($rule, $input).ok(), $rule.parse($input).ok(), "on {:?}", $input);
    })+};
}

/// Declares the module of a grammar given as text.
macro_rules! grammar {
    ($name:ident, $source:literal) => {
        #[derive(nez::Parser)]
        #[nez(source = $source, allow(warnings))]
        #[allow(dead_code)]
        struct $name;
    };
}

pub(crate) use {grammar, parses};
