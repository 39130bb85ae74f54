//! The printed form: `[#Add $left=[#Int '1'] $right=[#Int '2']]`.

use core::fmt::{self, Write};

use super::{Node, Tree};

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut walk = self.walk();
        let mut open = 0;
        while let Some(node) = walk.next() {
            let depth = walk.depth();
            (depth..open).try_for_each(|_| f.write_char(']'))?;
            open = depth + 1;
            if depth > 0 {
                f.write_char(' ')?;
                if let Some(label) = node.label() {
                    write!(f, "${label}=")?;
                }
            }
            write!(f, "[#{}", node.tag())?;
            if node.children().len() == 0 {
                write_text(f, node.text())?;
            }
        }
        (0..open).try_for_each(|_| f.write_char(']'))
    }
}

fn write_text(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(" '")?;
    for c in text.chars() {
        match c {
            '\\' => f.write_str("\\\\"),
            '\'' => f.write_str("\\'"),
            '\n' => f.write_str("\\n"),
            '\r' => f.write_str("\\r"),
            '\t' => f.write_str("\\t"),
            _ => f.write_char(c),
        }?;
    }
    f.write_char('\'')
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
