//! The variables of an inference, and the operations that must look into them.
//!
//! An operation on a variable gives another variable, which is defined once inference is over.

use std::collections::HashMap;

use super::term::{Count, Type, TypeKind, Variable};
use crate::grammar::RuleId;

/// A larger type gets a variable before it is used again, so that nesting cannot multiply its size.
const LARGEST_COPIED: usize = 120;

/// A way to make one type from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// The last node of each sequence that has one.
    Last,
    /// What stands before that node.
    Front,
    /// Each sequence without its unlinked nodes.
    Linked,
    /// Any one node of a sequence.
    Item,
}

pub(super) struct Slot {
    /// The rule that it arose in, which names it.
    pub(super) rule: RuleId,
    pub(super) definition: Type,
    source: Option<(Part, Variable)>,
}

/// Variable `n` belongs to rule `n`; the others follow.
pub(super) struct Store {
    pub(super) slots: Vec<Slot>,
    parts: HashMap<(Part, Variable), Variable>,
}

impl Store {
    pub(super) fn new(rules: usize) -> Self {
        let slots = (0..rules).map(|rule| Slot { rule: RuleId(rule), definition: Type::never(), source: None });
        Self { slots: slots.collect(), parts: HashMap::new() }
    }

    pub(super) fn fresh(&mut self, rule: RuleId) -> Variable {
        self.slots.push(Slot { rule, definition: Type::never(), source: None });
        Variable(self.slots.len() - 1)
    }

    /// Adds alternatives to a variable's definition.
    pub(super) fn widen(&mut self, variable: Variable, more: &Type) {
        let definition = &mut self.slots[variable.0].definition;
        *definition = definition.or(more);
    }

    /// A type that means the same, and is cheap to copy.
    pub(super) fn small(&mut self, rule: RuleId, large: Type) -> Type {
        if large.size() <= LARGEST_COPIED {
            return large;
        }
        let variable = self.fresh(rule);
        self.widen(variable, &large);
        Type::variable(variable, large.count())
    }

    /// Defines the variables that [`Store::part`] made. The others must be complete.
    pub(super) fn define_parts(&mut self) {
        let mut next = 0;
        while let Some(slot) = self.slots.get(next) {
            if let Some((part, whole)) = slot.source {
                self.slots[next].definition = self.part(part, &self.slots[whole.0].definition.clone());
            }
            next += 1;
        }
    }

    pub(super) fn part(&mut self, part: Part, whole: &Type) -> Type {
        let count = whole.count();
        match (part, whole.kind()) {
            (Part::Linked, _) if !count.linked => {
                if whole.is_never() {
                    Type::never()
                } else {
                    Type::empty()
                }
            }
            (Part::Linked, TypeKind::Link(..)) => whole.clone(),
            _ if !count.some => Type::never(),
            (Part::Front, _) if !count.many => Type::empty(),
            (Part::Last | Part::Item, _) if !count.many && !count.none => whole.clone(),
            (_, TypeKind::Variable(variable)) => self.part_of_variable(part, *variable, count),
            (Part::Last | Part::Item, TypeKind::Star(round)) => self.part(part, round),
            (Part::Front, TypeKind::Star(round)) => whole.then(&self.part(part, round)),
            (Part::Item, TypeKind::Sequence(items)) => Type::choice(items.iter().map(|item| self.part(part, item))),
            (Part::Last | Part::Front, TypeKind::Sequence(items)) => {
                let first = items.iter().rposition(|item| !item.count().none).unwrap_or(0);
                Type::choice((first..items.len()).map(|index| {
                    let before = if part == Part::Front { &items[..index] } else { &[] };
                    Type::sequence(before.iter().cloned().chain([self.part(part, &items[index])]))
                }))
            }
            _ => whole.map(|inner| self.part(part, inner)),
        }
    }

    fn part_of_variable(&mut self, part: Part, whole: Variable, count: Count) -> Type {
        let one = Count { linked: count.linked, ..Count::ONE };
        // Parts of parts could go on for ever, so they say only which nodes there can be.
        if let Some((_, base)) = self.slots[whole.0].source {
            let item = self.part_of_variable(Part::Item, base, count);
            return match part {
                Part::Last | Part::Item => item,
                Part::Linked if !count.many => item.or(&Type::empty()),
                Part::Front | Part::Linked => Type::star(item),
            };
        }
        let variable = *self.parts.entry((part, whole)).or_insert_with(|| {
            self.slots.push(Slot {
                rule: self.slots[whole.0].rule,
                definition: Type::never(),
                source: Some((part, whole)),
            });
            Variable(self.slots.len() - 1)
        });
        Type::variable(
            variable,
            if matches!(part, Part::Last | Part::Item) { one } else { Count { none: true, ..count } },
        )
    }
}
