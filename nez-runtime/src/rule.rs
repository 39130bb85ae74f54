//! The entry points of generated parsers, and the hand-over from generated code to the machine.

use core::fmt;
use core::marker::PhantomData;

use crate::engine::parser::{Open, Parser, Spent};
use crate::generated::{Generated, Heap, Types};
use crate::lines::content_start;
use crate::machine::program::{EntryId, Program};
use crate::machine::{self, Extent, Goal, Options, Parsed, Request};
use crate::{Error, Recovered, Tree, typed};

/// Names one entry point of a generated parser, for code that is generic over [`Rule`]s.
/// Only the macros implement it.
#[diagnostic::on_unimplemented(
    message = "this parser builds its trees in an arena",
    note = "call `parse_in(&arena, text)` or `parse_recovering_in(&arena, text)`"
)]
pub trait EntryPoint:
    for<'i> Generated<Root<'i> = <Self as EntryPoint>::Ast<'i>> + Generated<Types: Types<Store = Heap>>
{
    /// The type of the entry point's typed tree.
    type Ast<'i>;
}

/// An entry point of a generated parser, with its options. The generated module `rules` has
/// one for the start rule, for each `public` rule and for each rule in `entries(…)`.
#[must_use]
pub struct Rule<E> {
    options: Options,
    pub(crate) max_depth: usize,
    entry: PhantomData<fn() -> E>,
}

/// The entry point `E` with the default options.
pub const fn rule<E>() -> Rule<E> {
    Rule { options: Options::DEFAULT, max_depth: 1000, entry: PhantomData }
}

impl<E: Generated> Rule<E> {
    /// Lets the parse stop before the end of the input. [`Tree::consumed`] says where.
    pub const fn prefix(mut self) -> Self {
        self.options.extent = Extent::Prefix;
        self
    }

    /// Sets how many levels a typed tree may have; the default is 1,000.
    ///
    /// Parsing is safe at any depth, but dropping, cloning, comparing and printing a typed tree
    /// recurse. Raise the limit only on a thread with enough stack for those.
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.max_depth = levels;
        self
    }

    /// Sets how many bytes of heap the machine's stack may take on deeply nested input;
    /// the default is 2 GiB.
    pub const fn max_stack(mut self, bytes: usize) -> Self {
        self.options.max_stack = bytes;
        self
    }

    /// Parses `input` into its typed tree.
    ///
    /// # Errors
    /// If the input does not match, has a value that does not convert, or passes a limit.
    pub fn parse(self, input: &str) -> Result<E::Ast<'_>, Error>
    where
        E: EntryPoint,
    {
        typed::build::<E>(self.run::<true>(input)?, self.max_depth, Heap)
    }

    /// Parses `input` into an untyped tree, of any depth.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn parse_tree(self, input: &str) -> Result<Tree<'_>, Error> {
        Ok(self.run::<true>(input)?.into_tree(E::NAMES))
    }

    /// Checks `input`, and builds nothing.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn validate(self, input: &str) -> Result<(), Error> {
        self.run::<false>(input).map(drop)
    }

    /// As [`parse`](Self::parse), but goes on after errors where the grammar has `<recover>`.
    pub fn parse_recovering(self, input: &str) -> Recovered<E::Ast<'_>>
    where
        E: EntryPoint,
    {
        typed::build_recovered::<E>(self.recover(input), self.max_depth, Heap)
    }

    /// As [`parse_tree`](Self::parse_tree), but goes on after errors where the grammar has `<recover>`.
    pub fn parse_tree_recovering(self, input: &str) -> Recovered<Tree<'_>> {
        self.recover(input).into_tree(E::NAMES)
    }

    pub(crate) fn request(self, input: &str) -> Request<'_> {
        Request { input, entry: EntryId(E::ENTRY), options: self.options }
    }

    /// Runs generated code. The error says what was spent, if that is why it failed.
    pub(crate) fn attempt<const BUILD: bool>(
        self,
        input: &str,
        spare_fuel: usize,
    ) -> Result<Parsed<'_>, Option<Spent>> {
        let mut parser = Parser::<BUILD>::new(input);
        parser.fuel = parser.fuel.saturating_add(spare_fuel);
        let mut open = Open::NEW;
        match E::run(&mut parser, content_start(input), &mut open) {
            Some(end) if parser.spent.is_none() && self.options.extent.allows(input, end) => {
                Ok(Parsed { input, log: parser.log, open, end })
            }
            _ => Err(parser.spent),
        }
    }

    pub(crate) fn run<const BUILD: bool>(self, input: &str) -> Result<Parsed<'_>, Error> {
        machine::check_size(input)?;
        match self.attempt::<BUILD>(input, 0) {
            Ok(parsed) => parsed.checked(),
            Err(spent) => {
                // After a plain failure, only the error is left to find.
                let goal = if BUILD && spent.is_some() { Goal::Tree } else { Goal::Verdict };
                Program::decode(E::PROGRAM).take_over(self.request(input), goal, spent)
            }
        }
    }

    pub(crate) fn recover(self, input: &str) -> Recovered<Parsed<'_>> {
        match self.run::<true>(input) {
            Err(error) => Program::decode(E::PROGRAM).recover(self.request(input), error),
            parsed => parsed.into(),
        }
    }
}

impl<E> Clone for Rule<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Rule<E> {}

impl<E: Generated> fmt::Debug for Rule<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule")
            .field("name", &E::NAME)
            .field("options", &self.options)
            .field("max_depth", &self.max_depth)
            .finish()
    }
}
