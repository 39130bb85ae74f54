//! Operator tables, by precedence climbing.

use random_grammars::model::{Alternative, Expr, Fixity, Operator, Table};

use super::{Outcome, Reference, State};

impl<'a> Reference<'a> {
    /// What an operator of `level` takes on its right.
    pub(super) fn operand(&mut self, rule: usize, level: usize, state: State<'a>) -> Outcome<'a> {
        let Expr::Table(table) = &self.grammar.rules[rule].body else { unreachable!("it is in a table") };
        let leans_left = matches!(table.levels[level].fixity, Fixity::Left | Fixity::None);
        self.climb(table, level + usize::from(leans_left), state)
    }

    /// Parses from the level `from`.
    pub(super) fn climb(&mut self, table: &Table, from: usize, state: State<'a>) -> Outcome<'a> {
        let start = state.pos;
        let prefixes = self.candidates(table, |fixity| fixity == Fixity::Prefix, &state);
        let prefixed = prefixes.iter().find_map(|&(level, it)| Some((self.eval(&it.node, state.clone())?, level, it)));
        // The `none` levels that have had their turn, with no looser operator since.
        let (mut state, mut used) = match prefixed {
            Some((after, level, prefix)) => (after, had_turn(table, level, prefix)),
            None => (self.eval(&table.primary, state)?, Vec::new()),
        };
        loop {
            state.origin = start;
            let candidates = self.candidates(table, |fixity| fixity != Fixity::Prefix, &state);
            let mut allowed = candidates.into_iter().filter(|&(level, _)| level >= from);
            let first = allowed.find_map(|(level, it)| Some((level, it, self.eval(&it.node, state.clone())?)));
            let Some((level, alternative, after)) = first.filter(|(level, ..)| !used.contains(level)) else {
                return Some(state);
            };
            used.retain(|&other| other < level);
            used.extend(had_turn(table, level, alternative));
            state = after;
        }
    }

    /// The alternatives that are tried here, in turn, each with its level.
    fn candidates<'t>(
        &mut self,
        table: &'t Table,
        competes: fn(Fixity) -> bool,
        state: &State<'a>,
    ) -> Vec<(usize, &'t Alternative)> {
        let (mut matching, mut others) = (Vec::new(), Vec::new());
        for (index, level) in table.levels.iter().enumerate().rev().filter(|(_, level)| competes(level.fixity)) {
            for alternative in &level.alternatives {
                match &alternative.literal {
                    Some((text, token)) if self.eval(token, state.clone()).is_some() => {
                        matching.push((text.len(), (index, alternative)));
                    }
                    Some(_) => {}
                    None => others.push((index, alternative)),
                }
            }
        }
        let longest = matching.iter().map(|it| it.0).max();
        matching.into_iter().filter(|it| Some(it.0) == longest).map(|it| it.1).chain(others).collect()
    }
}

/// The `none` levels that are done after this alternative of `level`: its own, and those of a last operand.
fn had_turn(table: &Table, level: usize, alternative: &Alternative) -> Vec<usize> {
    let end = if ends_with_operand(&alternative.node) { table.levels.len() } else { level + 1 };
    (level..end).filter(|&level| table.levels[level].fixity == Fixity::None).collect()
}

fn ends_with_operand(expr: &Expr) -> bool {
    match expr {
        Expr::Operand(..) => true,
        Expr::Sequence(items) => items.iter().rfind(|it| !matches!(it, Expr::Tag(_))).is_some_and(ends_with_operand),
        Expr::Apply(Operator::Node | Operator::Fold(_) | Operator::Link(_) | Operator::On(..), body) => {
            ends_with_operand(body)
        }
        _ => false,
    }
}
