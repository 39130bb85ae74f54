//! The type of an expression, in cases.
//!
//! Each tag of a node gets a type of its own, and a fold takes the node before it. So matches are
//! kept apart by their last tag, and by how they start:
//!
//! | expression | cases |
//! | --- | --- |
//! | `A (B #X / #Y)` | `#X`, pushes: `A, B`; `#Y`, pushes: `A` |
//! | `{$ #F }?` | folds: `F[V]`; idle |
//! | `A B {$ #F }?` | pushes: `A, F[V] \| A, B`, and the variable `V` is now `B` |
//!
//! The order of the cases and of their alternatives decides the order of a struct's fields.

use super::store::{Part, Store};
use super::term::{Type, Variable};
use crate::bit_set::BitSet;
use crate::collect::CollectVec;
use crate::grammar::{RuleId, TagId};
use crate::sort::sort_by;
use crate::syntax::Repetition;

/// More rounds than this are not spelled out.
const MOST_UNROLLED: u32 = 8;

/// How a match treats the nodes before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Start {
    /// It leaves no node.
    Idle,
    /// It leaves nodes after them.
    Pushes,
    /// Its first node is a fold of the last of them.
    Folds,
}

/// All the matches with one last tag and one [`Start`].
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Case {
    pub(super) tag: TagId,
    pub(super) start: Start,
    /// An idle case hands its `Empty` to the case that pushes with its tag, if there is one, and is
    /// then `Never`. So `A? B?` stays `A?, B?`, and does not become `A, B | A | B | Empty`.
    pub(super) nodes: Type,
    /// The [`Variable`] for the operand of each fold that it can start with.
    pub(super) operands: BitSet,
    pub(super) replaces_text: bool,
}

impl Case {
    pub(super) fn new(start: Start, nodes: Type) -> Self {
        Self { tag: TagId::NONE, start, nodes, operands: BitSet::EMPTY, replaces_text: false }
    }

    pub(super) fn idle() -> Self {
        Self::new(Start::Idle, Type::empty())
    }

    pub(super) fn key(&self) -> (TagId, Start) {
        (self.tag, self.start)
    }

    pub(super) fn with(&self, start: Start, nodes: Type) -> Self {
        Self { start, nodes, ..self.clone() }
    }
}

/// The cases of an expression; none if it cannot match.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Flow(pub(super) Vec<Case>);

impl Flow {
    /// Joins the cases that have the same key.
    pub(super) fn new(cases: Vec<Case>) -> Self {
        let mut groups: Vec<(Case, Vec<Type>)> = Vec::new();
        for case in cases {
            match groups.iter_mut().find(|(known, _)| known.key() == case.key()) {
                Some((known, types)) => {
                    known.operands.add(&case.operands);
                    known.replaces_text |= case.replaces_text;
                    types.push(case.nodes);
                }
                None => groups.push((case.clone(), vec![case.nodes])),
            }
        }
        for idle in 0..groups.len() {
            let (tag, Start::Idle) = groups[idle].0.key() else { continue };
            if let Some(pushing) = groups.iter().position(|(case, _)| case.key() == (tag, Start::Pushes)) {
                let empty = std::mem::take(&mut groups[idle].1);
                groups[pushing].1.extend(empty);
            }
        }
        Self(groups.into_iter().map(|(case, types)| Case { nodes: Type::choice(types), ..case }).collect_vec())
    }

    /// That of an expression that does nothing to the tree.
    pub(super) fn nothing() -> Self {
        Self(vec![Case::idle()])
    }

    pub(super) fn optional(mut self) -> Self {
        self.0.push(Case::idle());
        Self::new(self.0)
    }

    pub(super) fn map(&self, change: &mut dyn FnMut(&Case) -> Case) -> Self {
        Self::new(self.0.iter().map(change).collect_vec())
    }

    pub(super) fn has(&self, start: Start) -> bool {
        self.0.iter().any(|case| case.start == start)
    }

    /// The nodes of the cases that pass `test`.
    pub(super) fn nodes(&self, test: &dyn Fn(&Case) -> bool) -> Type {
        Type::choice(self.0.iter().filter(|case| test(case)).map(|case| case.nodes.clone()))
    }
}

/// Whether joining two flows tells the folds of the second what they take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operands {
    Record,
    Skip,
}

/// Joins the flows of the parts of one rule.
pub(super) struct Joiner<'a> {
    pub(super) store: &'a mut Store,
    pub(super) rule: RuleId,
    pub(super) operands: Operands,
}

impl Joiner<'_> {
    pub(super) fn small(&mut self, mut flow: Flow) -> Flow {
        for case in &mut flow.0 {
            case.nodes = self.store.small(self.rule, case.nodes.clone());
        }
        flow
    }

    /// Gives an operand to the folds that `case` starts with.
    fn feed(&mut self, case: &Case, operand: &Type) {
        if self.operands == Operands::Record {
            for variable in case.operands.iter() {
                self.store.widen(Variable(variable), operand);
            }
        }
    }

    /// Starts a scope before `flow`: its first folds find nothing to take.
    pub(super) fn scoped(&mut self, flow: Flow) -> Flow {
        if !flow.has(Start::Folds) {
            return flow;
        }
        flow.map(&mut |case| {
            self.feed(case, &Type::empty());
            Case {
                operands: BitSet::EMPTY,
                start: if case.start == Start::Idle { Start::Idle } else { Start::Pushes },
                ..case.clone()
            }
        })
    }

    pub(super) fn then(&mut self, before: Flow, after: Flow) -> Flow {
        let is_nothing = |flow: &Flow| {
            matches!(flow.0[..], [Case { tag: TagId::NONE, start: Start::Idle, replaces_text: false, .. }])
        };
        if is_nothing(&before) || is_nothing(&after) {
            return if is_nothing(&before) { after } else { before };
        }
        let mut cases = Vec::new();
        // The children of `before` are to be met first.
        let (idle, leaving): (Vec<_>, Vec<_>) = before.0.iter().partition(|case| case.start == Start::Idle);
        for a in leaving.into_iter().chain(idle) {
            for b in &after.0 {
                let case = match (a.start, b.start) {
                    (Start::Idle, Start::Folds) => b.clone(),
                    (Start::Idle, _) => b.with(b.start, a.nodes.then(&b.nodes)),
                    (_, Start::Folds) => {
                        let last = self.store.part(Part::Last, &a.nodes);
                        self.feed(b, &last);
                        a.with(a.start, self.store.part(Part::Front, &a.nodes).then(&b.nodes))
                    }
                    _ => a.with(a.start, a.nodes.then(&b.nodes)),
                };
                let tag = if b.tag == TagId::NONE { a.tag } else { b.tag };
                cases.push(Case { tag, replaces_text: a.replaces_text || b.replaces_text, ..case });
            }
        }
        self.small(Flow::new(cases))
    }

    pub(super) fn repeat(&mut self, round: Flow, Repetition { min, max }: Repetition) -> Flow {
        let required = min.min(MOST_UNROLLED);
        let mut times = |round: &Flow, times| (0..times).fold(Flow::nothing(), |all, _| self.then(all, round.clone()));
        let first = times(&round, required);
        // With tags or folds, a child may be there only once in two rounds, which a star would hide.
        let is_uniform = !round.has(Start::Folds) && round.0.iter().all(|case| case.tag == TagId::NONE);
        let further = match max.map(|max| max.saturating_sub(required)) {
            Some(further) if further <= 1 || further <= MOST_UNROLLED && !is_uniform => {
                times(&round.optional(), further)
            }
            _ => self.star(round),
        };
        let all = self.then(first, further);
        if max == Some(1) { all } else { all.map(&mut |case| case.with(case.start, Type::rounds(case.nodes.clone()))) }
    }

    /// Any rounds, then one that sets the last tag, and then rounds that set none.
    fn star(&mut self, round: Flow) -> Flow {
        let (untagged, tagged): (Vec<_>, Vec<_>) = round.0.iter().cloned().partition(|case| case.tag == TagId::NONE);
        let without_tags = self.untagged_star(&Flow(untagged));
        if tagged.is_empty() {
            return without_tags;
        }
        let any = self.untagged_star(&round.map(&mut |case| Case { tag: TagId::NONE, ..case.clone() }));
        let up_to_tag = self.then(any, Flow(tagged));
        let mut cases = [self.then(up_to_tag, without_tags.clone()).0, without_tags.0].concat();
        sort_by(&mut cases, &|case| [round.0.iter().position(|it| it.tag == case.tag).unwrap_or(usize::MAX), 0, 0]);
        Flow::new(cases)
    }

    fn untagged_star(&mut self, round: &Flow) -> Flow {
        let folding = round.0.iter().find(|case| case.start == Start::Folds);
        let replaces_text = round.0.iter().any(|case| case.replaces_text);
        let mut cases = round.0.clone();
        for case in cases.iter_mut().filter(|case| case.start != Start::Idle) {
            let leaving = case.nodes.or(&round.nodes(&|other| other.start != Start::Idle && other.start != case.start));
            case.replaces_text = replaces_text;
            let Some(folding) = folding else {
                case.nodes = Type::star(leaving);
                continue;
            };
            let (front, last) = (self.store.part(Part::Front, &leaving), self.store.part(Part::Last, &leaving));
            self.feed(folding, &last);
            // Each round may lose its last node to the next one; it must, if all rounds fold.
            case.nodes = if round.has(Start::Pushes) {
                Type::star(leaving.or(&front)).then(&last)
            } else {
                Type::star(front).then(&leaving)
            };
        }
        Flow(cases).optional()
    }
}
