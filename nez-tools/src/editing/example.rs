//! Makes an example of an input.

use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::{self, Declaration, Dialect, Example, Name, RuleName};

use super::edit::Edit;
use super::index::Index;
use crate::spell;

/// The edit that adds an example to the end of the main file. `rule` is one of [`Index::visible`],
/// and must match `input` if that `is_accepted`.
///
/// # Errors
/// Why the file cannot hold such an example.
pub fn new_example(index: &Index, rule: &str, input: &str, is_accepted: bool) -> Result<Edit, String> {
    let (source, file) = (&index.sources[index.main], index.file(index.main));
    if file.dialect != Dialect::Nez {
        return Err("only a .nez grammar can have examples".into());
    }
    if !file.visible.contains_key(rule) {
        return Err(format!("the grammar has no rule `{rule}`"));
    }
    let end = Span { file: index.main, start: source.text.len(), end: source.text.len() };
    let name = |text: &str| Name { text: text.into(), span: end };
    let token = rule.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let rules = vec![token.map_or_else(|| RuleName::Plain(name(rule)), |text| RuleName::Token(name(text)))];
    let rejected = (!is_accepted).then_some(end);
    let written = spell::example(&Example { rules, rejected, digest: None, input: name(input), tree: None, span: end });

    let is_twin = |it: &&Example| it.input.text == input && it.rules.iter().any(|it| index.text(it.span()) == rule);
    if let Some(twin) = index.examples(index.main).find(is_twin) {
        return Err(format!("line {} has an example with this input", index.sources.location(twin.span).line));
    }
    let line_ends = if matches!(file.tree.declarations.last(), Some(Declaration::Example(_))) { 1 } else { 2 };
    let present = source.text.len() - source.text.trim_end_matches('\n').len();
    let text = format!("{}{written}\n", "\n".repeat(usize::saturating_sub(line_ends, present)));

    let mut sources = Sources::default();
    let new = sources.add(&source.path, &[source.text.as_str(), &text].concat());
    match syntax::read(&sources, new).0.declarations.last() {
        Some(Declaration::Example(it)) if it.span.start >= end.start && it.input.text == input => {
            Ok(Edit { span: end, text })
        }
        _ if input.contains('\r') => Err("an example cannot hold a CR at the end of a line".into()),
        _ => Err("the example would not read back: the grammar ends in an error, or the input has every fence".into()),
    }
}
