//! Runs a grammar's `example`s on the machine.

use nez_runtime::__private::machine::{Extent, Options};
use nez_runtime::{Error, ErrorKind};

use crate::collect::CollectVec;
use crate::grammar::{Grammar, RuleId};
use crate::syntax::{Example, Name};
use crate::{Interpreter, digest};

/// What became of one example on one of its rules.
#[derive(Clone, Debug)]
pub struct Outcome<'g> {
    /// The declaration, with the spans of its digest and tree.
    pub example: &'g Example,
    /// The rule, as the example names it.
    pub rule: &'g Name,
    /// What the rule built, if it matched.
    pub actual: Option<Actual>,
    /// Why the example failed, if it did.
    pub failure: Option<Failure<'g>>,
}

/// The tree that an example's input gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Actual {
    /// In printed form.
    pub tree: String,
    /// The whole digest.
    pub digest: String,
}

/// Why an example failed.
#[derive(Clone, Debug)]
pub enum Failure<'g> {
    /// The grammar has no such rule.
    NoSuchRule,
    /// The input does not match. The error's offset counts from the start of the input.
    Rejected(Error),
    /// The input of an `example !Rule` matches.
    Accepted,
    /// The tree is not this one, which follows `=>`.
    Tree(&'g Name),
    /// The digest does not start with these digits.
    Digest(&'g Name),
}

/// One outcome for each example and each rule that it names, in the file's order.
pub fn run<'g>(grammar: &'g Grammar, interpreter: &Interpreter) -> Vec<Outcome<'g>> {
    let trials = grammar.examples.iter().flat_map(|it| it.rules.iter().map(move |rule| (&it.written, rule)));
    let outcomes = trials.map(|(example, (rule, id))| {
        let (actual, failure) = match id {
            Some(id) => try_rule(example, *id, interpreter),
            None => (None, Some(Failure::NoSuchRule)),
        };
        Outcome { example, rule, actual, failure }
    });
    outcomes.collect_vec()
}

fn try_rule<'g>(
    example: &'g Example,
    rule: RuleId,
    interpreter: &Interpreter,
) -> (Option<Actual>, Option<Failure<'g>>) {
    let must_match = example.rejected.is_none();
    let extent = if must_match && example.digest.is_some() { Extent::Prefix } else { Extent::Whole };
    let actual = match interpreter.parse_tree(rule, &example.input.text, Options { extent, ..Options::DEFAULT }) {
        Ok(tree) => Actual { tree: tree.to_string(), digest: digest(&tree) },
        // Running into a limit does not show that the input is refused.
        Err(error) if !must_match && error.kind() == ErrorKind::Syntax => return (None, None),
        Err(error) => return (None, Some(Failure::Rejected(error))),
    };
    let tree = example.tree.as_ref().filter(|tree| compact(&tree.text) != compact(&actual.tree));
    let digits = example.digest.as_ref().filter(|digits| !actual.digest.starts_with(&digits.text.to_lowercase()));
    let failure =
        if must_match { tree.map(Failure::Tree).or(digits.map(Failure::Digest)) } else { Some(Failure::Accepted) };
    (Some(actual), failure)
}

/// A printed tree without its free white space: what is neither quoted nor parts two words.
fn compact(tree: &str) -> String {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut out = String::new();
    let (mut quoted, mut escaped, mut spaced) = (false, false, false);
    for c in tree.chars() {
        if !quoted && c.is_whitespace() {
            spaced = true;
            continue;
        }
        if std::mem::take(&mut spaced) && is_word(c) && out.ends_with(is_word) {
            out.push(' ');
        }
        out.push(c);
        quoted ^= c == '\'' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
    }
    out
}
