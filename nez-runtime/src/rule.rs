//! The entry points of generated parsers, and the hand-over from generated code to the machine.

use core::fmt;
use core::marker::PhantomData;

use crate::engine::parser::{Open, Parser};
use crate::generated::{Generated, Heap, Types};
use crate::lines::content_start;
use crate::machine::program::EntryId;
use crate::machine::{self, Attempt, Code, Extent, Goal, Options, Parsed, Request};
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
        self.run::<true, _>(input, |parsed| typed::build::<E>(parsed, self.max_depth, Heap))
    }

    /// Parses `input` into an untyped tree, of any depth.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn parse_tree(self, input: &str) -> Result<Tree<'_>, Error> {
        self.run::<true, _>(input, |parsed| Ok(parsed.into_tree(E::NAMES)))
    }

    /// Checks `input`, and builds nothing.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn validate(self, input: &str) -> Result<(), Error> {
        self.run::<false, _>(input, |_| Ok(()))
    }

    /// As [`parse`](Self::parse), but goes on after errors, if the grammar has `<recover>` or `layout`.
    pub fn parse_recovering(self, input: &str) -> Recovered<E::Ast<'_>>
    where
        E: EntryPoint,
    {
        typed::build_recovered::<E>(self.recover(input), self.max_depth, Heap)
    }

    /// As [`parse_tree`](Self::parse_tree), but goes on after errors, as [`parse_recovering`](Self::parse_recovering) does.
    pub fn parse_tree_recovering(self, input: &str) -> Recovered<Tree<'_>> {
        self.recover(input).into_tree(E::NAMES)
    }

    pub(crate) fn request(self, input: &str) -> Request<'_> {
        Request { input, entry: EntryId(E::ENTRY), options: self.options }
    }

    /// Runs generated code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt<const BUILD: bool>(self, input: &str) -> Result<Parsed<'_>, Attempt> {
        let mut parser = Parser::<BUILD>::new(input);
        let mut open = Open::NEW;
        match (E::run(&mut parser, content_start(input), &mut open), parser.spent) {
            (_, Some(spent)) => Err(spent),
            (Some(end), None) if self.options.extent.allows(input, end) => {
                Ok(Parsed { input, log: parser.log, open, end })
            }
            (end, None) => Err(Attempt::Failed(parser.far.max(end.unwrap_or(0)))),
        }
    }

    fn code<const BUILD: bool>() -> Option<Code> {
        Some(if BUILD { Code::Building(E::run_rule::<true>) } else { Code::Checking(E::run_rule::<false>) })
    }

    /// Parses, and gives the result to `convert`. To return it would take two more copies, which show in a short parse.
    pub(crate) fn run<'i, const BUILD: bool, T>(
        self,
        input: &'i str,
        convert: impl FnOnce(Parsed<'i>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        machine::check_size(input)?;
        match self.attempt::<BUILD>(input) {
            Ok(parsed) => {
                parsed.check()?;
                convert(parsed)
            }
            Err(attempt) => {
                let goal = if BUILD { Goal::Tree } else { Goal::Verdict };
                convert(E::program().get().finish(self.request(input), goal, attempt, Self::code::<BUILD>())?)
            }
        }
    }

    pub(crate) fn recover(self, input: &str) -> Recovered<Parsed<'_>> {
        match machine::check_size(input).map(|()| self.attempt::<true>(input)) {
            Err(error) => Err(error).into(),
            Ok(Ok(parsed)) => parsed.checked().into(),
            Ok(Err(attempt)) => {
                let (request, code) = (self.request(input), Self::code::<true>());
                E::program().get().recover_with(request, attempt, code, &|text| self.run::<true, _>(text, Ok))
            }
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
