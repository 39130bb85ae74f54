//! The generated API as a user meets it: types, recovery, trees, visitors, and the Lua grammar.

/// Declares a parser of a grammar's text, and `SOURCE` on it, for the same grammar at run time.
macro_rules! grammar {
    ($name:ident = $source:tt $(, $($option:tt)*)?) => {
        #[derive(nez::Parser)]
        #[nez(source = $source $(, $($option)*)?)]
        struct $name;

        impl $name {
            #[allow(dead_code)]
            const SOURCE: &str = $source;
        }
    };
}

mod docs;
mod errors;
mod examples;
mod lua;
mod mini;
mod recovery;
mod repairs;
mod storage;
mod trees;
mod types;
mod visitors;

use nez::__private::one_engine;
use nez::{EntryPoint, Error, Grammar, Recovered, Rule, Tree};

/// The typed tree, which must be the same from both engines.
#[track_caller]
fn typed<'i, E: EntryPoint<Ast<'i>: PartialEq + std::fmt::Debug>>(rule: Rule<E>, input: &'i str) -> E::Ast<'i> {
    let tree = rule.parse(input);
    assert_eq!(tree, one_engine::parse_on_machine(rule, input));
    tree.unwrap()
}

/// One grammar, generated and loaded at run time. Each method requires one answer from both.
struct Both<E>(Rule<E>, Grammar);

impl<E: EntryPoint> Both<E> {
    fn new(rule: Rule<E>, source: &str) -> Self {
        Self(rule, Grammar::from_source(source).unwrap())
    }

    /// The generated parser's tree, and the loaded grammar's.
    #[track_caller]
    fn trees<'i>(&self, input: &'i str) -> [Tree<'i>; 2] {
        [self.0.parse_tree(input).unwrap(), self.1.parse_tree(input).unwrap()]
    }

    #[track_caller]
    fn parse<'i>(&self, input: &'i str) -> Result<Tree<'i>, Error> {
        let tree = self.0.parse_tree(input);
        assert_eq!(tree, self.1.parse_tree(input), "{input}");
        if let Some(alone) = one_engine::parse_without_machine(self.0, input) {
            assert_eq!(alone.as_ref(), tree.as_ref().ok(), "{input}");
        }
        tree
    }

    #[track_caller]
    fn error(&self, input: &str) -> String {
        self.parse(input).expect_err(input).to_string()
    }

    #[track_caller]
    fn recover<'i>(&self, input: &'i str) -> Recovered<Tree<'i>> {
        let recovered = self.0.parse_tree_recovering(input);
        assert_eq!(recovered, self.1.parse_tree_recovering(input), "{input}");
        let typed = self.0.parse_recovering(input);
        assert_eq!((typed.tree.is_some(), &typed.errors), (recovered.tree.is_some(), &recovered.errors));
        recovered
    }
}

/// The text that was skipped for each error.
fn skipped<'i>(errors: &[Error], input: &'i str) -> Vec<Option<&'i str>> {
    errors.iter().map(|error| error.skipped().map(|span| &input[span])).collect()
}

/// What automatic recovery did for each error: `-text` was skipped, and `+text` inserted.
fn repairs(errors: &[Error], input: &str) -> Vec<String> {
    let repair = |error: &Error| {
        let (skipped, inserted) = (error.skipped().map(|span| format!("-{}", &input[span])), error.inserted());
        Vec::from_iter(skipped.into_iter().chain(inserted.map(|text| format!("+{text}")))).join(" ")
    };
    errors.iter().map(repair).collect()
}

fn messages(errors: &[Error]) -> Vec<String> {
    errors.iter().map(Error::to_string).collect()
}
