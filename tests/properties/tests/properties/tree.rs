//! The reference interpreter's trees.

use std::ops::Range;
use std::rc::Rc;

use random_grammars::model::Word;

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) tag: Word,
    /// What replaces its own text.
    pub(crate) text: Option<Word>,
    pub(crate) span: Range<usize>,
    pub(crate) children: Vec<Child>,
}

#[derive(Clone, Debug)]
pub(crate) struct Child {
    pub(crate) label: Option<Word>,
    pub(crate) linked: bool,
    pub(crate) node: Rc<Node>,
}

impl Node {
    /// The tree with every label, span and text.
    pub(crate) fn describe(&self, input: &str) -> String {
        let children = self.children.iter().map(|child| (child.label, child.node.describe(input)));
        describe(self.tag, &self.span, self.text.unwrap_or_else(|| &input[self.span.clone()]), children)
    }
}

/// As [`Node::describe`], for the engines' trees.
pub(crate) fn describe_actual(node: nez::Node<'_>) -> String {
    let children = node.children().map(|child| (child.label(), describe_actual(child)));
    describe(node.tag(), &node.span().range(), node.text(), children)
}

fn describe<'a>(
    tag: &str,
    span: &Range<usize>,
    text: &str,
    children: impl Iterator<Item = (Option<&'a str>, String)>,
) -> String {
    let children: Vec<_> = children.map(|(label, child)| format!(" {}={child}", label.unwrap_or(""))).collect();
    format!("[#{tag} {span:?} '{text}'{}]", children.concat())
}
