//! What the page shows of one rule, and of an input for it.

use nez_compiler::Interpreter;
use nez_runtime::__private::Quoted;
use nez_runtime::{Error, Recovered, Tree};
use nez_tools::Types;
use serde::Serialize;

use super::units::{Place, Units};
use super::{Setup, report};
use crate::document::{Catalogue, diagram};
use crate::measure::coverage::Coverage;
use crate::output::escape::visible;
use crate::workbench::Analysis;

const MOST_NODES: usize = 100_000;
const MOST_ERRORS: usize = 100;
/// A leaf's text is cut after so many characters.
const LONGEST_TEXT: usize = 200;

#[derive(Serialize)]
pub(super) struct Trial {
    /// The one that was asked for, or else the start rule.
    rule: String,
    diagram: Option<String>,
    /// Its regular expression type.
    shape: String,
    /// Each before its children.
    nodes: Vec<Node>,
    /// How many there are, shown or not.
    count: usize,
    /// What a prefix parse left.
    rest: Option<Place>,
    errors: Vec<Mistake>,
    /// The keys of the alternatives that the input matched.
    reached: Vec<String>,
}

#[derive(Serialize)]
struct Node {
    depth: usize,
    place: Place,
    label: Option<String>,
    tag: String,
    /// A leaf's, in quotes.
    text: Option<String>,
}

#[derive(Serialize)]
struct Mistake {
    place: Place,
    message: String,
}

/// `None` if the grammar has errors.
pub(super) fn of(analysis: &Analysis, setup: &Setup<'_>, rule: Option<String>, input: &str) -> Option<Trial> {
    let (loaded, index, options) = (analysis.loaded()?, &analysis.index, setup.options.machine());
    let (grammar, names) = (&loaded.grammar, &loaded.grammar.names);
    let asked = rule.and_then(|name| names.get_key_value(&name));
    let (name, &rule) = asked.or_else(|| names.iter().find(|(_, rule)| **rule == grammar.start()))?;

    let Recovered { tree, errors, .. } = Interpreter::new(grammar).ok()?.recover(rule, input, options);
    let mut coverage = Coverage::new(loaded).ok();
    coverage.iter_mut().for_each(|it| it.add(rule, input, options));
    let (catalogue, units) = (Catalogue::new(index), Units::new(input));
    let entry = index.visible(index.main).get(name).and_then(|&definition| catalogue.at(definition, name));
    Some(Trial {
        rule: name.clone(),
        diagram: entry.map(|entry| diagram::inline(&catalogue, entry)),
        shape: Types::infer(grammar).of_rule(rule).join("\n"),
        nodes: tree.as_ref().map(|tree| nodes(tree, &units)).unwrap_or_default(),
        count: tree.as_ref().map_or(0, |tree| tree.walk().count()),
        rest: tree
            .map(|tree| tree.consumed())
            .filter(|&end| end < input.len())
            .map(|end| units.place(end..input.len())),
        errors: errors.iter().take(MOST_ERRORS).map(|error| mistake(error, input, &units)).collect(),
        reached: coverage.iter().flat_map(Coverage::reached).map(report::key).collect(),
    })
}

fn nodes(tree: &Tree<'_>, units: &Units) -> Vec<Node> {
    let quoted = |text: &str| match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => visible(&format!("{}…", Quoted(&text[..end]))),
        None => visible(&Quoted(text).to_string()),
    };
    let mut walk = tree.walk();
    let next = || {
        let node = walk.next()?;
        Some(Node {
            depth: walk.depth(),
            place: units.place(node.span().range()),
            label: node.label().map(visible),
            tag: visible(node.tag()),
            text: (node.children().len() == 0).then(|| quoted(node.text())),
        })
    };
    std::iter::from_fn(next).take(MOST_NODES).collect()
}

fn mistake(error: &Error, input: &str, units: &Units) -> Mistake {
    let found = input[error.offset()..].chars().next().map_or(0, char::len_utf8);
    let message = visible(&format!("{}:{}: {}", error.line(), error.column(), error.message()));
    Mistake { place: units.place(error.offset()..error.offset() + found), message }
}
