//! Automatic recovery: repairs the text at one error after another, until the grammar accepts it.
//!
//! The tree is that of the repaired text, with its spans moved back. So it has the grammar's types.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::budget::Budget;
use super::draft::{Draft, Patch};
use super::trial::Reach;
use crate::machine::failure::Failure;
use crate::machine::lexer::Lexer;
use crate::machine::message::Message;
use crate::machine::program::Lexicon;
use crate::machine::runner::{Outcome, Runner};
use crate::machine::{Parse, Parsed};
use crate::{Error, ErrorKind, LineIndex, Recovered, Span};

/// Where nothing else helps, this many tokens are skipped, and twice as many each time that this is not enough.
const BLIND_SKIPS: Range<usize> = 1..256;

#[derive(Debug)]
pub(super) struct Mender<'a> {
    pub(super) runner: Runner<'a>,
    pub(super) lexicon: &'a Lexicon,
    pub(super) lexer: Lexer<'a>,
    pub(super) draft: Draft<'a>,
    pub(super) budget: Budget,
    pub(super) errors: Vec<Repaired>,
}

#[derive(Debug)]
pub(super) struct Repaired {
    message: Message,
    skipped: Option<Span>,
    inserted: Option<(u32, String)>,
}

impl Repaired {
    fn skip(&mut self, span: Span) {
        if !span.is_empty() {
            let all = self.skipped.unwrap_or(span);
            self.skipped = Some(Span::new(all.start.min(span.start), all.end.max(span.end)));
            self.inserted.take_if(|(at, _)| *at > span.start);
        }
    }

    fn add(&mut self, patch: &Patch, gap: &str) {
        let span = patch.span();
        self.skip(span);
        match &mut self.inserted {
            _ if patch.inserted.is_empty() => {}
            Some((_, text)) => text.extend([gap, &patch.inserted]),
            None => self.inserted = Some((span.start, patch.inserted.clone())),
        }
    }
}

pub(super) fn recover<'i>(
    runner: Runner<'_>,
    lexicon: &Lexicon,
    input: &'i str,
    first: Failure,
    parse: Parse<'_>,
) -> Recovered<Parsed<'i>> {
    let gap = if Lexer::new(runner.program, runner.entry, " ").skip_layout(0) == 1 { " " } else { "" };
    let (lexer, draft) = (Lexer::new(runner.program, runner.entry, input), Draft::new(input, gap));
    let mut mender = Mender { runner, lexicon, lexer, draft, budget: Budget::default(), errors: Vec::new() };
    let outcome = mender.repair_all(first);

    let (Mender { mut draft, errors, .. }, lines) = (mender, LineIndex::new(input));
    let error = |it: Repaired| it.message.recovered(&lines, it.skipped, it.inserted);
    let mut errors: Vec<_> = errors.into_iter().map(error).collect();
    draft.spell(usize::MAX);
    let tree = match outcome {
        Outcome::Matched => parse(&draft.text).map_err(|error| (error.kind(), error.offset())).map(Some),
        Outcome::Limit(kind, place) => Err((kind, place)),
        _ => Ok(None),
    };
    let tree = tree.unwrap_or_else(|(kind, place)| {
        errors.extend((kind != ErrorKind::Syntax).then(|| Error::limit(kind, input, draft.start_of(place))));
        None
    });
    let tree = tree.map(|Parsed { mut log, open, end, .. }| {
        log.move_spans(&|span| draft.span_of(span));
        Parsed { input, log, open, end: if end == draft.text.len() { input.len() } else { draft.end_of(end) } }
    });
    errors.sort_by_key(Error::offset);
    Recovered { tree, errors }
}

impl Mender<'_> {
    /// Gives the outcome of the last run.
    fn repair_all(&mut self, first: Failure) -> Outcome {
        let (mut outcome, mut blind) = (Outcome::Failed(first), BLIND_SKIPS.start);
        // The last error's offset, and the start of the first token after its repair.
        let mut last: Option<(usize, usize)> = None;
        let mut has_given_up = false;
        self.draft.spell(usize::MAX);
        while let Outcome::Failed(failure) = outcome {
            let offset = self.draft.start_of(failure.pos as usize);
            // An error that no token separates from the last is part of it.
            if last.is_none_or(|(error, resumed)| offset > error.max(resumed)) {
                let mut message = self.runner.message(&self.draft.text, failure);
                message.span = self.draft.span_of(message.span);
                message.opener = message.opener.map(|(span, remark)| (self.draft.span_of(span), remark));
                message.opener.take_if(|(span, _)| span.is_empty());
                self.errors.push(Repaired { message, skipped: None, inserted: None });
                blind = BLIND_SKIPS.start;
            }
            let site = self.survey(failure.pos as usize);
            self.budget.begin(&site);
            let is_stuck = last.is_some_and(|(error, _)| offset <= error);
            let mut error = last.map_or(offset, |(error, _)| error.max(offset));
            let (patch, is_last) = match if is_stuck || self.is_spent() { None } else { self.search(&site) } {
                Some(best) => (best.patch, best.reach == Reach::End),
                // The rest is skipped, and what is open there gets one more allowance.
                None if self.is_spent() => {
                    if mem::replace(&mut has_given_up, true) {
                        break;
                    }
                    self.renew();
                    error = site.start;
                    (Patch { skipped: site.start..self.draft.input.len(), inserted: String::new() }, false)
                }
                None => {
                    let Some(patch) = self.skip_blindly(site.start, blind) else { break };
                    blind = (blind * 2).min(BLIND_SKIPS.end);
                    (patch, false)
                }
            };
            // What was inserted in the text that is now skipped is gone, and its error tells of the skip instead.
            let span = patch.span();
            let covered = self.errors.iter_mut().rev().take_while(|it| it.message.span.start >= span.start);
            covered
                .filter(|it| it.inserted.as_ref().is_some_and(|(at, _)| *at > span.start))
                .for_each(|it| it.skip(span));
            self.errors.last_mut().expect("each repair has an error").add(&patch, self.draft.gap);
            last = Some((error, self.lexer.skip_layout(patch.skipped.end)));
            self.draft.apply(patch);
            let changed = self.draft.last_place().start;
            self.runner.kept.checkpoints.forget_from(changed.min(site.watched));
            outcome = if is_last { Outcome::Matched } else { self.advance(changed) };
        }
        outcome
    }

    /// Skips `count` tokens from `start`, unless the input ends there.
    fn skip_blindly(&mut self, start: usize, count: usize) -> Option<Patch> {
        let first = self.lexer.next(start.max(self.draft.settled().1))?;
        let end = (1..count).fold(first.end, |end, _| self.lexer.next(end as usize).map_or(end, |token| token.end));
        Some(Patch { skipped: first.start as usize..end as usize, inserted: String::new() })
    }
}
