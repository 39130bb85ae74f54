//! Cases of kinds that have broken other parser generators.

use std::path::Path;

use conformance::{Pitfall, Verdict};
use nez::__private::machine::Extent;

use crate::engines::{Engines, check_each, load};

include!(concat!(env!("OUT_DIR"), "/pitfalls.rs"));

#[test]
fn every_pitfall_gives_its_result() {
    let pitfalls = conformance::pitfalls();
    assert!(!pitfalls.is_empty());
    check_each(pitfalls, |pitfall| pitfall.name.clone(), check);
}

fn check(pitfall: &Pitfall) {
    let (verdict, message) = match load(Path::new("pitfall.nez"), &pitfall.grammar) {
        Err(errors) => (Verdict::BadGrammar, errors),
        Ok(grammar) => {
            let (engines, input) = (Engines::new(grammar), pitfall.input());
            match engines.parse((engines.grammar.start(), generated(&pitfall.name)), &input, Extent::Whole) {
                Ok(tree) => {
                    if let Some(expected) = &pitfall.tree {
                        assert_eq!(&tree.to_string(), expected);
                    }
                    (Verdict::Accept, String::new())
                }
                Err(error) => {
                    assert_eq!(error.kind(), nez::ErrorKind::Syntax);
                    if let Some(expected) = &pitfall.at {
                        assert_eq!(&format!("{}:{}", error.line(), error.column()), expected);
                    }
                    (Verdict::Reject, error.to_string())
                }
            }
        }
    };
    assert_eq!(verdict, pitfall.result, "{message}");
    for word in &pitfall.says {
        assert!(message.contains(word), "{word:?} is not in: {message}");
    }
}
