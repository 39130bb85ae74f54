//! The variables of an inference, and the operations that must look into them.
//!
//! A fold needs the last node of what stands before it. Where that is a call, whose type may not be
//! known yet, the answer is another variable, which is defined once inference is over:
//!
//! ```text
//! A = Pair {$ #F }       A = Front(Pair), F[Last(Pair)]
//! Pair = B C             Front(Pair) = B      Last(Pair) = C
//! ```

use std::collections::HashMap;

use nez_runtime::__private::SlotClass;

use super::Definition;
use super::term::{Bounds, Type, TypeKind, Variable};
use crate::count::Count;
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
    /// Each sequence, with any of its nodes left out.
    Subset,
}

/// Variable `n` belongs to rule `n`; the others follow.
pub(super) struct Store {
    pub(super) definitions: Vec<Definition>,
    /// For each variable that is a part, which part of which.
    sources: Vec<Option<(Part, Variable)>>,
    parts: HashMap<(Part, Variable), Variable>,
}

impl Store {
    pub(super) fn new(rules: usize) -> Self {
        let mut store = Self { definitions: Vec::new(), sources: Vec::new(), parts: HashMap::new() };
        for rule in 0..rules {
            store.of_call(RuleId(rule));
        }
        store
    }

    fn add(&mut self, rule: RuleId, is_call: bool, source: Option<(Part, Variable)>) -> Variable {
        self.definitions.push(Definition { rule, is_call, body: Type::never() });
        self.sources.push(source);
        Variable(self.definitions.len() - 1)
    }

    /// A new variable for some of the matches of a rule.
    pub(super) fn of_call(&mut self, rule: RuleId) -> Variable {
        self.add(rule, true, None)
    }

    /// A new variable for something inside a rule.
    pub(super) fn inside(&mut self, rule: RuleId) -> Variable {
        self.add(rule, false, None)
    }

    /// Adds alternatives to a variable's definition.
    pub(super) fn widen(&mut self, variable: Variable, more: &Type) {
        let body = &mut self.definitions[variable.0].body;
        *body = body.or(more);
    }

    /// A type that means the same, and is cheap to copy.
    pub(super) fn small(&mut self, rule: RuleId, large: Type) -> Type {
        if large.size() <= LARGEST_COPIED {
            return large;
        }
        self.named(rule, &large)
    }

    fn named(&mut self, rule: RuleId, body: &Type) -> Type {
        let variable = self.inside(rule);
        self.widen(variable, body);
        Type::variable(variable, body.bounds())
    }

    /// What `&` keeps of `whole`. A fold after it counts as taking any one of those nodes.
    pub(super) fn linked(&mut self, rule: RuleId, whole: &Type) -> Type {
        let whole = if whole.bounds().linked.can_be_several() { self.named(rule, whole) } else { whole.clone() };
        self.part(Part::Linked, &whole)
    }

    /// Defines the variables that [`Store::part`] made. The others must be complete.
    pub(super) fn define_parts(&mut self) {
        let mut next = 0;
        while let Some(&source) = self.sources.get(next) {
            if let Some((part, whole)) = source {
                self.definitions[next].body = self.part(part, &self.definitions[whole.0].body.clone());
            }
            next += 1;
        }
    }

    pub(super) fn part(&mut self, part: Part, whole: &Type) -> Type {
        let Bounds { nodes, linked } = whole.bounds();
        match (part, whole.kind()) {
            (Part::Linked, _) if linked == Count::ZERO => Type::empty(),
            (Part::Linked, TypeKind::Link(link, _)) if link.class != SlotClass::Unlinked => whole.clone(),
            (Part::Subset, _) if !nodes.can_be_several() => whole.or(&Type::empty()),
            _ if !nodes.can_be_some() => Type::never(),
            (Part::Front, _) if !nodes.can_be_several() => Type::empty(),
            (Part::Last | Part::Item, _) if nodes == Count::ONE => whole.clone(),
            (_, TypeKind::Variable(variable)) => self.part_of_variable(part, *variable, whole.bounds()),
            (Part::Last | Part::Item, TypeKind::Star(round)) => self.part(part, round),
            (Part::Front, TypeKind::Star(round)) => whole.then(&self.part(part, round)),
            (Part::Item, TypeKind::Sequence(items)) => Type::choice(items.iter().map(|item| self.part(part, item))),
            (Part::Last | Part::Front, TypeKind::Sequence(items)) => {
                let first = items.iter().rposition(|item| !item.count().can_be_zero()).unwrap_or(0);
                // A labelled operand keeps its label, and the last one written is the first field.
                let backwards = part == Part::Last && linked.can_be_some();
                Type::choice((first..items.len()).map(|index| {
                    let index = if backwards { first + items.len() - 1 - index } else { index };
                    let before = if part == Part::Front { &items[..index] } else { &[] };
                    Type::sequence([before, &[self.part(part, &items[index])]].concat())
                }))
            }
            _ => whole.map(&mut |inner| self.part(part, inner)),
        }
    }

    fn part_of_variable(&mut self, part: Part, whole: Variable, bounds: Bounds) -> Type {
        let mut sources = std::iter::successors(self.sources[whole.0], |&(_, base)| self.sources[base.0]);
        // Parts of parts could go on for ever, so they say only which nodes there can be.
        let (part, whole) = match (part, self.sources[whole.0]) {
            (Part::Linked, _) if sources.any(|(part, _)| part == Part::Linked) => return Type::variable(whole, bounds),
            (Part::Linked, _) | (_, None) => (part, whole),
            (Part::Front | Part::Subset, Some((Part::Subset, base))) => (Part::Subset, base),
            (Part::Front | Part::Subset, _) => (Part::Subset, whole),
            (Part::Last | Part::Item, Some((Part::Subset, base))) => (Part::Item, base),
            (Part::Last | Part::Item, _) => (Part::Item, whole),
        };
        let Definition { rule, is_call, .. } = self.definitions[whole.0];
        let variable =
            self.parts.get(&(part, whole)).copied().unwrap_or_else(|| self.add(rule, is_call, Some((part, whole))));
        self.parts.insert((part, whole), variable);
        let Bounds { nodes, linked } = bounds;
        let bounds = match part {
            Part::Last | Part::Item if linked == Count::ZERO => Bounds::NODE,
            Part::Last | Part::Item => Bounds { nodes: Count::ONE, linked: Count::OPTIONAL },
            Part::Front => Bounds { nodes: nodes.without_last(), linked: linked.or(linked.without_last()) },
            Part::Subset => bounds.or(Bounds::EMPTY),
            Part::Linked => Bounds { nodes: linked, linked },
        };
        Type::variable(variable, bounds)
    }
}
