//! Grammars in pest's notation. Its operators are not those of the model, so these are only text.
//!
//! pest hangs on a loop whose round is empty, and overflows its stack on left recursion. So each
//! round consumes, and a rule calls an earlier one only after a character.

use fastrand::Rng;

/// The rules that every grammar has. It may have `WHITESPACE` and `COMMENT` too.
pub const PEST_RULES: [&str; 5] = ["r0", "r1", "r2", "r3", "r4"];

const SORTS: &[&str] = &["", "", "", "_", "_", "@", "@", "$", "!"];
const CHARACTERS: &[&str] =
    &[r#""a""#, r#""a""#, r#""b""#, r#""b""#, r#""ab""#, r#"" ""#, r#"^"a""#, "'a'..'b'", "ANY", "ASCII_ALPHA"];
const TESTS: &[&str] = &["SOI", "EOI", "EOI", r#""""#, "'b'..'a'"];
// A `POP_ALL` that fails leaves pest's stack half empty, unless a sequence restores it.
const STACK: &[&str] = &["POP", "POP", "PEEK", "DROP", "PEEK_ALL", r#"(POP_ALL ~ "")"#, "PEEK[..]", "PEEK[-1..]"];
const LOOPS: &[&str] = &["*", "*", "+", "+", "{2,}"];
const COUNTS: &[&str] = &["?", "?", "?", "{2}", "{,2}", "{1,3}"];

/// A grammar over `a`, `b`, the space and `#`. pest refuses some of these.
pub fn pest(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let spacing =
        [("WHITESPACE", " ", 4), ("COMMENT", "#", 2)].into_iter().filter(|it| rng.usize(..5) < it.2).collect();
    let mut writer = Writer { has_stack: rng.usize(..4) == 0, rng, spacing, later: Vec::new() };
    let mut lines = Vec::new();
    for name in PEST_RULES.into_iter().rev() {
        let body = writer.term(1 + lines.len().min(2));
        lines.insert(0, format!("{name} = {}{{ {} }}\n", writer.pick(SORTS), body.text));
        writer.later.push((name, body.consumes));
    }
    for (name, sign, _) in writer.spacing.clone() {
        let sort = if writer.rng.bool() { "_" } else { writer.pick(SORTS) };
        let rest = if writer.rng.usize(..3) == 0 { format!(" ~ {}", writer.term(1).text) } else { String::new() };
        lines.push(format!("{name} = {sort}{{ \"{sign}\"{rest} }}\n"));
    }
    lines.concat()
}

/// Short texts for the grammar of a seed.
pub fn pest_inputs(seed: u64, count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(!seed);
    let text = |_| (0..rng.usize(..9)).map(|_| char::from(b"aaaaabbbb   #A"[rng.usize(..14)])).collect();
    (0..count).map(text).collect()
}

struct Term {
    text: String,
    /// Whether each match has a character.
    consumes: bool,
}

struct Writer {
    rng: Rng,
    has_stack: bool,
    /// The name and the first character of each rule for white space, and in how many of five grammars it is.
    spacing: Vec<(&'static str, &'static str, usize)>,
    /// The rules after the one that is being written, and whether each consumes.
    later: Vec<(&'static str, bool)>,
}

impl Writer {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn term(&mut self, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        let Term { text: a, consumes } = self.term(depth);
        let (text, consumes) = match self.rng.usize(..20) {
            0..6 => {
                let b = self.term(depth);
                (format!("({a} ~ {})", b.text), consumes || b.consumes)
            }
            6..9 => {
                let b = self.term(depth);
                (format!("({a} | {})", b.text), consumes && b.consumes)
            }
            9..12 if consumes => {
                let suffix = self.pick(LOOPS);
                (format!("({a}){suffix}"), suffix != "*")
            }
            12..14 => {
                let suffix = self.pick(COUNTS);
                (format!("({a}){suffix}"), consumes && matches!(suffix, "{2}" | "{1,3}"))
            }
            14 => (format!("({}{a} ~ {})", self.pick(&["&", "!"]), self.leaf().text), false),
            // What pest's optimiser looks for.
            15 if consumes => (format!("(({a} ~ {})* ~ {a})", self.leaf().text), true),
            16 => (format!("({a} ~ {} | {a} ~ {} | {a})", self.leaf().text, self.leaf().text), consumes),
            17 => (format!("(#{} = {a})", self.pick(&["x", "y"])), consumes),
            18.. if self.has_stack => (format!("(PUSH({a}) ~ {} ~ {})", self.leaf().text, self.pick(STACK)), consumes),
            _ => (a, consumes),
        };
        Term { text, consumes }
    }

    fn leaf(&mut self) -> Term {
        let (text, consumes) = match self.rng.usize(..24) {
            0..11 if !self.later.is_empty() => self.later[self.rng.usize(..self.later.len())],
            11 => {
                let text = format!("({} ~ {})", self.pick(CHARACTERS), self.pick(&PEST_RULES));
                return Term { text, consumes: true };
            }
            12 => (self.pick(TESTS), false),
            13 if !self.spacing.is_empty() => (self.spacing[self.rng.usize(..self.spacing.len())].0, true),
            14 | 15 if self.has_stack => (self.pick(STACK), false),
            16 | 17 if self.has_stack => ("PUSH('a'..'b')", true),
            _ => (self.pick(CHARACTERS), true),
        };
        Term { text: text.to_owned(), consumes }
    }
}
