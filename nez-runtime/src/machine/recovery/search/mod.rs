//! Chooses the repair for one error.
//!
//! The candidates come in the order of their harm. Each that lets the parse take a few more tokens is followed
//! to the next error, and the first that gets farthest wins.

mod drops;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use super::Watch;
use super::draft::Patch;
use super::repair::Mender;
use super::site::Site;
use super::trial::{Reach, Verdict};
use crate::Span;
use crate::machine::program::TokenId;

/// A repair must let the parse get into the last of this many tokens after it.
const PROOF: usize = 3;
/// An error that is this many tokens after another is taken for one of its own.
const APART: usize = 8;
/// How many times closing tokens are added to one repair, within the input and at its end.
const CLOSERS: (usize, usize) = (4, 256);

/// How hard a repair is looked for.
#[derive(Debug)]
pub(super) struct Effort {
    /// Small repairs are tried up to this many bytes and tokens before the error.
    pub(super) lookback: usize,
    tokens: usize,
    /// How far a short run goes back before its repair, in bytes.
    pub(super) backtrack: usize,
    /// How many candidates are followed to the next error.
    races: usize,
    /// How many rounds around the error may be dropped, and up to how many places each.
    rounds: usize,
    ends: usize,
    /// How many tokens are read to find where a dropped round ends, and four times as many bytes for its open brackets.
    reads: usize,
}

const KEEN: Effort = Effort { lookback: 400, tokens: 40, backtrack: 256, races: 24, rounds: 12, ends: 16, reads: 4096 };
/// For a text that is full of errors, the first candidate that passes will do.
const THRIFTY: Effort = Effort { lookback: 16, tokens: 1, backtrack: 48, races: 0, rounds: 2, ends: 3, reads: 64 };

#[derive(Debug)]
pub(super) struct Best {
    pub(super) patch: Patch,
    pub(super) reach: Reach,
}

struct Search<'s, 'a> {
    mender: &'s mut Mender<'a>,
    site: &'s Site,
    effort: &'static Effort,
    /// The tokens from the error on, as far as they were needed.
    ahead: Vec<Span>,
    best: Option<Best>,
    races: usize,
}

/// `Break` ends the search.
type Flow = ControlFlow<()>;

impl Mender<'_> {
    pub(super) fn effort(&self) -> &'static Effort {
        if self.budget.is_ample(self.draft.input.len()) { &KEEN } else { &THRIFTY }
    }

    pub(super) fn search(&mut self, site: &Site) -> Option<Best> {
        let (effort, lexed) = (self.effort(), self.lexer.work);
        let mut search = Search { mender: self, site, effort, ahead: Vec::new(), best: None, races: 0 };
        let _ = search.all();
        let best = search.best;
        self.budget.end_search(self.lexer.work - lexed);
        best
    }
}

fn skip(skipped: Range<usize>) -> Patch {
    Patch { skipped, inserted: String::new() }
}

impl<'a> Search<'_, 'a> {
    fn all(&mut self) -> Flow {
        let Site { error, start, before, .. } = self.site;
        let own = self.ahead(0).map_or(*start..*start, Span::range);
        let anchor = self.anchor(before.last(), *start);
        self.insert(anchor, &self.site.tried, false)?;
        self.unfinished_line(anchor)?;
        self.change(own, &self.site.tried)?;
        if start < error {
            self.consider(skip(*start..*error))?;
        } else {
            self.close(skip(anchor..anchor), 2)?;
        }
        let settled = self.mender.draft.settled().1;
        for (index, token) in before.iter().enumerate().rev().take(self.effort.tokens) {
            let start = token.start as usize;
            if start < settled || token.is_empty() {
                break;
            }
            let (anchor, tried) =
                (self.anchor(before[..index].last(), start), self.mender.watch_after(&skip(start..start)).tried);
            self.insert(anchor, &tried, false)?;
            self.change(token.range(), &tried)?;
        }
        self.drops()
    }

    /// Whether a line ends between two offsets.
    fn breaks_line(&self, start: usize, end: usize) -> bool {
        self.mender.draft.input.get(start..end).is_some_and(|text| text.contains('\n'))
    }

    /// If the error starts a line, drops the last token or round of the line before, which has its `end` there.
    /// That a line is not finished is likelier than that the next starts wrongly.
    fn unfinished_line(&mut self, end: usize) -> Flow {
        let Site { start, before, rounds, .. } = self.site;
        let Some(last) = before.last().filter(|_| self.breaks_line(end, *start)) else { return Flow::Continue(()) };
        for &from in [last.start as usize].iter().chain(rounds).take(self.effort.rounds) {
            let from = self.mender.lexer.skip_layout(from);
            if (self.mender.draft.settled().1..end).contains(&from) {
                if end - from > self.effort.lookback || self.breaks_line(from, end) {
                    break;
                }
                self.consider(skip(from..end))?;
            }
        }
        Flow::Continue(())
    }

    /// The token at `index` from the error on.
    fn ahead(&mut self, index: usize) -> Option<Span> {
        while self.ahead.len() <= index {
            let token = match self.ahead.last() {
                Some(last) => self.mender.lexer.next(last.end as usize),
                None => self.mender.lexer.token(self.site.start),
            };
            self.ahead.push(token?);
        }
        Some(self.ahead[index])
    }

    /// Where a token goes that ends or continues something: right after the `last` one, if only layout follows that.
    fn anchor(&mut self, last: Option<&Span>, start: usize) -> usize {
        let end = last.map(|last| last.end as usize).filter(|&end| end >= self.mender.draft.settled().1);
        end.filter(|&end| self.mender.lexer.skip_layout(end) == start).unwrap_or(start)
    }

    /// The texts of the `tried` tokens, each with whether it opens something.
    fn texts(&self, tried: &[TokenId]) -> Vec<(&'a str, bool)> {
        let (program, lexicon) = (self.mender.runner.program, self.mender.lexicon);
        // What must come is tried after what may, so the last is the likeliest.
        let mut texts: Vec<(&str, bool)> = Vec::new();
        for &id in tried.iter().rev() {
            let text = program.text_of(id).filter(|text| texts.iter().all(|known| known.0 != *text));
            texts.extend(text.map(|text| (text, lexicon.openers.contains(&id))));
        }
        texts
    }

    /// Inserts each of the `tried` texts that open something, or each of the others.
    fn insert(&mut self, at: usize, tried: &[TokenId], openers: bool) -> Flow {
        let mut texts = self.texts(tried).into_iter().filter(|&(_, opens)| opens == openers);
        texts.try_for_each(|(text, _)| self.consider(Patch { skipped: at..at, inserted: text.into() }))
    }

    /// Deletes `token`, replaces it with a text that is `tried` in its place, or opens something before it.
    fn change(&mut self, token: Range<usize>, tried: &[TokenId]) -> Flow {
        if !token.is_empty() {
            self.consider(skip(token.clone()))?;
            let own = &self.mender.draft.input[token.clone()];
            for (text, _) in self.texts(tried).into_iter().filter(|(text, _)| *text != own) {
                self.consider(Patch { skipped: token.clone(), inserted: text.into() })?;
            }
        }
        self.insert(token.start, tried, true)
    }

    /// Adds to `patch` the token that must come next, again and again. With `least` tokens or more, it is a candidate.
    fn close(&mut self, mut patch: Patch, least: usize) -> Flow {
        let program = self.mender.runner.program;
        let is_at_end = self.mender.lexer.skip_layout(patch.skipped.end) == self.mender.draft.input.len();
        // For each closer, the stack's size and the length of the inserted text when it last had to come.
        let (mut seen, mut stride, gap) = (BTreeMap::new(), 1, self.mender.draft.gap);
        for count in 1..=if is_at_end { CLOSERS.1 } else { CLOSERS.0 } {
            let Watch { tried, depth, .. } = self.mender.watch_after(&patch);
            let Some((id, text)) = tried.last().and_then(|&id| Some((id.0, program.text_of(id)?))) else { break };
            let before = seen.insert(id, (depth, patch.inserted.len()));
            if before.is_some_and(|(before, _)| depth >= before) || self.mender.is_spent() {
                break;
            }
            let leap = before.filter(|&(_, from)| from > 0).and_then(|(_, from)| self.leap(&patch, from, &mut stride));
            match leap {
                Some(longer) => (patch, seen) = (longer, BTreeMap::new()),
                None => patch.inserted.extend([if count == 1 { "" } else { gap }, text]),
            }
            let goal = self.goal(&patch);
            match self.mender.screen(&patch, goal) {
                Verdict::Passes if count >= least => return self.follow(patch),
                Verdict::Passes | Verdict::Invents => break,
                Verdict::Fails => {}
            }
        }
        Flow::Continue(())
    }

    /// Repeats the closers of `patch` after `from`, if the parse takes them all. The `stride` adapts to deep nesting.
    fn leap(&mut self, patch: &Patch, from: usize, stride: &mut usize) -> Option<Patch> {
        let inserted = patch.inserted.clone() + &patch.inserted[from..].repeat(*stride);
        let longer = Patch { inserted, skipped: patch.skipped.clone() };
        let is_taken = !self.mender.watch_after(&longer).tried.is_empty();
        *stride = if is_taken { *stride * 2 } else { stride.div_ceil(4) };
        is_taken.then_some(longer)
    }

    /// How far the parse must get after `patch`.
    fn goal(&mut self, patch: &Patch) -> usize {
        let end = patch.skipped.end;
        // The skipped text is not cut into tokens: each opener of a comment in it may be read to the end of the input.
        let last = if self.ahead.last().is_some_and(|known| (known.end as usize) < end) {
            let lexer = &mut self.mender.lexer;
            lexer.next(end).and_then(|first| (1..PROOF).try_fold(first, |token, _| lexer.next(token.end as usize)))
        } else {
            self.ahead(self.ahead.partition_point(|token| (token.start as usize) < end) + PROOF - 1)
        };
        let goal = last.map_or(self.mender.draft.input.len(), |token| token.start as usize + 1);
        // After a skip to the end, nothing is left to show that it has helped.
        goal.max(self.site.error + 1).max(patch.skipped.end + 1)
    }

    fn consider(&mut self, patch: Patch) -> Flow {
        // It must not get farther by skipping the next error too.
        if self.best.as_ref().is_some_and(|best| Reach::Error(patch.skipped.end) > best.reach) {
            return Flow::Continue(());
        }
        if self.mender.is_spent() {
            return Flow::Break(());
        }
        let goal = self.goal(&patch);
        if self.mender.screen(&patch, goal) == Verdict::Passes { self.follow(patch) } else { Flow::Continue(()) }
    }

    /// Follows a candidate that has passed.
    fn follow(&mut self, patch: Patch) -> Flow {
        if self.effort.races == 0 {
            self.best = Some(Best { patch, reach: Reach::Error(self.site.error) });
            return Flow::Break(());
        }
        let reach = self.mender.race(&patch);
        if reach > self.best.as_ref().map_or(Reach::Error(self.site.error), |best| best.reach) {
            self.best = Some(Best { patch, reach });
        }
        self.races += 1;
        if reach == Reach::End || self.races == self.effort.races { Flow::Break(()) } else { Flow::Continue(()) }
    }
}
