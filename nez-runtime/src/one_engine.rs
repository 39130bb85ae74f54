//! Runs an entry point on one engine only, so that tests can compare the two.

use crate::generated::{Generated, Heap, Place};
use crate::machine::{Attempt, Goal};
use crate::{EntryPoint, Error, Rule, Tree, typed};

/// The typed tree that the machine alone gives.
///
/// # Errors
/// If the input does not match, or passes a limit.
pub fn parse_on_machine<E: EntryPoint>(rule: Rule<E>, input: &str) -> Result<E::Ast<'_>, Error> {
    parse_on_machine_in(rule, Heap, input)
}

/// The same, in any store.
///
/// # Errors
/// If the input does not match, or passes a limit.
pub fn parse_on_machine_in<'i, E: Generated>(
    rule: Rule<E>,
    place: Place<'i, E::Types>,
    input: &'i str,
) -> Result<E::Root<'i>, Error> {
    let parsed = E::program().get().run(rule.request(input), Goal::Tree)?;
    typed::build::<E>(parsed, rule.max_depth, place)
}

/// Runs generated code alone, so that a failure shows which the machine would make good.
/// The outer `None` means that the stack or the fuel was spent.
pub fn parse_without_machine<E: Generated>(rule: Rule<E>, input: &str) -> Option<Option<Tree<'_>>> {
    match rule.attempt::<true>(input) {
        Ok(parsed) => Some(Some(parsed.into_tree(E::NAMES))),
        Err(attempt) => matches!(attempt, Attempt::Failed(_)).then_some(None),
    }
}
