//! Generates a parser for each random grammar of the batch, and for some of them one in each other shape.

use std::fmt::Write;
use std::path::PathBuf;

use nez_codegen::rust::{Conversion, Shape, Spans, Storage};
use nez_codegen::{Compiled, rust};
use nez_compiler::Tuning;
use random_grammars::Notation;

#[path = "tests/properties/random.rs"]
mod random;

fn main() {
    println!("cargo::rerun-if-env-changed=NEZ_GENERATED");
    let (mut modules, mut entries, mut shaped) = (String::new(), String::new(), String::new());
    let batches = [Notation::Plain, Notation::Tokens].map(|notation| {
        random_grammars::seeds("NEZ_GENERATED", random::generated(notation)).map(move |seed| (notation, seed))
    });
    for (notation, seed) in batches.into_iter().flatten() {
        let (grammar, module) = (random::grammar(notation, seed), format!("{notation:?}{seed}").to_lowercase());
        let (sources, loaded) = random::load(&grammar);
        let compile = || Compiled::new(&loaded).unwrap_or_else(|error| panic!("{module}: {error:?}"));
        // Two grammars in three get the code that users get.
        let tuning = if seed.is_multiple_of(3) { random::tuning(seed) } else { Tuning::default() };
        let options = rust::Options { tuning, visitors: seed.is_multiple_of(8), ..Default::default() };
        let mut add = |module: &str, compiled: &Compiled<'_>| {
            writeln!(modules, "mod {module} {{ {} }}", compiled.to_rust(&sources, &options)).unwrap();
            grammar.entries.iter().map(|&rule| format!("{module}::rules::{}", grammar.rules[rule].name)).collect()
        };
        let compiled = compile();
        let rules: Vec<_> = add(&module, &compiled);
        writeln!(entries, "(crate::Notation::{notation:?}, {seed}, &[&{}]),", rules.join(", &")).unwrap();

        let types = compiled.ast_to_rust(&sources, &options).to_string();
        for (index, shape) in shapes(seed, &types).into_iter().enumerate() {
            let (storage, spans) = (shape.storage, shape.spans);
            let rules = add(&format!("{module}_{index}"), &compile().with_shape(shape, &[]).expect("a valid shape"));
            let wrapper = if storage == Storage::Arena { "InArena" } else { "OnHeap" };
            let rules: Vec<_> = rules.iter().map(|rule| format!("&crate::shapes::{wrapper}({rule})")).collect();
            let spans = format!("nez_codegen::rust::Spans::{spans:?}");
            writeln!(shaped, "(crate::Notation::{notation:?}, {seed}, {spans}, &[{}]),", rules.join(", ")).unwrap();
        }
    }
    let code = format!(
        "{modules} pub(crate) const BATCH: &[crate::Case] = &[{entries}];
        pub(crate) const SHAPED: &[crate::shapes::Case] = &[{shaped}];"
    );
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(out.join("batch.rs"), code).expect("OUT_DIR is writable");
}

/// One grammar in four is also `owned` and `arena`. In turn, these have no spans, and values that equal their texts.
fn shapes(seed: u64, types: &str) -> Vec<Shape> {
    let spans = if (seed / 4) % 3 == 1 { Spans::Omitted } else { Spans::Kept };
    let shape = |(storage, conversion)| {
        let list: String = leaves(types).map(|name| format!("{name}: {conversion},")).collect();
        let values = Conversion::list(list.parse().expect("Rust's tokens")).expect("a valid list");
        Shape { storage, spans, values: if (seed / 4).is_multiple_of(2) { values } else { Vec::new() } }
    };
    let storages = [(Storage::Owned, "String"), (Storage::Arena, "&'i str = |text, _| Ok::<_, u8>(text)")];
    storages.into_iter().filter(|_| seed.is_multiple_of(4)).map(shape).collect()
}

/// The structs whose first field is `text`.
fn leaves(types: &str) -> impl Iterator<Item = &str> {
    let has_only_text = |rest: &&str| rest.split(" pub ").nth(1).is_some_and(|field| field.starts_with("text :"));
    types.split("pub struct ").skip(1).filter(has_only_text).filter_map(|rest| rest.split(' ').next())
}
