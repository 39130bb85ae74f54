//! Goes on after errors: where the grammar says so with `<recover>`, or else by repairing the text.
//!
//! Both look for one error after another, in runs that build nothing and start from a checkpoint. One more parse
//! then builds the tree.

mod budget;
mod draft;
mod repair;
mod search;
mod site;
mod trial;
mod watch;
mod written;

pub(super) use watch::Watch;
pub(super) use written::Known;

use super::checkpoint::Spacing;
use super::program::Program;
use super::runner::{Outcome, Runner};
use super::{Attempt, Code, Goal, Parse, Parsed, Request, check_size};
use crate::Recovered;

impl Program {
    /// As [`Self::recover`], with the help of generated code.
    pub(crate) fn recover_with<'i>(
        &self,
        request: Request<'i>,
        attempt: Attempt,
        code: Option<Code>,
        parse: Parse<'_>,
    ) -> Recovered<Parsed<'i>> {
        let (input, mut runner) = (request.input, Runner::new(self, request, code));
        if let Err(error) = check_size(input) {
            return Err(error).into();
        }
        let outcome = match runner.take_over(input, Goal::Tree, attempt, Spacing::Sparse) {
            Ok(parsed) => return parsed.checked().into(),
            Err(outcome) => outcome,
        };
        runner.work = 0;
        let entry = request.entry.0 as usize;
        match (outcome, &self.lexicons[entry]) {
            (Outcome::Failed(first), _) if self.has_recover[entry] => written::recover(runner, input, first),
            (Outcome::Failed(first), Some(lexicon)) => repair::recover(runner, lexicon, input, first, parse),
            _ => Err(runner.error(input, outcome)).into(),
        }
    }
}
