//! Spells names so that the translated grammar reads back as `.nez`.

use std::collections::HashMap;

/// The name of the rule that another notation calls `word`. A word that we reserve gets a `_`,
/// and so does one that could be mistaken for the result.
pub(super) fn rule_name(word: &str) -> String {
    let is_reserved = matches!(word.trim_end_matches('_'), "public" | "inline" | "import" | "example" | "format");
    if is_reserved { format!("{word}_") } else { word.to_owned() }
}

/// Hands out each name once.
#[derive(Default)]
pub(super) struct Namespace {
    /// For each name that is taken, the last number tried after it.
    taken: HashMap<String, usize>,
}

impl Namespace {
    /// Keeps `name` from being handed out.
    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned(), 1);
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.taken.contains_key(name)
    }

    /// `wanted`, with a number from 2 up if it is taken.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.has(&name) {
            let number = self.taken.entry(wanted.to_owned()).or_insert(1);
            *number += 1;
            name = format!("{wanted}{number}");
        }
        self.reserve(&name);
        name
    }
}
