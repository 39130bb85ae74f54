//! The parsing machine: bytecode run with its stack on the heap.
//!
//! It explains and recovers from failures, parses input that is too deep or too ambiguous for
//! generated code, and runs grammars loaded at run time.

pub(crate) mod byte_set;
mod checkpoint;
mod failure;
mod guard;
mod hand_back;
mod lexer;
mod message;
pub(crate) mod program;
mod recovery;
mod run;
mod runner;
mod state;
mod table;
mod thorough;
mod wire;

use alloc::vec::Vec;

use crate::engine::log::Log;
use crate::engine::parser::Open;
use crate::engine::record::{Kind, Slot};
use crate::lines::content_start;
use crate::tree::names::Names;
use crate::{Error, ErrorKind, Recovered, Span, Tree};
use checkpoint::Spacing;
pub(crate) use hand_back::Code;
use program::{EntryId, ProbeId, Program};
use runner::Runner;
use state::{Machine, Stop};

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
}

/// Why an optimised parser, generated or on the machine, has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attempt {
    /// The input does not match. The parse has been no farther than this offset.
    Failed(usize),
    /// The input nests too deeply for it.
    OutOfStack,
    /// It has made too many calls, or has scanned the same text too often.
    OutOfFuel,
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
    #[inline]
    pub fn into_tree(mut self, names: Names) -> Tree<'i> {
        if self.log.trivia.has_asides {
            self.log.place_asides();
        }
        let wrap = self.log.stack.len() != 1;
        let (trivia, trivia_ends) =
            if self.log.trivia.len() == 0 { Default::default() } else { self.log.trivia.finish() };
        Tree { trivia, trivia_ends, ..self.into_root(wrap, names) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn into_root(mut self, wrap: bool, names: Names) -> Tree<'i> {
        if wrap {
            self.wrap();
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

    /// Makes a node around all that the rule has left.
    fn wrap(&mut self) {
        let span = self.log.root.unwrap_or(Span::new(content_start(self.input) as u32, self.end as u32));
        if self.log.root.is_some() {
            self.log.gather(0, span.start);
        }
        // The first kinds are the bare tags.
        self.log.close_with_text(Kind(self.open.tag), Slot::default(), span, 0, self.open.text);
    }

    /// The result of a run that builds nothing.
    fn empty(input: &'i str) -> Self {
        Self { input, log: Log::default(), open: Open::NEW, end: input.len() }
    }

    /// Refuses a tree whose records cannot all be indexed.
    #[inline]
    pub(crate) fn checked(self) -> Result<Self, Error> {
        self.check().map(|()| self)
    }

    /// The same, without a move.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        let records = self.log.arena.len() + self.log.stack.len() + self.log.trivia.len() + 1;
        u32::try_from(records).map(drop).map_err(|_| Error::limit(ErrorKind::TooLarge, self.input, 0))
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
        self.take_over(request, goal, Attempt::OutOfStack)
    }

    /// As [`Self::run`], telling `observer` of each probe.
    pub fn observe<'i>(&self, request: Request<'i>, observer: &mut impl Observer) -> Result<Parsed<'i>, Error> {
        check_size(request.input)?;
        let mut runner = Runner::new(self, request, None);
        runner.observe(request.input, observer).map_err(|outcome| runner.error(request.input, outcome))?.checked()
    }

    /// Parses without tracking failures.
    pub fn attempt<'i>(&self, request: Request<'i>, goal: Goal) -> Result<Parsed<'i>, Attempt> {
        let Request { input, entry, options } = request;
        check_size(input).map_err(|_| Attempt::OutOfStack)?;
        let mut machine = Machine::new(self, input, options, goal);
        machine.begin(self.entries[entry.0 as usize], content_start(input));
        match machine.resume::<false>(&mut ()) {
            Stop::Matched if options.extent.allows(input, machine.pos) => {
                machine.parsed(input).checked().map_err(|_| Attempt::OutOfStack)
            }
            Stop::Matched | Stop::Failed => Err(Attempt::Failed(machine.far.max(machine.pos))),
            Stop::Limit(ErrorKind::StackLimit) => Err(Attempt::OutOfStack),
            Stop::Limit(_) | Stop::Interrupted => Err(Attempt::OutOfFuel),
        }
    }

    /// Gives the result that an optimised parser could not, or explains its failure.
    pub fn take_over<'i>(&self, request: Request<'i>, goal: Goal, attempt: Attempt) -> Result<Parsed<'i>, Error> {
        self.finish(request, goal, attempt, None)
    }

    /// The same, with the help of generated code.
    pub(crate) fn finish<'i>(
        &self,
        request: Request<'i>,
        goal: Goal,
        attempt: Attempt,
        code: Option<Code>,
    ) -> Result<Parsed<'i>, Error> {
        check_size(request.input)?;
        let mut runner = Runner::new(self, request, code);
        let parsed = runner.take_over(request.input, goal, attempt, Spacing::Never);
        parsed.map_err(|outcome| runner.error(request.input, outcome))?.checked()
    }

    /// As [`Self::take_over`], and goes on after errors. `parse` is the normal parse.
    pub fn recover<'i>(&self, request: Request<'i>, attempt: Attempt, parse: Parse<'_>) -> Recovered<Parsed<'i>> {
        self.recover_with(request, attempt, None, parse)
    }
}

/// A function that parses any text into a tree.
pub(crate) type Parse<'f> = &'f dyn Fn(&str) -> Result<Parsed<'_>, Error>;

impl Machine<'_> {
    /// Takes the tree of a run that has matched.
    fn parsed<'i>(&mut self, input: &'i str) -> Parsed<'i> {
        Parsed { input, log: core::mem::take(&mut self.log), open: self.open, end: self.pos }
    }
}

impl<'i> Recovered<Parsed<'i>> {
    /// Chooses the root of the tree, if there is one.
    #[doc(hidden)]
    pub fn into_tree(self, names: Names) -> Recovered<Tree<'i>> {
        self.and_then(|parsed| Ok(parsed.into_tree(names)))
    }
}
