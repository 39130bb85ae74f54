//! What the three writers share: comments, and the reading of sets and keywords.

use nez_compiler::char_set::CharSet;
use nez_runtime::__private::Words;

/// `text` as it can stand in a line comment: nothing in it ends the line, or joins the next to it.
pub(super) fn comment_line(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' => " ".to_owned(),
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => c.escape_unicode().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    let line: String = text.strip_prefix(' ').unwrap_or(text).trim_end().chars().map(shown).collect();
    if line.ends_with('\\') || line.ends_with("??/") { line + " ." } else { line }
}

/// The lines as comments that start with `marker`, each with its line end.
pub(super) fn comments(marker: &str, lines: &[String]) -> String {
    lines.iter().map(|line| format!("{marker} {line}").trim_end().to_owned() + "\n").collect()
}

/// The first line of an exported grammar, without its comment marker.
pub(super) fn headline(title: &str) -> String {
    comment_line(&format!("The grammar \"{title}\", written by `nez convert`."))
}

/// A set, in the way that it is shortest to write.
pub(super) enum Listing {
    Any,
    Only(Vec<(char, char)>),
    Except(Vec<(char, char)>),
}

impl Listing {
    pub(super) fn of(set: &CharSet) -> Self {
        let others = set.complement();
        if others.is_empty() {
            Self::Any
        } else if set.contains(char::MAX) && others.ranges().count() <= set.ranges().count() {
            Self::Except(others.ranges().collect())
        } else {
            Self::Only(set.ranges().collect())
        }
    }
}

/// Each of the caseless words, as the cases of each of its characters.
pub(super) fn cases(words: &Words) -> impl Iterator<Item = Vec<Vec<char>>> {
    let of = |least: char| {
        let wide = words.folds.iter().filter(|fold| fold.1 == u32::from(least)).filter_map(|it| char::from_u32(it.0));
        let lower = least.is_ascii_uppercase().then(|| least.to_ascii_lowercase());
        [least].into_iter().chain(lower).chain(wide).collect()
    };
    words.caseless.iter().map(move |word| word.chars().map(of).collect())
}
