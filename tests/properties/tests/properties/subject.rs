//! Holds the engines' results for one grammar against the reference interpreter's.

use nez::__private::machine::Extent;
use nez::{Error, ErrorKind, Expected, Tree};
use nez_compiler::grammar::RuleId;
use nez_compiler::{Memoise, Tuning};
use nez_tools::Types;
use random_grammars::Notation;
use random_grammars::model::{Grammar, Modifier};

use crate::Typed;
use crate::engines::{Engines, tunings};
use crate::inputs::inputs;
use crate::random;
use crate::reference::{self, Failure, Match, Recovery, Skipped};
use crate::tree::describe_actual;

/// What became of the inputs.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    accepted: usize,
    rejected: usize,
    recovered: usize,
    too_slow: usize,
}

impl Tally {
    /// Agreement means little if nearly every input has the same fate.
    pub(crate) fn assert_varied(&self) {
        let all = self.accepted + self.rejected + self.too_slow;
        assert!(
            self.accepted.min(self.rejected) > all / 8 && self.recovered > 0 && self.too_slow < all / 10,
            "{self:?}"
        );
    }
}

pub(crate) struct Subject<'g> {
    grammar: &'g Grammar,
    notation: Notation,
    engines: Engines,
    types: Types,
}

/// One input for one entry point.
#[derive(Clone, Copy)]
struct Trial<'a> {
    rule: usize,
    id: RuleId,
    parser: Option<&'a dyn Typed>,
    input: &'a str,
}

/// Names the input if a check panics.
struct Context<'a>(&'a str, &'a str);

impl Drop for Context<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("rule {}, input {:?}", self.0, self.1);
        }
    }
}

impl<'g> Subject<'g> {
    /// Compiling is the slow part, so each grammar gets only a few of the tunings.
    pub(crate) fn new(grammar: &'g Grammar, notation: Notation, seed: u64) -> Self {
        let plain = Tuning { passes: Vec::new(), memo: Memoise::Off };
        let all_memo = Tuning { memo: Memoise::Everything, ..Tuning::default() };
        let listed = fastrand::Rng::with_seed(seed).choice(tunings()).expect("there are tunings");
        let tunings = vec![plain, Tuning::default(), all_memo, listed, random::tuning(seed)];
        let engines = Engines::tuned(random::load(grammar).1, tunings);
        Self { grammar, notation, types: Types::infer(&engines.grammar), engines }
    }

    /// `parsers` has generated code for each entry point, or for none.
    pub(crate) fn check(&self, seed: u64, parsers: &[&dyn Typed], tally: &mut Tally) {
        for (index, &rule) in self.grammar.entries.iter().enumerate() {
            let (name, too_slow) = (self.grammar.rules[rule].name, tally.too_slow);
            for input in &inputs(self.grammar, rule, self.notation, seed) {
                let _context = Context(name, input);
                let trial = Trial { rule, id: self.engines.rule(name), parser: parsers.get(index).copied(), input };
                if self.check_input(trial, tally).is_none() {
                    // Here the fuel runs out and the memo matters, so the engines must still agree.
                    // The inputs are sorted, and the shortest will do.
                    if tally.too_slow == too_slow {
                        drop(self.parse(trial, Extent::Whole));
                    }
                    tally.too_slow += 1;
                }
            }
        }
    }

    fn check_input(&self, trial: Trial<'_>, tally: &mut Tally) -> Option<()> {
        let (matched, mut failure) = reference::run(self.grammar, trial.rule, trial.input)?;
        self.check_parse(trial, Extent::Prefix, matched.as_ref().ok_or(&failure));
        if let Some(matched) = &matched {
            failure.add(matched.end, Some(Expected::EndOfInput));
        }
        let whole = matched.filter(|matched| matched.end == trial.input.len());
        self.check_parse(trial, Extent::Whole, whole.as_ref().ok_or(&failure));
        if whole.is_some() {
            tally.accepted += 1;
        } else {
            tally.rejected += 1;
            let recovery = reference::recover(self.grammar, trial.rule, trial.input, failure.pos)?;
            tally.recovered += usize::from(matches!(recovery, Recovery::Tree(_)));
            self.check_recovery(trial, recovery, failure.pos);
        }
        Some(())
    }

    fn parse<'i>(&self, trial: Trial<'i>, extent: Extent) -> Result<Tree<'i>, Error> {
        match trial.parser {
            Some(parser) => self.engines.parse((trial.id, parser), trial.input, extent),
            None => self.engines.parse_on_machines(trial.id, trial.input, extent),
        }
    }

    fn check_parse(&self, trial: Trial<'_>, extent: Extent, expected: Result<&Match, &Failure>) {
        match (self.parse(trial, extent), expected) {
            (Ok(tree), Ok(matched)) => self.check_tree(trial, &tree, matched),
            // Where an error stands among layout and operators is left to the engines, which agree.
            (Err(error), Err(_)) if self.notation == Notation::Tokens => assert_eq!(error.kind(), ErrorKind::Syntax),
            (Err(error), Err(failure)) => check_error(&error, failure),
            (actual, expected) => panic!("{actual:?}, but the reference gives {:?}", expected.map(|it| it.end)),
        }
    }

    /// `first` is where the reference's normal parse fails.
    fn check_recovery(&self, trial: Trial<'_>, expected: Recovery, first: usize) {
        let actual = self.engines.recover_on_machines(trial.id, trial.input);
        if let Some(parser) = trial.parser {
            assert_eq!(parser.recovered(trial.input), actual, "the generated parser (left) recovers otherwise");
        }
        let error = self.parse(trial, Extent::Whole).expect_err("the input is invalid");
        assert!(actual.errors.iter().any(|it| it.offset() == error.offset()), "{error} is missing: {actual:?}");
        assert!(actual.errors.is_sorted_by(|a, b| a.offset() < b.offset()), "{actual:?}");
        if let Some(tree) = &actual.tree {
            self.check_type(trial, tree);
        }
        match expected {
            Recovery::Leftovers => {}
            _ if error.offset() != first => {}
            Recovery::Unwritten if self.grammar.rules.iter().any(|rule| rule.modifier == Some(Modifier::Layout)) => {
                let says = |error: &Error| error.skipped().is_some() || error.inserted().is_some();
                assert!(actual.tree.is_none() || actual.errors.iter().all(says), "{actual:?}");
            }
            Recovery::NoTree | Recovery::Unwritten => {
                assert_eq!(actual.tree, None, "the reference does not get to the end")
            }
            Recovery::Tree(expected) => {
                self.check_tree(trial, actual.tree.as_ref().expect("the reference gets to the end"), &expected);
                let skips = actual.errors.iter().filter_map(|error| Some((error.offset(), error.skipped()?.range())));
                let (skips, expected): (Vec<_>, _) = (skips.collect(), once_each(expected.errors));
                assert_eq!(skips, expected, "the recovered errors differ from the reference's");
            }
        }
    }

    fn check_tree(&self, trial: Trial<'_>, tree: &Tree<'_>, expected: &Match) {
        assert!(
            expected.root.is(tree.root(), trial.input, &expected.gaps),
            "the tree differs from the reference's\n     tree: {}\nreference: {}",
            describe_actual(tree.root()),
            expected.root.describe(trial.input)
        );
        assert_eq!(tree.consumed(), expected.end, "the end differs from the reference's");
        check_trivia(tree, expected, trial.input);
        self.check_type(trial, tree);
    }

    fn check_type(&self, trial: Trial<'_>, tree: &Tree<'_>) {
        assert!(self.types.admits(trial.id, tree), "{tree} does not have its rule's type:\n{}", self.types);
        if let Some(parser) = trial.parser.filter(|_| tree.consumed() == trial.input.len()) {
            check_typed(&parser.debug(trial.input).expect("a typed tree"), tree);
        }
    }
}

/// Joins each skip that has not got past the error before it with that error's.
fn once_each(mut skips: Vec<Skipped>) -> Vec<Skipped> {
    skips.dedup_by(|(later, span), (earlier, all)| {
        if later <= earlier {
            *all = all.start.min(span.start)..all.end.max(span.end);
        }
        later <= earlier
    });
    skips
}

fn check_trivia(tree: &Tree<'_>, expected: &Match, input: &str) {
    let described = |wanted: &dyn Fn(usize) -> bool| -> Vec<_> {
        expected.trivia.iter().filter(|it| wanted(it.end)).map(|it| it.node.describe(input)).collect()
    };
    let all: Vec<_> = tree.trivia().map(describe_actual).collect();
    assert_eq!(all, described(&|_| true), "the trivia differ from the reference's");
    for offset in (0..=input.len()).filter(|_| !all.is_empty()) {
        let before: Vec<_> = tree.trivia_before(offset).map(describe_actual).collect();
        assert_eq!(
            before,
            described(&|token| token == offset),
            "the trivia before {offset} differ from the reference's"
        );
    }
}

fn check_error(error: &Error, failure: &Failure) {
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Syntax, failure.pos), "{error}, but {failure:?}");
    assert!(error.expected().iter().all(|item| failure.expected.contains(item)), "{error:?}, but {failure:?}");
    for group in &failure.needed {
        assert!(group.iter().any(|item| error.expected().contains(item)), "{error} leaves out {group:?}");
    }
    // Whether a rule shows its name is a matter of style, but some terminal must be accounted for.
    let terminal = failure.expected.iter().any(|item| !matches!(item, Expected::Rule(_)));
    assert!(!terminal || failure.refuses || !error.expected().is_empty(), "{error}, but {failure:?}");
}

/// The typed tree has one struct for each node that is no `bool` and no plain enum, and perhaps one around them all.
fn check_typed(debug: &str, tree: &Tree<'_>) {
    let mut spans: Vec<_> = debug.split("span: ").skip(1).map(|rest| rest.split(' ').next().unwrap_or(rest)).collect();
    let structs = tree.walk().filter(|node| !["First", "Second", "Third", "Present"].contains(&node.tag()));
    let mut expected: Vec<_> = structs.map(|node| format!("{:?}", node.span())).collect();
    if spans.len() == expected.len() + 1 {
        spans.pop();
    }
    spans.sort_unstable();
    expected.sort_unstable();
    assert_eq!(spans, expected, "the typed tree lost or gained a node: {debug}");
}
