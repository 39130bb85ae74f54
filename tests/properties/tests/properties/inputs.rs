//! Inputs for a random grammar: texts that it may well match, and damaged copies of them.

use fastrand::Rng;
use random_grammars::Notation;
use random_grammars::model::{Expr, Fixity, Grammar, Operator, Table};

use crate::random;

pub(crate) fn inputs(grammar: &Grammar, rule: usize, notation: Notation, seed: u64) -> Vec<String> {
    let letters = random::options(notation).alphabet.letters;
    // Each token skips layout anew in the reference, which long inputs make slow.
    let longest = if notation == Notation::Plain { 200 } else { 40 };
    let mut rng = Rng::with_seed(seed);
    let mut inputs = vec![String::new()];
    for round in 0..16 {
        let mut derivation = Derivation {
            grammar,
            letters,
            longest,
            rng: &mut rng,
            text: String::new(),
            symbols: Vec::new(),
            calls: round * 2,
        };
        derivation.derive(&grammar.rules[rule].body);
        grammar.lexicon.layout.into_iter().for_each(|layout| derivation.layout(layout));
        let text = derivation.text;
        inputs.extend([mutate(&text, letters, &mut rng), text]);
    }
    inputs.push(format!("\u{FEFF}{}", inputs[8]));
    inputs.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    inputs.dedup();
    inputs
}

fn letter(letters: &str, rng: &mut Rng, test: fn(char) -> bool) -> char {
    rng.choice(letters.chars().filter(|&c| test(c)).collect::<Vec<_>>()).expect("each class has one of the letters")
}

fn mutate(text: &str, alphabet: &str, rng: &mut Rng) -> String {
    let mut letters: Vec<char> = text.chars().collect();
    for _ in 0..rng.u32(1..3) {
        let place = rng.usize(..=letters.len());
        let end = (place + rng.usize(1..3)).min(letters.len());
        match rng.u32(..5) {
            0 => letters.truncate(place),
            1 => drop(letters.drain(place..end)),
            2 => letters.insert(place, letter(alphabet, rng, |_| true)),
            3 => drop(letters.splice(place..end, [letter(alphabet, rng, |_| true)])),
            _ => letters.extend_from_within(place..),
        }
    }
    letters.into_iter().collect()
}

/// A walk through the grammar that writes what it meets, and ignores what predicates forbid.
struct Derivation<'a> {
    grammar: &'a Grammar,
    letters: &'a str,
    /// Once the text is longer than this, nothing is added.
    longest: usize,
    rng: &'a mut Rng,
    text: String,
    symbols: Vec<(usize, String)>,
    /// How many more calls of rules with calls it may follow.
    calls: usize,
}

impl Derivation<'_> {
    fn derive(&mut self, expr: &Expr) {
        match expr {
            _ if self.text.len() > self.longest => {}
            Expr::Literal(text) => self.text += text,
            Expr::Caseless(text) if self.rng.bool() => self.text += &text.to_uppercase(),
            Expr::Caseless(text) => self.text += &text.to_lowercase(),
            Expr::Class(_, test) => self.text.push(letter(self.letters, self.rng, *test)),
            Expr::Any => self.text.push(letter(self.letters, self.rng, |_| true)),
            Expr::Call(rule) if *rule < self.grammar.entries[0] => self.derive(&self.grammar.rules[*rule].body),
            Expr::Call(rule) if self.calls > 0 => {
                self.calls -= 1;
                self.derive(&self.grammar.rules[*rule].body);
            }
            Expr::Sequence(items) => items.iter().for_each(|item| self.derive(item)),
            Expr::Choice(items) => self.derive_one(items),
            Expr::Recover(pair) => self.derive_one(&pair[..]),
            Expr::Apply(operator, body) => self.apply(*operator, body),
            Expr::Match(kind) => self.text += &self.latest(*kind).unwrap_or_default(),
            Expr::Token(layout, body) => {
                self.layout(*layout);
                self.derive(body);
            }
            Expr::Quoted(it) => {
                self.derive(&if it.is_caseless { Expr::Caseless(it.text) } else { Expr::Literal(it.text) })
            }
            Expr::Table(table) => self.table(table, 4),
            Expr::Operand(rule, _) => {
                let Expr::Table(table) = &self.grammar.rules[*rule].body else { unreachable!("it is in a table") };
                self.table(table, 0);
            }
            Expr::Call(_) | Expr::Parameter(_) | Expr::Tag(_) | Expr::Text(_) | Expr::Exists(..) | Expr::If(..) => {}
        }
    }

    fn layout(&mut self, rule: usize) {
        for _ in 0..[0, 1, 1, 2][self.rng.usize(..4)] {
            self.derive(&self.grammar.rules[rule].body);
        }
    }

    /// An operand, and up to `most` operators of any level.
    fn table(&mut self, table: &Table, most: usize) {
        let nodes = |is_prefix: bool| -> Vec<_> {
            let levels = table.levels.iter().filter(|level| (level.fixity == Fixity::Prefix) == is_prefix);
            levels.flat_map(|level| &level.alternatives).map(|it| &it.node).collect()
        };
        let prefix = self.rng.choice(nodes(true)).filter(|_| self.rng.u32(..3) == 0);
        self.derive(prefix.unwrap_or(&table.primary));
        for _ in 0..self.rng.usize(..=most.min(self.calls)) {
            self.rng.choice(nodes(false)).into_iter().for_each(|node| self.derive(node));
        }
    }

    fn derive_one(&mut self, items: &[Expr]) {
        let index = self.rng.usize(..items.len());
        self.derive(&items[index]);
    }

    fn latest(&self, kind: usize) -> Option<String> {
        self.symbols.iter().rfind(|symbol| symbol.0 == kind).map(|symbol| symbol.1.clone())
    }

    fn apply(&mut self, operator: Operator, body: &Expr) {
        let start = self.text.len();
        let rounds = match operator {
            Operator::Optional => self.rng.u32(..2),
            // Now and then, a run that is longer than a vector scan's step.
            Operator::Repeat(_, None) if self.rng.u32(..12) == 0 => self.rng.u32(14..70),
            Operator::Repeat(min, max) => self.rng.u32(min..=max.unwrap_or(min + 2)),
            Operator::And | Operator::Not => u32::from(self.rng.u32(..4) == 0),
            Operator::Is(kind) | Operator::Isa(kind) => match self.latest(kind) {
                Some(symbol) => return self.text += &symbol,
                None => 1,
            },
            _ => 1,
        };
        (0..rounds).for_each(|_| self.derive(body));
        if let Operator::Define(kind) = operator {
            self.symbols.push((kind, self.text[start..].to_owned()));
        }
    }
}
