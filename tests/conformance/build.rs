//! Writes the macro lines for the outside grammars, which `tests/suites` and `tests/pest` include.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use nez_compiler::grammar::{self, Grammar};
use nez_compiler::source::Sources;

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "src/lib.rs"]
mod data;

fn main() {
    println!("cargo::rerun-if-env-changed=NEZ_SHARED");
    for name in data::small::SETS.iter().map(|set| set.file).chain(["nez-grammars", "pest", "released"]) {
        println!("cargo::rerun-if-changed={}", data::shared().join(name).display());
    }

    let (cases, mut public) = (data::cases(), Parsers::default());
    for path in data::public_grammars() {
        let rules = cases.iter().filter(|case| path.ends_with(&case.grammar)).map(|case| &*case.rule);
        public.add(&path, rules.collect());
    }
    write("public.rs", &public.code());

    let mut released = Parsers::default();
    for path in data::released_grammars() {
        let grammar = load(&path).unwrap_or_else(|| panic!("{} no longer loads", path.display()));
        let tried = grammar.examples.iter().flat_map(|example| &example.rules).map(|(name, _)| &*name.text);
        released.add(&path, tried.chain([start(&grammar)]).collect());
    }
    write("released.rs", &released.code());

    let mut small = Parsers::default();
    for (index, case) in data::small::cases().iter().enumerate() {
        let path = write(&format!("case{index}.nez"), &case.grammar);
        // A grammar that is wrongly refused fails its own case, and not the build of every suite.
        if let Some(grammar) = load(&path) {
            small.add(&path, BTreeSet::from([start(&grammar)]));
        }
    }
    write("small.rs", &small.code());

    let mut published = Parsers::default();
    for (name, suite) in data::pest::suites() {
        published.add_pest(&name, &suite.path, suite.cases.iter().map(|case| &*case.rule).collect());
    }
    write("pest_published.rs", &published.code_with_pest());

    println!("cargo::rerun-if-env-changed=NEZ_GENERATED");
    let mut random = Parsers::default();
    for seed in random_grammars::seeds("NEZ_GENERATED", 0..60) {
        let text = random_grammars::pest(seed);
        if pest_meta::parse_and_optimize(&text).is_ok() {
            let name = format!("seed{seed}");
            random.add_pest(&name, &write(&format!("{name}.pest"), &text), random_grammars::PEST_RULES.into());
        }
    }
    write("pest_random.rs", &random.code_with_pest());
}

fn write(name: &str, text: &str) -> PathBuf {
    let path = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it")).join(name);
    std::fs::write(&path, text).expect("OUT_DIR is writable");
    path
}

fn load(path: &Path) -> Option<Grammar> {
    let mut sources = Sources::default();
    let file = sources.add(path, &data::read(path));
    let mut loader = |path: &Path| std::fs::read_to_string(path);
    grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()).ok()
}

fn start(grammar: &Grammar) -> &str {
    &grammar[grammar.start()].name.text
}

/// Modules, and a function that finds an entry point by the names of its file and its rule.
#[derive(Default)]
struct Parsers {
    modules: String,
    arms: String,
    /// For each pest grammar: its name, its path, and pest's parser.
    peers: String,
}

impl Parsers {
    fn add(&mut self, path: &Path, rules: BTreeSet<&str>) {
        let file = path.file_name().and_then(|name| name.to_str()).expect("a name in UTF-8");
        self.add_as(file, path, rules);
    }

    fn add_as(&mut self, file: &str, path: &Path, rules: BTreeSet<&str>) {
        let module = file.replace(['-', '.'], "_");
        let entries = Vec::from_iter(rules.iter().map(|rule| format!("r#{rule}"))).join(", ");
        writeln!(self.modules, "nez::include_grammar!(mod {module} = {path:?}, entries({entries}), allow(warnings));")
            .unwrap();
        for rule in rules {
            writeln!(self.arms, "({file:?}, {rule:?}) => &{module}::rules::r#{rule},").unwrap();
        }
    }

    /// Adds pest's parser too.
    fn add_pest(&mut self, name: &str, path: &Path, rules: BTreeSet<&str>) {
        self.add_as(name, path, rules);
        let derive = format!("#[derive(pest_derive::Parser)] #[grammar = {path:?}] pub struct Peer;");
        writeln!(self.modules, "#[allow(warnings, clippy::all)] mod {name}_peer {{ {derive} }}").unwrap();
        writeln!(self.peers, "({name:?}, {path:?}, peer!({name}_peer)),").unwrap();
    }

    fn code_with_pest(&self) -> String {
        format!("{}\nconst GRAMMARS: &[(&str, &str, crate::peer::Peer)] = &[{}];", self.code(), self.peers)
    }

    fn code(&self) -> String {
        let Self { modules, arms, .. } = self;
        format!(
            "{modules}
            fn generated(key: (&str, &str)) -> &'static dyn crate::engines::Generated {{
                match key {{ {arms} _ => panic!(\"no parser for {{key:?}}\") }}
            }}"
        )
    }
}
