//! The public grammars, unchanged, through the macro and on the machine.

use conformance::{Case, RealInput, public_grammar};
use nez::__private::machine::Extent;
use nez_compiler::digest;

use crate::engines::{Engines, check_each};
use crate::engines_of;

include!(concat!(env!("OUT_DIR"), "/public.rs"));

/// Checks one grammar's cases and real files.
fn check(file: &str) {
    let engines = engines_of(&public_grammar(file));
    let cases: Vec<_> = conformance::cases().into_iter().filter(|case| case.grammar == file).collect();
    assert!(!cases.is_empty());
    check_each(cases, |case| format!("{file}:{}: {:?}", case.line, case.input), |case| check_case(&engines, case));
    let files = conformance::real_inputs().into_iter().filter(|real| real.grammar == file);
    check_each(files, |real| real.path.display().to_string(), |real| check_file(&engines, real));
}

fn check_case(engines: &Engines, case: &Case) {
    let parser = generated((&case.grammar, &case.rule));
    let tree = engines.parse((engines.rule(&case.rule), parser), &case.input, Extent::Prefix).unwrap();
    assert_eq!(tree.to_string(), case.tree);
    assert_eq!((tree.consumed(), digest(&tree)), (case.consumed, case.digest.clone()));
    // CoffeeScript backtracks so much that the machine would take over some of its cases.
    let alone = parser.alone(&case.input, Extent::Prefix).expect("generated code gave up");
    assert_eq!(alone.map(|alone| (alone.consumed(), alone)), Some((case.consumed, tree)));
}

fn check_file(engines: &Engines, real: &RealInput) {
    let (parser, text) = (generated((&real.grammar, "File")), conformance::read(&real.path));
    let tree = engines.parse((engines.grammar.start(), parser), &text, Extent::Whole).unwrap();
    assert_eq!(digest(&tree), real.digest);
    assert!(parser.alone(&text, Extent::Whole).is_some(), "generated code gave up");
}

macro_rules! grammars {
    ($($test:ident = $file:literal,)*) => {
        $(#[test]
        fn $test() {
            check($file);
        })*

        #[test]
        fn nothing_is_left_out() {
            assert_eq!(conformance::public_grammars(), [$(public_grammar($file)),*]);
            assert_eq!((conformance::cases().len(), conformance::real_inputs().len()), (411, 42));
        }
    };
}

grammars! {
    c = "c.nez",
    coffeescript = "coffeescript.nez",
    csharp5 = "csharp5.nez",
    csv = "csv.nez",
    java8 = "java8.nez",
    javascript4 = "javascript4.nez",
    json = "json.nez",
    lisp = "lisp.nez",
    lua5 = "lua5.nez",
    math = "math.nez",
    python3 = "python3.nez",
    ruby = "ruby.nez",
    xml_classic = "xml-classic.nez",
    xml_sym = "xml-sym.nez",
    xmldtd = "xmldtd.nez",
}
