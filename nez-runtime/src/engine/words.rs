//! Sets of keywords.

use alloc::string::String;
use alloc::vec::Vec;

/// Texts that a match is compared with as a whole.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Words {
    /// Those that are spelled one way, sorted.
    pub exact: Vec<String>,
    /// Those in any case, sorted. Each character is the least of its cases.
    pub caseless: Vec<String>,
    /// Each other case beyond ASCII of those characters, with the least; sorted.
    pub folds: Vec<(u32, u32)>,
}

impl Words {
    /// Whether `text` is one of them.
    pub fn contains(&self, text: &str) -> bool {
        self.exact.binary_search_by(|word| word.as_str().cmp(text)).is_ok()
            || is_caseless(text, &self.caseless, &self.folds)
    }
}

/// Whether `text` is one of `words` in any case. See [`Words`] for the form of both lists.
pub fn is_caseless(text: &str, words: &[impl AsRef<str>], folds: &[(u32, u32)]) -> bool {
    let least = |c: char| match c {
        '\0'..='\x7F' => c.to_ascii_uppercase().into(),
        _ => folds.binary_search_by_key(&c.into(), |fold| fold.0).map_or(c.into(), |at| folds[at].1),
    };
    words.binary_search_by(|word| word.as_ref().chars().map(u32::from).cmp(text.chars().map(least))).is_ok()
}
