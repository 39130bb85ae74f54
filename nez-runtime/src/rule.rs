//! The entry points of generated parsers, and the hand-over from generated code to the machine.

use core::fmt;
use core::marker::PhantomData;

use crate::engine::parser::{Open, Parser, Spent};
use crate::engine::record::Record;
use crate::lines::content_start;
use crate::machine::program::{EntryId, Program};
use crate::machine::{self, Extent, Goal, Options, Parsed, Request};
use crate::tree::names::Names;
use crate::typed::{self, Builder};
use crate::{Error, Recovered, Tree};

/// What the macro generates for each entry point.
pub trait Generated {
    /// The type of the typed tree.
    type Root<'i>;
    /// A value of any struct that can contain itself.
    type Part<'i>;

    /// The rule's name.
    const NAME: &'static str;
    /// The rule's place among the program's entries.
    const ENTRY: u32;
    /// The encoded program for the machine.
    const PROGRAM: &'static [u8];
    /// The words of the grammar's trees.
    const NAMES: Names;
    /// The texts that replace a node's own.
    const TEXTS: &'static [&'static str];
    /// Whether the typed root is a struct around whatever the rule leaves.
    const WRAPS: bool;

    /// Runs the rule's generated code.
    fn run<const BUILD: bool>(parser: &mut Parser<'_, BUILD>, pos: usize, open: &mut Open) -> Option<usize>;
    /// Builds the typed root.
    fn build<'i>(builder: &mut Builder<'_, 'i, Self::Part<'i>>, node: &Record) -> Self::Root<'i>;
    /// Whether the node's struct can contain itself.
    fn is_part(node: &Record) -> bool;
    /// Builds a node for which [`Self::is_part`] holds.
    fn build_part<'i>(builder: &mut Builder<'_, 'i, Self::Part<'i>>, node: &Record) -> Self::Part<'i>;
}

/// Names one entry point of a generated parser, for code that is generic over [`Rule`]s.
/// Only the macros implement it.
pub trait EntryPoint: for<'i> Generated<Root<'i> = <Self as EntryPoint>::Ast<'i>> {
    /// The type of the entry point's typed tree.
    type Ast<'i>;
}

/// An entry point of a generated parser, with its options. The generated module `rules` has
/// one for the start rule, for each `public` rule and for each rule in `entries(…)`.
#[must_use]
pub struct Rule<E> {
    options: Options,
    max_depth: usize,
    entry: PhantomData<fn() -> E>,
}

/// The entry point `E` with the default options.
pub const fn rule<E>() -> Rule<E> {
    Rule { options: Options::DEFAULT, max_depth: 1000, entry: PhantomData }
}

impl<E: EntryPoint> Rule<E> {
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
    /// If the input does not match, or passes a limit.
    pub fn parse(self, input: &str) -> Result<E::Ast<'_>, Error> {
        typed::build::<E>(self.run::<true>(input)?, self.max_depth)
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
    pub fn parse_recovering(self, input: &str) -> Recovered<E::Ast<'_>> {
        self.recover(input).and_then(|parsed| typed::build::<E>(parsed, self.max_depth))
    }

    /// As [`parse_tree`](Self::parse_tree), but goes on after errors where the grammar has `<recover>`.
    pub fn parse_tree_recovering(self, input: &str) -> Recovered<Tree<'_>> {
        self.recover(input).into_tree(E::NAMES)
    }

    /// Runs the machine alone, so that tests can compare the engines' typed trees.
    #[doc(hidden)]
    pub fn __parse_on_machine(self, input: &str) -> Result<E::Ast<'_>, Error> {
        let parsed = Program::decode(E::PROGRAM).run(self.request(input), Goal::Tree)?;
        typed::build::<E>(parsed, self.max_depth)
    }

    /// Runs generated code alone, so that tests see a failure that the machine would make good.
    /// The outer `None` means that the stack or the fuel was spent.
    #[doc(hidden)]
    pub fn __parse_without_machine(self, input: &str) -> Option<Option<Tree<'_>>> {
        self.__parse_with_spare_fuel(input, 0)
    }

    /// As `__parse_without_machine`, and allows `spare` more calls before the fuel is spent.
    #[doc(hidden)]
    pub fn __parse_with_spare_fuel(self, input: &str, spare: usize) -> Option<Option<Tree<'_>>> {
        match self.attempt::<true>(input, spare) {
            Ok(parsed) => Some(Some(parsed.into_tree(E::NAMES))),
            Err(spent) => spent.is_none().then_some(None),
        }
    }

    fn request(self, input: &str) -> Request<'_> {
        Request { input, entry: EntryId(E::ENTRY), options: self.options }
    }

    fn attempt<const BUILD: bool>(self, input: &str, spare_fuel: usize) -> Result<Parsed<'_>, Option<Spent>> {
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

    fn run<const BUILD: bool>(self, input: &str) -> Result<Parsed<'_>, Error> {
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

    fn recover(self, input: &str) -> Recovered<Parsed<'_>> {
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

impl<E: EntryPoint> fmt::Debug for Rule<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule")
            .field("name", &E::NAME)
            .field("options", &self.options)
            .field("max_depth", &self.max_depth)
            .finish()
    }
}
