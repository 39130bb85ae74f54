//! What can be typed at a place.

use std::collections::BTreeSet;

use nez_compiler::source::Span;
use nez_compiler::syntax::{Dialect, Fixity, Modifier, OPERATORS};

use super::highlight::{Colour, highlight};
use super::index::{Index, Symbol, holds};
use super::lexer::is_name_char;

/// One word that can stand at a place.
#[derive(Clone, Debug)]
pub struct Suggestion {
    /// The word, without `#`, `$` or `<`.
    pub text: String,
    /// What sort of word it is.
    pub colour: Colour,
    /// For a rule, the name in its definition.
    pub definition: Option<Span>,
}

/// What a place wants.
#[derive(Clone, Debug)]
pub enum Wanted {
    /// One of these words.
    Words(Vec<Suggestion>),
    /// The name of a file or a folder, inside this path of an import.
    Entry(String),
}

/// What can stand at `place`, which is empty, and the text before it that this would replace.
pub fn suggest(index: &Index, place: Span) -> (Span, Wanted) {
    let before = &index.sources[place.file].text[..place.start];
    let line = before.rsplit('\n').next().unwrap_or_default();
    let ending = |len: usize| Span { start: place.start - len, ..place };
    let is_nez = index.file(place.file).dialect == Dialect::Nez;
    if let Some(path) = import_path(line).filter(|_| is_nez) {
        let name = path.rsplit('/').next().unwrap_or_default();
        return (ending(name.len()), Wanted::Entry(path[..path.len() - name.len()].into()));
    }
    let lead = line.trim_end_matches(is_name_char);
    let (word, mut words) = (ending(line.len() - lead.len()), Vec::new());
    let mut add = |text: &str, colour, definition| words.push(Suggestion { text: text.into(), colour, definition });
    let mut shared = |colour, name: fn(&Symbol) -> Option<&String>| {
        let others = index.occurrences().iter().filter(|it| !holds(it.span, place));
        let names: BTreeSet<_> = others.filter_map(|it| name(&it.symbol)).collect();
        names.into_iter().for_each(|name| add(name, colour, None));
    };
    let operator = lead.trim_end_matches([' ', '!']);
    if is_in_text(index, place) {
    } else if is_nez && lead.ends_with('#') {
        shared(Colour::Tag, |it| if let Symbol::Tag(name) = it { Some(name) } else { None });
    } else if is_nez && lead.ends_with('$') {
        shared(Colour::Label, |it| if let Symbol::Label(name) = it { Some(name) } else { None });
    } else if is_nez && (operator.ends_with("<on") || operator.ends_with("<if")) {
        shared(Colour::Flag, |it| if let Symbol::Flag(name) = it { Some(name) } else { None });
    } else if is_nez && lead.ends_with('<') {
        OPERATORS.into_iter().chain(Fixity::ALL.map(Fixity::word)).for_each(|word| add(word, Colour::Keyword, None));
    } else {
        let prefix = lead.strip_suffix('.').map(|rest| &lead[rest.trim_end_matches(is_name_char).len()..]);
        let visible = index.visible(place.file);
        let prefix = prefix.filter(|prefix| visible.keys().any(|name| name.starts_with(prefix)));
        for (name, &definition) in visible {
            let is_offered = if is_nez { !name.starts_with('"') } else { index.text(definition) == name };
            let name =
                name.strip_prefix(prefix.unwrap_or_default()).filter(|_| is_offered && !holds(definition, place));
            name.into_iter().for_each(|name| add(name, Colour::Rule, Some(definition)));
        }
        let rule = index.rules(place.file).take_while(|rule| rule.span.start < word.start).last();
        for parameter in rule.iter().flat_map(|rule| &rule.parameters).filter(|_| prefix.is_none()) {
            add(&parameter.text, Colour::Parameter, None);
        }
        if is_nez && matches!(lead.trim(), "" | "public") {
            let keywords = ["public", "import", "example"].into_iter().chain(Modifier::ALL.map(Modifier::word));
            keywords.for_each(|word| add(word, Colour::Keyword, None));
        }
    }
    (word, Wanted::Words(words))
}

/// What is written of the path, if `line` ends inside that of an import.
fn import_path(line: &str) -> Option<&str> {
    let (_, quoted) = line.trim_start().strip_prefix("import ")?.rsplit_once(" from ")?;
    quoted.trim_start().strip_prefix(['\'', '"']).filter(|path| !path.contains(['\'', '"']))
}

/// Whether a letter that is typed at `place` would be part of a comment, a text or a class.
fn is_in_text(index: &Index, place: Span) -> bool {
    let coloured = highlight(index, place.file);
    let Some((range, colour)) =
        coloured.iter().find(|(range, _)| range.start < place.start && place.start <= range.end)
    else {
        return false;
    };
    let text = &index.sources[place.file].text[range.clone()];
    let is_closed = match colour {
        Colour::Comment => text.ends_with("*/"),
        Colour::Text => text.len() > 1 && text.ends_with(['\'', '"', '`']),
        Colour::Class => text.ends_with(']'),
        _ => return false,
    };
    place.start < range.end || !is_closed
}
