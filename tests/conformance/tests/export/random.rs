//! Seeded grammars that mix every operator, and seeded changes to inputs.

use fastrand::Rng;
pub use random_grammars::texts;
use random_grammars::{Files, Options};

use crate::suite::Subject;

pub struct Random(Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.usize(..bound)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// `input` with one small change.
    pub fn mutant(&mut self, input: &str) -> String {
        let mut characters: Vec<_> = input.chars().collect();
        let foreign = self.pick(&['é', 'あ', '😀', '\u{FEFF}', '\u{FFFF}', '\u{10FFFF}', '\u{2028}', '\0', '\n', ' ']);
        let (at, other) = (self.below(characters.len().max(1)), self.below(characters.len().max(1)));
        match self.below(7) {
            _ if characters.is_empty() => characters.push(foreign),
            0 => characters.insert(0, '\u{FEFF}'),
            1 => characters.insert(at, foreign),
            2 => characters[at] = foreign,
            3 => characters.insert(at, characters[other]),
            4 => characters.swap(at, other),
            5 => characters.truncate(at),
            _ => _ = characters.remove(at),
        }
        characters.into_iter().collect()
    }

    /// A grammar, with every short text as an input.
    pub fn subject(&mut self, name: &str) -> Subject {
        let grammar = random_grammars::grammar(self.0.u64(..), Options::EXPORT);
        // The tail lets most matches of a prefix count, and shows how far they went.
        let tail = self.pick(&["", "{ .* }", "{$ .* }", "<match Word> .?"]);
        let mut subject = Subject::new(name, &format!("File = Start {tail}\n{}", grammar.text));
        Options::EXPORT.alphabet.texts(4).into_iter().for_each(|input| subject.add(input));
        subject
    }

    /// A grammar with layout, tokens and tables, with the shortest texts and some longer ones as inputs.
    pub fn subject_with_tokens(&mut self, name: &str) -> Subject {
        let options = Options { files: Files::One, ..Options::TOKENS };
        let grammar = random_grammars::grammar(self.0.u64(..), options);
        let tail = self.pick(&["", "{ .* }", "{$ .* }"]);
        let mut subject = Subject::new(name, &format!("File = Start {tail}\n{}", grammar.text));
        let pieces = options.alphabet.texts(2);
        for _ in 0..200 {
            subject.add((0..3).map(|_| pieces[self.below(pieces.len())].as_str()).collect());
        }
        pieces.into_iter().for_each(|input| subject.add(input));
        subject
    }
}
