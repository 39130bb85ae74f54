//! The text being formatted, read once from front to back.

use nez_compiler::source::Span;

use super::page::Spacing;

pub(super) struct Original<'a> {
    text: &'a str,
    /// Those not yet written.
    comments: &'a [Span],
    /// How far the text has been written.
    offset: usize,
}

impl<'a> Original<'a> {
    pub(super) fn new(text: &'a str, comments: &'a [Span]) -> Self {
        Self { text, comments, offset: 0 }
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// What stands between the last thing written and `end`.
    fn gap(&self, end: usize) -> &'a str {
        self.text.get(self.offset..end).unwrap_or_default()
    }

    /// How far apart the last thing written and `start` are.
    pub(super) fn spacing(&self, start: usize) -> Spacing {
        let mut lines = self.gap(start).split('\n');
        lines.next();
        match lines.next_back() {
            None => Spacing::SameLine,
            Some(_) if lines.any(|line| line.trim().is_empty()) => Spacing::Paragraph,
            Some(_) => Spacing::NextLine,
        }
    }

    /// Whether only white space stands before `start` on its line, which is a new one.
    pub(super) fn starts_line(&self, start: usize) -> bool {
        self.gap(start).rsplit_once('\n').is_some_and(|(_, margin)| margin.trim().is_empty())
    }

    /// Moves on to `offset`, and says how far that was.
    pub(super) fn advance(&mut self, offset: usize) -> Spacing {
        let spacing = self.spacing(offset);
        self.offset = self.offset.max(offset);
        spacing
    }

    /// Where the next thing starts: a comment, or else what is at `start`.
    pub(super) fn next_start(&self, start: usize) -> usize {
        self.comments.first().map_or(start, |comment| comment.start.min(start))
    }

    pub(super) fn has_comment_before(&self, end: usize) -> bool {
        self.next_start(end) < end
    }

    /// Whether a comment comes next, with no operator before it.
    pub(super) fn is_at_comment(&self) -> bool {
        self.comments.first().is_some_and(|comment| self.gap(comment.start).trim().is_empty())
    }

    /// Takes the next comment, if it starts before `end`.
    pub(super) fn comment_before(&mut self, end: usize) -> Option<(Spacing, &'a str)> {
        let (&comment, rest) = self.comments.split_first().filter(|(comment, _)| comment.start < end)?;
        self.comments = rest;
        let spacing = self.advance(comment.start);
        self.advance(comment.end);
        Some((spacing, self.text(comment).trim_end()))
    }
}
