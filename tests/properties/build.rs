//! Generates a parser for each random grammar of the batch.

use std::fmt::Write;
use std::path::PathBuf;

use nez_compiler::{Compiled, Tuning, rust};
use random_grammars::Notation;

#[path = "tests/properties/random.rs"]
mod random;

fn main() {
    println!("cargo::rerun-if-env-changed=NEZ_GENERATED");
    let (mut modules, mut entries) = (String::new(), String::new());
    let batches = [Notation::Plain, Notation::Tokens].map(|notation| {
        random_grammars::seeds("NEZ_GENERATED", random::generated(notation)).map(move |seed| (notation, seed))
    });
    for (notation, seed) in batches.into_iter().flatten() {
        let (grammar, module) = (random::grammar(notation, seed), format!("{notation:?}{seed}").to_lowercase());
        let (sources, loaded) = random::load(&grammar);
        let compiled = Compiled::new(&loaded).unwrap_or_else(|error| panic!("{module}: {error:?}"));
        // Two grammars in three get the code that users get.
        let tuning = if seed.is_multiple_of(3) { random::tuning(seed) } else { Tuning::default() };
        let options = rust::Options { tuning, visitors: seed.is_multiple_of(8), ..Default::default() };
        writeln!(modules, "mod {module} {{ {} }}", compiled.to_rust(&sources, &options)).unwrap();
        let rules = grammar.entries.iter().map(|&rule| format!("&{module}::rules::{}", grammar.rules[rule].name));
        writeln!(entries, "(crate::Notation::{notation:?}, {seed}, &[{}]),", rules.collect::<Vec<_>>().join(", "))
            .unwrap();
    }
    let code = format!("{modules} pub(crate) const BATCH: &[crate::Case] = &[{entries}];");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(out.join("batch.rs"), code).expect("OUT_DIR is writable");
}
