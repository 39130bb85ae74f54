//! Indentation, tables and counts.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};

/// Indenting deeper than this would make the output of a deep tree quadratic.
const DEEPEST: usize = 40;

/// Two spaces for each level. Past [`DEEPEST`] it grows no more, and shows the level: `[41] `.
pub(crate) struct Indent(pub(crate) usize);

/// A number and its noun: `1 error`, `2 errors`.
pub(crate) struct Quantity(pub(crate) usize, pub(crate) &'static str);

impl Indent {
    /// The spaces alone.
    pub(crate) fn spaces(&self) -> &'static str {
        const SPACES: &str = match str::from_utf8(&[b' '; 2 * DEEPEST]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        &SPACES[..2 * self.0.min(DEEPEST)]
    }
}

impl Display for Indent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.spaces())?;
        if self.0 > DEEPEST { write!(f, "[{}] ", self.0) } else { Ok(()) }
    }
}

impl Display for Quantity {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

/// Which side of its column a cell keeps to.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Left,
    Right,
}

/// Writes rows under their headings.
pub(crate) fn table<const N: usize>(
    out: &mut impl Write,
    columns: [(&str, Align); N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = std::iter::once(columns.map(|(heading, _)| heading.to_owned())).chain(rows).collect();
    let widths: [_; N] = std::array::from_fn(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    for row in &rows {
        let mut line = String::new();
        for ((cell, width), (_, align)) in row.iter().zip(widths).zip(columns) {
            let padding = " ".repeat(width - cell.chars().count());
            line.extend(match align {
                Align::Left => [cell, &padding, "  "],
                Align::Right => [&padding, cell, "  "],
            });
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
