//! The comments and the blank lines of a file in another notation, for its translation.
//!
//! A translation may reorder and reshape rules, so each comment goes with one rule: a comment inside
//! a rule moves above it. All become `//` comments.

use std::collections::BTreeMap;

use nez_compiler::source::Span;
use nez_compiler::syntax::File;

use super::page::Spacing;

/// What stands around one rule.
#[derive(Default)]
pub(super) struct Around {
    /// Lines of comments. `None` is a blank line.
    pub(super) above: Vec<Option<String>>,
    /// The comment at the end of its last line.
    pub(super) beside: Option<String>,
}

#[derive(Default)]
pub(super) struct Remarks {
    /// What stands before the first rule, and apart from it.
    pub(super) header: Vec<Option<String>>,
    /// By where the rule starts.
    rules: BTreeMap<usize, Around>,
    pub(super) footer: Vec<Option<String>>,
}

impl Remarks {
    pub(super) fn new(text: &str, file: &File) -> Self {
        let mut rules: Vec<_> = file.rules().map(|rule| rule.span).filter(|span| !span.range().is_empty()).collect();
        rules.sort();
        rules.dedup();
        let (mut remarks, mut comments) = (Self::default(), file.comments.iter().copied().peekable());
        let is_apart = |end: usize, next: Span| text[end..next.start].matches('\n').count() > 1;
        let mut end = 0;
        for (index, rule) in rules.iter().copied().enumerate() {
            let mut around = Around::default();
            while let Some(comment) = comments.next_if(|comment| comment.start < rule.start) {
                around.above.extend(is_apart(end, comment).then_some(None));
                // The rule has its doc comments itself.
                if !text[comment.range()].starts_with("///") {
                    around.above.extend(lines(&text[comment.range()]).map(Some));
                }
                end = comment.end;
            }
            around.above.extend(is_apart(end, rule).then_some(None));
            if let (0, Some(blank)) = (index, around.above.iter().rposition(Option::is_none)) {
                remarks.header = around.above.drain(..blank).collect();
            }
            while let Some(comment) = comments.next_if(|comment| comment.start < rule.end) {
                around.above.extend(lines(&text[comment.range()]).map(Some));
            }
            end = rule.end;
            let next = rules.get(index + 1).map_or(text.len(), |next| next.start);
            let is_beside = |it: &Span| it.end <= next && !text[rule.end..it.end].contains(['\n', '\r']);
            if let Some(comment) = comments.next_if(|it| is_beside(it) && !text[it.range()].starts_with("///")) {
                (around.beside, end) = (lines(&text[comment.range()]).next(), comment.end);
            }
            remarks.rules.insert(rule.start, around);
        }
        remarks.footer = comments.flat_map(|comment| lines(&text[comment.range()])).map(Some).collect();
        remarks
    }

    /// What stands around the rule at `span`. Its copies get nothing.
    pub(super) fn take(&mut self, span: Span) -> Around {
        if span.range().is_empty() { Around::default() } else { self.rules.remove(&span.start).unwrap_or_default() }
    }
}

/// Adds lines of comments to `add`, the first with `spacing`. Gives the spacing of what follows them.
pub(super) fn write(lines: &[Option<String>], mut spacing: Spacing, mut add: impl FnMut(Spacing, String)) -> Spacing {
    for line in lines {
        match line {
            Some(line) => add(std::mem::replace(&mut spacing, Spacing::NextLine), line.clone()),
            None => spacing = Spacing::Paragraph,
        }
    }
    spacing
}

/// A comment as `//` lines, none of which is a doc comment.
fn lines(comment: &str) -> impl Iterator<Item = String> {
    let block = comment.strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
    let words = block.map_or_else(|| comment[2..].strip_prefix('!').unwrap_or(&comment[2..]), str::trim);
    words.split(['\n', '\r']).map(|line| {
        let space = if line.starts_with([' ', '\t']) { "" } else { " " };
        format!("//{space}{line}").trim_end().to_owned()
    })
}
