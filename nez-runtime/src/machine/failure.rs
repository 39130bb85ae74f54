//! The farthest failure, as a value of two words.
//!
//! Regions and memo entries each hold the failure of their own part of the parse, and merge it
//! into their caller's. So an error is the same whether a result was computed or remembered.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::program::{ExpectedId, Program};
use crate::error::{Details, Found};
use crate::{Error, ErrorKind, Expected, Location, Span};

/// A list of items. 0 is "no failure", then come the program's single items, then unions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ListId(pub(super) u32);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Failure {
    pub(super) pos: u32,
    pub(super) list: ListId,
}

impl Failure {
    pub(super) const NONE: Self = Self { pos: 0, list: ListId(0) };

    #[inline(always)]
    pub(super) fn new(pos: usize, expected: ExpectedId) -> Self {
        Self { pos: pos as u32, list: ListId(expected.0 + 1) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum What<'i> {
    Fixed(ExpectedId),
    EndOfInput,
    /// The text of a symbol, and the text that was matched in its place.
    Symbol(&'i [u8], Option<&'i [u8]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Item<'i> {
    what: What<'i>,
    soft: bool,
}

/// As the second operand of a union, it asks for the first one softened.
const SOFTEN: ListId = ListId(u32::MAX);
const CACHE: usize = 512;

/// Interns lists. A parse meets few distinct ones, so nearly every union is a cache hit.
#[derive(Debug)]
pub(super) struct Lists<'i> {
    singles: u32,
    lists: Vec<Vec<Item<'i>>>,
    ids: BTreeMap<Vec<Item<'i>>, ListId>,
    unions: BTreeMap<(ListId, ListId), ListId>,
    cache: Vec<[ListId; 3]>,
}

impl<'i> Lists<'i> {
    pub(super) fn new(program: &Program) -> Self {
        let singles = program.expected.len() as u32 + 2;
        Self { singles, lists: Vec::new(), ids: BTreeMap::new(), unions: BTreeMap::new(), cache: Vec::new() }
    }

    pub(super) fn single(&mut self, pos: usize, what: What<'i>) -> Failure {
        Failure { pos: pos as u32, list: self.intern(alloc::vec![Item { what, soft: false }]) }
    }

    /// The farther of two failures, or their union, with the items of `earlier` first.
    #[inline(always)]
    pub(super) fn merge(&mut self, earlier: Failure, later: Failure) -> Failure {
        if later.pos > earlier.pos || earlier.list == ListId(0) {
            later
        } else if later.pos < earlier.pos || later.list == ListId(0) {
            earlier
        } else {
            Failure { list: self.union(earlier.list, later.list), ..earlier }
        }
    }

    #[inline]
    pub(super) fn soften(&mut self, failure: Failure) -> Failure {
        if failure.list == ListId(0) { failure } else { Failure { list: self.union(failure.list, SOFTEN), ..failure } }
    }

    #[inline]
    fn union(&mut self, a: ListId, b: ListId) -> ListId {
        let index = a.0.wrapping_mul(61).wrapping_add(b.0) as usize % CACHE;
        match self.cache.get(index) {
            Some(&[x, y, union]) if (x, y) == (a, b) => union,
            _ => self.union_slowly(a, b, index),
        }
    }

    #[inline(never)]
    fn union_slowly(&mut self, a: ListId, b: ListId, index: usize) -> ListId {
        let union = self.unions.get(&(a, b)).copied().unwrap_or_else(|| {
            let mut items = self.items(a);
            if b == SOFTEN {
                items.iter_mut().for_each(|item| item.soft = true);
            } else {
                for item in self.items(b) {
                    match items.iter_mut().find(|known| known.what == item.what) {
                        Some(known) => known.soft &= item.soft,
                        None => items.push(item),
                    }
                }
            }
            let union = self.intern(items);
            self.unions.insert((a, b), union);
            union
        });
        self.cache.resize(CACHE, Default::default());
        self.cache[index] = [a, b, union];
        union
    }

    fn items(&self, list: ListId) -> Vec<Item<'i>> {
        match list.0 {
            0 | 1 => Vec::new(),
            id if id < self.singles => alloc::vec![Item { what: What::Fixed(ExpectedId(id - 1)), soft: false }],
            id => self.lists[(id - self.singles) as usize].clone(),
        }
    }

    fn intern(&mut self, items: Vec<Item<'i>>) -> ListId {
        *self.ids.entry(items).or_insert_with_key(|items| {
            self.lists.push(items.clone());
            ListId(self.singles + self.lists.len() as u32 - 1)
        })
    }

    pub(super) fn error(
        &self,
        program: &Program,
        input: &str,
        failure: Failure,
        location: Location,
        skipped: Option<Span>,
    ) -> Error {
        let offset = failure.pos as usize;
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let mut found = program
            .word_at(input, offset)
            .or_else(|| input[offset..].chars().next().map(|c| Found::Text(c.to_string())));
        let items = self.items(failure.list);
        let all_soft = items.iter().all(|item| item.soft);
        let mut expected = Vec::new();
        for item in items.iter().filter(|item| all_soft || !item.soft) {
            let item = match item.what {
                What::Fixed(id) => program.expected[id.0 as usize - 1].clone(),
                What::EndOfInput => Expected::EndOfInput,
                What::Symbol(symbol, matched) => {
                    found = matched.filter(|matched| !matched.is_empty()).map(text).map(Found::Text).or(found);
                    Expected::Literal(text(symbol))
                }
            };
            if !expected.contains(&item) {
                expected.push(item);
            }
        }
        Error::new(Details { kind: ErrorKind::Syntax, offset, location, expected, found, skipped, value: None })
    }
}
