//! Recovery by `<recover A Skip>`.
//!
//! It acts only where `A` fails at a real error. The first is that of the normal parse, and each next one is where
//! the parse fails once it recovers from those before.
//!
//! If `x = f(1,,2)` starts with the statement `x = f`, no `A` fails at the error. Then it acts on the *leftovers*:
//! at the farthest failure of an `A` that first comes after the parse has been at the error.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::budget::allowance;
use crate::machine::checkpoint::Spacing;
use crate::machine::failure::Failure;
use crate::machine::runner::{Outcome, Plan, Runner};
use crate::machine::state::{Machine, Skipped};
use crate::machine::{Goal, Parsed};
use crate::{Error, LineIndex, Recovered, Span};

/// Where `<recover>` acts.
#[derive(Debug, Default)]
pub(in crate::machine) struct Known {
    /// At failures in these places, which are sorted.
    places: Vec<u32>,
    /// At all failures from here on, once it takes too long to tell which are real.
    all_from: Option<u32>,
    /// The longest skip for each. Which is the last depends on the memo.
    skips: BTreeMap<u32, Skipped>,
    search: Option<Leftovers>,
}

/// The search for the leftovers of an error.
#[derive(Debug)]
struct Leftovers {
    error: u32,
    /// The failures that came before the parse was there, each with the address of its `<recover>`.
    earlier: BTreeSet<(u32, usize)>,
    farthest: Option<u32>,
}

impl Known {
    /// The first place from `pos` on where `<recover>` acts.
    #[inline]
    pub(in crate::machine) fn next(&self, pos: usize) -> usize {
        let next = self.places.get(self.places.partition_point(|&place| (place as usize) < pos));
        next.into_iter().chain(&self.all_from).min().map_or(usize::MAX, |&place| place as usize)
    }

    fn has(&self, place: u32) -> bool {
        self.next(place as usize) <= place as usize
    }
}

impl Machine<'_> {
    /// Whether the `<recover>` at `pc` acts on the failure of its body, which began at `pos`.
    pub(in crate::machine) fn recovers(&mut self, pc: usize, pos: usize) -> bool {
        self.doom(pc, pos);
        let (place, known) = (self.failure.pos.max(pos as u32), &mut self.kept.known);
        let acts = known.has(place);
        if let Some(search) = known.search.as_mut().filter(|search| !acts && place < search.error) {
            if self.far.max(pos) < search.error as usize {
                search.earlier.insert((place, pc));
            } else if !search.earlier.contains(&(place, pc)) {
                search.farthest = search.farthest.max(Some(place));
            }
        }
        acts
    }

    /// Ends a `<recover>` that has skipped up to `end`.
    pub(in crate::machine) fn recovered(&mut self, end: usize) {
        let start = self.commit();
        let failure = self.kept.lists.merge(Failure::at(start), self.failure);
        let skipped = Skipped { failure, span: Span::new(start as u32, end as u32) };
        match self.goal {
            Goal::Tree => self.errors.push(skipped),
            Goal::Verdict => {
                let known = self.kept.known.skips.entry(failure.pos).or_insert(skipped);
                if skipped.span.len() > known.span.len() {
                    *known = skipped;
                }
            }
        }
        self.failure = self.pop_failure();
    }
}

/// Generated code helps to find so many errors. Only then does work count, so that it is the same on both engines.
const HELPED_ROUNDS: usize = 16;

pub(super) fn recover<'i>(mut runner: Runner<'_>, input: &'i str, first: Failure) -> Recovered<Parsed<'i>> {
    // The errors in order, and for each place of leftovers, its error.
    let (mut real, mut leftovers) = (alloc::vec![first], BTreeMap::new());
    let mut outcome = Outcome::Failed(first);
    let mut rounds = 0;
    while let Outcome::Failed(failure) = outcome {
        rounds += 1;
        if rounds == HELPED_ROUNDS {
            runner.start_afresh_alone();
        }
        let last = real[real.len() - 1];
        real.extend((failure.pos > last.pos).then_some(failure));
        let mut place = failure.pos;
        if runner.kept.known.all_from.is_some() {
            break;
        } else if rounds > HELPED_ROUNDS && runner.work > allowance(input.len() / 4, 0) {
            runner.kept.known.all_from = Some(place);
        } else if runner.kept.known.has(place) {
            let Some(leftover) = find_leftovers(&mut runner, input, place) else { break };
            leftovers.insert(leftover, failure);
            place = leftover;
        }
        let places = &mut runner.kept.known.places;
        places.insert(places.partition_point(|&known| known < place), place);
        runner.kept.checkpoints.forget_from(place as usize);
        outcome = runner.find(input, Plan { spacing: Spacing::Sparse, ..Plan::WHOLE });
    }

    let built = if let Outcome::Matched = outcome { runner.build(input, usize::MAX) } else { Err(outcome) };
    let mut errors: Vec<(Failure, Option<Span>)> = Vec::new();
    match &built {
        Ok((_, skips)) => {
            for &Skipped { failure, span } in skips {
                let failure = leftovers.get(&failure.pos).copied().unwrap_or(failure);
                match errors.last_mut() {
                    Some((last, Some(all))) if failure.pos <= last.pos => {
                        *all = Span::new(all.start.min(span.start), all.end.max(span.end));
                    }
                    _ => errors.push((failure, Some(span))),
                }
            }
            // An outer `<recover>` may have skipped it along with another.
            if errors.iter().all(|(failure, _)| failure.pos != first.pos) {
                errors.insert(0, (first, None));
            }
        }
        Err(_) => {
            let skips = &runner.kept.known.skips;
            errors.extend(
                real.iter().map(|&real| skips.get(&real.pos).map_or((real, None), |it| (it.failure, Some(it.span)))),
            );
            if let (Outcome::Failed(_), Some(last), Some(&real)) = (outcome, errors.last_mut(), real.last()) {
                *last = (real, None);
            }
        }
    }
    let lines = LineIndex::new(input);
    let error = |(failure, skipped)| runner.message(input, failure).recovered(&lines, skipped, None);
    let mut errors: Vec<_> = errors.into_iter().map(error).collect();
    let tree = match built {
        Ok((parsed, _)) => parsed.checked().map_err(|error| errors.push(error)).ok(),
        Err(Outcome::Limit(kind, pos)) => {
            errors.push(Error::limit(kind, input, pos));
            None
        }
        Err(_) => None,
    };
    errors.sort_by_key(Error::offset);
    Recovered { tree, errors }
}

fn find_leftovers(runner: &mut Runner<'_>, input: &str, error: u32) -> Option<u32> {
    let mut from = error;
    loop {
        runner.kept.checkpoints.forget_from(from as usize);
        runner.kept.known.search = Some(Leftovers { error, earlier: BTreeSet::new(), farthest: None });
        runner.run(input, Plan { horizon: 0, ..Plan::WHOLE });
        from = runner.kept.known.search.take()?.farthest?;
        // The run has not seen the failures before its checkpoint.
        if runner.kept.checkpoints.before(from as usize) == runner.kept.checkpoints.all.len() {
            return Some(from);
        }
    }
}
