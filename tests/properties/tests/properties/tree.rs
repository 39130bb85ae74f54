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

impl Child {
    /// The same child of a parent that starts at `start`: if it is empty, it does not stand before that.
    pub(crate) fn within(self, start: usize) -> Self {
        if !self.node.span.is_empty() || self.node.span.start >= start {
            return self;
        }
        let children = self.node.children.iter().map(|child| child.clone().within(start)).collect();
        Self { node: Rc::new(Node { span: start..start, children, ..*self.node }), ..self }
    }
}

impl Node {
    /// Whether `actual` is this tree. A node without text may stand on either side of the layout in `gaps`.
    pub(crate) fn is(&self, actual: nez::Node<'_>, input: &str, gaps: &[Range<usize>]) -> bool {
        let (span, next) = (actual.span().range(), past(gaps, self.span.start));
        let same_child =
            |(own, actual): (&Child, nez::Node<'_>)| own.label == actual.label() && own.node.is(actual, input, gaps);
        (span == self.span || self.span.is_empty() && span == (next..next))
            && (self.tag, self.text.unwrap_or_else(|| &input[span])) == (actual.tag(), actual.text())
            && self.children.len() == actual.children().count()
            && self.children.iter().zip(actual.children()).all(same_child)
    }

    /// The tree with every label, span and text.
    pub(crate) fn describe(&self, input: &str) -> String {
        let children = self.children.iter().map(|child| (child.label, child.node.describe(input)));
        describe(self.tag, &self.span, self.text.unwrap_or_else(|| &input[self.span.clone()]), children)
    }
}

/// Where the text starts that follows `offset`, if layout was skipped in the `gaps`.
pub(crate) fn past(gaps: &[Range<usize>], offset: usize) -> usize {
    gaps.iter().fold(offset, |offset, gap| if gap.start == offset { gap.end } else { offset })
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
