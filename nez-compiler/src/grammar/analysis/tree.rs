//! The properties of what an expression does to the tree.

use crate::bit_set::BitSet;
use crate::count::Count;
use crate::grammar::{Expr, ExprKind, TagId};

/// Which sorts of node an expression is written to leave, whether or not that part can match. The
/// language defines scopes and links by this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leaves {
    /// One that is neither a fold nor linked.
    pub(crate) own: bool,
    pub(crate) linked: bool,
    pub(crate) folds: bool,
}

impl Leaves {
    pub(super) fn or(self, other: Self) -> Self {
        Self { own: self.own || other.own, linked: self.linked || other.linked, folds: self.folds || other.folds }
    }

    pub(super) fn of(kind: &ExprKind) -> Self {
        let none = Self::default();
        match kind {
            ExprKind::Node(..) => Self { own: true, ..none },
            ExprKind::Link(..) => Self { linked: true, ..none },
            ExprKind::Fold(..) => Self { folds: true, ..none },
            ExprKind::And(body) => Self { linked: body.properties.leaves.linked, ..none },
            ExprKind::Not(_) | ExprKind::Drop(_) | ExprKind::Trivia(..) => none,
            ExprKind::Recover(body, _) => body.properties.leaves,
            _ => kind.children().fold(none, |all, child| all.or(child.properties.leaves)),
        }
    }
}

/// How many nodes the matches of a normal parse leave.
///
/// | expression | `plain` | `folding` |
/// | --- | --- | --- |
/// | `A B?` | 1 to 2 | never |
/// | `{$ 'x' }?` | 0 | 1 |
/// | `A {$ 'x' }*` | 1 | never |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    /// For the matches that leave the earlier nodes alone.
    pub plain: Count,
    /// For the matches whose first node is a fold of the node before them.
    pub(crate) folding: Count,
    /// It may set the tag or the text of the node around it.
    pub(crate) marks: bool,
}

impl Default for Effect {
    fn default() -> Self {
        Self::leaving(Count::NEVER)
    }
}

impl Effect {
    const fn leaving(plain: Count) -> Self {
        Self { plain, folding: Count::NEVER, marks: false }
    }

    /// The nodes that it leaves, if none stands before it. It is never if the expression cannot match.
    pub fn nodes(self) -> Count {
        self.plain.or(self.folding)
    }

    /// Whether it may fold a node that was there before it.
    pub fn folds_earlier_node(self) -> bool {
        !self.folding.is_never()
    }

    /// Whether it leaves the tree as it is.
    pub(crate) fn is_inert(self) -> bool {
        !self.nodes().can_be_some() && !self.marks
    }

    pub(crate) fn of_sequence<'e>(items: impl IntoIterator<Item = &'e Expr>) -> Self {
        items.into_iter().fold(Self::leaving(Count::ZERO), |all, item| all.then(item.properties.effect))
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self {
            plain: self.plain.or(other.plain),
            folding: self.folding.or(other.folding),
            marks: self.marks || other.marks,
        }
    }

    fn then(self, next: Self) -> Self {
        let after = |before: Count| before.plus(next.plain).or(before.without_last().plus(next.folding));
        let reaching_back = if self.plain.can_be_zero() { next.folding } else { Count::NEVER };
        Self {
            plain: after(self.plain),
            folding: after(self.folding).or(reaching_back),
            marks: self.marks || next.marks,
        }
    }

    /// In a scope of its own, where its first fold finds nothing to take.
    pub(super) fn scoped(self) -> Self {
        Self { marks: self.marks, ..Self::leaving(self.nodes()) }
    }

    pub(super) fn of(kind: &ExprKind) -> Self {
        use ExprKind as K;
        let of = |expr: &Expr| expr.properties.effect;
        let if_it_matches = |body: &Expr, count| if of(body).nodes().is_never() { Count::NEVER } else { count };
        match kind {
            K::Choice(items) => items.iter().map(of).fold(Self::default(), Self::or),
            K::Repeat(body, times) => {
                let once = of(body);
                let twice = once.then(once);
                // Two rounds that add up to several nodes can go on adding.
                let more = |count: Count| if count.can_be_several() { count.or_more() } else { count };
                let several = Self { plain: more(twice.plain), folding: more(twice.folding), ..twice };
                let rounds = if times.max == Some(1) { once } else { once.or(several) };
                if times.min == 0 { rounds.or(Self::leaving(Count::ZERO)) } else { rounds }
            }
            K::Link(_, _, body) if body.leaves_nodes() => Self::leaving(of(body).nodes()),
            K::Node(_, body) | K::Link(_, _, body) => Self::leaving(if_it_matches(body, Count::ONE)),
            K::Fold(_, _, body) => Self { folding: if_it_matches(body, Count::ONE), ..Self::default() },
            K::And(body) => {
                let kept = if body.properties.leaves.linked { of(body).nodes().or(Count::ZERO) } else { Count::ZERO };
                Self { marks: of(body).marks, ..Self::leaving(if_it_matches(body, kept)) }
            }
            K::Not(_) => Self::leaving(Count::ZERO),
            K::Drop(body) | K::Trivia(body, _) => Self::leaving(if_it_matches(body, Count::ZERO)),
            K::Recover(body, _) => of(body),
            K::Tag(_) | K::Text(_) => Self { marks: true, ..Self::leaving(Count::ZERO) },
            _ => Self::of_sequence(kind.children()),
        }
    }
}

/// How much of a tree an expression is written to build. Errors take a rule for a token by this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Builds {
    #[default]
    Nothing,
    /// At most one node, without children.
    Leaf,
    Structure,
}

impl Builds {
    pub(super) fn of(kind: &ExprKind) -> Self {
        use ExprKind as K;
        let of = |expr: &Expr| expr.properties.builds;
        match kind {
            K::Choice(items) => items.iter().map(of).max().unwrap_or_default(),
            K::Repeat(body, times) if times.max != Some(1) && of(body) != Self::Nothing => Self::Structure,
            K::Node(_, body) if of(body) == Self::Nothing => Self::Leaf,
            K::Node(..) | K::Fold(..) | K::Link(..) => Self::Structure,
            K::And(body) if !body.properties.leaves.linked => Self::Nothing,
            K::Not(_) | K::Drop(_) | K::Trivia(..) => Self::Nothing,
            K::Recover(body, _) => of(body),
            _ => kind.children().map(of).fold(Self::Nothing, |all, next| match all.min(next) {
                Self::Nothing => all.max(next),
                _ => Self::Structure,
            }),
        }
    }
}

/// The tags that a match can set last: `#A` and `#B` for `#A ('b' #B)?`.
pub(super) fn last_tags(kind: &ExprKind) -> BitSet {
    use ExprKind as K;
    let TagId(none) = TagId::NONE;
    let mut tags = BitSet::default();
    match kind {
        K::Tag(tag) => return BitSet::of(tag.0),
        K::Choice(items) => items.iter().for_each(|item| tags.add(&item.properties.tags)),
        K::Repeat(body, times) if times.min > 0 => tags.add(&body.properties.tags),
        K::Repeat(body, _) | K::Recover(body, _) => {
            tags.add(&body.properties.tags);
            tags.add(&BitSet::of(none));
        }
        K::Node(..) | K::Fold(..) | K::Link(..) | K::Not(_) | K::Drop(_) | K::Trivia(..) => return BitSet::of(none),
        _ => {
            // From the end, up to an item that is sure to set a tag.
            for item in kind.children().rev().map(|item| &item.properties.tags) {
                if !item.contains(none) {
                    tags.add(item);
                    return tags;
                } else if item.len() > 1 {
                    tags.add(&item.iter().filter(|&tag| tag != none).collect());
                }
            }
            tags.add(&BitSet::of(none));
        }
    }
    tags
}
