//! `examples/mini.nez`: its types, and its interpreter.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use nez_codegen::{Compiled, rust};
use nez_compiler::grammar;
use nez_compiler::source::Sources;
use parser::ast::{Binary, BinaryOp, Expr};

use crate::examples::run;
use crate::{Both, typed};

const SOURCE: &str = include_str!("../../examples/mini.nez");

nez::include_grammar!(mod parser = "examples/mini.nez", entries(Expr), deny(warnings));

/// The fields or variants of each struct and enum that this grammar gets.
fn types(source: &str) -> BTreeMap<String, Vec<String>> {
    let mut sources = Sources::default();
    let file = sources.add(Path::new("mini.nez"), source);
    let mut loader = |_: &Path| -> io::Result<String> { Err(io::ErrorKind::NotFound.into()) };
    let grammar = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()).unwrap();
    let code = Compiled::new(&grammar).unwrap().ast_to_rust(&sources, &rust::Options::default());
    let items = syn::parse2::<syn::File>(code).unwrap().items;
    let text = |tokens: &dyn quote::ToTokens| tokens.to_token_stream().to_string();
    let field = |it: &syn::Field| format!("{}: {}", text(&it.ident), text(&it.ty));
    let variant = |it: &syn::Variant| format!("{}{}", it.ident, text(&it.fields));
    let members = |item: &syn::Item| match item {
        syn::Item::Struct(it) => Some((it.ident.to_string(), it.fields.iter().map(field).collect())),
        syn::Item::Enum(it) => Some((it.ident.to_string(), it.variants.iter().map(variant).collect())),
        _ => None,
    };
    items.iter().filter_map(members).collect()
}

/// The grammar, with a node around `part`.
fn with_node(part: &str, node: &str) -> String {
    assert_eq!(SOURCE.matches(part).count(), 1);
    SOURCE.replace(part, node)
}

#[test]
fn the_grammar_has_at_most_forty_lines() {
    assert!(SOURCE.lines().count() <= 40);
}

#[test]
fn every_level_shares_one_expr_one_binary_and_one_operator_enum() {
    let types = types(SOURCE);
    let names: Vec<_> = types.keys().filter(|name| name.contains("Expr") || name.contains("Binary")).collect();
    assert_eq!(names, ["Binary", "BinaryOp", "Expr"]);

    fn operators(expr: &Expr<'_>) -> Vec<BinaryOp> {
        let Expr::Binary(binary) = expr else { return Vec::new() };
        // Taking `op` from behind a reference needs `Copy`.
        let &Binary { ref left, op, ref right, span: _ } = &**binary;
        [vec![op], operators(left), operators(right)].concat()
    }
    let expr = typed(parser::rules::Expr, "a = b&&c&d ** 2");
    assert_eq!(operators(&expr), [BinaryOp::Assign, BinaryOp::And, BinaryOp::BitAnd, BinaryOp::Pow]);
}

#[test]
fn a_node_for_parentheses_adds_one_struct_and_one_variant() {
    let mut changed = types(&with_node(r#""(" Expr ")""#, r#"{ "(" $(Expr) ")" #Paren }"#));
    assert!(changed.remove("Paren").is_some());
    assert!(changed.get_mut("Expr").unwrap().pop().unwrap().starts_with("Paren("));
    assert_eq!(changed, types(SOURCE));
}

#[test]
fn a_node_for_comments_changes_no_type_and_no_tree() {
    let source = with_node(r"'//' [^\n]*", r"{ '//' [^\n]* #Comment }");
    assert_eq!(types(&source), types(SOURCE));

    let text = "// a\nlet x = 1 // b\n + // c\n 2; // d";
    let plain = Both::new(parser::rules::Program, SOURCE).parse(text).unwrap();
    let commented = nez::Grammar::from_source(&source).unwrap().parse_tree(text).unwrap();
    let nodes = |tree: &nez::Tree<'_>| tree.walk().map(|it| (it.to_string(), it.span())).collect::<Vec<_>>();
    assert_eq!(nodes(&commented), nodes(&plain));
    assert_eq!(commented.trivia().map(|it| it.text()).collect::<Vec<_>>(), ["// a", "// b", "// c", "// d"]);
}

#[test]
fn the_interpreter_runs_a_program() {
    let program = r#"
        /* Euclid's. */
        pub fn gcd(mut a: Int, mut b: Int,) -> Int {
            while true { if b == 0 { break; } let rest = a % b; a = b; b = rest; }
            return a;
        }
        fn sign(n: Int) -> Str { if n < 0 { return "-"; } else if n > 0 { return "+"; } else { return "0"; } }
        fn factorial(n: Int) -> Int { if n <= 1 { return 1; } return n * factorial(n - 1); }

        print(gcd(84, 36), factorial(5), sign(-3) + sign(0) + sign(3));
        print(8 - 4 - 2, -2 ** 2, 2 ** 3 ** 2, 1 | 6 & 3 << 1, (1 + 2) * 3, 7 / 2, 7.0 / 2.0);
        print(true || missing, !true && missing, 1 != 2 == 2 >= 1);
        let mut letters: List<List<Int>> = [[1, 2], []]; // No keyword.
        letters[1] = letters[0][0] = 9;
        { let letters = 0; }
        print(letters, letters.len, "\u{e9}\t\"".len);"#;
    Both::new(parser::rules::Program, SOURCE).parse(program).unwrap();
    let printed = "12 120 -0+\n2 -4 512 7 9 3 3.5\ntrue false true\n[[9, 2], 9] 2 3\n";
    assert_eq!(run("mini", &[program]), (0, printed.into(), String::new()));
}

#[test]
fn the_interpreter_points_at_errors() {
    for (program, message) in [
        ("let if = 1;", "1:5: expected 'mut' or Name, found keyword 'if'"),
        ("let x = 1; x = 2;", "1:12: `x` is not `mut`"),
        ("print( /* ! */ 1 / 0);", "1:16: cannot compute 1 / 0"),
        ("fn f() { f(); } f();", "1:10: calls nest too deeply"),
    ] {
        let (status, output, errors) = run("mini", &[program]);
        assert_eq!((status, &*output, errors.lines().next()), (1, "", Some(message)));
    }
}
