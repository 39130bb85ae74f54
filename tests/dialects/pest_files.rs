//! A `.pest` grammar in several files.

use std::path::Path;

use nez_compiler::diagnostic::Style;
use nez_compiler::source::Sources;
use nez_compiler::{grammar, syntax};

use crate::engines;
use crate::subject::read;

nez::include_grammar!(
    mod words_first = "tests/dialects/grammars/words.pest",
    grammar = "tests/dialects/grammars/sentences.pest",
    deny(warnings),
);

#[derive(nez::Parser)]
#[nez(grammar = "tests/dialects/grammars/sentences.pest")]
#[nez(grammar = "tests/dialects/grammars/words.pest", entries(aside))]
struct SentencesFirst;

/// The errors, or else the warnings, of `a.pest` and `b.pest` as one grammar.
fn check(first: &str, second: &str) -> Vec<String> {
    let mut sources = Sources::default();
    let (main, next) = (sources.add("a.pest", first), sources.add("b.pest", second));
    syntax::join(&mut sources, main, next).unwrap();
    let loaded = grammar::load(&mut sources, main, &mut |_: &Path| unreachable!(), &grammar::Options::default());
    let found = loaded.map_or_else(|errors| errors, |grammar| nez_lints::check(&sources, &grammar));
    found.iter().map(|it| it.render(&sources, Style::Plain)).collect()
}

#[test]
fn the_files_mean_what_their_texts_do_in_one() {
    let whole = read("tests/dialects/grammars/words.pest") + &read("tests/dialects/grammars/sentences.pest");
    let whole = engines::Engines::tuned(engines::load(Path::new("a.pest"), &whole).unwrap(), vec![Default::default()]);
    for input in ["Go on ( or stop . ) . End.", "Go (on", "a b"] {
        let expected = whole.parse_on_machines(whole.rule("text"), input, nez::__private::machine::Extent::Whole);
        assert_eq!(words_first::parse_tree(input), expected);
        assert_eq!(SentencesFirst::parse_tree(input), expected);
    }
    assert_eq!(words_first::parse("Go on. End.").unwrap().sentences.len(), 2);
    assert_eq!(sentences_first::rules::aside.parse("( a b. )").unwrap().sentence.items.len(), 2);
}

#[test]
fn a_finding_is_given_once_and_points_into_its_own_file() {
    for (second, says) in [
        ("b = { c }", "undefined rule `c`"),
        ("b = { \"x\" ", "expected `~`"),
        ("b = { ANY }  a = { ANY }", "defined twice"),
        ("b = { \"<\" | \"<=\" }", "prefix_capture"),
        ("b = { 'z'..'a' ~ a | \"b\" }", "reversed_range"),
        ("b = { 'z'..'a' | \"b\" }", "reversed_range"),
    ] {
        let found = check("a = { \"a\" ~ b }", second);
        assert!(matches!(&found[..], [only] if only.contains(says) && only.contains("--> b.pest:1:")), "{found:#?}");
    }
}

#[test]
fn a_file_may_have_no_rule_or_other_line_ends() {
    assert_eq!(check("// Nothing.", "a = { ANY }"), [""; 0]);
    assert_eq!(check("a = { b }", "// One.\rb = { \"b\" ~ a? }\r"), [""; 0]);
}
