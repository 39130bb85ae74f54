//! Generates a parser for each random grammar of the batch.

use std::fmt::Write;
use std::path::PathBuf;

use nez_compiler::{Compiled, Tuning, rust};

#[path = "tests/properties/random.rs"]
mod random;

fn main() {
    println!("cargo::rerun-if-env-changed=NEZ_GENERATED");
    let (mut modules, mut entries) = (String::new(), String::new());
    for seed in random_grammars::seeds("NEZ_GENERATED", random::GENERATED) {
        let grammar = random::grammar(seed);
        let (sources, loaded) = random::load(&grammar);
        let compiled = Compiled::new(&loaded).unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        // Two grammars in three get the code that users get.
        let tuning = if seed.is_multiple_of(3) { random::tuning(seed) } else { Tuning::default() };
        let options = rust::Options { tuning, visitors: seed.is_multiple_of(8), ..Default::default() };
        writeln!(modules, "mod seed{seed} {{ {} }}", compiled.to_rust(&sources, &options)).unwrap();
        let rules = grammar.entries.iter().map(|&rule| format!("&seed{seed}::rules::{}", grammar.rules[rule].name));
        writeln!(entries, "({seed}, &[{}]),", rules.collect::<Vec<_>>().join(", ")).unwrap();
    }
    let code = format!("{modules} pub(crate) const BATCH: &[(u64, &[&dyn crate::Typed])] = &[{entries}];");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(out.join("batch.rs"), code).expect("OUT_DIR is writable");
}
