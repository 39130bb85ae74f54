//! Mouse's notation, its actions and its recovery.

use nez::{Node, Tree};

use crate::subject::{check, convert, read};

subject!(calculator = "tests/dialects/grammars/calculator.peg");
subject!(operators = "tests/dialects/grammars/operators.peg");
subject!(recovery = "tests/dialects/grammars/recovery.peg");
subject!(sums = "tests/dialects/grammars/sums.peg");
subject!(notation = "tests/dialects/grammars/notation.peg");

/// The paper's two actions. The value is a list, so that the root can hold several sums.
fn evaluate(tree: &Tree) -> Vec<u32> {
    tree.reduce(|node: Node, values: Vec<Vec<u32>>| match node.tag() {
        "number" => vec![node.text().trim().parse().unwrap()],
        "sum" => vec![values.concat().iter().sum()],
        _ => values.concat(),
    })
}

#[test]
fn the_calculator_adds() {
    assert_tree!(calculator::Input, "4711 + 17", "[#sum [#number '4711 '] [#number '17']]");
    assert_eq!(evaluate(&calculator::parser::parse_tree("4711 + 17").unwrap()), [4728]);

    let calculator::ast::Sum { numbers, span: _ } = calculator::parser::parse("4711 + 17").unwrap();
    assert_eq!(numbers.iter().map(|it| it.text.trim().parse::<u32>().unwrap()).sum::<u32>(), 4728);
}

#[test]
fn an_operator_with_an_action_is_in_the_tree() {
    assert_tree!(operators::Sum, "7 -2", "[#sum [#number '7 '] [#minus '-'] [#number '2']]");
    assert!(read("docs/dialects.md").contains(&read("tests/dialects/grammars/operators.peg")));
}

#[test]
fn a_foreign_escape_gets_its_fix_in_mouses_notation() {
    let fixes = [
        (r"[\d]", "write `0-9` in its place"),
        (r"_*+ [\d]", "write `0-9` in its place"),
        (r#""\D""#, "write `^[0-9]`"),
        (r#""\x41""#, r"write `\u0041`"),
        (r"[\b]", r"write `\u0008`"),
        (r"[\p{L}]", "convert the grammar"),
    ];
    for (expression, fix) in fixes {
        let warnings = check("a.peg", &format!("A = {expression} ; // \\d"));
        assert!(matches!(&warnings[..], [only] if only.contains(fix)), "{warnings:?}");
    }
}

#[test]
fn the_calculator_points_at_the_farthest_failure() {
    assert_eq!(run!(calculator::Input, "4711 # 17").unwrap_err().column(), 6);
}

#[test]
fn a_faulty_sum_is_reported_and_skipped() {
    let input = "1 + 2; 3 + + 4; 4711 + 17; 5 #";
    let recovered = recovery::SUBJECT.recover(&recovery::rules::Input, input);
    assert_eq!(evaluate(&recovered.tree.unwrap()), [3, 4728]);
    let faults: Vec<_> = recovered.errors.iter().map(|it| (it.column(), &input[it.skipped().unwrap()])).collect();
    assert_eq!(faults, [(12, "3 + + 4; "), (30, "5 #")]);
}

#[test]
fn a_normal_parse_skips_nothing() {
    assert!(run!(recovery::Input, "1; 2 + 3").is_ok());
    assert_eq!(run!(recovery::Input, "1; 2 + ; 3").unwrap_err().column(), 8);
}

#[test]
fn errors_use_a_rules_diagnostic_name() {
    assert_eq!(run!(sums::Input, "1 + x").unwrap_err().to_string(), "1:5: expected a number, found 'x'");
}

#[test]
fn until_loops_end_after_their_stop() {
    assert_tree!(notation::Token, "/**/", "[#comment '/**/']");
    assert_tree!(notation::Token, "/* * */", "[#comment '/* * */']");
    assert_tree!(notation::Token, "\"é\"", "[#string '\"é\"']");
    for input in ["/* */ */", "\"\"", "\"a\nb\""] {
        assert!(run!(notation::Token, input).is_err(), "accepted {input:?}");
    }
}

#[test]
fn a_dash_is_a_range_only_where_that_is_meant() {
    assert_tree!(notation::Token, "-", "[#Token '-']");
    assert_tree!(notation::Token, "mM", "[#word 'mM']");
    assert_tree!(notation::Token, "\"", "[#mark '\"']");
}

#[test]
fn escapes_are_javas() {
    assert_tree!(notation::Token, "é😀\t", r"[#escapes 'é😀\t']");
}

#[test]
fn a_reserved_rule_name_gets_an_underscore() {
    assert_tree!(notation::Token, "@", "[#import_ '@']");
}

#[test]
fn only_a_skipping_alternative_after_a_failure_action_recovers() {
    let first_rule = |text: &str| {
        let rest = r#"Faulty = "a" ~{} ; Plain = "b" ; Skip = ^[;]* ";" ; Quoted = ["] ^["]* ["] ; Built = _+ {} ;"#;
        convert("a.peg", &format!("{text} {rest}")).lines().next().unwrap().split_once("= ").unwrap().1.to_owned()
    };
    assert_eq!(first_rule("A = Faulty / Skip ;"), "<recover Faulty Skip>");
    assert_eq!(first_rule("A = Faulty / Plain / Skip ;"), "<recover (Faulty / Plain) Skip>");
    assert_eq!(first_rule(r#"A = "a" {a} ~{oops} / _+ ;"#), "<recover { 'a' #a } .+>");
    assert_eq!(first_rule("A = Faulty / !Plain _ Skip ;"), "<recover Faulty (!Plain . Skip)>");
    assert_eq!(first_rule("A = Faulty / Plain Plain / Plain Skip ;"), "Faulty / Plain Plain / Plain Skip");
    for rule in ["Plain / Skip", "Faulty / Plain", "Faulty / Quoted", "Faulty / Built", "Skip / Faulty"] {
        assert_eq!(first_rule(&format!("A = {rule} ;")), rule);
    }
}
