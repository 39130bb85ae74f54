//! What nez gives, on every engine and for the converted grammar.

use std::path::Path;

use conformance::pest::Pair;
use nez::__private::machine::Extent;
use nez::Node;
use nez_compiler::source::Sources;
use nez_compiler::{Memoise, Tuning};

use crate::engines::{self, Engines, Generated};
use crate::peer::Verdict;

pub(crate) struct Subject {
    original: Engines,
    converted: Engines,
}

impl Subject {
    pub(crate) fn new(text: &str, tunings: Vec<Tuning>) -> Self {
        let load = |path, text: &str| engines::load(Path::new(path), text).unwrap_or_else(|it| panic!("{it}\n{text}"));
        let original = Engines::tuned(load("a.pest", text), tunings);
        let mut sources = Sources::default();
        let file = sources.add("a.pest", text);
        let converted = nez_tools::convert(&sources, file);
        Self { original, converted: Engines::tuned(load("a.nez", &converted), vec![Tuning::default()]) }
    }

    pub(crate) fn verdict(&self, rule: &str, generated: Option<&dyn Generated>, input: &str) -> Verdict {
        let id = self.original.rule(rule);
        let tree = match generated {
            Some(generated) => self.original.parse((id, generated), input, Extent::Prefix).ok(),
            None => self.original.parse_on_machines(id, input, Extent::Prefix).ok(),
        };
        let converted = self.converted.parse_on_machines(self.converted.rule(rule), input, Extent::Prefix);
        assert_eq!(converted.ok(), tree, "the converted grammar (left) differs");
        // A root without a tag holds the pairs of a rule that has not made exactly one.
        tree.map(|tree| match tree.root() {
            root if root.tag().is_empty() => root.children().flat_map(|node| pairs(node, 0)).collect(),
            root => pairs(root, 0),
        })
    }
}

fn pairs(node: Node<'_>, depth: usize) -> Vec<Pair> {
    let pair = (node.tag().to_owned(), node.span().range().start, node.span().range().end, depth);
    [pair].into_iter().chain(node.children().flat_map(|child| pairs(child, depth + 1))).collect()
}

/// No pass, all of them, and all with a memo for every rule.
pub(crate) fn few_tunings() -> Vec<Tuning> {
    vec![
        Tuning { passes: Vec::new(), ..Tuning::default() },
        Tuning::default(),
        Tuning { memo: Memoise::Everything, ..Tuning::default() },
    ]
}
