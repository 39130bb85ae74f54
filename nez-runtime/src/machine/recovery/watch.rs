//! What a run can tell of the text around an error. It tells nothing unless it is asked.

use alloc::vec::Vec;

use crate::Span;
use crate::machine::program::{Inst, TokenId};
use crate::machine::state::Machine;

#[derive(Debug)]
pub(in crate::machine) struct Watch {
    /// The tokens that match, and end after this place.
    pub(super) tokens_after: usize,
    pub(super) tokens: Vec<Span>,
    /// The tokens that are tried at this place, in order. No shortcut is taken from there on.
    pub(in crate::machine) texts_at: usize,
    pub(super) tried: Vec<TokenId>,
    /// The size of the stack when the last of them was tried.
    pub(super) depth: usize,
    /// Where the rounds of loops start that are open when the run first gets this far, innermost first.
    pub(in crate::machine) rounds_at: usize,
    pub(super) rounds: Vec<usize>,
    /// How many symbols there are then.
    pub(super) symbols: usize,
    /// Whether a node is built that has no other text than this.
    pub(super) inserted: Span,
    pub(super) invents: bool,
    pub(super) token: Option<OpenToken>,
}

/// The token that is being matched.
#[derive(Debug)]
pub(super) struct OpenToken {
    start: u32,
    /// The size of the stack in it.
    depth: usize,
    /// Whether a node in it has only inserted text. That counts once the token has matched, as a keyword is refused late.
    invents: bool,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            tokens_after: usize::MAX,
            tokens: Vec::new(),
            texts_at: usize::MAX,
            tried: Vec::new(),
            depth: 0,
            rounds_at: usize::MAX,
            rounds: Vec::new(),
            symbols: 0,
            inserted: Span::default(),
            invents: false,
            token: None,
        }
    }
}

impl Watch {
    #[inline(always)]
    pub(in crate::machine) fn node(&mut self, start: u32, end: u32) {
        if end <= self.inserted.end && self.inserted.start <= start && start < end {
            match &mut self.token {
                Some(token) if token.start <= start => token.invents = true,
                _ => self.invents = true,
            }
        }
    }

    #[inline(always)]
    pub(in crate::machine) fn begin_token(&mut self, start: usize, depth: usize) {
        self.token = Some(OpenToken { start: start as u32, depth, invents: false });
    }

    /// Forgets the token if it has failed, and so has left a stack of this size.
    #[inline(always)]
    pub(in crate::machine) fn unwound(&mut self, depth: usize) {
        self.token.take_if(|token| token.depth > depth);
    }

    #[inline(always)]
    pub(in crate::machine) fn end_token(&mut self, start: u32, end: usize) {
        self.invents |= self.token.take().is_some_and(|token| token.invents);
        if end > self.tokens_after {
            self.tokens.push(Span::new(start, end as u32));
        }
    }
}

impl Machine<'_> {
    #[cold]
    pub(in crate::machine) fn watch_text(&mut self, token: TokenId, pos: usize) {
        if pos >= self.kept.watch.rounds_at {
            self.watch_rounds();
        }
        // Whether one is tried again depends on the memo.
        if !self.kept.watch.tried.contains(&token) {
            self.kept.watch.tried.push(token);
            self.kept.watch.depth = self.stack.len();
        }
    }

    #[cold]
    pub(in crate::machine) fn watch_rounds(&mut self) {
        let is_round =
            |&(pc, _): &(usize, usize)| matches!(self.program.code[pc], Inst::EndLoop(true) | Inst::AbortFirst);
        self.kept.watch.rounds = self.choices().filter(is_round).map(|(_, pos)| pos).collect();
        self.kept.watch.rounds.dedup();
        (self.kept.watch.rounds_at, self.kept.watch.symbols) = (usize::MAX, self.symbols.len());
    }
}
