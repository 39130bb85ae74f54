//! Random grammars that are always valid. One seed always gives one grammar.

mod expression;
pub(crate) mod model;
mod written;

use std::fmt::Write;
use std::ops::Range;

use fastrand::Rng;
use model::{Expr, Grammar, Operator, Rule, Word};
use nez_compiler::optimise::Pass;
use nez_compiler::{Memoise, Tuning};
use written::{Written, choice, literal, sequence, written};

/// The names of the rules. Those before [`BUILDING`] call no rule, and may be imported.
const NAMES: [Word; 9] = ["Word", "Name", "cc", "_", "Start", "Item", "Term", "Atom", "Entry"];
const WORD: usize = 0;
const NAME: usize = 1;
const TOKEN: usize = 2;
const LAYOUT: usize = 3;
const BUILDING: usize = 4;

/// The seeds of the grammars that are compiled to Rust by default.
pub(crate) const GENERATED: Range<u64> = 0..80;

/// The seeds that an environment variable gives as `FIRST..END`.
pub(crate) fn seeds(variable: &str, default: Range<u64>) -> Range<u64> {
    let Ok(text) = std::env::var(variable) else { return default };
    let range = text.split_once("..").and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range.unwrap_or_else(|| panic!("{variable} is not of the form 0..100"))
}

/// Any of the passes, and any setting of the memo.
pub(crate) fn tuning(seed: u64) -> Tuning {
    let mut rng = Rng::with_seed(!seed);
    let passes = Pass::ALL.iter().copied().filter(|_| rng.bool()).collect();
    Tuning { passes, memo: [Memoise::Off, Memoise::Selective, Memoise::Everything][rng.usize(..3)] }
}

struct Generator {
    rng: Rng,
    /// Whether this grammar uses symbols, and flags. Without them, more optimisations apply.
    symbols: bool,
    flags: bool,
    /// Whether it is rich in `<recover>`.
    recovers: bool,
    /// The rule being written, unless it is one that calls none.
    current: Option<usize>,
    /// One past the last rule.
    end: usize,
    /// How many parameters are in scope.
    parameters: usize,
    /// The body of `Pair(X, Y)`, once it is written.
    template: Option<Expr>,
    /// What stands before an imported name.
    prefix: Word,
}

pub(crate) fn grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let (symbols, flags, end) = (rng.u8(..3) == 0, rng.u8(..4) == 0, rng.usize(BUILDING + 1..=NAMES.len()));
    let recovers = rng.u8(..4) == 0;
    let mut it =
        Generator { rng, symbols, flags, recovers, current: None, end, parameters: 0, template: None, prefix: "" };
    let mut grammar =
        Grammar { rules: Vec::new(), entries: vec![BUILDING], text: String::new(), imported: String::new() };
    let words = it.words(&mut grammar.rules);
    let import = it.pick(&["", "", "", "import * from 'words.nez'\n", "import w.* from 'words.nez'\n"]);
    it.prefix = if import.contains("w.*") { "w." } else { "" };
    grammar.text += import;
    for (rule, &name) in NAMES.iter().enumerate().take(end).skip(BUILDING) {
        it.current = Some(rule);
        if rule > BUILDING && (!grammar.text.contains(name) || it.one_in(4)) {
            grammar.entries.push(rule);
            grammar.text += "public ";
        }
        let body = it.body(rule);
        writeln!(grammar.text, "{name} = {}", body.bare()).unwrap();
        grammar.rules.push(Rule { name, is_token: false, body: body.means });
    }
    let (token, others) = words.split_once('\n').expect("several lines");
    writeln!(grammar.text, "{token}").unwrap();
    *(if import.is_empty() { &mut grammar.text } else { &mut grammar.imported }) += others;
    grammar
}

impl Generator {
    fn call(&self, rule: usize) -> Written {
        let text = match rule {
            TOKEN => format!("\"{}\"", NAMES[rule]),
            ..BUILDING => format!("{}{}", self.prefix, NAMES[rule]),
            _ => NAMES[rule].to_owned(),
        };
        written(text, Expr::Call(rule))
    }

    /// Writes the token rule on the first line, then the other words and the template.
    fn words(&mut self, rules: &mut Vec<Rule>) -> String {
        let word = if self.rng.bool() { self.class().plus() } else { self.terminal() };
        let name = sequence([self.class().plus(), self.tag()]).node();
        let blank = written("[ \\n]", Expr::Class("[ \\n]", |c| matches!(c, ' ' | '\n')));
        let token = sequence([literal("cc"), self.class().refused(), blank.clone().star()]);
        let layout =
            if self.rng.bool() { blank } else { choice([blank, sequence([literal("1"), self.terminal()])]) }.star();
        let mut text = format!("\"cc\" = {}\n", token.bare());
        for (index, body) in [word, name, token, layout].into_iter().enumerate() {
            if index != TOKEN {
                writeln!(text, "{} = {}", NAMES[index], body.bare()).unwrap();
            }
            rules.push(Rule { name: NAMES[index], is_token: index == TOKEN, body: body.means });
        }
        self.parameters = 2;
        let template = self.expression(2);
        writeln!(text, "Pair(X, Y) = {}", template.bare()).unwrap();
        (self.parameters, self.template) = (0, Some(template.means));
        text
    }

    fn body(&mut self, rule: usize) -> Written {
        let depth = self.pick(&[1, 2, 2, 3]);
        let next = (rule + 1 < self.end).then(|| self.call(rule + 1));
        match (self.rng.u32(..12), next) {
            (0, _) => self.left_recursive(rule),
            (1..4, Some(next)) => self.precedence_level(next),
            (4, Some(next)) => sequence([self.expression(depth), next.link(self.label()).star(), self.tag()]).node(),
            (5, Some(next)) => choice([self.expression(depth), next, self.expression(depth)]),
            (6, Some(next)) => sequence([self.expression(depth), next, self.expression(depth)]),
            (1..8, _) => choice([self.tagged(depth - 1).node(), self.any_call(), self.expression(depth)]),
            _ => self.expression(depth + 1),
        }
    }

    /// `Next {$left ('+' #Add / …) $right(Next) }*`, and its variants.
    fn precedence_level(&mut self, next: Written) -> Written {
        let operators: Vec<_> = (0..self.rng.u32(1..3)).map(|_| sequence([self.literal(), self.tag()])).collect();
        let mut items = vec![choice(operators), next.clone().link(self.label())];
        if self.rng.bool() {
            items.insert(self.rng.usize(..2), self.call(LAYOUT));
        }
        let fold = sequence(items).fold(self.label());
        sequence([next, if self.one_in(4) { fold.optional() } else { fold.star() }])
    }

    /// A left-recursive rule, directly or through other rules. It means its twin with folds.
    fn left_recursive(&mut self, rule: usize) -> Written {
        let (mut alternatives, mut folds, mut declarations) = (Vec::new(), Vec::new(), String::new());
        let nested = self.rng.bool().then(|| sequence([literal("("), self.call(rule), literal(")")]));
        let seed = choice(nested.into_iter().chain([self.tagged(1).node()]));
        for index in 0..self.rng.u32(1..3) {
            let operand = match self.rng.bool() {
                // Trees lean left, so a last call of the rule itself takes no operator.
                true => written(NAMES[rule], seed.means.clone()).link(self.label()),
                false => sequence([self.expression(1).link(self.label()), self.literal()]),
            };
            let (label, rest) = (self.label(), [self.literal(), operand, self.tag()]);
            let node = sequence([self.call(rule).link(label)].into_iter().chain(rest.clone())).node();
            if self.rng.bool() {
                alternatives.push(node.text);
            } else {
                alternatives.push(format!("{}{index}", NAMES[rule]));
                write!(declarations, "\n{}{index} = {}", NAMES[rule], node.text).unwrap();
            }
            folds.push(sequence(rest).fold(label).means);
        }
        let twin = Expr::Sequence(vec![seed.means.clone(), Expr::Choice(folds).under(Operator::Repeat(0, None))]);
        written(format!("{} / {}{declarations}", alternatives.join(" / "), seed.bare()), twin)
    }
}
