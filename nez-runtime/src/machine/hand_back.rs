//! Lets generated code answer for the calls that have no part in an error.
//!
//! Generated code notes the farthest place that it backs up from, so all failures of a call are before a known
//! place. If the error is beyond that, the machine need not have made the call itself.
//!
//! Whether a call ends in time shows only by trying it. So each try sees only a share of the text, and the share
//! shrinks once many tries were in vain. So those cost a few more passes at most, however deep the text nests.

use alloc::boxed::Box;
use core::mem;
use core::ops::Range;

use super::Goal;
use super::state::Machine;
use crate::engine::log::Log;
use crate::engine::memo::Memo;
use crate::engine::parser::Parser;

/// The generated functions of a grammar, by their rule.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Code {
    Building(Function<true>),
    Checking(Function<false>),
}

type Function<const BUILD: bool> = fn(&mut Parser<'_, BUILD>, u32, usize) -> Option<usize>;

/// A call's failures are less than this past the places that it has been at, since it can peek at a second byte.
pub(super) const PEEK: usize = 2;
/// A try sees this many bytes, and one part in [`SHARES`] of the text while there is enough credit.
const LEAST_SHARE: usize = 128;
const SHARES: usize = 12;
/// The credit starts as this many times the text, and grows by as many times what is handed back.
const PASSES: usize = 4;
/// A run that builds no tree drops the nodes of generated code when they are this many.
const MAX_SPARE_NODES: usize = 1 << 12;

#[derive(Debug, Default)]
pub(super) struct Helper<'a> {
    code: Option<Code>,
    building: Option<Box<Parser<'a, true>>>,
    checking: Option<Box<Parser<'a, false>>>,
    /// No call is handed back whose failures may be here or beyond.
    pub(super) horizon: usize,
    /// All failures of those that were handed back are before this.
    pub(super) hidden: usize,
    /// How many bytes may yet be tried in vain.
    credit: usize,
    /// Where nothing is tried: at the start of the last try in vain, since the calls inside it that start there too are
    /// likely as long, and in all its text if the credit is spent.
    refused: Range<usize>,
}

impl Helper<'_> {
    pub(super) fn new(code: Option<Code>, horizon: usize, len: usize) -> Self {
        let credit = len.saturating_mul(PASSES);
        Self { code, horizon: if code.is_some() { horizon } else { 0 }, credit, ..Self::default() }
    }
}

impl<'a> Machine<'a> {
    /// The end of the rule's match or its failure, if generated code can tell.
    #[inline(never)]
    pub(super) fn hand_back(&mut self, rule: u32, pos: usize) -> Option<Option<usize>> {
        let horizon = self.helper.horizon.min(self.kept.known.next(pos));
        if self.helper.refused.contains(&pos) || pos + PEEK >= horizon {
            return None;
        }
        let horizon = horizon.min(pos + LEAST_SHARE + self.input.len().min(self.helper.credit / 2) / SHARES);
        match self.helper.code? {
            Code::Building(function) => {
                let mut parser = self.helper.building.take().unwrap_or_else(|| self.parser());
                let answer = self.try_code(&mut parser, |parser| function(parser, rule, pos), pos, horizon);
                self.helper.building = Some(parser);
                answer
            }
            Code::Checking(function) => {
                let mut parser = self.helper.checking.take().unwrap_or_else(|| self.parser());
                let answer = self.try_code(&mut parser, |parser| function(parser, rule, pos), pos, horizon);
                self.helper.checking = Some(parser);
                answer
            }
        }
    }

    fn parser<const BUILD: bool>(&self) -> Box<Parser<'a, BUILD>> {
        Box::new(Parser::with_log(self.input, Log::default()))
    }

    fn try_code<const BUILD: bool>(
        &mut self,
        parser: &mut Parser<'a, BUILD>,
        call: impl FnOnce(&mut Parser<'a, BUILD>) -> Option<usize>,
        pos: usize,
        horizon: usize,
    ) -> Option<Option<usize>> {
        // A look past layout that an earlier call has scanned is noted nowhere, so it must see what that call saw.
        let seen = (horizon.max(self.helper.hidden) + self.program.reach as usize).min(self.input.len());
        parser.restart(self.input, pos, seen);
        parser.flags = self.flags;
        self.share(parser);
        let (mark, pinned, trivia) = (parser.log.mark(), parser.log.pinned, parser.log.trivia.newest);
        let symbols = parser.symbols.len();

        let end = call(parser);
        let reached = parser.far.max(end.unwrap_or(pos));
        let is_valid = parser.spent.is_none() && reached + PEEK <= horizon;
        if !is_valid {
            (parser.memo, parser.log.pinned) = (Memo::default(), pinned);
        }
        if !is_valid || end.is_none() {
            parser.symbols.truncate(symbols);
            parser.log.reset(mark);
            parser.log.trivia.newest = trivia;
        }
        if self.goal == Goal::Verdict {
            parser.log.stack.clear();
            if parser.log.arena.len() + parser.log.trivia.len() > MAX_SPARE_NODES {
                parser.log.clear();
                parser.memo = Memo::default();
            }
        }
        self.share(parser);

        if !is_valid {
            let end = if parser.spent.is_some() { seen } else { reached.min(seen) }.max(pos + 1);
            self.helper.credit = self.helper.credit.saturating_sub(end - pos);
            self.helper.refused = pos..if self.helper.credit == 0 { end } else { pos + 1 };
            return None;
        }
        self.helper.credit = self.helper.credit.saturating_add((reached - pos).saturating_mul(PASSES));
        self.helper.hidden = self.helper.hidden.max(reached + PEEK);
        self.far = self.far.max(reached);
        self.backed = self.backed.saturating_add(reached - end.unwrap_or(pos));
        Some(end)
    }

    /// Lends the symbols and the tree to generated code, or takes them back.
    fn share<const BUILD: bool>(&mut self, parser: &mut Parser<'a, BUILD>) {
        if !(self.symbols.is_unused() && parser.symbols.is_unused()) {
            mem::swap(&mut self.symbols, &mut parser.symbols);
        }
        if self.goal == Goal::Tree {
            mem::swap(&mut self.log, &mut parser.log);
        }
    }
}
