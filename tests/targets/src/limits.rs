//! What depends on a target's stack, and on the size of its pointers.

use nez::ErrorKind;

nez::include_grammar!(mod json = "../../grammars/json.nez");
nez::include_grammar!(mod lua = "../../grammars/lua.nez");
nez::include_grammar!(mod decoded = "../../grammars/json.nez", arena, values(Number: i64, String: &'i str = nez::unescape_in));

/// Its one rule has the smallest frame that a recursive rule can have.
#[derive(nez::Parser)]
#[nez(source = "Brackets = '(' Brackets? ')'")]
struct Brackets;

fn nested(open: &str, close: &str, levels: usize) -> String {
    open.repeat(levels) + &close.repeat(levels)
}

pub(crate) fn depth() {
    let deep = nested("[", "]", 100_000);
    assert_eq!(json::parse_tree(&deep).map(|tree| tree.walk().count()), Ok(100_000));
    assert_eq!(json::parse(&deep).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(json::validate(&deep[1..]).unwrap_err().offset(), deep.len() - 2);
    assert_eq!(Brackets::validate(&nested("(", ")", 100_000)), Ok(()));
    assert_eq!(lua::validate(&format!("x = {}", nested("{", "}", 20_000))), Ok(()));

    assert!(json::parse(&nested("[", "]", 1000)).is_ok());
    // The limits that docs/limits.md gives for the derived traits.
    let deepest = nested("[", "]", if cfg!(all(target_family = "wasm", debug_assertions)) { 200 } else { 1000 });
    let typed = json::parse(&deepest).unwrap();
    assert!(typed.clone() == typed && format!("{typed:?}").len() > deepest.len());
}

pub(crate) fn recovery() {
    let text = "if ready print('é') end\nx = f(1,, 2)";
    let parsed = lua::parse_recovering(text);
    assert_eq!(parsed.errors[0].inserted(), Some("then"));
    assert_eq!(&text[parsed.errors[1].skipped().unwrap()], ",");
    assert_eq!((parsed.errors.len(), parsed.tree.unwrap().statements.len()), (2, 2));
}

pub(crate) fn arena() {
    use decoded::ast::Value;

    let arena = nez::Arena::new();
    let root = decoded::parse_in(&arena, r#"[9007199254740993,["more than sixteen bytes\tand then\u00e9"]]"#).unwrap();
    let Value::Array(outer) = root else { panic!("{root:?}") };
    let [Value::Number(int), Value::Array(inner)] = outer.values else { panic!("{root:?}") };
    let [Value::String(text)] = inner.values else { panic!("{root:?}") };
    assert_eq!((int.value, text.value), ((1 << 53) + 1, "more than sixteen bytes\tand thené"));
}
