//! The typed tree of a `.pest` grammar, and its translation as people read it.

use std::path::Path;

use nez_codegen::Compiled;
use nez_compiler::grammar;
use nez_compiler::source::Sources;

use crate::conversion::blocks;
use crate::engines;
use crate::subject::{convert, read};

subject!(it = "tests/dialects/grammars/types.pest");

use it::ast::{FileItems, Hole, Import, Quoted, TypeParts};

#[test]
fn a_tag_is_a_label_and_a_field() {
    let file = it::parser::parse("use a as b").unwrap();
    let [FileItems::Import(import)] = &file.items[..] else { panic!("{file:?}") };
    let Import { from, to, span: _ } = &**import;
    assert_eq!((from.text, to.as_ref().map(|it| it.text)), ("a", Some("b")));

    assert_tree!(it::file, "use a", "[#file [#import [#WHITESPACE ' '] $from=[#name 'a']]]");
}

#[test]
fn a_child_that_is_there_in_its_mode_is_no_option() {
    let file = it::parser::parse("type t = 'ab{ c }';").unwrap();
    let [FileItems::Type(it)] = &file.items[..] else { panic!("{file:?}") };
    let [TypeParts::Quoted(quoted)] = &it.parts[..] else { panic!("{it:?}") };
    let Quoted { hole: Hole { name, span: _ }, span: _ } = quoted;
    assert_eq!(name.text, "c");
}

#[test]
fn an_error_calls_a_copy_by_its_written_name() {
    let error = run!(it::file, "type t = '1").unwrap_err();
    assert_eq!(error.to_string(), "1:11: expected filler, found '1'");
}

#[test]
fn converting_changes_no_type() {
    let types = |path: &str, text: &str| {
        let mut sources = Sources::default();
        let file = sources.add(path, text);
        let grammar = grammar::load(&mut sources, file, &mut |_: &Path| unreachable!(), &Default::default()).unwrap();
        let mut items = Compiled::new(&grammar).unwrap().ast_to_rust(&sources, &Default::default()).into_iter();
        // Without attributes, since the documentation quotes the grammar.
        let mut words = Vec::new();
        while let Some(token) = items.next().map(|token| token.to_string()) {
            if token == "#" { drop(items.next()) } else { words.push(token) }
        }
        words
    };
    let reserved = r#"a = { format ~ import* ~ inline }  format = {"f"}  import = {"i"}  inline = _{ a | format }"#;
    for text in (0..60).map(random_grammars::pest).chain([reserved.to_owned()]) {
        assert_eq!(types("a.pest", &text), types("a.nez", &convert("a.pest", &text)), "{text}");
    }
}

#[test]
fn doc_comments_are_kept() {
    let grammar = engines::load(Path::new("a.pest"), &read("tests/dialects/grammars/types.pest")).unwrap();
    assert_eq!(grammar[grammar.start()].doc, ["A whole file."]);
}

#[test]
fn the_translation_keeps_comments_and_paragraphs() {
    let expected = r"// A header.

/// A whole file.
public file = { _ ((import_ / type) _)* !. #file }

// Words that Rust or nez reserves.
import_ = { 'use' _ $from(name) _ ('as' _ $to(name))? #import }
type    = { 'type' _ name _ '=' _ $parts(((name / quoted) _)+) ';' #type } // At the end.

name   = { ~letter+ #name }
letter = { [a-z] #letter }

// The hole is there
//   in every mode.
quoted = { <on atomic '\'' filler_atomic '\''> #quoted }
filler = { (letter _)* _ hole #filler }

/// `filler` as an atomic rule calls it: it skips nothing, and builds no node of its own.
filler_atomic = (~letter)* $(hole)

hole = { <on !atomic '{' _ name _ '}'> #hole }

WHITESPACE = { (' ' / '\u{A0}') #WHITESPACE }

/// What may stand between items and between rounds. Inside `<on atomic …>`, nothing may.
_ = <if atomic> / <aside WHITESPACE>*
";
    assert_eq!(convert("a.pest", &read("tests/dialects/grammars/types.pest")), expected);
}

#[test]
fn the_manual_shows_a_true_translation_and_the_examples_files() {
    let [grammar, converted] = ["pest", "nez"].map(|language| blocks("docs/pest.md", language).remove(0));
    assert_eq!(convert("a.pest", &grammar), converted);

    assert_eq!(blocks("docs/migrating.md", "pest"), [read("examples/filter/filter.pest")]);
    let [pairs, typed] = &blocks("docs/migrating.md", "rust,ignore")[..] else { panic!("there are two versions") };
    assert!(read("examples/filter/pairs.rs").ends_with(pairs) && read("examples/filter/typed.rs").ends_with(typed));
}

#[test]
fn random_grammars_have_types() {
    for text in (0..150).map(random_grammars::pest) {
        let grammar = engines::load(Path::new("a.pest"), &text).unwrap_or_else(|errors| panic!("{errors}"));
        assert!(Compiled::new(&grammar).is_ok(), "{text}");
    }
}
