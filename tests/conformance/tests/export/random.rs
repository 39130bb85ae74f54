//! Seeded grammars that mix every operator, and seeded changes to inputs.

use crate::suite::Subject;

const RULES: usize = 4;
/// One, two and four bytes long.
const ALPHABET: [char; 3] = ['a', 'é', '😀'];

pub struct Random(u64);

/// Every text of up to `length` characters from `alphabet`.
pub fn texts(alphabet: &[char], length: usize) -> Vec<String> {
    let longer = |shorter: &String| alphabet.iter().map(|c| format!("{shorter}{c}")).collect::<Vec<_>>();
    (0..length).fold(vec![String::new()], |all, _| all.iter().flat_map(longer).chain([String::new()]).collect())
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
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
        // The tail lets most matches of a prefix count, and shows how far they went.
        let mut text = format!("Start = R0 {}\n", self.pick(&["", "{ .* }", "{$ .* }", "<match X> .?"]));
        for rule in 0..RULES {
            text += &format!("R{rule} = {}\n", self.expr(rule, 4));
        }
        let mut subject = Subject::new(name, &(text + "X = [aé]\nY = { .? #Y }\n"));
        texts(&ALPHABET, 4).into_iter().for_each(|input| subject.add(input));
        subject
    }

    /// In the templates, `E` is an expression and `K` a kind of symbol.
    fn expr(&mut self, rule: usize, depth: usize) -> String {
        #[rustfmt::skip]
        let template = match self.below(if depth == 0 { 4 } else { 16 }) {
            0 => self.pick(&["'a'", "'é'", "'😀'", ".", ".", "[^a]", "[a😀]", "[é-😀]", "''", "'a'?", "[]", "'É'i"]),
            1 => self.pick(&["#T", "#U", "`x`", "{ . }", "{ . #V }", "{$ .? }", "$(.)", "<if F>", "<if !F>", "<if !G>"]),
            2 => self.pick(&[
                "<symbol K>", "<symbol K>", "<symbol K>", "<is K>", "<isa K>", "<match K>", "<exists K>", "<exists K 'é'>",
            ]),
            // Only a call after a character may lead back, so there is no left recursion.
            3 if rule + 1 == RULES || self.below(4) == 0 => return format!("(. R{})?", self.below(RULES)),
            3 => return format!("R{}", rule + 1 + self.below(RULES - rule - 1)),
            4..7 => self.pick(&["(E E)", "(E E E)"]),
            7..9 => self.pick(&["(E / E)", "(E / E / E)", "(E E / E)"]),
            9..11 => self.pick(&["(E)?", "(E)?", "(E)*", "(E)*", "(E)+", "(E)*2", "(E){0,2}", "(E){1,2}", "(E){2,}"]),
            11..14 => self.pick(&["{ E }", "{ E #W }", "{$ E }", "{$l E }", "$(E)", "$m(E)", "(E {$l E }*)"]),
            14 => self.pick(&["&(E)", "&(E)", "!(E)", "~(E)"]),
            _ => self.pick(&["<block E>", "<local K E>", "<on F E>", "<on !F E>", "<on G E>"]),
        };
        let fill = |c| match c {
            'E' => self.expr(rule, depth - 1),
            'K' => self.pick(&["X", "X", "Y"]).to_owned(),
            _ => c.to_string(),
        };
        template.chars().map(fill).collect()
    }
}
