//! What the reader of `.pest` files refuses, and what it warns of.

use std::path::Path;

use crate::engines;
use crate::errors::assert_snapshot;
use crate::limits::{assert_error, nested};
use crate::subject::{check, convert, read};

#[test]
fn each_broken_rule_gets_one_error() {
    assert_snapshot("syntax.pest");
}

#[test]
fn errors_of_meaning_point_into_the_file() {
    assert_snapshot("meaning.pest");
}

#[test]
fn a_file_without_rules_is_told_pests_notation() {
    let errors = check("a.pest", "// Nothing.");
    assert!(matches!(&errors[..], [only] if only.contains("no rule") && only.contains("name = {")), "{errors:#?}");
}

#[test]
fn a_lint_points_into_the_file() {
    let warnings = check("a.pest", "a = { \"x\" }\nb = { \"<\" | \"<=\" }");
    assert!(
        matches!(&warnings[..], [only] if only.contains("prefix_capture") && only.contains("a.pest:2:13")),
        "{warnings:#?}"
    );
}

#[test]
fn a_reversed_range_is_a_warning() {
    let warnings = check("a.pest", "a = { 'a'..'Z' | '0'..'9' }");
    assert!(matches!(&warnings[..], [only] if only.starts_with("warning[reversed_range]")), "{warnings:#?}");
}

#[test]
fn a_fix_is_in_pests_notation() {
    for (text, fix) in [
        (r"a = { 'z'..'\'' }", r"help: write `'\''..'z'`"),
        (r#"a = { ANY* ~ "end" }"#, "`(!end ~ e)* ~ end`"),
        (r#"a = { "a" ~ " b" }  WHITESPACE = _{ " " }"#, "mark the rule with `@` or `$`"),
    ] {
        let warnings = check("a.pest", text);
        assert!(matches!(&warnings[..], [only] if only.contains(fix)), "{warnings:#?}");
    }
}

#[test]
fn a_note_points_only_at_what_is_written() {
    let warnings = check("a.pest", "first = { \"x\" }\nend = { \"\\r\" | NEWLINE }");
    assert!(matches!(&warnings[..], [only] if only.contains("a.pest:2:") && !only.contains("1 |")), "{warnings:#?}");
}

#[test]
fn a_rule_that_only_comments_call_is_linted_without_white_space() {
    let text = r##"a = { "a" ~ "b" }  note = { "#" ~ " " }  COMMENT = _{ note }  WHITESPACE = _{ " " }"##;
    assert_eq!(check("a.pest", text), [""; 0]);
}

#[test]
fn a_lint_calls_a_copy_by_its_written_name() {
    let warnings = check("a.pest", r#"top = @{ r }  r = { c ~ r }  c = ${ "c" }"#);
    assert!(matches!(&warnings[..], [only] if only.contains("`r` can never match")), "{warnings:#?}");
}

#[test]
fn nesting_is_capped() {
    for (open, close) in [("(", ")"), ("!", ""), ("", "?"), ("PUSH(", ")")] {
        assert_error("a.pest", &format!("a = {{ {} }}", nested(open, "ANY", close, 100_000)), "nested more than 64");
    }
}

#[test]
fn deep_nesting_converts_and_reads_back() {
    let text = format!("WHITESPACE = _{{ \" \" }}  a = {{ {} }}", nested("\"a\" | \"b\" ~ (", "ANY", ")?", 20));
    engines::load(Path::new("a.nez"), &convert("a.pest", &text)).unwrap();
}

#[test]
fn what_doubles_at_each_level_is_capped() {
    for suffix in ["){2,}", ")*"] {
        let text = format!("WHITESPACE = _{{ \" \" }}  a = {{ {} }}", nested("(\"a\" ~ ", "ANY", suffix, 30));
        let errors = check("a.pest", &text);
        assert!(errors.len() == 1 && errors[0].starts_with("error") && errors[0].contains("a.pest:1:"), "{errors:#?}");
    }
}

#[test]
fn a_large_count_is_not_unrolled_and_a_huge_one_is_refused() {
    let grammar = |count: u32| format!(r#"WHITESPACE = _{{ " " }}  a = {{ "a"{{2,{count}}} }}"#);
    assert!(convert("a.pest", &grammar(9000)).contains("{8998}") && check("a.pest", &grammar(9000)).is_empty());
    assert_error("a.pest", &grammar(u32::MAX), "more than 10000 times");
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let text = read("tests/dialects/grammars/types.pest");
    for other in [text.replace('\n', "\r"), format!("\u{FEFF}{}", text.replace('\n', "\r\n"))] {
        assert_eq!(convert("a.pest", &other), convert("a.pest", &text));
    }
}
