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
        // Keywords are too short for a call of `memcmp`.
        self.exact.binary_search_by(|word| word.bytes().cmp(text.bytes())).is_ok()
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

/// Tells most texts from some words by their ends and their length, without a branch.
#[derive(Debug)]
pub struct Sieve(pub [u64; 16]);

impl Sieve {
    /// The sieve that all of `words` pass.
    pub fn of(words: &[String]) -> Self {
        let mut bits = [0; 16];
        for word in words.iter().map(String::as_bytes) {
            // The bytes around an empty text are not known.
            let (Some(&first), Some(&last)) = (word.first(), word.last()) else { return Self([u64::MAX; 16]) };
            let place = Self::place(first, last, word.len());
            bits[place / 64] |= 1 << (place % 64);
        }
        Self(bits)
    }

    #[inline(always)]
    fn place(first: u8, last: u8, len: usize) -> usize {
        (usize::from(first) * 33 + usize::from(last)).wrapping_add(len.wrapping_mul(171)) % 1024
    }

    #[inline(always)]
    pub(super) fn passes(&self, first: u8, last: u8, len: usize) -> bool {
        let place = Self::place(first, last, len);
        self.0[place / 64] >> (place % 64) & 1 != 0
    }
}
