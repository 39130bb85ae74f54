//! Breaks an expression into lines.
//!
//! Formatting is idempotent because a break is only ever added, and what follows another item
//! on its line is always one that fits there whole.

/// The columns that a line should stay within.
pub(super) const WIDTH: usize = 100;

/// How far a body is indented when it starts on a line of its own.
pub(super) const BLOCK_INDENT: usize = 4;

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}

/// A part of a rule's body, and its width if it can stand on one line.
pub(super) struct Doc {
    shape: Shape,
    width: Option<usize>,
}

enum Shape {
    Text(String),
    Comment(String),
    Around(String, Box<Doc>, String),
    /// Brackets on lines of their own.
    Block(String, Box<Doc>, String),
    List(Joint, Vec<Item>),
    /// A first line, then levels and comments indented below it, and `>` on a line of its own.
    Table(Box<Doc>, Vec<Item>),
}

/// What stands between the items of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Space,
    Slash,
}

pub(super) struct Item {
    pub(super) doc: Doc,
    /// The author began a line with it.
    pub(super) starts_line: bool,
}

impl Doc {
    pub(super) fn text(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { width: (!text.contains('\n')).then(|| width(&text)), shape: Shape::Text(text) }
    }

    pub(super) fn comment(text: &str) -> Self {
        let ends_line = text.starts_with("//") || text.contains('\n');
        Self { width: (!ends_line).then(|| width(text)), shape: Shape::Comment(text.to_owned()) }
    }

    pub(super) fn around(open: impl Into<String>, body: Self, close: impl Into<String>) -> Self {
        let (open, close) = (open.into(), close.into());
        let width = body.width.map(|body| width(&open) + body + width(&close));
        Self { width, shape: Shape::Around(open, Box::new(body), close) }
    }

    pub(super) fn block(open: &str, body: Self, close: &str) -> Self {
        Self {
            width: None,
            shape: Shape::Block(open.trim_end().to_owned(), Box::new(body), close.trim_start().to_owned()),
        }
    }

    pub(super) fn table(head: Self, rows: Vec<Item>) -> Self {
        Self { width: None, shape: Shape::Table(Box::new(head), rows) }
    }

    pub(super) fn list(joint: Joint, mut items: Vec<Item>) -> Self {
        if items.len() == 1 {
            return items.remove(0).doc;
        }
        let widths = items.iter().enumerate().map(|(index, item)| match index {
            0 => item.doc.width,
            _ => item.doc.width.filter(|_| !item.starts_line).map(|width| 1 + joint.before(&item.doc).len() + width),
        });
        Self { width: widths.sum(), shape: Shape::List(joint, items) }
    }

    pub(super) fn width(&self) -> Option<usize> {
        self.width
    }

    pub(super) fn is_table(&self) -> bool {
        matches!(self.shape, Shape::Table(..))
    }

    fn is_comment(&self) -> bool {
        matches!(self.shape, Shape::Comment(_))
    }
}

impl Joint {
    fn before(self, item: &Doc) -> &'static str {
        if self == Self::Slash && !item.is_comment() { "/ " } else { "" }
    }
}

#[derive(Default)]
pub(super) struct Writer {
    out: String,
    line: usize,
    column: usize,
    /// Where the line's first item starts.
    margin: usize,
    /// The line ends in a `//` comment, so nothing more can go on it.
    is_closed: bool,
}

impl Writer {
    pub(super) fn finish(self) -> String {
        self.out
    }

    pub(super) fn is_empty(&self) -> bool {
        self.out.is_empty()
    }

    pub(super) fn text(&mut self, text: &str) {
        self.out.push_str(text);
        match text.rsplit_once('\n') {
            Some((_, last)) => (self.line, self.column) = (self.line + 1, width(last)),
            None => self.column += width(text),
        }
    }

    pub(super) fn new_line(&mut self, indent: usize) {
        self.text("\n");
        self.text(&" ".repeat(indent));
        (self.margin, self.is_closed) = (indent, false);
    }

    /// Writes a comment after what is on the line, if that can be done.
    pub(super) fn remark(&mut self, comment: &str) {
        if self.is_closed {
            self.new_line(0);
        } else {
            self.text(" ");
        }
        self.comment(comment);
    }

    fn comment(&mut self, comment: &str) {
        self.text(comment);
        self.is_closed = comment.starts_with("//");
    }

    fn fits(&self, doc: &Doc, extra: usize) -> bool {
        doc.width.is_some_and(|width| self.column + width + extra <= WIDTH)
    }

    /// Writes `doc`, leaving room for the `tail` columns of closing brackets after it.
    pub(super) fn doc(&mut self, doc: &Doc, tail: usize) {
        match &doc.shape {
            Shape::Text(text) => self.text(text),
            Shape::Comment(text) => self.comment(text),
            Shape::List(joint, items) => self.list(*joint, items, self.fits(doc, tail), tail),
            Shape::Table(head, rows) => self.table(head, rows),
            Shape::Block(open, body, close) => {
                let margin = self.margin;
                self.text(open);
                self.new_line(margin + BLOCK_INDENT);
                self.doc(body, 0);
                self.new_line(margin);
                self.text(close);
            }
            Shape::Around(open, body, close) => {
                let start = self.column;
                // A space after `(` lines the first alternative up with the others.
                let is_tall_choice = matches!(body.shape, Shape::List(Joint::Slash, _)) && !self.fits(doc, tail);
                let padding = if is_tall_choice && open.ends_with('(') { " " } else { "" };
                self.text(open);
                self.text(padding);
                self.doc(body, tail + padding.len() + width(close));
                if self.is_closed {
                    self.new_line(start);
                    self.text(close.trim_start());
                } else {
                    self.text(padding);
                    self.text(close);
                }
            }
        }
    }

    fn table(&mut self, head: &Doc, rows: &[Item]) {
        let margin = self.margin;
        self.doc(head, 0);
        for Item { doc, starts_line } in rows {
            if doc.is_comment() && !starts_line && !self.is_closed {
                self.text(" ");
            } else {
                self.new_line(margin + BLOCK_INDENT);
            }
            self.doc(doc, 0);
        }
        self.new_line(margin);
        self.text(">");
    }

    fn list(&mut self, joint: Joint, items: &[Item], fits: bool, tail: usize) {
        let indent = if joint == Joint::Slash { self.column.saturating_sub(2) } else { self.column };
        // A choice of mere words fills its lines, and one that its author broke stays as it is.
        let one_on_each_line = joint == Joint::Slash
            && !fits
            && !items.iter().skip(1).any(|item| item.starts_line)
            && !items.iter().all(|item| matches!(item.doc.shape, Shape::Text(_)));
        let mut previous_line = self.line;
        for (index, Item { doc, starts_line }) in items.iter().enumerate() {
            let tail = if index + 1 == items.len() { tail } else { 0 };
            if index > 0 {
                let before = joint.before(doc);
                let follows_tall_item = previous_line != self.line && !is_tag(doc);
                let is_crowded = one_on_each_line || follows_tall_item || !self.fits(doc, 1 + before.len() + tail);
                if *starts_line || self.is_closed || (is_crowded && !doc.is_comment()) {
                    self.new_line(indent);
                    self.margin += before.len();
                } else {
                    self.text(" ");
                }
                self.text(before);
            }
            previous_line = self.line;
            self.doc(doc, tail);
        }
    }
}

fn is_tag(doc: &Doc) -> bool {
    matches!(&doc.shape, Shape::Text(text) if text.starts_with('#'))
}
