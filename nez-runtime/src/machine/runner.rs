//! Runs the exact program as often as it takes to get an exact answer in linear time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::checkpoint::Spacing;
use super::failure::{Failure, What};
use super::hand_back::{Code, Helper};
use super::message::Message;
use super::program::{EntryId, Program};
use super::state::{Fences, Kept, Machine, Skipped, Stop};
use super::{Attempt, Goal, Observer, Options, Parsed, Request};
use crate::lines::content_start;
use crate::{Error, ErrorKind, Span};

/// An error is seldom farther than this before the farthest place that a parse has been at: a keyword, or a lookahead.
const OVERSHOOT: usize = 64;

/// Where the error is likely not before, if the parse has been no farther than `far`: the start of the word there.
fn likely_error(input: &str, far: usize) -> usize {
    let before = input.as_bytes().get(..far).unwrap_or_default().iter().rev().take(OVERSHOOT);
    far - before.take_while(|byte| byte.is_ascii_alphanumeric()).count()
}

/// How a run has ended.
#[derive(Clone, Copy, Debug)]
pub(super) enum Outcome {
    Matched,
    Failed(Failure),
    Limit(ErrorKind, usize),
    AtCeiling,
    AtFloor,
}

/// What a run that builds no tree is to do.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    /// It starts from the last checkpoint that has not seen this place.
    pub(super) changed: usize,
    /// See [`Helper::horizon`].
    pub(super) horizon: usize,
    /// See [`Fences`].
    pub(super) ceiling: usize,
    pub(super) floor: Span,
    pub(super) spacing: Spacing,
    /// When it has gone back this many bytes without getting any farther, its farthest failure is taken for the error.
    pub(super) patience: Option<usize>,
}

impl Plan {
    /// It goes on to the end, and hands back what it can.
    pub(super) const WHOLE: Self = Self {
        changed: usize::MAX,
        horizon: usize::MAX,
        ceiling: usize::MAX,
        floor: Fences::NONE.floor,
        spacing: Spacing::Never,
        patience: None,
    };
}

#[derive(Debug)]
pub(super) struct Runner<'p> {
    pub(super) program: &'p Program,
    pub(super) entry: EntryId,
    options: Options,
    code: Option<Code>,
    is_thorough: bool,
    pub(super) kept: Kept,
    /// How many bytes its runs have passed over or copied.
    pub(super) work: usize,
    /// The last run's [`Helper::hidden`].
    hidden: usize,
}

impl<'p> Runner<'p> {
    pub(super) fn new(program: &'p Program, request: Request<'_>, code: Option<Code>) -> Self {
        let Request { entry, options, .. } = request;
        Self { program, entry, options, code, is_thorough: false, kept: Kept::default(), work: 0, hidden: 0 }
    }

    /// Does what `attempt` has left undone. A run that only looks for the error takes checkpoints at this `spacing`.
    pub(super) fn take_over<'i>(
        &mut self,
        input: &'i str,
        goal: Goal,
        attempt: Attempt,
        spacing: Spacing,
    ) -> Result<Parsed<'i>, Outcome> {
        self.is_thorough = attempt == Attempt::OutOfFuel;
        let horizon = match attempt {
            Attempt::Failed(far) => likely_error(input, far),
            _ if goal == Goal::Tree => return self.build(input, 0).map(|built| built.0),
            _ => 0,
        };
        match self.find(input, Plan { horizon, spacing, ..Plan::WHOLE }) {
            Outcome::Matched if goal == Goal::Verdict => Ok(Parsed::empty(input)),
            Outcome::Matched => {
                debug_assert!(false, "the optimised parser rejects what the grammar accepts");
                self.build(input, 0).map(|built| built.0)
            }
            outcome => Err(outcome),
        }
    }

    /// The error of a run on `input` that has not matched.
    pub(super) fn error(&mut self, input: &str, outcome: Outcome) -> Error {
        match outcome {
            Outcome::Failed(failure) => self.message(input, failure).into_error(input),
            Outcome::Limit(kind, pos) => Error::limit(kind, input, pos),
            _ => unreachable!("the run had no fences"),
        }
    }

    pub(super) fn message(&mut self, text: &str, failure: Failure) -> Message {
        Message::new(self.program, self.entry, &mut self.kept.lists, text, failure)
    }

    /// As [`Self::run`], and again if a call that was handed back may have had a part in the failure.
    pub(super) fn find(&mut self, text: &str, mut plan: Plan) -> Outcome {
        loop {
            let outcome = self.run(text, plan);
            let Outcome::Failed(Failure { pos, .. }) = outcome else { return outcome };
            if pos as usize >= self.hidden {
                return outcome;
            }
            let is_far = plan.horizon == usize::MAX && self.hidden > pos as usize + OVERSHOOT;
            plan.horizon = if is_far { self.hidden - OVERSHOOT } else { pos as usize };
            self.kept.checkpoints.forget_from(plan.horizon);
        }
    }

    /// One run that builds no tree.
    pub(super) fn run(&mut self, text: &str, plan: Plan) -> Outcome {
        loop {
            let checkpoint = self.kept.checkpoints.before(plan.changed).checked_sub(1);
            let is_thorough = checkpoint.map_or(self.is_thorough, |index| self.kept.checkpoints.all[index].is_thorough);
            let mut machine = self.machine(text, Goal::Verdict, plan.horizon.min(plan.ceiling));
            machine.thorough = is_thorough.then(Box::default);
            match checkpoint {
                Some(index) => machine.restore(index),
                None => self.begin(&mut machine),
            }
            machine.plan_checkpoints(plan.spacing);
            let (start, size) = (machine.pos, machine.size());
            let outcome = self.drive(&mut machine, plan, &mut ());
            self.work += machine.travelled().saturating_sub(start) + size / 8;
            (self.hidden, self.kept) = (machine.helper.hidden, machine.kept);
            match outcome {
                Some(outcome) => return outcome,
                None => self.turn_thorough(),
            }
        }
    }

    /// Goes on without generated code, and without all that its help has had an effect on.
    pub(super) fn start_afresh_alone(&mut self) {
        (self.code, self.work, self.is_thorough) = (None, 0, false);
        self.kept.checkpoints = Default::default();
    }

    fn turn_thorough(&mut self) {
        self.is_thorough = true;
        self.kept.checkpoints.all.clear();
    }

    /// Builds the tree, and gives the errors that it has recovered from.
    pub(super) fn build<'i>(&mut self, input: &'i str, horizon: usize) -> Result<Built<'i>, Outcome> {
        self.kept.checkpoints = Default::default();
        loop {
            let mut machine = self.machine(input, Goal::Tree, if self.is_thorough { 0 } else { horizon });
            let mut outcome = Some(Outcome::Matched);
            if self.is_thorough {
                (machine.thorough, machine.goal) = (Some(Box::default()), Goal::Verdict);
                self.begin(&mut machine);
                outcome = self.drive(&mut machine, Plan::WHOLE, &mut ());
                machine.goal = Goal::Tree;
            }
            if let Some(Outcome::Matched) = outcome {
                self.begin(&mut machine);
                outcome = self.drive(&mut machine, Plan::WHOLE, &mut ());
            }
            self.kept = mem::take(&mut machine.kept);
            match outcome {
                Some(Outcome::Matched) => return Ok((machine.parsed(input), mem::take(&mut machine.errors))),
                Some(outcome) => return Err(outcome),
                None => self.turn_thorough(),
            }
        }
    }

    /// One run that builds the tree, however long it takes.
    pub(super) fn observe<'i>(&mut self, input: &'i str, observer: &mut impl Observer) -> Result<Parsed<'i>, Outcome> {
        let mut machine = self.machine(input, Goal::Tree, 0);
        self.begin(&mut machine);
        machine.fences = Fences::NONE;
        let outcome = self.drive(&mut machine, Plan::WHOLE, observer);
        self.kept = mem::take(&mut machine.kept);
        match outcome.expect("the run had no fences") {
            Outcome::Matched => Ok(machine.parsed(input)),
            outcome => Err(outcome),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn machine<'a>(&mut self, text: &'a str, goal: Goal, horizon: usize) -> Machine<'a>
    where
        'p: 'a,
    {
        let (helper, kept) = (Helper::new(self.code, horizon, text.len()), mem::take(&mut self.kept));
        Machine { helper, kept, ..Machine::new(self.program, text, self.options, goal) }
    }

    fn begin(&self, machine: &mut Machine<'_>) {
        machine.begin(self.program.entries[self.entry.0 as usize], content_start(machine.input));
    }

    /// Runs the machine to an end. `None` means that it scans the same text too often.
    fn drive(&self, machine: &mut Machine<'_>, plan: Plan, observer: &mut impl Observer) -> Option<Outcome> {
        let (text, mut far) = (machine.input, machine.far);
        let travel = plan.patience.unwrap_or(machine.fences.travel);
        machine.fences = Fences { ceiling: plan.ceiling, floor: plan.floor, travel };
        loop {
            let stop = machine.resume::<true>(observer);
            let (pos, has_given_up) = (machine.pos, machine.input.len() < text.len());
            match stop {
                _ if machine.far.max(pos) >= plan.ceiling => return Some(Outcome::AtCeiling),
                Stop::Limit(kind) => return Some(Outcome::Limit(kind, pos)),
                Stop::Matched if has_given_up => {}
                Stop::Matched if self.options.extent.allows(text, pos) => return Some(Outcome::Matched),
                Stop::Matched => {
                    let leftover = machine.kept.lists.single(pos, What::EndOfInput);
                    machine.note(leftover);
                }
                Stop::Failed => {}
                Stop::Interrupted if machine.backed <= machine.fences.travel => return Some(Outcome::AtFloor),
                Stop::Interrupted => {
                    let patience = plan.patience?;
                    if machine.far > mem::replace(&mut far, machine.far) && machine.backed / 4 < patience {
                        machine.fences.travel = machine.backed.saturating_add(travel);
                    } else {
                        // Without an input, all that is tried fails at once.
                        (machine.input, machine.helper.horizon, machine.fences) = ("", 0, Fences::NONE);
                        machine.kept.checkpoints.due = usize::MAX;
                    }
                    continue;
                }
            }
            return Some(Outcome::Failed(machine.failure));
        }
    }
}

/// A tree, and the errors on the way to it.
type Built<'i> = (Parsed<'i>, Vec<Skipped>);
