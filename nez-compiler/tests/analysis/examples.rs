//! `example` declarations.

use nez_compiler::Interpreter;
use nez_compiler::example::{self, Failure};

const RULES: &str = "Sum = Int {$left '+' $right(Int) #Add }*\nInt = { [0-9]+ #Int }\nText = { .* #Text }\n";

fn verdicts(examples: &str) -> Vec<&'static str> {
    let grammar = crate::load(&format!("{RULES}{examples}"));
    let outcomes = example::run(&grammar, &Interpreter::new(&grammar).unwrap());
    let verdict = |outcome: &example::Outcome<'_>| match outcome.failure {
        None => "passes",
        Some(Failure::NoSuchRule) => "no rule",
        Some(Failure::Rejected(_)) => "rejected",
        Some(Failure::Accepted) => "accepted",
        Some(Failure::Tree(_)) => "tree",
        Some(Failure::Digest(_)) => "digest",
    };
    outcomes.iter().map(verdict).collect()
}

#[test]
fn each_named_rule_must_match_the_whole_input() {
    assert_eq!(verdicts("example Sum&Int&Product 1+2"), ["passes", "rejected", "no rule"]);
}

#[test]
fn a_negative_example_may_match_a_prefix() {
    assert_eq!(verdicts("example !Sum&Int 1+2"), ["accepted", "passes"]);
}

#[test]
fn a_digest_needs_only_a_prefix_match() {
    let digits = &format!("{:x}", md5::compute("#Int1"))[..7];
    assert_eq!(verdicts(&format!("example Int&Sum ~{digits} 1+2")), ["passes", "digest"]);
    assert_eq!(verdicts(&format!("example Int ~{} 1", digits.to_uppercase())), ["passes"]);
}

#[test]
fn white_space_in_a_tree_is_free_outside_words_and_quotes() {
    assert_eq!(verdicts("example Sum 1+2\n=> [ #Add\n  $left = [#Int'1']$right=[#Int  '2'] ]"), ["passes"]);
    assert_eq!(verdicts("example Int 1\n=> [#I nt '1']"), ["tree"]);
    assert_eq!(verdicts("example Text a' b\\\n=> [#Text 'a\\' b\\\\' ]"), ["passes"]);
    assert_eq!(verdicts("example Text a' b\n=> [#Text 'a\\'b']"), ["tree"]);
}

#[test]
fn an_outcome_has_what_an_update_needs() {
    let grammar = crate::load(&format!("{RULES}example Int ~000000 7"));
    let outcomes = example::run(&grammar, &Interpreter::new(&grammar).unwrap());
    let actual = outcomes[0].actual.as_ref().unwrap();
    assert_eq!(actual.tree, "[#Int '7']");
    assert_eq!(actual.digest, format!("{:x}", md5::compute("#Int7")));
}
