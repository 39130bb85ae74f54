//! The letters of inputs, and the terminals that match them.

use crate::model::{Test, Word};

/// The letters of a grammar's inputs. With few of them, a test can try every short input.
#[derive(Debug)]
pub struct Alphabet {
    /// A letter that stands here more than once is to be drawn more often.
    pub letters: &'static str,
    pub(crate) literals: &'static [Word],
    pub(crate) classes: &'static [(Word, Test)],
    pub(crate) caseless: &'static [Word],
    /// Other ways to write a literal, and its text.
    pub(crate) spellings: &'static [(Word, Word)],
    /// What stands around a nested call.
    pub(crate) brackets: [Word; 2],
    /// What the token rule starts with.
    pub(crate) keyword: Word,
    /// What layout is made of, besides comments.
    pub(crate) blank: (Word, Test),
    /// What a comment starts with.
    pub(crate) comment: Word,
    /// The text that `<exists>` asks for.
    pub(crate) symbol: Word,
}

impl Alphabet {
    /// Letters of each length in UTF-8, digits, signs and blanks.
    pub const MIXED: Self = Self {
        // The last letter is the Kelvin sign, which `'k'i` matches.
        letters: "aaabbbcc,,()1 \nABkéèÉ日本😀\u{212A}",
        literals: &[
            "a", "a", "b", "b", "c", "ab", "abc", "ac", "ba", ",", "(", ")", "1", " ", "\n", "é", "è", "日", "日本",
            "😀",
        ],
        classes: &[
            ("[ab]", |c| matches!(c, 'a' | 'b')),
            ("[a-c]", |c| matches!(c, 'a'..='c')),
            ("[0-9]", |c| c.is_ascii_digit()),
            ("[A-Za-z0-9,]", |c| c.is_ascii_alphanumeric() || c == ','),
            ("[^a]", |c| c != 'a'),
            ("[^,)\\n]", |c| !matches!(c, ',' | ')' | '\n')),
            ("[bé日]", |c| matches!(c, 'b' | 'é' | '日')),
            ("[^é]", |c| c != 'é'),
            // On these letters, these tests are the properties.
            ("[\\p{Lu}1]", |c| c.is_uppercase() || c == '1'),
            ("[\\P{L}]", |c| !c.is_alphabetic()),
        ],
        caseless: &["ab", "Éa", "k"],
        spellings: &[("0x61", "a"), ("U+65E5", "日"), ("\"b\"", "b"), ("'\\u{e9}'", "é")],
        brackets: ["(", ")"],
        keyword: "cc",
        blank: ("[ \\n]", |c| matches!(c, ' ' | '\n')),
        comment: "1",
        symbol: "a",
    };

    /// Letters for words, signs for operators, and blanks. The first two classes are those of a word.
    pub const SIGNS: Self = Self {
        letters: "aaabbcAé1++--**(),   \n#",
        literals: &["a", "a", "b", "ab", "c", "é", "a1", "a-b", "1", "+", "+", "++", "-", "*", "(", ")", ","],
        classes: &[
            ("[a-cA]", |c| matches!(c, 'a'..='c' | 'A')),
            ("[a-c1é]", |c| matches!(c, 'a'..='c' | '1' | 'é')),
            ("[ab]", |c| matches!(c, 'a' | 'b')),
            ("[*+]", |c| matches!(c, '*' | '+')),
            ("[^a]", |c| c != 'a'),
            ("[ \\n]", |c| matches!(c, ' ' | '\n')),
        ],
        caseless: &["ab", "A", "Éa"],
        spellings: &[("0x20", " "), ("'\\n'", "\n"), ("'#'", "#")],
        brackets: ["(", ")"],
        keyword: "cc",
        blank: ("[ \\n]", |c| matches!(c, ' ' | '\n')),
        comment: "#",
        symbol: "a",
    };

    /// `a` and `b`, so that alternatives often compete. No terminal holds a space or a parenthesis.
    pub const TWO_LETTERS: Self = Self {
        letters: "ab",
        literals: &["a", "a", "b", "b", "ab"],
        classes: &[("[ab]", |c| matches!(c, 'a' | 'b')), ("[^a]", |c| c != 'a')],
        caseless: &["A"],
        spellings: &[("0x61", "a"), ("\"b\"", "b")],
        brackets: ["a", "b"],
        keyword: "a",
        blank: ("[b]", |c| c == 'b'),
        comment: "aa",
        symbol: "a",
    };

    /// Letters of one, two and four bytes. The last is two units in UTF-16.
    pub const THREE_WIDTHS: Self = Self {
        letters: "aé😀",
        literals: &["a", "é", "😀"],
        classes: &[
            ("[^a]", |c| c != 'a'),
            ("[aé]", |c| matches!(c, 'a' | 'é')),
            ("[a😀]", |c| matches!(c, 'a' | '😀')),
            ("[é-😀]", |c| matches!(c, 'é'..='😀')),
            ("[]", |_| false),
        ],
        caseless: &["É"],
        spellings: &[("0x61", "a"), ("'\\u{1F600}'", "😀")],
        brackets: ["a", "é"],
        keyword: "é",
        blank: ("[😀]", |c| c == '😀'),
        comment: "a",
        symbol: "é",
    };

    /// Every text of up to `length` of these letters.
    pub fn texts(&self, length: usize) -> Vec<String> {
        texts(&self.letters.chars().collect::<Vec<_>>(), length)
    }
}

/// Every text of up to `length` of the `letters`.
pub fn texts(letters: &[char], length: usize) -> Vec<String> {
    let longer = |shorter: &String| letters.iter().map(|c| format!("{shorter}{c}")).collect::<Vec<_>>();
    let grow = |all: Vec<String>, _| [String::new()].into_iter().chain(all.iter().flat_map(longer)).collect();
    (0..length).fold(vec![String::new()], grow)
}
