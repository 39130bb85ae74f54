//! The parsing machine: bytecode run with its stack on the heap.
//!
//! It explains and recovers from failures, parses input that is too deep or too ambiguous for
//! generated code, and runs grammars loaded at run time.

pub(crate) mod byte_set;
mod failure;
mod guard;
pub(crate) mod program;
mod run;
mod state;
mod table;
mod wire;

use alloc::vec::Vec;

use crate::engine::log::Log;
use crate::engine::parser::{Open, Spent};
use crate::engine::record::{Kind, Slot};
use crate::error::Found;
use crate::lines::content_start;
use crate::tree::names::Names;
use crate::{Error, ErrorKind, LineIndex, Location, Recovered, Span, Tree};
use failure::{Failure, What};
use program::{EntryId, ExpectedId, ProbeId, Program};
use state::Machine;

/// How much of the input a rule must match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// All of it.
    Whole,
    /// Any start of it.
    Prefix,
}

impl Extent {
    #[inline]
    pub(crate) fn allows(self, input: &str, end: usize) -> bool {
        self == Self::Prefix || end == input.len()
    }
}

/// The options that both engines take.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// How much of the input must match.
    pub extent: Extent,
    /// The limit on the machine's stack, in bytes.
    pub max_stack: usize,
}

impl Options {
    /// The whole input, and 2 GiB of stack.
    pub const DEFAULT: Self = Self { extent: Extent::Whole, max_stack: 1 << 31 };
}

/// One parse for the machine to do.
#[derive(Clone, Copy, Debug)]
pub struct Request<'i> {
    /// The text.
    pub input: &'i str,
    /// The rule to start from.
    pub entry: EntryId,
    /// The options.
    pub options: Options,
}

/// What a run is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Whether the input matches; no node is built.
    Verdict,
    /// The tree.
    Tree,
    /// The tree, going on after errors where the grammar has `<recover>`.
    Recovery,
}

/// Watches a run of a program that was compiled with probes. Probes nest.
pub trait Observer {
    /// A probe is entered at `pos`.
    fn enter(&mut self, _probe: ProbeId, _pos: usize) {}
    /// The innermost probe matched, up to `end`.
    fn matched(&mut self, _probe: ProbeId, _end: usize) {}
    /// The innermost probe failed.
    fn failed(&mut self, _probe: ProbeId) {}
    /// Something failed at `pos`, and the machine goes back to the latest choice point.
    fn backtracking(&mut self, _pos: usize) {}
    /// The innermost probe's rule was answered from the memo.
    fn reused(&mut self) {}
}

impl Observer for () {}

/// A successful parse, by either engine, before its root is chosen.
#[derive(Debug)]
pub struct Parsed<'i> {
    pub(crate) input: &'i str,
    pub(crate) log: Log,
    pub(crate) open: Open,
    pub(crate) end: usize,
}

impl<'i> Parsed<'i> {
    /// The tree: the one node that the rule left, or a node around all of them.
    pub fn into_tree(mut self, names: Names) -> Tree<'i> {
        if self.log.trivia.has_asides {
            self.log.place_asides();
        }
        let wrap = self.log.stack.len() != 1;
        let (trivia, trivia_ends) = self.log.trivia.finish();
        Tree { trivia, trivia_ends, ..self.into_root(wrap, names) }
    }

    pub(crate) fn into_root(mut self, wrap: bool, names: Names) -> Tree<'i> {
        if wrap {
            // The first kinds are the bare tags.
            let span = self.log.root.unwrap_or(Span::new(content_start(self.input) as u32, self.end as u32));
            if self.log.root.is_some() {
                self.log.gather(0, span.start);
            }
            self.log.close_with_text(Kind(self.open.tag), Slot::default(), span, 0, self.open.text);
        }
        let root = self.log.top().without_slot();
        Tree {
            input: self.input,
            names,
            arena: self.log.arena,
            root,
            consumed: self.end,
            trivia: Vec::new(),
            trivia_ends: Vec::new(),
        }
    }

    /// Refuses a tree whose records cannot all be indexed.
    #[inline]
    pub(crate) fn checked(self) -> Result<Self, Error> {
        match u32::try_from(self.log.arena.len() + self.log.stack.len() + self.log.trivia.len() + 1) {
            Ok(_) => Ok(self),
            Err(_) => Err(Error::limit(ErrorKind::TooLarge, self.input, 0)),
        }
    }
}

/// Refuses an input whose offsets do not fit in 32 bits.
#[inline]
pub(crate) fn check_size(input: &str) -> Result<(), Error> {
    u32::try_from(input.len()).map(drop).map_err(|_| Error::limit(ErrorKind::TooLarge, input, 0))
}

impl Program {
    /// Parses, and explains a failure.
    pub fn run<'i>(&self, request: Request<'i>, goal: Goal) -> Result<Parsed<'i>, Error> {
        self.take_over(request, goal, None)
    }

    /// As [`Self::run`], telling `observer` of each probe.
    pub fn observe<'i>(&self, request: Request<'i>, observer: &mut impl Observer) -> Result<Parsed<'i>, Error> {
        Machine::new(self, request, Goal::Tree).explained(request, observer)
    }

    /// Parses without tracking failures; `None` if the input does not match.
    pub fn attempt<'i>(&self, request: Request<'i>, goal: Goal) -> Result<Option<Parsed<'i>>, Error> {
        let mut machine = Machine::new(self, request, goal);
        machine.start::<false>(request, &mut ())?.map(|end| machine.finish(end)).transpose()
    }

    pub(crate) fn take_over<'i>(
        &self,
        request: Request<'i>,
        goal: Goal,
        spent: Option<Spent>,
    ) -> Result<Parsed<'i>, Error> {
        let mut machine = Machine::new(self, request, goal);
        if spent == Some(Spent::Fuel) {
            machine.keep_everything();
        }
        machine.explained(request, &mut ())
    }

    /// Parses again, with recovery, after the normal parse gave `first`.
    pub fn recover<'i>(&self, request: Request<'i>, first: Error) -> Recovered<Parsed<'i>> {
        if first.kind() != ErrorKind::Syntax {
            return Err(first).into();
        }
        let mut machine = Machine::new(self, request, Goal::Recovery);
        let outcome = machine.start::<true>(request, &mut ());
        let lines = LineIndex::new(request.input);
        let error = |failure: Failure, skipped| {
            machine.lists.error(self, request.input, failure, lines.location(failure.pos as usize), skipped)
        };
        let mut errors: Vec<_> = machine.errors.iter().map(|it| error(it.failure, Some(it.span))).collect();
        if errors.is_empty() {
            errors.push(first);
        }
        let outcome = match outcome {
            Ok(Some(end)) => machine.finish(end),
            Ok(None) => Err(error(machine.failure, None)),
            Err(limit) => Err(limit),
        };
        let is_new =
            |last: &Error| last.kind() != ErrorKind::Syntax || errors.iter().all(|it| it.offset() < last.offset());
        let (tree, last) = match outcome {
            Ok(parsed) => (Some(parsed), None),
            Err(last) => (None, Some(last).filter(is_new)),
        };
        errors.extend(last);
        errors.sort_by_key(Error::offset);
        Recovered { tree, errors }
    }
}

impl Program {
    /// The word that starts at `offset`, if the grammar has words, and this one is short enough to show.
    fn word_at(&self, input: &str, offset: usize) -> Option<Found> {
        const LONGEST: usize = 100;
        let (entry, keywords) = self.found?;
        let rest = &input[offset..];
        let rest = &rest[..rest.char_indices().nth(LONGEST).map_or(rest.len(), |(end, _)| end)];
        let request = Request { input: rest, entry, options: Options::DEFAULT };
        let end = Machine::new(self, request, Goal::Verdict).run::<false>(self.entries[entry.0 as usize], 0, &mut ());
        let word = Some(&rest[..end.ok()??]).filter(|word| (1..LONGEST).contains(&word.chars().count()))?;
        Some(if self.words[keywords.0 as usize].contains(word) {
            Found::Keyword(word.into())
        } else {
            Found::Text(word.into())
        })
    }
}

impl<'i> Machine<'_, 'i> {
    fn start<const EXPLAIN: bool>(
        &mut self,
        request: Request<'i>,
        observer: &mut impl Observer,
    ) -> Result<Option<usize>, Error> {
        check_size(self.input)?;
        let start = content_start(self.input);
        self.failure = Failure::new(start, ExpectedId::default());
        match self.run::<EXPLAIN>(self.program.entries[request.entry.0 as usize], start, observer)? {
            Some(end) if request.options.extent.allows(self.input, end) => return Ok(Some(end)),
            Some(end) => {
                let leftover = self.lists.single(end, What::EndOfInput);
                self.failure = self.lists.merge(self.failure, leftover);
            }
            None => self.errors.clear(),
        }
        Ok(None)
    }

    fn explained(mut self, request: Request<'i>, observer: &mut impl Observer) -> Result<Parsed<'i>, Error> {
        if let Some(end) = self.start::<true>(request, observer)? {
            return self.finish(end);
        }
        let location = Location::of(self.input, self.failure.pos as usize);
        Err(self.lists.error(self.program, self.input, self.failure, location, None))
    }

    fn finish(self, end: usize) -> Result<Parsed<'i>, Error> {
        Parsed { input: self.input, log: self.log, open: self.open, end }.checked()
    }
}

impl<'i> Recovered<Parsed<'i>> {
    /// Chooses the root of the tree, if there is one.
    #[doc(hidden)]
    pub fn into_tree(self, names: Names) -> Recovered<Tree<'i>> {
        self.and_then(|parsed| Ok(parsed.into_tree(names)))
    }
}
