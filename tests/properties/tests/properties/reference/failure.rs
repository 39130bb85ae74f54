//! What an error may list, and what it must.

use nez::Expected;
use random_grammars::model::{Expr, Operator};

use super::{Outcome, Reference, State};

/// The farthest failure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Failure {
    pub(crate) pos: usize,
    /// Everything that an error there could truthfully list.
    pub(crate) expected: Vec<Expected>,
    /// Each thing that could be consumed next, with the names that cover it. An error lists one of each group.
    pub(crate) needed: Vec<Vec<Expected>>,
    /// Whether a `!e` has failed there, which an error tells in place of white space.
    pub(crate) refuses: bool,
}

impl Failure {
    pub(crate) fn add(&mut self, pos: usize, expected: Option<Expected>) {
        let needed = expected.iter().map(|item| vec![item.clone()]).collect();
        self.merge(Self { pos, expected: expected.into_iter().collect(), needed, refuses: false });
    }

    pub(super) fn merge(&mut self, other: Self) {
        if other.pos > self.pos {
            *self = other;
        } else if other.pos == self.pos {
            add_new(&mut self.expected, other.expected);
            self.refuses |= other.refuses;
            add_new(&mut self.needed, other.needed);
        }
    }
}

fn add_new<T: PartialEq>(all: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !all.contains(&item) {
            all.push(item);
        }
    }
}

impl<'a> Reference<'a> {
    pub(super) fn fail(&mut self, pos: usize, expected: Option<Expected>) -> Outcome<'a> {
        self.failure.add(pos, expected);
        None
    }

    /// Gives the failures inside `run` apart.
    pub(super) fn aside<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> (T, Failure) {
        let outer = std::mem::take(&mut self.failure);
        let result = run(self);
        (result, std::mem::replace(&mut self.failure, outer))
    }

    /// Calls a rule. Its name covers what it lacks at its start.
    pub(super) fn named(&mut self, index: usize, state: State<'a>) -> Outcome<'a> {
        let (rule, start, nodes) = (&self.grammar.rules[index], state.pos, state.nodes.len());
        let (after, mut inside) = self.aside(|this| this.call(index, state));
        let name = if rule.is_token { Expected::Literal } else { Expected::Rule }(rule.name.into());
        match &after {
            None if inside.pos == start => {
                inside.needed.iter_mut().for_each(|group| group.push(name.clone()));
                inside.expected.push(name);
            }
            Some(after) if after.pos == inside.pos && after.has_only_leaves_from(nodes) => {
                let is_token = rule.is_token || rule.modifier.is_some() || self.has_space(&rule.body, &mut Vec::new());
                inside.needed.retain(|_| !is_token);
            }
            _ => {}
        }
        self.failure.merge(inside);
        after
    }

    /// Applies an operator. What would only make a leaf, a run of characters or white space longer need not be listed.
    pub(super) fn applied(&mut self, operator: Operator, body: &Expr, state: State<'a>) -> Outcome<'a> {
        let (start, nodes) = (state.pos, state.nodes.len());
        let (after, mut inside) = self.aside(|this| this.apply(operator, body, state));
        let is_complete = after.as_ref().filter(|after| after.pos == inside.pos).is_some_and(|after| match operator {
            Operator::Node | Operator::Link(_) => after.pos > start && after.has_only_leaves_from(nodes),
            Operator::Optional | Operator::Repeat(..) if self.has_space(body, &mut Vec::new()) => true,
            Operator::Repeat(..) => after.pos > 0 && self.is_character(body, 0),
            _ => false,
        });
        inside.needed.retain(|_| !is_complete);
        self.failure.merge(inside);
        after
    }

    /// Whether a terminal in it or in the rules that it calls is about white space.
    fn has_space(&self, expr: &Expr, seen: &mut Vec<usize>) -> bool {
        match expr {
            Expr::Literal(text) | Expr::Caseless(text) => !text.is_empty() && text.trim().is_empty(),
            Expr::Class(_, test) => [' ', '\t', '\n'].into_iter().any(*test),
            Expr::Call(rule) if !seen.contains(rule) => {
                seen.push(*rule);
                self.has_space(&self.grammar.rules[*rule].body, seen)
            }
            _ => expr.parts().into_iter().any(|part| self.has_space(part, seen)),
        }
    }

    /// Whether it consumes one character, after any lookahead.
    fn is_character(&self, expr: &Expr, depth: usize) -> bool {
        match expr {
            Expr::Literal(text) | Expr::Caseless(text) => text.chars().count() == 1,
            Expr::Class(..) | Expr::Any => true,
            Expr::Call(rule) => depth < 8 && self.is_character(&self.grammar.rules[*rule].body, depth + 1),
            Expr::Choice(items) => items.iter().all(|item| self.is_character(item, depth)),
            Expr::Sequence(items) => {
                let looks = |item: &&Expr| matches!(item, Expr::Apply(Operator::And | Operator::Not, _) | Expr::If(..));
                matches!(items.iter().filter(|item| !looks(item)).collect::<Vec<_>>()[..], [only] if self.is_character(only, depth))
            }
            Expr::Apply(Operator::Repeat(..) | Operator::Optional | Operator::And | Operator::Not, _) => false,
            Expr::Apply(_, body) => self.is_character(body, depth),
            _ => false,
        }
    }
}

impl State<'_> {
    /// Whether the nodes from `first` on have no children.
    fn has_only_leaves_from(&self, first: usize) -> bool {
        self.nodes.iter().skip(first).all(|child| child.node.children.is_empty())
    }
}
