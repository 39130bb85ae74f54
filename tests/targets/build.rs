//! Writes the macro lines for the public grammars, and their cases and real files as constants.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

#[allow(dead_code, reason = "the package `conformance` uses the rest")]
#[path = "../conformance/src/lib.rs"]
mod data;

fn main() -> std::fmt::Result {
    println!("cargo::rerun-if-env-changed=NEZ_SHARED");
    println!("cargo::rerun-if-changed={}", data::public_grammar("").display());
    let (cases, module) = (data::cases(), |file: &str| file.replace(['-', '.'], "_"));
    let mut code = String::new();
    for file in BTreeSet::from_iter(cases.iter().map(|case| &case.grammar)) {
        let rules = cases.iter().filter(|case| case.grammar == *file).map(|case| format!("r#{}", case.rule));
        let entries = Vec::from_iter(BTreeSet::from_iter(rules)).join(", ");
        let (module, path) = (module(file), data::public_grammar(file));
        writeln!(code, "nez::include_grammar!(mod {module} = {path:?}, entries({entries}), allow(warnings));")?;
    }
    writeln!(code, "const CASES: &[Case] = &[")?;
    for data::Case { grammar, rule, input, consumed, tree, .. } in &cases {
        let rule = format!("&{}::rules::r#{rule}", module(grammar));
        writeln!(code, "Case {{ rule: {rule}, input: {input:?}, consumed: {consumed}, tree: {tree:?} }},")?;
    }
    writeln!(code, "];\nconst FILES: &[File] = &[")?;
    for data::RealInput { grammar, path, digest } in data::real_inputs() {
        let rule = format!("&{}::rules::File", module(&grammar));
        writeln!(code, "File {{ rule: {rule}, path: {path:?}, text: include_str!({path:?}), digest: {digest:?} }},")?;
    }
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it"));
    std::fs::write(folder.join("public.rs"), code + "];\n").expect("OUT_DIR is writable");
    Ok(())
}
