//! The small cases: pitfalls of other parser generators, and faults of the first release.

use std::path::Path;

use conformance::small::{Case, Recover, Verdict};
use nez::__private::machine::Extent;
use nez::{Error, ErrorKind, Tree};
use nez_compiler::source::Sources;
use nez_compiler::{Tuning, grammar};

use crate::engines::{Engines, check_each, load, tunings};

include!(concat!(env!("OUT_DIR"), "/small.rs"));

#[test]
fn every_case_gives_its_result() {
    let cases = conformance::small::cases().into_iter().enumerate();
    check_each(cases, |(_, case)| case.name.clone(), |(index, case)| check(&format!("case{index}.nez"), case));
}

/// `file` is the name under which the build script gave the grammar to the macro.
fn check(file: &str, case: &Case) {
    let (verdict, message) = match load(Path::new(file), &case.grammar) {
        Err(errors) => (Verdict::BadGrammar, errors),
        Ok(grammar) => match parse(file, case, &engines(grammar, case)) {
            Ok(()) => (Verdict::Accept, String::new()),
            Err(error) => (Verdict::Reject, error.to_string()),
        },
    };
    assert_eq!(verdict, case.result, "{message}");
    for word in &case.says {
        assert!(message.contains(word), "{word:?} is not in: {message}");
    }
    for word in &case.never_says {
        assert!(!message.contains(word), "{word:?} is in: {message}");
    }
    assert!(!case.warns || is_reported(&case.grammar), "no lint reports the grammar");
}

/// A long input takes seconds, so it gets only no pass and all passes, with the default memo.
fn engines(grammar: grammar::Grammar, case: &Case) -> Engines {
    let extremes = vec![Tuning { passes: Vec::new(), ..Tuning::default() }, Tuning::default()];
    Engines::tuned(grammar, if case.input().len() > 100_000 { extremes } else { tunings() })
}

/// Checks the tree, and the places of the errors.
fn parse(file: &str, case: &Case, engines: &Engines) -> Result<(), Error> {
    let (start, input) = (engines.grammar.start(), case.input());
    let parser = generated((file, &engines.grammar[start].name.text));
    let result = engines.parse((start, parser), &input, Extent::Whole);
    if let Err(error) = &result {
        assert_eq!(error.kind(), ErrorKind::Syntax);
        if let Some(expected) = &case.at {
            assert_eq!(&place(error), expected);
        }
    }
    match &case.recover {
        None | Some(Recover::Ends(false)) => check_tree(case, result.as_ref().ok()),
        Some(recover) => {
            let recovered = engines.recover_on_machines(start, &input);
            assert!(parser.recovered(&input) == recovered, "the generated parser recovers otherwise");
            assert_eq!(recovered.errors.is_empty(), result.is_ok());
            if let Recover::At(expected) = recover {
                assert_eq!(&recovered.errors.iter().map(place).collect::<Vec<_>>(), expected);
            }
            check_tree(case, recovered.tree.as_ref());
        }
    }
    result.map(drop)
}

fn check_tree(case: &Case, tree: Option<&Tree<'_>>) {
    if case.tree.is_some() {
        assert_eq!(tree.map(Tree::to_string), case.tree);
    }
    if case.spans.is_some() {
        assert_eq!(tree.map(|tree| tree.walk().map(|node| (node.span().start, node.span().end)).collect()), case.spans);
    }
}

fn place(error: &Error) -> String {
    format!("{}:{}", error.line(), error.column())
}

fn is_reported(text: &str) -> bool {
    let mut sources = Sources::default();
    let file = sources.add("case.nez", text);
    let mut loader = |path: &Path| std::fs::read_to_string(path);
    let grammar = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()).unwrap();
    !nez_lints::check(&sources, &grammar).is_empty()
}
