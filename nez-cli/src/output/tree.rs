//! The formats of a tree. None recurses, and each writes a bounded amount of layout for a node.

use std::io::{self, Write};

use nez_runtime::__private::{Escaped, Quoted};
use nez_runtime::{Node, Span, Tree};

use super::escape::{Json, XmlText, XmlValue};
use super::layout::Indent;

/// One line for each node, with children indented.
pub(crate) fn outline(out: &mut impl Write, tree: &Tree<'_>) -> io::Result<()> {
    steps(tree.root(), |step, node, depth| {
        if step == Step::Close {
            return Ok(());
        }
        write!(out, "{}", Indent(depth))?;
        if let Some(label) = node.label() {
            write!(out, "${}=", Escaped(label))?;
        }
        write!(out, "#{}", Escaped(node.tag()))?;
        if step == Step::Leaf {
            write!(out, " {}", Quoted(node.text()))?;
        }
        writeln!(out)
    })
}

/// One JSON object, with no line end.
pub(crate) fn json(out: &mut impl Write, root: Node<'_>) -> io::Result<()> {
    let mut is_first = true;
    steps(root, |step, node, _| {
        let comma = if std::mem::replace(&mut is_first, step == Step::Open) { "" } else { "," };
        if step == Step::Close {
            return out.write_all(b"]}");
        }
        write!(out, "{comma}{{\"tag\":{}", Json(node.tag()))?;
        if let Some(label) = node.label() {
            write!(out, ",\"label\":{}", Json(label))?;
        }
        let Span { start, end } = node.span();
        write!(out, ",\"span\":{{\"start\":{start},\"end\":{end}}},")?;
        match step {
            Step::Leaf => write!(out, "\"text\":{}}}", Json(node.text())),
            _ => out.write_all(b"\"children\":["),
        }
    })
}

/// A JSON array of the tree's trivia, which is empty if there is no tree.
pub(crate) fn trivia_json(out: &mut impl Write, tree: Option<&Tree<'_>>) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, node) in tree.into_iter().flat_map(Tree::trivia).enumerate() {
        out.write_all(if index == 0 { b"" } else { b"," })?;
        json(out, node)?;
    }
    out.write_all(b"]")
}

/// One `<node>` element, indented by `level` and more.
pub(crate) fn xml(out: &mut impl Write, tree: &Tree<'_>, level: usize) -> io::Result<()> {
    steps(tree.root(), |step, node, depth| {
        let indent = Indent(level + depth).spaces();
        if step == Step::Close {
            return writeln!(out, "{indent}</node>");
        }
        write!(out, "{indent}<node tag={}", XmlValue(node.tag()))?;
        if let Some(label) = node.label() {
            write!(out, " label={}", XmlValue(label))?;
        }
        write!(out, " start=\"{}\" end=\"{}\">", node.span().start, node.span().end)?;
        if step == Step::Leaf {
            write!(out, "{}</node>", XmlText(node.text()))?;
        }
        writeln!(out)
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    /// Before a node's children.
    Open,
    /// After them.
    Close,
    Leaf,
}

/// Visits each step of a walk, with its node and depth.
fn steps<'t>(root: Node<'t>, mut visit: impl FnMut(Step, Node<'t>, usize) -> io::Result<()>) -> io::Result<()> {
    let (mut walk, mut open) = (root.walk(), Vec::new());
    loop {
        let next = walk.next();
        let depth = if next.is_some() { walk.depth() } else { 0 };
        while open.len() > depth
            && let Some(parent) = open.pop()
        {
            visit(Step::Close, parent, open.len())?;
        }
        let Some(node) = next else { return Ok(()) };
        if node.children().len() == 0 {
            visit(Step::Leaf, node, depth)?;
        } else {
            visit(Step::Open, node, depth)?;
            open.push(node);
        }
    }
}
