//! What is known of an expression without running it. Every fact errs on the safe side.
//!
//! For `Int = { '-'? [0-9]+ }`:
//!
//! | fact | value | since |
//! | --- | --- | --- |
//! | `consuming` | `-`, `0`–`9` | a match starts with one of these |
//! | `empty` | no byte | every match consumes |
//! | `effects`, `nodes` | `PUSH`, one | a match leaves a node |
//!
//! So a choice need not try `Int` before a letter, and a link to it has exactly one node to label.
//! An expression's facts follow from those of its operands, in `Facts::of`.

use std::ops::{BitOr, Sub};

use nez_runtime::__private::machine::ByteSet;
use nez_runtime::__private::{END, Flags};

use super::{Expr, Operand, Report, Stack, Trim, Wrapper};
use crate::count::Count;
use crate::syntax::Repetition;

/// A set of changes to the parser's state, other than its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects(u16);

impl Effects {
    /// No change.
    pub const NONE: Self = Self(0);
    /// More nodes wait on the stack.
    pub const PUSH: Self = Self(1);
    /// The arena has grown.
    pub const BRANCH: Self = Self(2);
    /// The last node of the scope is replaced.
    pub const FOLD: Self = Self(4);
    /// The place where a fold would start has moved.
    pub const ORIGIN: Self = Self(8);
    /// The open node's tag is set.
    pub(crate) const TAG: Self = Self(16);
    /// The open node's text is set.
    pub const TEXT: Self = Self(32);
    /// The symbol table has changed.
    pub const SYMBOLS: Self = Self(64);
    /// An error is recorded.
    pub(crate) const ERRORS: Self = Self(128);
    /// There is more trivia.
    pub const TRIVIA: Self = Self(256);
    /// The start of a trimmed span is found.
    pub const LEAD: Self = Self(512);
    /// A text is taken off the stack. It comes with [`Self::SYMBOLS`].
    pub const POP: Self = Self(1024);
    /// A [`Wrapper::Token`] is tried. It is only among the [`Facts::touches`].
    pub(crate) const TOKEN: Self = Self(2048);

    /// Those that a new scope keeps from the nodes before it.
    pub const SCOPE: Self = Self(Self::FOLD.0 | Self::ORIGIN.0);
    /// Those on the node that is open.
    pub const OPEN: Self = Self(Self::TAG.0 | Self::TEXT.0);
    /// Those on what a generated function takes from its caller.
    pub const CALLERS: Self = Self(Self::SCOPE.0 | Self::OPEN.0 | Self::LEAD.0);
    /// All that concern the tree.
    pub(crate) const TREE: Self = Self(Self::PUSH.0 | Self::BRANCH.0 | Self::SCOPE.0 | Self::OPEN.0);

    /// Whether any part of `other` is among these.
    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for Effects {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The facts of one expression. A set holds values of the next byte, which is `END` at the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facts {
    /// A match that consumes something starts with one of these. So does a `&e` in it that gets anywhere, since a
    /// parser that did not try that would not know how far the grammar gets.
    pub consuming: ByteSet,
    /// It has a terminal outside its predicates.
    moves: bool,
    /// Before any other byte, it does just what it does at the end of the input, and lists the same failures.
    pub(crate) tried: ByteSet,
    /// A match that consumes nothing stands before one of these.
    pub empty: ByteSet,
    /// Its form alone allows a match that consumes nothing, even if `empty` rules that out, as in
    /// `&'a' !'a'`. The generators that we export to judge a loop's body by this.
    pub nullable: bool,
    /// A match of two bytes or more has one of these as its second.
    second: ByteSet,
    /// A match can be one byte long.
    short: bool,
    /// Before these, it is sure to match.
    pub sure: ByteSet,
    /// Before these, it is sure to match, and to do nothing.
    pub idle: ByteSet,
    /// Before these, it is sure to match one character, and to do nothing else.
    pub step: ByteSet,
    /// It matches everywhere.
    pub infallible: bool,
    /// What a match may have changed.
    pub effects: Effects,
    /// What a failure may leave changed, for a choice point to restore.
    pub failure_effects: Effects,
    /// What may be changed at some time while it runs.
    pub touches: Effects,
    /// Its result can depend on the symbol table.
    pub reads_symbols: bool,
    /// Its result can depend on how these flags are set before it.
    pub flags: Flags,
    /// How many nodes a match adds to the stack.
    pub nodes: Count,
    /// A match can leave a node for which it has consumed nothing.
    pub(crate) empty_node: bool,
    /// How many operators it has; a call is one.
    pub size: usize,
}

impl Facts {
    /// It never matches. The facts of a recursive rule grow from here.
    pub(super) const NEVER: Self = Self {
        consuming: ByteSet::NONE,
        moves: false,
        tried: ByteSet::NONE,
        empty: ByteSet::NONE,
        nullable: false,
        second: ByteSet::NONE,
        short: false,
        sure: ByteSet::NONE,
        idle: ByteSet::NONE,
        step: ByteSet::NONE,
        infallible: false,
        effects: Effects::NONE,
        failure_effects: Effects::NONE,
        touches: Effects::NONE,
        reads_symbols: false,
        flags: Flags::NONE,
        nodes: Count::NEVER,
        empty_node: false,
        size: 1,
    };
    /// It builds nothing.
    const TERMINAL: Self = Self { nodes: Count::ZERO, ..Self::NEVER };
    /// It consumes nothing, and may fail.
    const TEST: Self = Self { empty: ByteSet::ALL, nullable: true, ..Self::TERMINAL };
    /// A test that looks at more than the next byte.
    const OPAQUE: Self = Self { tried: ByteSet::ALL, ..Self::TEST };
    /// A test of the symbols.
    const LOOKUP: Self = Self { reads_symbols: true, ..Self::OPAQUE };
    /// It always matches, and does nothing.
    const EMPTY: Self = Self { sure: ByteSet::ALL, idle: ByteSet::ALL, infallible: true, ..Self::TEST };

    /// Before any other byte, it fails.
    pub fn viable(&self) -> ByteSet {
        self.consuming | self.empty
    }

    /// Whether a match can consume anything.
    pub fn can_consume(&self) -> bool {
        self.moves && !self.consuming.is_empty()
    }

    /// Before any other byte, a loop over it ends.
    pub fn advancing(&self) -> ByteSet {
        if self.effects.has(Effects::POP) { self.viable() } else { self.consuming }
    }

    /// Unless the byte after the next is one of these, it fails.
    pub(crate) fn viable_second(&self) -> ByteSet {
        if self.short || !self.empty.is_empty() { ByteSet::ALL } else { self.second }
    }

    /// Whether a match leaves only trivia and one node at most, which is all that the small memo replays.
    pub fn is_replayable(&self) -> bool {
        !self.effects.has(Effects::SCOPE | Effects::OPEN | Effects::SYMBOLS | Effects::LEAD)
            && [Count::ZERO, Count::ONE].contains(&self.nodes)
    }

    /// Whether it only skips text, maybe none.
    pub(crate) fn is_layout(&self) -> bool {
        self.infallible && self.effects == Effects::NONE
    }

    /// The facts of `expr`, from those of the expressions and rules that it refers to.
    pub(super) fn of(expr: &Expr, exprs: &[Self], rules: &[Self]) -> Self {
        let facts = match expr {
            Expr::Empty => Self::EMPTY,
            Expr::Fail => Self::NEVER,
            Expr::Literal(text, _) => {
                let first = ByteSet::of(text.as_bytes()[0]);
                match text.as_bytes().get(1) {
                    Some(&second) => {
                        Self { second: ByteSet::of(second), short: false, ..Self::terminal(first, ByteSet::NONE) }
                    }
                    None => Self::terminal(first, first),
                }
            }
            Expr::Class(set, _) => {
                let (some, whole) = set.leads();
                Self::terminal(some, whole)
            }
            Expr::Call(rule) => rules[rule.0],
            Expr::Sequence(items) => items.iter().rfold(Self::EMPTY, |rest, item| exprs[item.0].then(&rest)),
            Expr::Choice(items) => items.iter().fold(Self::NEVER, |earlier, item| earlier.or(&exprs[item.0])),
            Expr::Wrap(wrapper, body) => exprs[body.0].wrapped(wrapper),
            // Even a skip that always matches counts only in a recovering parse, and only if it moves.
            Expr::Recover([body, skip]) => {
                exprs[body.0]
                    .or(&Self { tried: ByteSet::ALL, ..exprs[skip.0].then(&Self::TEST) }.doing(Effects::ERRORS))
            }
            Expr::Tag(_) => Self::EMPTY.doing(Effects::TAG),
            Expr::Text(_) => Self::EMPTY.doing(Effects::TEXT),
            Expr::Stack(_, Stack::Put(_)) => Self::EMPTY.doing(Effects::SYMBOLS),
            Expr::Stack(_, Stack::Drop) => Self::LOOKUP.doing(Effects::SYMBOLS | Effects::POP),
            Expr::Match(_) | Expr::Stack(_, Stack::Match(_)) => {
                let any = !ByteSet::of(END);
                Self { consuming: any, moves: true, second: any, short: true, ..Self::LOOKUP }
            }
            Expr::Exists(..) => Self::LOOKUP,
            Expr::If(flag, _) => Self { flags: Flags::of(flag.0), ..Self::OPAQUE },
            Expr::Start => Self::OPAQUE,
        };
        Self { size: expr.children().iter().fold(1, |size, child| size.saturating_add(exprs[child.0].size)), ..facts }
    }

    /// One character. `some` are the first bytes of its set; every character that starts with one of
    /// `whole` is in the set.
    fn terminal(some: ByteSet, whole: ByteSet) -> Self {
        let second = if some.within(ByteSet::ASCII) { ByteSet::NONE } else { ByteSet::range(0x80, 0xBF) };
        Self {
            consuming: some,
            moves: true,
            tried: some,
            second,
            short: some.overlaps(ByteSet::ASCII),
            sure: whole,
            step: whole,
            ..Self::TERMINAL
        }
    }

    /// The same match, which also has these effects.
    fn doing(self, effects: Effects) -> Self {
        let (idle, step) = (ByteSet::NONE, ByteSet::NONE);
        Self { idle, step, effects: self.effects | effects, touches: self.touches | effects, ..self }
    }

    /// The same match, with these effects kept inside it.
    fn hiding(self, effects: Effects) -> Self {
        Self { effects: self.effects - effects, failure_effects: self.failure_effects - effects, ..self }
    }

    /// `self next`
    fn then(&self, next: &Self) -> Self {
        let only_if = |condition, set| if condition { set } else { ByteSet::NONE };
        let can_be_empty = !self.empty.is_empty();
        Self {
            second: self.second | only_if(self.short, next.consuming) | only_if(can_be_empty, next.second),
            short: self.short && !next.empty.is_empty() || can_be_empty && next.short,
            consuming: self.consuming | self.empty & next.consuming,
            tried: self.tried | only_if(self.empty.contains(END), next.tried),
            empty: self.empty & next.empty,
            nullable: self.nullable && next.nullable,
            // Where `self` consumes, the byte that `next` will see is not known.
            sure: if next.infallible { self.sure } else { self.idle & next.sure },
            idle: self.idle & next.idle,
            step: self.idle & next.step | only_if(*next == Self::EMPTY, self.step),
            infallible: self.infallible && next.infallible,
            // If `next` fails, what `self` did is still there.
            failure_effects: self.failure_effects
                | next.failure_effects
                | if next.infallible { Effects::NONE } else { self.effects },
            nodes: self.nodes.plus(next.nodes),
            ..self.beside(next)
        }
    }

    /// `self / later`
    fn or(&self, later: &Self) -> Self {
        Self {
            // `later` is not tried where `self` is sure to match.
            consuming: self.consuming | (later.consuming - self.sure),
            empty: self.empty | (later.empty - self.sure),
            tried: self.tried | later.tried,
            nullable: self.nullable || later.nullable,
            second: self.second | later.second,
            short: self.short || later.short,
            sure: self.sure | later.sure,
            idle: self.idle | (later.idle - self.viable()),
            step: self.step | (later.step - self.viable()),
            infallible: self.infallible || later.infallible,
            failure_effects: self.failure_effects | later.failure_effects,
            nodes: self.nodes.or(later.nodes),
            ..self.beside(later)
        }
    }

    /// `self`, with what `other` can change and read. Sequences and choices add these up alike.
    fn beside(&self, other: &Self) -> Self {
        Self {
            moves: self.moves || other.moves,
            effects: self.effects | other.effects,
            touches: self.touches | other.touches,
            reads_symbols: self.reads_symbols || other.reads_symbols,
            flags: self.flags.with(other.flags, true),
            empty_node: self.empty_node || other.empty_node,
            ..*self
        }
    }

    /// `self{min,max}`
    fn repeated(self, repetition: Repetition) -> Self {
        let Repetition { min, max } = repetition;
        // The mandatory rounds. Two stand for any greater number.
        let least = match min {
            0 => Self { idle: !self.viable(), ..Self::EMPTY.beside(&self) },
            1 => Self { idle: ByteSet::NONE, ..self },
            _ => self.then(&self),
        };
        let once = max == Some(1);
        Self {
            consuming: self.consuming,
            tried: self.tried,
            second: if self.short && !once { self.second | self.consuming } else { self.second },
            short: self.short,
            sure: if min > 1 && !self.infallible { ByteSet::NONE } else { least.sure },
            step: if once { self.step } else { ByteSet::NONE },
            nodes: self.nodes.times(repetition),
            ..least
        }
    }

    /// The facts of `wrapper` around `self`.
    fn wrapped(self, wrapper: &Wrapper) -> Self {
        // A node takes the tags of its body, and moves any children or text to the arena.
        let node = || {
            let branch = self.effects.has(Effects::PUSH | Effects::TEXT);
            let node = self.hiding(Effects::OPEN).doing(if branch { Effects::BRANCH } else { Effects::NONE });
            Self { empty_node: self.nullable, ..node }
        };
        let unstepped = Self { step: ByteSet::NONE, ..self };
        match wrapper {
            Wrapper::Repeat(repetition) => self.repeated(*repetition),
            Wrapper::Ahead => {
                Self { moves: false, empty: self.viable(), nullable: true, idle: self.idle | self.step, ..unstepped }
            }
            Wrapper::Not(report) => Self {
                moves: false,
                // What fails must list a failure.
                tried: if *report == Report::Quietly && self.empty.contains(END) { ByteSet::ALL } else { self.tried },
                empty: !self.sure,
                sure: !self.viable(),
                idle: !self.viable(),
                effects: Effects::NONE,
                failure_effects: self.effects,
                empty_node: false,
                ..Self::TEST.beside(&self)
            },
            Wrapper::Node(_) => Self { nodes: Count::ONE, ..node().doing(Effects::PUSH) },
            Wrapper::Fold(fold) => {
                let folded = node().doing(Effects::SCOPE | Effects::BRANCH);
                match fold.operand {
                    // Its node is empty only if its operand is, whose own facts say so.
                    Operand::Certain => Self {
                        nodes: Count::ZERO,
                        empty_node: false,
                        effects: folded.effects - Effects::PUSH,
                        ..folded
                    },
                    Operand::Possible => Self { nodes: Count::OPTIONAL, ..folded.doing(Effects::PUSH) },
                }
            }
            Wrapper::DropTags => self.hiding(Effects::OPEN),
            Wrapper::Scope => self.hiding(Effects::SCOPE),
            Wrapper::Drop => {
                Self { nodes: Count::ZERO, empty_node: false, effects: self.effects - Effects::PUSH, ..self }
            }
            Wrapper::KeepLinked => Self { nodes: self.nodes.or(Count::OPTIONAL), empty_node: true, ..self },
            Wrapper::Operand => self.doing(Effects::ORIGIN),
            Wrapper::Define(_) => self.doing(Effects::SYMBOLS),
            Wrapper::Is(..) | Wrapper::Isa(..) => self.then(&Self::LOOKUP),
            Wrapper::Block(hidden) => {
                let own = if hidden.is_some() { Effects::SYMBOLS } else { Effects::NONE };
                let (failure_effects, touches) = (self.failure_effects | own, self.touches | own);
                Self { effects: self.effects - Effects::SYMBOLS - Effects::POP, failure_effects, touches, ..self }
            }
            Wrapper::Spelled(_) => self.then(&Self::TEST),
            Wrapper::Trivia | Wrapper::Aside => {
                let effects = (self.effects - Effects::PUSH - Effects::BRANCH) | Effects::TRIVIA;
                Self { nodes: Count::ZERO, empty_node: false, effects, touches: self.touches | effects, ..self }
            }
            Wrapper::Gap(_) => Self { idle: self.idle, ..self.doing(Effects::TRIVIA) },
            Wrapper::DropTrivia => Self { effects: self.effects - Effects::TRIVIA, ..self },
            Wrapper::Trim(Trim::Own) => Self { touches: self.touches | Effects::LEAD, ..self.hiding(Effects::LEAD) },
            Wrapper::Trim(Trim::Shared) | Wrapper::Lead => self.doing(Effects::LEAD),
            Wrapper::Token(_) => Self { touches: self.touches | Effects::TOKEN, ..self },
            Wrapper::Root => self.doing(Effects::NONE),
            Wrapper::On(flag, _) => Self { flags: self.flags.with(Flags::of(flag.0), false), ..self },
            Wrapper::Layout | Wrapper::Assign(_) | Wrapper::Region(..) | Wrapper::Probe(_) => self,
        }
    }
}
