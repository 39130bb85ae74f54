//! `<recover>`: each error is where the parse fails once it recovers from those before.

use nez::Expected;
use random_grammars::model::{Expr, Grammar};

use super::{Match, Outcome, Reference, State, run_with};

#[derive(Default)]
pub(super) struct Errors {
    /// The offsets at which `<recover>` acts.
    known: Vec<usize>,
    /// The first offset at which the body of one has failed without that.
    first_passed_over: Option<usize>,
    has_met_recover: bool,
}

pub(crate) enum Recovery {
    Tree(Match),
    NoTree,
    /// The parse meets no `<recover>`, so the engines may repair the text.
    Unwritten,
    /// No body fails at an error, but one fails before it. The engines look for the error's leftovers there.
    Leftovers,
}

/// Recovers from the error at `first`, and from all that follow.
pub(crate) fn recover(grammar: &Grammar, rule: usize, input: &str, first: usize) -> Option<Recovery> {
    let mut errors = Errors { known: vec![first], ..Errors::default() };
    loop {
        errors.first_passed_over = None;
        let (matched, mut failure) = run_with(grammar, rule, input, &mut errors)?;
        match matched {
            Some(matched) if matched.end == input.len() => return Some(Recovery::Tree(matched)),
            Some(matched) => failure.add(matched.end, Some(Expected::EndOfInput)),
            None => {}
        }
        if !errors.has_met_recover {
            return Some(Recovery::Unwritten);
        }
        if errors.known.contains(&failure.pos) {
            let has_leftovers = errors.first_passed_over.is_some_and(|place| place < failure.pos);
            return Some(if has_leftovers { Recovery::Leftovers } else { Recovery::NoTree });
        }
        errors.known.push(failure.pos);
    }
}

impl<'a> Reference<'a> {
    pub(super) fn recover(&mut self, body: &Expr, skip: &Expr, state: State<'a>) -> Outcome<'a> {
        let (after, inside) = self.aside(|this| this.eval(body, state.clone()));
        self.errors.has_met_recover = true;
        let place = inside.pos.max(state.pos);
        if after.is_none() && self.errors.known.contains(&place) {
            let state = self.before_skip(body, state);
            let start = state.pos;
            let skipped = self.aside(|this| this.shielded(skip, state)).0;
            if let Some((mut after, _)) = skipped.filter(|(after, _)| after.pos > start) {
                after.errors.push((place, start..after.pos));
                return Some(after);
            }
        } else if after.is_none() {
            self.errors.first_passed_over = Some(self.errors.first_passed_over.map_or(place, |first| first.min(place)));
        }
        self.failure.merge(inside);
        after
    }
}
