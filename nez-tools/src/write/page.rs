//! The top level of a file: paragraphs, with the `=` of their rules lined up, and the names that
//! follow a modifier.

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

/// What stands before a rule's `=`.
pub(super) struct Head {
    /// `token` or the like, with any `public` before it. It is empty in a rule without such a word.
    pub(super) modifiers: String,
    pub(super) rest: String,
}

impl Head {
    /// Its text, in which the modifiers take at least `columns`.
    fn padded(&self, columns: usize) -> String {
        let Self { modifiers, rest } = self;
        if modifiers.is_empty() { rest.clone() } else { format!("{modifiers:columns$} {rest}") }
    }
}

enum Entry {
    Rule(Head, Doc),
    /// A rule whose body is an operator table. Its levels do not stand under its `=`, so that is not lined up.
    Table(Head, Doc),
    /// A rule whose body starts on the line after its `=`.
    HangingRule(Head, Doc),
    Text(String),
    /// A comment at the end of a line.
    Remark(String),
}

#[derive(Default)]
pub(super) struct Page {
    paragraphs: Vec<Vec<Entry>>,
}

impl Page {
    pub(super) fn fits_one_line(head: &Head, body: &Doc) -> bool {
        body.width().is_some_and(|body| width(&head.padded(0)) + " = ".len() + body <= WIDTH)
    }

    pub(super) fn rule(&mut self, spacing: Spacing, head: Head, body: Doc) {
        self.push(spacing, if body.is_table() { Entry::Table(head, body) } else { Entry::Rule(head, body) });
    }

    pub(super) fn hanging_rule(&mut self, spacing: Spacing, head: Head, body: Doc) {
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
    let mut out = Writer::default();
    // The rules above a table are not lined up with those below it.
    for group in entries.split_inclusive(|entry| matches!(entry, Entry::Table(..))) {
        write_lined_up(group, &mut out);
    }
    out.new_line(0);
    out.finish()
}

fn write_lined_up(entries: &[Entry], out: &mut Writer) {
    let heads = entries.iter().filter_map(|entry| match entry {
        Entry::Rule(head, _) => Some(head),
        _ => None,
    });
    let modifiers = heads.clone().map(|head| width(&head.modifiers)).max().unwrap_or(0);
    let column = heads
        .map(|head| width(&head.padded(modifiers)))
        .filter(|&head| head <= LONGEST_ALIGNED_HEAD)
        .max()
        .unwrap_or(0);
    for entry in entries {
        if !out.is_empty() && !matches!(entry, Entry::Remark(_)) {
            out.new_line(0);
        }
        match entry {
            Entry::Rule(head, body) => {
                out.text(&format!("{:column$} = ", head.padded(modifiers)));
                out.doc(body, 0);
            }
            Entry::Table(head, body) => {
                out.text(&format!("{} = ", head.padded(0)));
                out.doc(body, 0);
            }
            Entry::HangingRule(head, body) => {
                out.text(&format!("{} =", head.padded(0)));
                out.new_line(BLOCK_INDENT);
                out.doc(body, 0);
            }
            Entry::Text(text) => out.text(text),
            Entry::Remark(text) => out.remark(text),
        }
    }
}
