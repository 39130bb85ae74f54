//! A table of cases: a test's name, a grammar that starts at `S`, and inputs with their results.

use std::path::Path;

use nez::__private::machine::Extent;

use crate::engines::{Engines, Generated, load};

/// What an input gives.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Gives {
    /// Some tree.
    Match,
    /// This tree, in printed form.
    Tree(&'static str),
    /// A tree whose root spans this text.
    Root(&'static str),
    /// A tree whose nodes have these spans, parents first.
    Spans(&'static str),
    /// A tree with these trivia, in printed form.
    Trivia(&'static str),
    /// A tree with these trivia before the token at this offset.
    Before(usize, &'static str),
    /// A syntax error at this `line:column`.
    At(&'static str),
    /// This error.
    Error(&'static str),
    /// An error whose one note stands at this offset.
    Note(usize, &'static str),
}

macro_rules! cases {
    ($($name:ident: $grammar:literal { $($input:expr => $gives:expr),+ $(,)? })*) => {$(
        #[test]
        fn $name() {
            #[derive(nez::Parser)]
            #[nez(source = $grammar, allow(warnings))]
            struct Subject;

            use crate::case::Gives::*;
            crate::case::check($grammar, &subject::rules::S, &[$((&$input, $gives)),+]);
        }
    )*};
}

pub(crate) fn check(grammar: &str, generated: &dyn Generated, cases: &[(&str, Gives)]) {
    let engines = Engines::new(load(Path::new("case.nez"), grammar).unwrap());
    for &(input, gives) in cases {
        match (engines.parse((engines.grammar.start(), generated), input, Extent::Whole), gives) {
            (Ok(_), Gives::Match) => {}
            (Ok(tree), Gives::Tree(expected)) => assert_eq!(tree.to_string(), expected, "on {input:?}"),
            (Ok(tree), Gives::Root(expected)) => assert_eq!(&input[tree.root().span()], expected, "on {input:?}"),
            (Ok(tree), Gives::Spans(expected)) => {
                let spans: Vec<_> = tree.walk().map(|node| format!("{:?}", node.span())).collect();
                assert_eq!(spans.join(" "), expected, "on {input:?}");
            }
            (Ok(tree), Gives::Trivia(expected)) => {
                assert_eq!(tree.trivia().map(|node| node.to_string()).collect::<String>(), expected, "on {input:?}");
            }
            (Ok(tree), Gives::Before(offset, expected)) => {
                let texts: String = tree.trivia_before(offset).map(|node| node.text()).collect();
                assert_eq!(texts, expected, "on {input:?}");
            }
            (Err(error), Gives::Error(expected)) => assert_eq!(error.to_string(), expected, "on {input:?}"),
            (Err(error), Gives::Note(offset, expected)) => {
                let notes: Vec<_> = error.notes().iter().map(|it| (it.span().range().start, it.to_string())).collect();
                assert_eq!(notes, [(offset, expected.to_owned())], "on {input:?}");
            }
            (Err(error), Gives::At(place)) if error.kind() == nez::ErrorKind::Syntax => {
                assert_eq!(format!("{}:{}", error.line(), error.column()), place, "on {input:?}");
            }
            (actual, _) => panic!("{input:?} gives {actual:?}, and not {gives:?}"),
        }
    }
}
