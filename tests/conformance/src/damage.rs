//! Breaks valid files by one token, and scores how a parser recovers.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

/// A text with one token removed, added or replaced.
#[derive(Clone, Debug)]
pub struct Damaged {
    /// The new text.
    pub text: String,
    /// What is gone from the original.
    pub old: Range<usize>,
    /// What stands in its place.
    pub new: Range<usize>,
}

/// The same series of damage on every run.
#[derive(Debug, Default)]
pub struct Series {
    count: usize,
    state: u64,
}

impl Series {
    fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % limit
    }

    /// Removes, adds and replaces in turn. A new token is another one of `tokens`, which must not be empty.
    pub fn damage(&mut self, text: &str, tokens: &[Range<usize>]) -> Damaged {
        let [token, other] = [(); 2].map(|()| tokens[self.below(tokens.len())].clone());
        let other = format!(" {} ", &text[other]);
        self.count += 1;
        let (old, new) = match self.count % 3 {
            0 => (token, " ".to_owned()),
            1 => (token.start..token.start, other),
            _ => (token, other),
        };
        let text = [&text[..old.start], &new, &text[old.end..]].concat();
        Damaged { text, new: old.start..old.start + new.len(), old }
    }
}

/// A node that has text and no children: its place and its kind.
pub type Leaf<'a> = (Range<usize>, &'a str);

/// How a parser has recovered from damage that makes a text invalid.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// How many texts there were.
    pub cases: usize,
    /// How many have a tree.
    pub trees: usize,
    /// How many have exactly one error.
    pub one_error: usize,
    /// How many trees have 95% of the undamaged leaves, each in its place and of its kind.
    pub leaves_kept: usize,
}

impl Score {
    /// Counts one case, given the leaves of the valid text's tree and of the recovered one.
    pub fn add(&mut self, damaged: &Damaged, errors: usize, before: &[Leaf<'_>], after: Option<HashSet<Leaf<'_>>>) {
        let Damaged { old, new, .. } = damaged;
        self.cases += 1;
        self.one_error += usize::from(errors == 1);
        let Some(after) = after else { return };
        let moved = before.iter().filter_map(|(span, kind)| match span {
            _ if span.end <= old.start => Some((span.clone(), *kind)),
            _ if span.start >= old.end => Some((span.start - old.end + new.end..span.end - old.end + new.end, *kind)),
            _ => None,
        });
        let (all, kept) = moved.fold((0, 0), |(all, kept), leaf| (all + 1, kept + usize::from(after.contains(&leaf))));
        self.trees += 1;
        self.leaves_kept += usize::from(kept * 100 >= all * 95);
    }

    /// The percentages of trees, of single errors, and of trees that keep their leaves.
    pub fn percentages(&self) -> [f64; 3] {
        [self.trees, self.one_error, self.leaves_kept].map(|count| count as f64 * 100.0 / self.cases as f64)
    }
}

/// The cells of a table's row.
impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [trees, one_error, leaves_kept] = self.percentages();
        write!(f, "{} | {trees:.1}% | {one_error:.1}% | {leaves_kept:.1}%", self.cases)
    }
}
