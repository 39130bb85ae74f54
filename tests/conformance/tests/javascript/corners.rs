//! What is newer than `test262-parser-tests`, which ends in 2017.

use std::path::Path;

use crate::javascript::{self, ast};

fn script(text: &str) -> Option<String> {
    crate::parse(Path::new("script.js"), text).ok().map(|tree| tree.to_string())
}

#[test]
fn brackets_and_semicolons_that_are_implied_change_no_tree() {
    for (implied, written) in [
        ("a ?? b ?? c | d", "(a ?? b) ?? (c | d)"),
        ("a || b && c || d", "(a || (b && c)) || d"),
        ("a ** b ** -c", "a ** (b ** (-c))"),
        ("a ||= b &&= c ??= d", "a ||= (b &&= (c ??= d))"),
        ("a?.5:b", "a ? (.5) : b"),
        ("new a.b`c`()?.d", "(new ((a.b)`c`)())?.d"),
        ("a ? b => c : d => e", "a ? (b => c) : (d => e)"),
        ("async\nfunction f() {}", "async; function f() {}"),
        ("async\nx => x", "async; x => x"),
        ("x => {}\n[a]", "x => {}; [a]"),
        ("a\n`b`", "a`b`;"),
        ("a /*\n*/ ++b", "a; ++b"),
        ("if (a) let\nb", "if (a) let; b"),
        ("await\na", "await; a"),
        ("async () => { await\na }", "async () => { (await a); }"),
        ("function* g() { yield\n/a/g }", "function* g() { yield; /a/g }"),
        ("class A { a\nb = 1\nget\n*c() {} }", "class A { a; b = 1; get; *c() {} }"),
        ("class A { static\na\nstatic = 1 }", "class A { static a; static = 1; }"),
        ("class A { #a; b() { #a in c && d } }", "class A { #a; b() { (#a in c) && d } }"),
        ("for (async of => a;;);", "for ((async of => a);;);"),
    ] {
        assert!(script(implied).is_some(), "{implied}");
        assert_eq!(script(implied), script(written), "{implied}");
    }
}

#[test]
fn each_invalid_script_is_rejected_beside_a_valid_one() {
    for (invalid, valid) in [
        ("a ?? b || c", "a ?? (b || c)"),
        ("a && b ?? c", "(a && b) ?? c"),
        ("async () => await a ** b", "async () => (await a) ** b"),
        ("a?.b`c`", "(a?.b)`c`"),
        ("a?.b\n`c`", "a?.b;\n`c`"),
        ("new a?.b()", "new a()?.b()"),
        ("a?.b++", "(a?.b).c++"),
        ("[a] &&= b", "a &&= b"),
        ("({ ...{ a } } = b)", "({ ...a.b } = c)"),
        ("a\n[b,,c]", "a;\n[b,,c]"),
        ("a\n/+/", "a;\n/[+]/"),
        ("1__0", "1_0"),
        ("0_1", "0.1_0"),
        ("1.5n", "0x15n"),
        ("01n", "0n"),
        (r"`\u`", r"a`\u`"),
        ("for (async of a);", "for ((async) of a);"),
        ("for await (a of b);", "async () => { for await (a of b); }"),
        ("async (await) => a", "async (await)"),
        ("async function f() { function g() { await a } }", "async function f() { async () => await a }"),
        ("(async function await() {})", "async function await() {}"),
        ("function f() { class A { static { return } } }", "class A { static { () => { return } } }"),
        ("class A { a b }", "class A { a; b }"),
        ("class A { a() { 01 } }", "class A {} 01"),
        ("({ #a: 1 })", "class A { #a = 1 }"),
        ("import.meta", "import(a).meta"),
        ("new import(a)", "new (import(a))"),
        ("'a'; 'use strict'; with (b);", "'use strict'.a; with (b);"),
        ("'use strict'\n++a; with (b);", "'use strict'\n+a; with (b);"),
        ("'use strict'\n.5; with (b);", "'use strict'\n.a; with (b);"),
    ] {
        assert!(script(invalid).is_none(), "{invalid}");
        assert!(script(valid).is_some(), "{valid}");
    }
}

#[test]
fn what_is_read_twice_takes_no_exponential_time_when_nested() {
    for (open, close) in [("a[", "] = 1"), ("(a = ", ") => 1"), ("[{ a = ", "}] = 1"), ("f(() => { ", " }).a++")] {
        let text = format!("{}b{}", open.repeat(60), close.repeat(60));
        assert_eq!(javascript::validate(&text), Ok(()), "{open}");
        assert!(javascript::validate(&text.replace('b', "b c")).is_err(), "{open}");
    }
}

#[test]
fn a_broken_script_keeps_its_typed_tree() {
    let text = "function f(a) {\n  if (a > 1 { return g(a,, 2) }\n}\nconst b = f(3)";
    let recovered = javascript::parse_recovering(text);
    assert_eq!(Vec::from_iter(recovered.errors.iter().map(|error| (error.line(), error.column()))), [(2, 13), (2, 26)]);
    let body = recovered.tree.unwrap().body;
    assert!(matches!(body[..], [ast::Statement::FunctionDeclaration(_), ast::Statement::Variables(_)]), "{body:?}");
}
