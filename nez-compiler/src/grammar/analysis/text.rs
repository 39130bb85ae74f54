//! The properties of the text that an expression matches.

use crate::char_set::CharSet;
use crate::grammar::{Expr, ExprKind};
use crate::syntax::{StackOperator, SymbolOperator};

/// How the matches of an expression start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Start {
    /// A bit for each character that a match may start with. The last stands for all from DEL up.
    pub first: u128,
    /// If not, every match consumes something.
    pub nullable: bool,
    /// If so, it matches whatever the input, the flags and the symbols are.
    pub infallible: bool,
}

impl Start {
    const EMPTY: Self = Self { first: 0, nullable: true, infallible: true };
    const TEST: Self = Self { infallible: false, ..Self::EMPTY };

    fn consuming(first: u128) -> Self {
        Self { first, nullable: false, infallible: false }
    }

    /// That of a choice of the two.
    pub fn or(self, other: Self) -> Self {
        Self {
            first: self.first | other.first,
            nullable: self.nullable || other.nullable,
            infallible: self.infallible || other.infallible,
        }
    }

    /// That of a sequence.
    pub fn of_sequence<'e>(items: impl IntoIterator<Item = &'e Expr>) -> Self {
        let mut all = Self::EMPTY;
        for next in items.into_iter().map(|item| item.properties.start) {
            all.first |= next.first;
            all.infallible &= next.infallible;
            // What cannot fail matches at the end of the input, so it is nullable too.
            if !next.nullable {
                return Self::consuming(all.first);
            }
        }
        all
    }

    /// Whether it is worth trying to prove that this matches wherever `later` does.
    pub fn may_cover(self, later: Self) -> bool {
        self.nullable || (!later.nullable && later.first & !self.first == 0)
    }

    pub(super) fn of(kind: &ExprKind) -> Self {
        use ExprKind as K;
        let of = |expr: &Expr| expr.properties.start;
        match kind {
            K::Literal(text) => text.chars().next().map_or(Self::EMPTY, |c| Self::consuming(bits(c, c))),
            K::Caseless(_, sets) => sets.first().map_or(Self::EMPTY, |set| Self::consuming(first_bits(set))),
            K::Class(set, _) => Self::consuming(first_bits(set)),
            K::Any => Self::consuming(u128::MAX),
            K::Choice(items) => items.iter().map(of).fold(Self::default(), Self::or),
            K::Repeat(_, times) if times.max == Some(0) => Self::EMPTY,
            K::Repeat(body, times) if times.min == 0 => of(body).or(Self::EMPTY),
            K::And(body) => Self { infallible: of(body).infallible, ..Self::TEST },
            K::Not(_) | K::If(..) | K::ExistsText(..) | K::Start | K::Stack(_, StackOperator::Drop) => Self::TEST,
            K::Stack(_, StackOperator::Put(_)) => Self::EMPTY,
            K::Symbol(SymbolOperator::Match, ..) | K::Stack(..) => Self { first: u128::MAX, ..Self::TEST },
            K::Symbol(SymbolOperator::Is | SymbolOperator::Isa | SymbolOperator::Exists, _, body)
            | K::Spelled(_, body) => Self { infallible: false, ..of(body) },
            // A skip counts only if it consumes.
            K::Recover(body, skip) => of(body).or(Self::consuming(of(skip).first)),
            _ => Self::of_sequence(kind.children()),
        }
    }
}

fn bits(low: char, high: char) -> u128 {
    let [low, high] = [low, high].map(|c| u32::from(c).min(127));
    (u128::MAX << low) & (u128::MAX >> (127 - high))
}

/// A set in the form of [`Start::first`].
pub fn first_bits(set: &CharSet) -> u128 {
    let mut all = 0;
    for (low, high) in set.ranges() {
        all |= bits(low, high);
        if !high.is_ascii() {
            break;
        }
    }
    all
}

/// What a person would take an expression for. Errors leave out loops over either of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Look {
    /// It matches exactly one character, as `!'"' .` does.
    pub(crate) character: bool,
    /// It is made of white space, or has an alternative that is, as `' ' / Comment` has.
    pub(crate) blank: bool,
}

impl Look {
    pub(super) fn of(kind: &ExprKind) -> Self {
        use ExprKind as K;
        let of = |expr: &Expr| expr.properties.look;
        match kind {
            K::Literal(text) | K::Caseless(text, _) => {
                Self { character: text.chars().count() == 1, blank: text.trim().is_empty() && !text.is_empty() }
            }
            K::Class(set, _) => Self { character: true, blank: [' ', '\t', '\n'].into_iter().any(|c| set.contains(c)) },
            K::Any => Self { character: true, blank: false },
            K::Sequence(items) => {
                let (mut all, mut consuming) = (Self { character: false, blank: !items.is_empty() }, 0);
                for item in items.iter().filter(|item| !matches!(item.kind, K::Not(_) | K::And(_) | K::If(..))) {
                    consuming += 1;
                    all = Self { character: consuming == 1 && of(item).character, blank: all.blank && of(item).blank };
                }
                all
            }
            K::Choice(items) => Self {
                character: items.iter().all(|item| of(item).character),
                blank: items.iter().any(|item| of(item).blank),
            },
            K::Repeat(body, _) | K::Recover(body, _) => Self { character: false, ..of(body) },
            K::And(_) | K::Not(_) | K::Node(..) | K::Fold(..) | K::Link(..) | K::Token(..) => Self::default(),
            _ => kind.children().next().map(of).unwrap_or_default(),
        }
    }
}
