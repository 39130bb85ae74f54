//! Operator tables, by precedence climbing.

use random_grammars::model::{Alternative, Expr, Fixity, Table};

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
        let mut operands = prefixes.iter().map(|(_, it)| &it.node).chain([&table.primary]);
        let mut state = operands.find_map(|operand| self.eval(operand, state.clone()))?;
        // The `none` levels that have had their operator, with no looser one since.
        let mut used = Vec::new();
        while state.ended != Some(state.pos) {
            state.origin = start;
            let mut matches = Vec::new();
            for (level, alternative) in self.candidates(table, |fixity| fixity != Fixity::Prefix, &state) {
                // Only a tighter operator goes before a second one of a `none` level, as it would in an operand.
                let may_win = matches.last().is_none_or(|(first, _)| used.contains(first) && level > *first);
                if level >= from && may_win {
                    matches.extend(self.eval(&alternative.node, state.clone()).map(|after| (level, after)));
                }
            }
            let Some((level, after)) = matches.pop() else { break };
            if used.contains(&level) {
                state.ended = Some(state.pos);
            } else {
                used.retain(|&other| other < level);
                used.extend((table.levels[level].fixity == Fixity::None).then_some(level));
                state = after;
            }
        }
        Some(state)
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
