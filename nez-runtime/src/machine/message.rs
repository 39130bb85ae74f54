//! Turns the farthest failure into an error.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

use super::failure::{Failure, Item, Lists, What};
use super::lexer::Lexer;
use super::program::{BracketId, EntryId, Program, ShortcutId};
use super::state::Machine;
use super::{Goal, Options};
use crate::error::{Details, Found, Note, Remark};
use crate::lines::char_start;
use crate::{Error, ErrorKind, Expected, LineIndex, Location, Span};

/// Of a longer text, an error shows only the first character.
const LONGEST_FOUND: usize = 100;

/// An error that has no lines and columns yet.
#[derive(Clone, Debug)]
pub(super) struct Message {
    pub(super) span: Span,
    expected: Vec<Expected>,
    found: Option<Found>,
    pub(super) opener: Option<(Span, Remark)>,
}

impl Program {
    /// What the code of a shortcut lists where none of its terminals matches.
    #[expect(clippy::owned_cow, reason = "it is what `Once` gives")]
    pub(super) fn listed_by(&self, shortcut: ShortcutId) -> Cow<'_, Vec<Item>> {
        let shortcut = &self.shortcuts[shortcut.0 as usize];
        shortcut.items.get(|| {
            let mut machine = Machine::new(self, "", Options::DEFAULT, Goal::Verdict);
            machine.kept.watch.texts_at = 0;
            machine.begin(shortcut.code, 0);
            machine.resume::<true>(&mut ());
            machine.kept.lists.items(self, machine.failure.list)
        })
    }

    /// The word, or else the token, that `rest` starts with.
    fn word_in(&self, entry: EntryId, rest: &str) -> Option<Found> {
        let (word, keywords) = self.found?;
        let rest = &rest[..char_start(rest, 4 * LONGEST_FOUND)];
        let mut lexer = Lexer::new(self, entry, rest);
        let mut ends = [lexer.end_of(self.entries[word.0 as usize], 0), None];
        if ends[0].is_none_or(|end| end == 0) {
            ends[1] = lexer.token_end(0).filter(|&end| !rest[..end].contains(['\n', '\r']));
        }
        let text = &rest[..ends.into_iter().max()??];
        let is_keyword = self.words[keywords.0 as usize].contains(text);
        is_shown(text).then(|| if is_keyword { Found::Keyword(text.into()) } else { Found::Text(text.into()) })
    }
}

fn is_shown(text: &str) -> bool {
    (1..LONGEST_FOUND).contains(&text.chars().take(LONGEST_FOUND).count())
}

impl Message {
    pub(super) fn new(program: &Program, entry: EntryId, lists: &mut Lists, input: &str, failure: Failure) -> Self {
        let (offset, items) = (failure.pos as usize, lists.items(program, failure.list));
        let rest = input.get(offset..).unwrap_or_default();
        let all_soft = items.iter().all(|item| item.soft || matches!(item.what, What::Open(..)));
        let (mut expected, mut in_place, mut refused, mut open) = (Vec::with_capacity(items.len()), "", "", None);
        let start_of = |len: u32| rest.get(..len as usize).unwrap_or_default();
        let mut has_repeats = false;
        for item in &items {
            match item.what {
                What::Open(start, bracket) if open.is_none_or(|(known, _)| start > known) => {
                    open = Some((start, bracket))
                }
                What::Refused(len) if !item.soft && len as usize > refused.len() => refused = start_of(len),
                What::Open(..) | What::Refused(_) => {}
                _ if item.soft && !all_soft => {}
                What::Fixed(id) => expected.push(program.expected[id.0 as usize - 1].clone()),
                What::EndOfInput => {
                    expected.push(Expected::EndOfInput);
                    has_repeats = true;
                }
                What::Symbol(symbol, len) => {
                    in_place = if len > 0 { start_of(len) } else { in_place };
                    expected.push(Expected::Literal(symbol.text(input, program).into()));
                    has_repeats = true;
                }
            }
        }
        if has_repeats {
            expected = without_repeats(expected);
        }
        // A hand-placed token has its layout after it.
        let refused = refused.split(char::is_whitespace).next().filter(|word| is_shown(word));
        let found = (Some(in_place).filter(|text| !text.is_empty()).map(|text| Found::Text(text.into())))
            .or_else(|| program.word_in(entry, rest))
            .or_else(|| refused.or(rest.get(..rest.chars().next()?.len_utf8())).map(|text| Found::Text(text.into())));
        let len = found.as_ref().map_or(0, |(Found::Text(text) | Found::Keyword(text))| text.len());
        let opener = open
            .and_then(|(start, bracket)| opener(program, bracket, &input[start as usize..], &expected, rest))
            .zip(open)
            .map(|((span, remark), (start, _))| (Span::new(start + span.start, start + span.end), remark));
        Self { span: Span::new(failure.pos, failure.pos + len as u32), expected, found, opener }
    }

    /// The error, without building an index of the lines.
    pub(super) fn into_error(self, input: &str) -> Error {
        let mut last = (0, Location::of(input, 0));
        Error::new(self.located(&mut |offset| {
            last = (offset, last.1.moved(input, last.0, offset));
            last.1
        }))
    }

    /// The error of a recovering parse.
    pub(super) fn recovered(
        self,
        lines: &LineIndex<'_>,
        skipped: Option<Span>,
        inserted: Option<(u32, String)>,
    ) -> Error {
        let mut details = self.located(&mut |offset| lines.location(offset));
        let note = |span: Span, remark| Note { span, location: lines.location(span.start as usize), remark };
        details.notes.extend(skipped.map(|span| note(span, Remark::Skipped(lines.location(span.end as usize)))));
        details.notes.extend(inserted.map(|(at, text)| note(Span::new(at, at), Remark::Inserted(text))));
        Error::new(details)
    }

    /// `locate` is asked in the input's order.
    fn located(self, locate: &mut dyn FnMut(usize) -> Location) -> Details {
        let Self { span, expected, found, opener } = self;
        let notes =
            Vec::from_iter(opener.map(|(span, remark)| Note { span, location: locate(span.start as usize), remark }));
        Details {
            kind: ErrorKind::Syntax,
            span,
            location: locate(span.start as usize),
            expected,
            found,
            notes,
            value: None,
        }
    }
}

fn without_repeats(all: Vec<Expected>) -> Vec<Expected> {
    let mut distinct = Vec::new();
    for item in all {
        if !distinct.contains(&item) {
            distinct.push(item);
        }
    }
    distinct
}

/// The opener's span in `text`, which starts with its layout, if the closer could come next or never comes.
fn opener(program: &Program, id: BracketId, text: &str, expected: &[Expected], rest: &str) -> Option<(Span, Remark)> {
    let bracket = &program.brackets[id.0 as usize];
    let closer = program.expected.get((bracket.closer.0 as usize).wrapping_sub(1));
    if !rest.is_empty() && !closer.is_some_and(|closer| expected.contains(closer)) {
        return None;
    }
    let inside = &text[..text.len() - rest.len()];
    // One that is not found is in another case.
    let start = inside.find(&bracket.opener).filter(|_| !inside.starts_with(char::is_alphabetic)).unwrap_or(0);
    let span = Span::new(start as u32, char_start(inside, start + bracket.opener.len()) as u32);
    Some((span, bracket.word.clone().map_or_else(|| Remark::Open(inside[span].to_owned()), Remark::Lacks)))
}
