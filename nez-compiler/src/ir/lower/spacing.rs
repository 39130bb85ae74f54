//! Finds where an expression takes white space, which tells a token from a phrase in a grammar that places it by hand.
//!
//! ```text
//! Name = [a-z]+ _                  white space only at its end: a token
//! List = Name (',' _ Name)*        white space between texts: a phrase
//! ```

use crate::char_set::CharSet;
use crate::grammar::analysis::first_bits;
use crate::grammar::{Expr, ExprKind, Grammar, Origin, Rule};

/// What the matches of an expression can hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Spacing {
    text: bool,
    pub(super) space: bool,
    /// Space, and then text.
    leading: bool,
    /// Text, and then space.
    trailing: bool,
    /// Space between two texts.
    pub(super) inner: bool,
}

/// Whether a rule has a name such as `_`, which says that it is white space.
pub(super) fn is_nameless(rule: &Rule) -> bool {
    rule.origin == Origin::Plain && !rule.name.text.chars().any(char::is_alphabetic)
}

/// Whether it is white space, as `[ \t]` is, and `[^"]` is not.
pub(super) fn is_space(expr: &Expr) -> bool {
    let words = first_bits(&CharSet::new([('0', '9'), ('A', 'Z'), ('a', 'z')]));
    !expr.leaves_nodes() && expr.properties.look.blank && expr.properties.start.first & words == 0
}

impl Spacing {
    const NOTHING: Self = Self { text: false, space: false, leading: false, trailing: false, inner: false };
    const TEXT: Self = Self { text: true, ..Self::NOTHING };
    const SPACE: Self = Self { space: true, ..Self::NOTHING };

    /// That of `expr`, given that of each rule.
    pub(super) fn of(grammar: &Grammar, expr: &Expr, rules: &[Self]) -> Self {
        use ExprKind as K;
        let parts = expr.children().map(|part| Self::of(grammar, part, rules));
        match &expr.kind {
            K::And(_) | K::Not(_) => Self::NOTHING,
            K::Literal(text) if text.is_empty() => Self::NOTHING,
            _ if is_space(expr) => Self::SPACE,
            K::Call(rule) if is_nameless(&grammar[*rule]) && !expr.leaves_nodes() => Self::SPACE,
            K::Call(rule) => rules[rule.0],
            K::Literal(_) | K::Caseless(..) | K::Class(..) | K::Any => Self::TEXT,
            // What is made of declared tokens is no token.
            K::Token(..) => Self::TEXT.then(Self::SPACE).then(Self::TEXT),
            K::Choice(_) | K::Recover(..) => parts.fold(Self::NOTHING, Self::or),
            K::Repeat(_, times) if times.max != Some(1) => {
                parts.fold(Self::NOTHING, |_, round| round.then(round).then(round))
            }
            _ => parts.fold(Self::NOTHING, Self::then),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            text: self.text || other.text,
            space: self.space || other.space,
            leading: self.leading || other.leading,
            trailing: self.trailing || other.trailing,
            inner: self.inner || other.inner,
        }
    }

    fn then(self, next: Self) -> Self {
        self.or(next).or(Self {
            leading: self.space && next.text,
            trailing: self.text && next.space,
            inner: self.trailing && next.text || self.text && next.leading,
            ..Self::NOTHING
        })
    }
}
