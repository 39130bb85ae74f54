//! No text makes a reader panic or hang, and whatever it accepts converts faithfully.

use std::path::Path;

use nez::__private::machine::Extent;
use nez_codegen::Compiled;
use nez_compiler::Tuning;

use crate::engines::{self, Engines};
use crate::subject::{check, convert, read};

#[track_caller]
pub(crate) fn assert_error(path: &str, text: &str, words: &str) {
    let errors = check(path, text);
    assert!(matches!(&errors[..], [only] if only.lines().next().unwrap().contains(words)), "{errors:#?}");
}

pub(crate) fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_is_capped() {
    for depth in [17, 100_000] {
        assert_error("a.peg", &format!("A = {} ;", nested("(", "_", ")", depth)), "nest more than 16");
        assert_error("a.tbpeg", &format!("A <- {}", nested("(", ".", ")", depth)), "nest more than 16");
    }
}

#[test]
fn the_deepest_nesting_converts_and_reads_back() {
    let mouse = format!("A = {} {{a}} <a> ;", nested("\"a\" / \"b\" !(", "_", ")++ \"c\"", 16));
    let tbpeg = format!("A <= {}", nested("[a] [b] / [c] (", ".", ")?", 16));
    for (path, text) in [("a.peg", mouse), ("a.tbpeg", tbpeg)] {
        engines::load(Path::new("a.nez"), &convert(path, &text)).unwrap();
    }
}

#[test]
fn what_doubles_at_each_level_is_capped() {
    assert_error("a.peg", &format!("A = {} ;", nested("_*+ (", "_", ")", 16)), "more than 1000 parts");
    assert_error("a.tbpeg", &format!("A <- {}", nested("([a] ", ".", ")+", 16)), "expands to more than");
    let doubling: String = (0..9).map(|n| format!("R{n} <- R{0} R{0}\n", n + 1)).collect();
    assert_error("a.tbpeg", &format!("{doubling} R9 <- [a]"), "more than 256 parts");
}

#[test]
fn copies_of_rules_are_capped() {
    let callers: String = (0..1002).map(|n| format!("R{n} <= N{n} N{n} / Pair  N{n} <- [a]\n")).collect();
    assert_error("a.tbpeg", &format!("{callers} Pair <- [b] [c]"), "more than 1000 copies");
}

#[test]
fn a_long_cycle_of_rules_settles() {
    let cycle: String = (0..3000).map(|n| format!("R{n} <- [a] / \"(\" R{} \")\"\n", (n + 1) % 3000)).collect();
    assert!(engines::load(Path::new("a.tbpeg"), &cycle).is_ok());
}

#[test]
fn every_cut_of_a_grammar_is_read_or_refused_with_a_place() {
    for name in ["matching.tbpeg", "tree_rules.tbpeg", "notation.peg", "types.pest"] {
        let text = read(&format!("tests/dialects/grammars/{name}"));
        for (at, _) in text.char_indices() {
            if let Err(error) = engines::load(Path::new(name), &text[..at]) {
                assert!(error.contains(name), "{error}");
            }
        }
    }
}

#[test]
fn random_tbpegs_have_types_and_convert_to_the_same_trees() {
    let mut trees = 0;
    for text in (0..250).map(random_grammars::tbpeg) {
        let Ok(grammar) = engines::load(Path::new("a.tbpeg"), &text) else { continue };
        let converted = engines::load(Path::new("a.nez"), &convert("a.tbpeg", &text)).unwrap();
        assert!(Compiled::new(&grammar).is_ok(), "{text}");
        let machines = [grammar, converted].map(|grammar| Engines::tuned(grammar, vec![Tuning::default()]));
        for input in ["", "a", "ab", "a b", "aab a", "b a b ab", "bb ab a"] {
            let [left, right] =
                machines.each_ref().map(|it| it.parse_on_machines(it.grammar.start(), input, Extent::Prefix).ok());
            assert_eq!(left, right, "{text}");
            // A link around something that builds nothing would show as a node without a tag.
            assert!(left.iter().flat_map(|tree| tree.walk().skip(1)).all(|node| !node.tag().is_empty()), "{text}");
            trees += usize::from(left.is_some());
        }
    }
    assert!(trees > 100, "only {trees} trees");
}
