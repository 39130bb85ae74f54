//! The top level of a file: paragraphs, with the `=` of their rules lined up.

use super::layout::{BLOCK_INDENT, Doc, WIDTH, Writer, width};

/// A longer head does not push the other rules of its paragraph to the right.
const LONGEST_ALIGNED_HEAD: usize = 32;

/// What separates something from the thing before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spacing {
    SameLine,
    NextLine,
    Paragraph,
}

enum Entry {
    Rule(String, Doc),
    /// A rule whose body starts on the line after its `=`.
    HangingRule(String, Doc),
    Text(String),
    /// A comment at the end of a line.
    Remark(String),
}

#[derive(Default)]
pub(super) struct Page {
    paragraphs: Vec<Vec<Entry>>,
}

impl Page {
    pub(super) fn fits_one_line(head: &str, body: &Doc) -> bool {
        body.width().is_some_and(|body| width(head) + " = ".len() + body <= WIDTH)
    }

    pub(super) fn rule(&mut self, spacing: Spacing, head: String, body: Doc) {
        self.push(spacing, Entry::Rule(head, body));
    }

    pub(super) fn hanging_rule(&mut self, spacing: Spacing, head: String, body: Doc) {
        self.push(spacing, Entry::HangingRule(head, body));
    }

    pub(super) fn text(&mut self, spacing: Spacing, text: String) {
        self.push(spacing, Entry::Text(text));
    }

    pub(super) fn comment(&mut self, spacing: Spacing, text: &str) {
        let follows = spacing == Spacing::SameLine && !self.paragraphs.is_empty();
        self.push(spacing, if follows { Entry::Remark(text.to_owned()) } else { Entry::Text(text.to_owned()) });
    }

    fn push(&mut self, spacing: Spacing, entry: Entry) {
        match self.paragraphs.last_mut() {
            Some(paragraph) if spacing != Spacing::Paragraph => paragraph.push(entry),
            _ => self.paragraphs.push(vec![entry]),
        }
    }

    pub(super) fn finish(self) -> String {
        self.paragraphs.iter().map(|entries| paragraph(entries)).collect::<Vec<_>>().join("\n")
    }
}

fn paragraph(entries: &[Entry]) -> String {
    let heads = entries.iter().filter_map(|entry| match entry {
        Entry::Rule(head, _) => Some(width(head)),
        _ => None,
    });
    let column = heads.filter(|&head| head <= LONGEST_ALIGNED_HEAD).max().unwrap_or(0);
    let mut out = Writer::default();
    for (index, entry) in entries.iter().enumerate() {
        if index > 0 && !matches!(entry, Entry::Remark(_)) {
            out.new_line(0);
        }
        match entry {
            Entry::Rule(head, body) => {
                out.text(&format!("{head:column$} = "));
                out.doc(body, 0);
            }
            Entry::HangingRule(head, body) => {
                out.text(&format!("{head} ="));
                out.new_line(BLOCK_INDENT);
                out.doc(body, 0);
            }
            Entry::Text(text) => out.text(text),
            Entry::Remark(text) => out.remark(text),
        }
    }
    out.new_line(0);
    out.finish()
}
