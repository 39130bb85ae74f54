//! Cuts a text into tokens without parsing it: at each place, the longest of the grammar's.
//!
//! A PEG has no lexer, so this is a guess. It serves to show what an error has found, and to choose repairs.

use super::program::{Address, EntryId, Lexicon, Program};
use super::state::{Machine, Stop};
use super::{Goal, Options};
use crate::Span;
use crate::engine::scan;

#[derive(Debug)]
pub(super) struct Lexer<'a> {
    machine: Machine<'a>,
    lexicon: Option<&'a Lexicon>,
    /// How many bytes it has passed over.
    pub(super) work: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(program: &'a Program, entry: EntryId, text: &'a str) -> Self {
        let lexicon = program.lexicons.get(entry.0 as usize).and_then(Option::as_ref);
        Self { machine: Machine::new(program, text, Options::DEFAULT, Goal::Verdict), lexicon, work: 0 }
    }

    /// Where the code at `address` ends, if it matches at `pos`.
    pub(super) fn end_of(&mut self, address: Address, pos: usize) -> Option<usize> {
        self.machine.begin(address, pos);
        let stop = self.machine.resume::<false>(&mut ());
        self.work += self.machine.travelled().saturating_sub(pos) + 1;
        (stop == Stop::Matched).then_some(self.machine.pos)
    }

    pub(super) fn skip_layout(&mut self, pos: usize) -> usize {
        self.lexicon.and_then(|lexicon| self.end_of(lexicon.layout, pos)).unwrap_or(pos)
    }

    /// The end of the longest token at `pos`. One that can start with a space is free text, and would swallow others.
    pub(super) fn token_end(&mut self, pos: usize) -> Option<usize> {
        let (program, &byte) = (self.machine.program, self.machine.input.as_bytes().get(pos)?);
        let tokens = self.lexicon?.tokens.iter().map(|token| &program.tokens[token.0 as usize]);
        let tokens = tokens.filter(|token| {
            let first = &program.sets[token.first.0 as usize];
            first.contains(byte) && !first.contains(b' ')
        });
        tokens.filter_map(|token| self.end_of(token.code, pos)).max().filter(|&end| end > pos)
    }

    /// The token at `pos`, or else one character.
    pub(super) fn token(&mut self, pos: usize) -> Option<Span> {
        let &lead = self.machine.input.as_bytes().get(pos)?;
        Some(Span::new(pos as u32, self.token_end(pos).unwrap_or(pos + scan::char_len(lead)) as u32))
    }

    /// The token after the layout at `pos`.
    pub(super) fn next(&mut self, pos: usize) -> Option<Span> {
        let start = self.skip_layout(pos);
        self.token(start)
    }
}
