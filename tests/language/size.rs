//! Huge grammars load or get an error, within the stack of a test's thread.

use nez_codegen::{Compiled, rust};
use nez_compiler::Interpreter;

use crate::support::{errors, loaded};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[track_caller]
fn compiles(text: &str) {
    let (sources, grammar) = loaded(text);
    nez_lints::check(&sources, &grammar);
    assert!(Interpreter::new(&grammar).is_ok());
    assert!(!Compiled::new(&grammar).unwrap().to_rust(&sources, &rust::Options::default()).is_empty());
}

#[track_caller]
fn is_refused(text: &str, message: &str) {
    let shown = errors(text);
    assert!(shown.contains(message) && shown.contains(".nez:"), "{shown}");
}

#[test]
fn nesting_is_capped() {
    for (open, close) in
        [("(", ")"), ("{ 'a' / 'b' ", "}"), ("$x('a' / 'b' ", ")"), ("!", ""), ("", "?"), ("<block ", ">")]
    {
        let nested = |depth| format!("S = {}'x'{}", open.repeat(depth), close.repeat(depth));
        compiles(&nested(100));
        is_refused(&nested(101), "nested more than 100 levels");
        is_refused(&nested(100_000), "nested more than 100 levels");
    }
}

#[test]
fn long_chains_and_wide_choices_compile() {
    compiles(&(lines(5000, |n| format!("R{n} = 'a' R{} / 'b'\n", n + 1)) + "R5000 = { 'c' }"));
    compiles(&format!("S = {}'z'", lines(5000, |n| format!("'k{n};' / "))));
}

#[test]
fn a_struct_with_very_many_fields_compiles() {
    compiles(&format!("S = {{ {}#S }}\nN = {{ 'n' }}", lines(1000, |n| format!("$f{n}(N) "))));
}

#[test]
fn expansion_is_capped() {
    is_refused(&format!("S = 'a'{}", " % ','".repeat(50)), "more than 200000 expressions");
    let doubling = lines(40, |n| format!("T{n}(X) = T{m}(X 'a') T{m}(X 'b')\n", m = n + 1));
    is_refused(&format!("S = T0('x')\n{doubling}T40(X) = X"), "more than 2000 distinct uses");
}

#[test]
fn rewriting_left_recursion_is_capped() {
    is_refused(&lines(2000, |n| format!("R{n} = R{} 'a' / 'b'\n", (n + 1) % 2000)), "too large");
    is_refused(&lines(40, |n| format!("R{n} = R{m} 'a' / R{m} 'b' / 'c'\n", m = (n + 1) % 40)), "too large");
}

#[test]
fn imports_are_capped() {
    let chain = lines(70, |n| format!("import x.* from '{n}.nez'\nS = .\n--- {n}.nez\n"));
    is_refused(&chain, "more than 64 files deep");
    let imports = lines(1000, |n| format!("import * from '{n}.nez'\n"));
    is_refused(&format!("{imports}S = .{}", lines(1000, |n| format!("\n--- {n}.nez\n"))), "more than 1000 files");
}

#[test]
fn flag_copies_are_capped() {
    // Eight flags take no copies.
    let settings = lines(20, |n| format!("R{n} = <on F{n} R{m}> / R{m}\n", m = n + 1));
    is_refused(&format!("{settings}R20 = {}", lines(20, |n| format!("<if F{n}> "))), "copies of rules");
}

#[test]
fn errors_beyond_two_hundred_are_counted() {
    is_refused(&lines(5000, |n| format!("R{n} = Missing\n")), "4800 more errors follow");
}

#[test]
fn names_of_children_are_capped() {
    is_refused(&format!("S = {{ {} }}", lines(4100, |n| format!("$l{n}(.)\n"))), "names of children");
}

#[test]
fn kinds_of_node_are_capped() {
    is_refused(&format!("S = {{ {} }}", lines(16_400, |n| format!("#T{n}\n"))), "more than 16384 kinds of node");
}

#[test]
fn replacement_texts_are_capped() {
    is_refused(&format!("S = {{ {} }}", lines(65_600, |n| format!("`{n}`\n"))), "more than 65535 replacement texts");
}
