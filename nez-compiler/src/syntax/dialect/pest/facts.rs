//! What the translation must know of a term before it is written.
//!
//! pest runs a rule in one of three modes, which most rules inherit from their caller:
//!
//! | mode | set by | skips white space | rules make pairs |
//! | --- | --- | --- | --- |
//! | spaced | the start, `!` | yes | yes |
//! | compound | `$` | no | yes |
//! | atomic | `@`, `WHITESPACE`, `COMMENT` | no | only `$` and `!` rules |

use super::rule_set::RuleSet;
use super::term::{Kind, Sort, Term};
use crate::collect::CollectVec;
use crate::syntax::StackOperator;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Facts {
    /// It matches differently when spaced.
    pub(super) skips: bool,
    /// It can make a pair that it would not when atomic.
    pub(super) loses_pairs: bool,
    /// One of those is the pair of a `WHITESPACE` or `COMMENT` that is called by name.
    pub(super) loses_asides: bool,
    /// It can leave a pair for the typed tree even when atomic.
    pub(super) keeps_pairs: bool,
    /// How many pairs it can leave for the typed tree when not atomic.
    pub(super) pairs: Pairs,
    /// Its pairs can be labelled or linked.
    pub(super) links: bool,
    pub(super) nullable: bool,
    pub(super) stack: Change,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pairs {
    #[default]
    None,
    One,
    Several,
}

/// What a match does to the stack.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    #[default]
    None,
    /// For a `PUSH` or a `PUSH_LITERAL`: only its own push.
    Push,
    Any,
}

impl Pairs {
    fn plus(self, other: Self) -> Self {
        if self.min(other) == Self::None { self.max(other) } else { Self::Several }
    }
}

impl Facts {
    fn or(self, other: Self) -> Self {
        Self {
            skips: self.skips || other.skips,
            loses_pairs: self.loses_pairs || other.loses_pairs,
            loses_asides: self.loses_asides || other.loses_asides,
            keeps_pairs: self.keeps_pairs || other.keeps_pairs,
            pairs: self.pairs.max(other.pairs),
            links: self.links || other.links,
            nullable: self.nullable || other.nullable,
            stack: self.stack.max(other.stack),
        }
    }

    fn then(self, next: Self) -> Self {
        Self { pairs: self.pairs.plus(next.pairs), nullable: self.nullable && next.nullable, ..self.or(next) }
    }
}

/// The facts of each rule's body.
#[derive(Clone, Copy)]
pub(super) struct Analysis<'a> {
    pub(super) rule_set: &'a RuleSet,
    pub(super) bodies: &'a [Facts],
    /// The change that implicit white space can make.
    pub(super) spacing: Change,
}

pub(super) fn solve(rule_set: &RuleSet) -> (Vec<Facts>, Change) {
    let with = |spacing| {
        rule_set.calls.solve(Facts::default(), |rule, bodies| {
            Analysis { rule_set, bodies, spacing }.of(&rule_set.rules[rule].body).or(bodies[rule])
        })
    };
    let bodies = with(Change::None);
    match rule_set.spacing.iter().all(|&rule| bodies[rule].stack == Change::None) {
        true => (bodies, Change::None),
        false => (with(Change::Any), Change::Any),
    }
}

impl Analysis<'_> {
    pub(super) fn of(self, term: &Term) -> Facts {
        let parts = term.parts.iter().map(|part| self.of(part)).collect_vec();
        let (none, body) = (Facts::default(), parts.iter().copied().fold(Facts::default(), Facts::or));
        let empty = Facts { nullable: true, ..none };
        let gap = Facts { skips: !self.rule_set.spacing.is_empty(), stack: self.spacing, ..empty };
        match &term.kind {
            Kind::Text(text) | Kind::Caseless(text) => Facts { nullable: text.is_empty(), ..none },
            Kind::Range(..) | Kind::Any | Kind::Invalid => none,
            Kind::Name(name) => self.rule_set.find(name).map_or(none, |rule| self.call(rule)),
            Kind::Stack(StackOperator::Put(_)) => Facts { stack: Change::Push, ..empty },
            Kind::Stack(operator) if operator.pops() => Facts { stack: Change::Any, ..empty },
            Kind::Stack(_) | Kind::Start | Kind::End => empty,
            Kind::Push => Facts { stack: if body.stack == Change::None { Change::Push } else { Change::Any }, ..body },
            Kind::And | Kind::Not => Facts { skips: body.skips, ..empty },
            Kind::Label(_) => Facts { links: body.pairs != Pairs::None, ..body },
            Kind::Repeat(times) => {
                let rounds = if times.max == Some(1) { body } else { body.then(gap).then(body) };
                if times.min == 0 { rounds.or(empty) } else { rounds }
            }
            Kind::Choice => body,
            Kind::Sequence => {
                let (mut all, mut closed) = (gap, 0);
                for (at, &part) in parts.iter().enumerate() {
                    closed = self.closing(&term.parts[at..], &parts[at..]).map_or(closed, |length| at + length);
                    all = all.then(if at < closed { Facts { stack: Change::None, ..part } } else { part });
                }
                all
            }
        }
    }

    /// If `items` start with a push, and a `POP` or a `DROP` among them is sure to undo it: how many items that takes.
    pub(super) fn closing(self, items: &[Term], facts: &[Facts]) -> Option<usize> {
        let pushes = matches!(items[0].kind, Kind::Push | Kind::Stack(_)) && facts[0].stack == Change::Push;
        if !pushes || self.spacing != Change::None {
            return None;
        }
        let next = (1..items.len()).find(|&at| facts[at].stack != Change::None)?;
        matches!(items[next].kind, Kind::Stack(StackOperator::Pop | StackOperator::Drop)).then_some(next + 1)
    }

    pub(super) fn call(self, index: usize) -> Facts {
        let (rule, body) = (&self.rule_set.rules[index], self.bodies[index]);
        let inherited = if rule.inherits() { body } else { Facts::default() };
        let call = Facts { nullable: body.nullable, stack: body.stack, ..inherited };
        match rule.sort {
            _ if rule.is_spacing() => {
                Facts { loses_pairs: rule.can_lose_pair(), loses_asides: rule.can_lose_pair(), ..call }
            }
            // Its pairs keep their own names, unless it stands for one of them.
            Sort::Silent => Facts { links: body.links || body.pairs == Pairs::Several, ..call },
            Sort::Normal | Sort::Atomic => {
                Facts { loses_pairs: true, keeps_pairs: body.keeps_pairs, pairs: Pairs::One, links: false, ..call }
            }
            Sort::Compound | Sort::NonAtomic => Facts { keeps_pairs: true, pairs: Pairs::One, ..call },
        }
    }
}
