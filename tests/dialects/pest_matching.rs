//! What a `.pest` grammar matches. The package `conformance` compares far more with pest itself.

use std::path::Path;

use nez::Span;

use crate::engines;

subject!(it = "tests/dialects/grammars/matching.pest", entries(pair, compound, spaced, x));

#[test]
fn white_space_stays_consumed_before_an_empty_match() {
    assert_tree!(it::optional, "x ", "[#optional [#x 'x']]");
    assert!(run!(it::optional, " x").is_err());
}

#[test]
fn one_or_more_is_one_and_then_any_number() {
    let end = |tree: Result<nez::Tree, _>| tree.unwrap().consumed();
    assert_eq!(["x ", "x x "].map(|input| end(it::rules::some.prefix().parse_tree(input))), [2, 3]);
    assert_eq!(["x ", " x"].map(|input| end(it::rules::many.prefix().parse_tree(input))), [1, 0]);
    assert_tree!(it::counted, "x ", "[#counted [#x 'x']]");
    assert!(run!(it::counted, "x x ").is_err());
}

#[test]
fn a_list_that_ends_with_its_item_can_match() {
    assert_tree!(it::list, "x , x", "[#list [#x 'x'] [#x 'x']]");
}

#[test]
fn a_rule_inherits_its_callers_atomicity() {
    assert_tree!(it::pair, "x y", "[#pair [#x 'x'] [#y 'y']]");
    assert_tree!(it::atomic, "xy", "[#atomic 'xy']");
    assert_tree!(it::compound, "xy", "[#compound [#pair [#x 'x'] [#y 'y']]]");
    assert!(run!(it::atomic, "x y").is_err() && run!(it::compound, "x y").is_err());
}

#[test]
fn compound_and_non_atomic_rules_make_pairs_inside_an_atomic_one() {
    let pair = "[#pair [#x 'x'] [#y 'y']]";
    assert_tree!(it::mixed, "xyxyx y", &*format!("[#mixed [#compound {pair}] [#spaced {pair}]]"));
}

#[test]
fn a_silent_rule_gives_its_pairs_under_a_root_without_a_tag() {
    assert_tree!(it::silent, "x y", "[# [#x 'x'] [#y 'y']]");
}

#[test]
fn a_lookahead_makes_no_pair() {
    assert_eq!(it::rules::ahead.prefix().parse_tree("x y").unwrap().to_string(), "[#ahead [#x 'x']]");
}

#[test]
fn a_comment_is_a_pair_but_no_field() {
    assert_tree!(it::pair, "x /x/ y", "[#pair [#x 'x'] [#COMMENT '/x/'] [#y 'y']]");
    let it::ast::Pair { x, y, span } = it::rules::pair.parse("x // y").unwrap();
    assert_eq!((x.text, y.text, span), ("x", "y", Span::new(0, 6)));
}

#[test]
fn only_ascii_letters_are_folded() {
    assert_tree!(it::caseless, "äS", "[#caseless 'äS']");
    assert!(run!(it::caseless, "Äs").is_err() && run!(it::caseless, "äſ").is_err());
}

#[test]
fn a_range_may_hold_a_bare_quote() {
    assert_tree!(it::ranges, "'", "[#ranges '\\'']");
    assert!(run!(it::ranges, "m").is_err());
}

#[test]
fn a_rule_shadows_a_built_in() {
    assert_tree!(it::shadowed, "one 1 É 字", "[#shadowed [#ASCII_DIGIT 'one']]");
}

#[test]
fn the_start_of_the_input_is_after_its_byte_order_mark() {
    assert_tree!(it::firsts, "xx", "[#firsts [#first [#x 'x']] [#x 'x']]");
    assert_tree!(it::firsts, "\u{FEFF}x", "[#firsts [#first [#x 'x']]]");
}

#[test]
fn the_stack_has_all_of_pests_operators() {
    assert!(run!(it::raw, "##'a'#'##").is_ok() && run!(it::raw, "##'a'#").is_err());
    assert_tree!(it::literal, "zazzaza", "[#literal 'zazzaza']");
}

#[test]
fn an_empty_stack_is_a_failed_match() {
    assert_tree!(it::empty, "y", "[#empty [#y 'y']]");
    assert!(run!(it::empty, "x").is_err());
}

#[test]
fn a_failure_and_a_lookahead_put_the_stack_back() {
    assert_tree!(it::undone, "ab-ba", "[#undone 'ab-ba']");
}

#[test]
fn errors_name_what_was_expected_and_no_white_space() {
    assert_eq!(run!(it::pair, "x z").unwrap_err().to_string(), "1:3: expected y, found 'z'");
}

#[test]
fn the_start_rule_has_soi_or_else_eoi_or_else_no_caller() {
    let start = |text| {
        let grammar = engines::load(Path::new("a.pest"), text).unwrap();
        grammar[grammar.start()].name.text.clone()
    };
    assert_eq!(start(r#"a = { "a" }  b = { a ~ EOI }  c = { SOI ~ a }  d = { SOI }"#), "c");
    assert_eq!(start(r##"COMMENT = { "#" ~ EOI }  a = { "a" }  b = { a ~ EOI }"##), "b");
    assert_eq!(start(r#"WHITESPACE = { " " }  a = { "a" }  b = { a ~ b? }  c = { a }"#), "b");
}

#[test]
fn a_pest_file_loads_at_run_time() {
    let grammar = nez::Grammar::load(crate::subject::in_checkout("tests/dialects/grammars/matching.pest")).unwrap();
    assert_eq!(grammar.rule("atomic").unwrap().parse_tree("xy").unwrap().to_string(), "[#atomic 'xy']");
}
