//! Writes the macro lines for the outside grammars, which `tests/suites` includes.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "src/lib.rs"]
mod data;

fn main() {
    println!("cargo::rerun-if-env-changed=NEZ_SHARED");
    for name in ["nez-grammars", "pitfalls.jsonl"] {
        println!("cargo::rerun-if-changed={}", data::shared().join(name).display());
    }
    let out = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    let write = |name: &str, text: &str| std::fs::write(out.join(name), text).expect("OUT_DIR is writable");

    let (cases, mut modules, mut arms) = (data::cases(), String::new(), String::new());
    for path in data::public_grammars() {
        let file = path.file_name().and_then(|name| name.to_str()).expect("a name in UTF-8");
        let module = file.trim_end_matches(".nez").replace('-', "_");
        let rules: BTreeSet<_> = cases.iter().filter(|case| case.grammar == file).map(|case| &*case.rule).collect();
        let entries = Vec::from_iter(rules.iter().copied()).join(", ");
        writeln!(modules, "nez::include_grammar!(mod {module} = {path:?}, entries({entries}), allow(warnings));")
            .unwrap();
        for rule in rules {
            writeln!(arms, "({file:?}, {rule:?}) => &{module}::rules::{rule},").unwrap();
        }
    }
    write("public.rs", &lookup(&modules, "(&str, &str)", &arms));

    let (mut modules, mut arms) = (String::new(), String::new());
    for (index, pitfall) in data::pitfalls().iter().enumerate() {
        if pitfall.result != data::Verdict::BadGrammar {
            let file = format!("pitfall{index}.nez");
            write(&file, &pitfall.grammar);
            let (path, start) = (out.join(file), pitfall.grammar.split(' ').next().expect("a first word"));
            writeln!(modules, "nez::include_grammar!(mod pitfall{index} = {path:?}, allow(warnings));").unwrap();
            writeln!(arms, "{:?} => &pitfall{index}::rules::{start},", pitfall.name).unwrap();
        }
    }
    write("pitfalls.rs", &lookup(&modules, "&str", &arms));
}

/// The modules, and a function that finds their entry points by a key.
fn lookup(modules: &str, key: &str, arms: &str) -> String {
    format!(
        "{modules}
        fn generated(key: {key}) -> &'static dyn crate::engines::Generated {{
            match key {{ {arms} _ => panic!(\"no parser for {{key:?}}\") }}
        }}"
    )
}
