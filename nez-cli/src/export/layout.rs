//! Breaks long expressions into lines, and brackets them by precedence.

const WIDTH: usize = 100;
const INDENT: usize = 2;

/// Text that is printed on one line if it fits.
pub(super) struct Doc {
    shape: Shape,
    /// Its width on one line.
    width: usize,
}

enum Shape {
    Text(String),
    /// Broken, the inside is indented on lines of its own.
    Block(String, Box<Doc>, String),
    /// Never broken between its parts.
    Affixed(String, Box<Doc>, String),
    List(Vec<Doc>, Separator),
}

/// What stands between the items of a list.
#[derive(Clone, Copy)]
pub(super) struct Separator {
    /// It ends the line, where one is broken.
    pub(super) trailing: &'static str,
    /// It starts the next line.
    pub(super) leading: &'static str,
    pub(super) breaks: Breaks,
}

/// Where a list that is too long for a line is broken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breaks {
    Everywhere,
    WhereFull,
}

impl Separator {
    pub(super) const COMMA: Self = Self { trailing: ",", leading: "", breaks: Breaks::WhereFull };

    pub(super) const fn operator(leading: &'static str, breaks: Breaks) -> Self {
        Self { trailing: "", leading, breaks }
    }

    fn width(self) -> usize {
        self.trailing.len() + 1 + self.leading.len()
    }
}

impl<T: Into<String>> From<T> for Doc {
    fn from(text: T) -> Self {
        let text = text.into();
        Self { width: text.chars().count(), shape: Shape::Text(text) }
    }
}

impl Doc {
    pub(super) fn list(items: impl IntoIterator<Item = Self>, separator: Separator) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        let width = items.iter().map(|item| item.width + separator.width()).sum::<usize>();
        Self { width: width.saturating_sub(separator.width()), shape: Shape::List(items, separator) }
    }

    /// Between brackets. Spaces just inside them are left out where a line is broken there.
    pub(super) fn inside(self, open: &str, close: &str) -> Self {
        Self {
            width: open.len() + self.width + close.len(),
            shape: Shape::Block(open.into(), self.into(), close.into()),
        }
    }

    pub(super) fn between(self, prefix: &str, suffix: &str) -> Self {
        let width = prefix.len() + self.width + suffix.len();
        Self { width, shape: Shape::Affixed(prefix.into(), self.into(), suffix.into()) }
    }

    /// Whether it fits on a line after `columns` others.
    pub(super) fn fits_after(&self, columns: usize) -> bool {
        columns + self.width <= WIDTH
    }

    /// Appends it to `out`. Lines after the first are indented by `indent`.
    pub(super) fn print(&self, indent: usize, out: &mut String) {
        self.print_before(0, indent, out);
    }

    /// `after` columns will follow on its last line.
    fn print_before(&self, after: usize, indent: usize, out: &mut String) {
        let fits = self.fits_after(column(out) + after);
        match &self.shape {
            Shape::Text(text) => out.push_str(text),
            Shape::Block(open, inner, close) if !fits => {
                out.push_str(open.trim_end());
                new_line(indent + INDENT, out);
                inner.print(indent + INDENT, out);
                new_line(indent, out);
                out.push_str(close.trim_start());
            }
            Shape::Block(before, inner, behind) | Shape::Affixed(before, inner, behind) => {
                out.push_str(before);
                inner.print_before(after + behind.len(), indent, out);
                out.push_str(behind);
            }
            Shape::List(items, separator) => {
                for (index, item) in items.iter().enumerate() {
                    let after = if index + 1 == items.len() { after } else { separator.trailing.len() };
                    if index > 0 {
                        let room = item.fits_after(column(out) + separator.width() + after);
                        out.push_str(separator.trailing);
                        if fits || room && separator.breaks == Breaks::WhereFull {
                            out.push(' ');
                        } else {
                            new_line(indent, out);
                        }
                        out.push_str(separator.leading);
                    }
                    // An item's further lines start under its first, past a leading operator.
                    let hang = match separator.breaks {
                        Breaks::Everywhere => column(out).saturating_sub(indent).min(separator.leading.len()),
                        Breaks::WhereFull => 0,
                    };
                    item.print_before(after, indent + hang, out);
                }
            }
        }
    }
}

/// An expression, and how tightly its outermost operator binds.
pub(super) struct Bound<L>(pub(super) L, pub(super) Doc);

impl<L: Ord + Copy> Bound<L> {
    /// The items joined by an operator of this `level`. One item alone stays as it is.
    pub(super) fn list(level: L, items: impl Iterator<Item = Self>, separator: Separator) -> Self {
        match <[Self; 1]>::try_from(items.collect::<Vec<_>>()) {
            Ok([only]) => only,
            Err(items) => Self(level, Doc::list(items.into_iter().map(|item| item.at(level)), separator)),
        }
    }

    /// The expression for a place that needs at least `level`.
    pub(super) fn at(self, level: L) -> Doc {
        if self.0 < level { self.1.inside("(", ")") } else { self.1 }
    }
}

fn column(out: &str) -> usize {
    out.chars().rev().take_while(|&c| c != '\n').take(WIDTH + 1).count()
}

fn new_line(indent: usize, out: &mut String) {
    out.push('\n');
    out.push_str(&" ".repeat(indent));
}
