//! What an expression leaves, given that a fold takes the node before it.

use std::collections::BTreeSet;

use super::store::{Part, Store};
use super::term::{Type, Variable};

/// The nodes that a set of matches leave.
#[derive(Clone, Debug)]
pub(super) struct Flow {
    /// Those of the matches that leave the earlier nodes alone.
    pub(super) plain: Type,
    /// Those of the matches whose first node is a fold of the node before them. Never empty.
    pub(super) folding: Type,
    /// The variable for the operand of each of those folds.
    pub(super) operands: BTreeSet<Variable>,
}

/// Whether joining two flows tells the folds of the second what they take. Once is enough: the
/// matches with one tag are among the matches with any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operands {
    Record,
    Skip,
}

impl Flow {
    pub(super) fn of(plain: Type) -> Self {
        Self { plain, folding: Type::never(), operands: BTreeSet::new() }
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        let operands = &self.operands | &other.operands;
        Self { plain: self.plain.or(&other.plain), folding: self.folding.or(&other.folding), operands }
    }

    /// The nodes left, whether or not the first is a fold.
    pub(super) fn nodes(&self) -> Type {
        self.folding.or(&self.plain)
    }

    /// Gives its first folds the last node of `before`.
    fn feed(&self, before: &Type, store: &mut Store) {
        let last = store.part(Part::Last, before);
        self.operands.iter().for_each(|&operand| store.widen(operand, &last));
    }

    /// Starts a scope here: its first folds find nothing to take.
    pub(super) fn close(&self, operands: Operands, store: &mut Store) -> Type {
        if operands == Operands::Record {
            self.operands.iter().for_each(|&operand| store.widen(operand, &Type::empty()));
        }
        self.nodes()
    }

    pub(super) fn then(&self, next: &Self, operands: Operands, store: &mut Store) -> Self {
        let (plain, folding) = (self.plain.then(&next.plain), self.folding.then(&next.plain));
        if next.folding.is_never() {
            return Self { plain, folding, operands: self.operands.clone() };
        }
        if operands == Operands::Record {
            next.feed(&self.nodes(), store);
        }
        let mut folded = |before| store.part(Part::Front, before).then(&next.folding);
        let (plain, folding) = (folded(&self.plain).or(&plain), folded(&self.folding).or(&folding));
        let joined = Self { plain, folding, operands: self.operands.clone() };
        if self.plain.count().none { joined.or(&Self { plain: Type::never(), ..next.clone() }) } else { joined }
    }

    pub(super) fn star(&self, operands: Operands, store: &mut Store) -> Self {
        if self.folding.is_never() {
            return Self::of(Type::star(self.plain.clone()));
        }
        let round = self.nodes();
        if operands == Operands::Record {
            self.feed(&round, store);
        }
        // Each round may lose its last node to the next one; it must, if all rounds fold.
        let adds_nodes = self.plain.count().some;
        let front = store.part(Part::Front, &round);
        let earlier = Type::star(if adds_nodes { round.or(&front) } else { front });
        let rounds = earlier.then(&store.part(Part::Last, &round));
        let plain = if adds_nodes { rounds.or(&Type::empty()) } else { Type::empty() };
        Self { plain, folding: rounds, operands: self.operands.clone() }
    }
}
