//! Runs an expression on an input of which only the start is known, and that only as sets of
//! characters. An answer holds for every such input, whatever the flags and symbols are.

use std::cell::Cell;
use std::collections::HashMap;

use crate::char_set::CharSet;
use crate::grammar::analysis::{Start, first_bits};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::syntax::{Repetition, SymbolOperator};

/// The most steps that one attempt takes.
const STEPS_OF_ATTEMPT: u32 = 4_000;
/// A deeper run is given up, since it uses the native stack.
const MAX_DEPTH: usize = 160;

/// What an expression does on every input that starts with the known characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It matches, up to this character.
    Ends(usize),
    /// It matches, but how far is not known.
    Matches,
    /// It fails.
    Fails,
    /// That depends on more, or was too dear to find out.
    Unknown,
}

/// What follows the known characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    /// Any text may.
    Anything,
    /// The input ends.
    Nothing,
}

/// One attempt to match an input of which only some sets of characters are known.
pub struct Run<'a, 'f, 'g> {
    grammar: &'g Grammar,
    input: &'a [CharSet],
    rest: Rest,
    budget: &'a mut Budget<'f>,
    depth: usize,
    calls: HashMap<(RuleId, usize), Answer>,
    /// It looked past the known characters.
    pub wants_more: bool,
    /// It tested the character at this index, and only this part of its set would have passed.
    pub undecided: Option<(usize, CharSet)>,
}

/// The steps left to one attempt, and to all attempts together.
pub struct Budget<'f>(u32, &'f Cell<u32>);

impl<'f> Budget<'f> {
    /// The budget of a new attempt, which draws on `in_all` too.
    pub fn new(in_all: &'f Cell<u32>) -> Self {
        Self(STEPS_OF_ATTEMPT, in_all)
    }

    /// Takes a step, if one is left.
    pub fn spend(&mut self) -> Option<()> {
        self.0 = self.0.checked_sub(1)?;
        self.1.set(self.1.get().checked_sub(1)?);
        Some(())
    }
}

impl Run<'_, '_, '_> {
    /// Runs a sequence on an input that is just `text`.
    pub fn on_text(grammar: &Grammar, items: &[Expr], text: &str, budget: &mut Budget<'_>) -> Answer {
        let input: Vec<_> = text.chars().map(CharSet::of).collect();
        Run::new(grammar, &input, Rest::Nothing, budget).sequence(items.iter(), 0)
    }
}

impl<'a, 'f, 'g> Run<'a, 'f, 'g> {
    /// An attempt on an input that starts with one character of each set.
    pub fn new(grammar: &'g Grammar, input: &'a [CharSet], rest: Rest, budget: &'a mut Budget<'f>) -> Self {
        Self { grammar, input, rest, budget, depth: 0, calls: HashMap::new(), wants_more: false, undecided: None }
    }

    /// Runs `items` from the character at index `at`.
    pub fn sequence<'e>(&mut self, mut items: impl Iterator<Item = &'e Expr>, mut at: usize) -> Answer {
        while let Some(item) = items.next() {
            match self.expr(item, at) {
                Answer::Ends(end) => at = end,
                Answer::Matches if Start::of_sequence(items).infallible => return Answer::Matches,
                Answer::Matches | Answer::Unknown => return Answer::Unknown,
                Answer::Fails => return Answer::Fails,
            }
        }
        Answer::Ends(at)
    }

    fn expr(&mut self, expr: &Expr, at: usize) -> Answer {
        if self.depth == MAX_DEPTH || self.budget.spend().is_none() {
            return Answer::Unknown;
        }
        self.depth += 1;
        let answer = self.form(expr, at);
        self.depth -= 1;
        answer
    }

    fn form(&mut self, expr: &Expr, at: usize) -> Answer {
        match &expr.kind {
            ExprKind::Literal(text) => self.characters(text.chars().map(CharSet::of), at),
            ExprKind::Caseless(_, sets) => self.characters(sets, at),
            ExprKind::Class(set, _) => self.characters([set], at),
            ExprKind::Any => self.characters([CharSet::any()], at),
            ExprKind::Call(rule) => self.call(*rule, at),
            ExprKind::Choice(items) => self.choice(items, at),
            ExprKind::Repeat(body, times) => self.repeat(body, *times, at),
            ExprKind::And(body) | ExprKind::Not(body) => match (self.expr(body, at), &expr.kind) {
                (Answer::Unknown, _) => Answer::Unknown,
                (answer, kind) if (answer == Answer::Fails) == matches!(kind, ExprKind::Not(_)) => Answer::Ends(at),
                _ => Answer::Fails,
            },
            ExprKind::Recover(body, _) => match self.expr(body, at) {
                Answer::Fails => Answer::Unknown,
                answer => answer,
            },
            ExprKind::Symbol(SymbolOperator::Define, _, body) => self.expr(body, at),
            ExprKind::Spelled(_, body) => match self.expr(body, at) {
                Answer::Fails => Answer::Fails,
                _ => Answer::Unknown,
            },
            ExprKind::Stack(..) | ExprKind::Start => Answer::Unknown,
            ExprKind::Symbol(..) | ExprKind::ExistsText(..) | ExprKind::If(..) => Answer::Unknown,
            _ => self.sequence(expr.children(), at),
        }
    }

    fn characters(
        &mut self,
        sets: impl IntoIterator<Item = impl std::borrow::Borrow<CharSet>>,
        mut at: usize,
    ) -> Answer {
        for set in sets {
            let set = set.borrow();
            let Some(known) = self.input.get(at) else {
                self.wants_more = true;
                return if self.rest == Rest::Nothing { Answer::Fails } else { Answer::Unknown };
            };
            match known.single() {
                Some(c) if set.contains(c) => {}
                Some(_) => return Answer::Fails,
                None => match known.intersection(set) {
                    passing if passing.is_empty() => return Answer::Fails,
                    passing if passing == *known => {}
                    passing => {
                        self.undecided.get_or_insert((at, passing));
                        return Answer::Unknown;
                    }
                },
            }
            at += 1;
        }
        Answer::Ends(at)
    }

    fn call(&mut self, rule: RuleId, at: usize) -> Answer {
        let start = self.grammar[rule].body.properties.start;
        match self.input.get(at) {
            Some(next) if !start.nullable && start.first & first_bits(next) == 0 => return Answer::Fails,
            None if !start.nullable && self.rest == Rest::Nothing => return Answer::Fails,
            None if self.rest == Rest::Anything => {
                self.wants_more = true;
                return if start.infallible { Answer::Matches } else { Answer::Unknown };
            }
            _ => {}
        }
        if let Some(&answer) = self.calls.get(&(rule, at)) {
            return answer;
        }
        let answer = self.expr(&self.grammar[rule].body, at);
        self.calls.insert((rule, at), answer);
        answer
    }

    fn choice(&mut self, items: &[Expr], at: usize) -> Answer {
        let mut earlier = Answer::Fails;
        for item in items {
            match self.expr(item, at) {
                Answer::Fails => {}
                Answer::Unknown => earlier = Answer::Unknown,
                answer if earlier == Answer::Fails => return answer,
                _ => return Answer::Matches,
            }
        }
        earlier
    }

    fn repeat(&mut self, body: &Expr, Repetition { min, max }: Repetition, mut at: usize) -> Answer {
        for done in 0..max.unwrap_or(u32::MAX) {
            match self.expr(body, at) {
                Answer::Ends(end) if end == at => break,
                Answer::Ends(end) => at = end,
                Answer::Fails if done < min => return Answer::Fails,
                Answer::Fails => break,
                Answer::Matches if done + 1 >= min => return Answer::Matches,
                Answer::Unknown if done >= min => return Answer::Matches,
                Answer::Matches | Answer::Unknown => return Answer::Unknown,
            }
        }
        Answer::Ends(at)
    }
}
