//! Random rules, and the files that hold them.

mod expression;
mod table;
mod tokens;

use std::fmt::Write;

use fastrand::Rng;

use crate::model::{Expr, Grammar, Lexicon, Modifier, Operator, Rule, Word};
use crate::written::{Written, any, choice, class, literal, sequence, written};
use crate::{Context, Entries, Files, Notation, Options};

/// The names of the rules. Those before [`BUILDING`] call no rule, and may be imported.
const NAMES: [Word; 9] = ["Word", "Name", "cc", "_", "Start", "Item", "Term", "Atom", "Entry"];
const WORD: usize = 0;
const NAME: usize = 1;
const TOKEN: usize = 2;
const LAYOUT: usize = 3;
const BUILDING: usize = 4;

const PREFIXED_IMPORT: Word = "import w.* from 'words.nez'\n";

struct Generator {
    rng: Rng,
    options: Options,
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
    /// That of the file being written.
    lexicon: Lexicon,
    modifiers: [Option<Modifier>; NAMES.len()],
    /// Whether the tokens that are being written skip nothing.
    is_lexical: bool,
    /// How many terminals in eight are bare, with [`Notation::Tokens`].
    bare: u32,
}

/// The grammar of a seed.
pub fn grammar(seed: u64, options: Options) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let (symbols, flags) = match options.context {
        Context::Sometimes => (rng.u8(..3) == 0, rng.u8(..4) == 0),
        Context::Often => (rng.u8(..5) > 0, rng.u8(..5) > 0),
    };
    let (end, recovers) = (rng.usize(BUILDING + 1..=NAMES.len()), rng.u8(..4) == 0);
    let mut it = Generator {
        rng,
        options,
        symbols,
        flags,
        recovers,
        current: None,
        end,
        parameters: 0,
        template: None,
        prefix: "",
        lexicon: Lexicon::default(),
        modifiers: [None; NAMES.len()],
        is_lexical: false,
        bare: 0,
    };
    let (text, imported) = Default::default();
    let mut grammar = Grammar { rules: Vec::new(), lexicon: it.lexicon, entries: vec![BUILDING], text, imported };
    match options.notation {
        Notation::Plain => it.plain_files(&mut grammar),
        Notation::Tokens => it.files_with_tokens(&mut grammar),
    }
    grammar
}

impl Generator {
    fn plain_files(&mut self, grammar: &mut Grammar) {
        let words = self.words(&mut grammar.rules);
        let import = match self.options.files {
            Files::One => "",
            Files::MayImport => self.pick(&["", "", "", "import * from 'words.nez'\n", PREFIXED_IMPORT]),
        };
        self.prefix = if import == PREFIXED_IMPORT { "w." } else { "" };
        grammar.text += import;
        self.building_rules(grammar);
        let (token, others) = words.split_once('\n').expect("several lines");
        writeln!(grammar.text, "{token}").unwrap();
        *(if import.is_empty() { &mut grammar.text } else { &mut grammar.imported }) += others;
    }

    /// Only the template is imported, from a file with another layout or none.
    fn files_with_tokens(&mut self, grammar: &mut Grammar) {
        if self.declare() {
            self.prefix = "w.";
            grammar.text += PREFIXED_IMPORT;
        }
        let (text, later) = self.lexical_rules(grammar);
        self.building_rules(grammar);
        grammar.text += &text;
        grammar.rules.extend(later);
        grammar.lexicon = self.lexicon;
    }

    /// Writes `Start` and the rules after it.
    fn building_rules(&mut self, grammar: &mut Grammar) {
        for (rule, &name) in NAMES.iter().enumerate().take(self.end).skip(BUILDING) {
            let modifier = self.modifiers[rule];
            (self.current, self.is_lexical) = (Some(rule), modifier.is_some());
            let all = self.options.entries == Entries::All;
            if rule > BUILDING && (all || !grammar.text.contains(name) || self.one_in(4)) {
                grammar.entries.push(rule);
                grammar.text += "public ";
            }
            let body = self.body(rule);
            writeln!(grammar.text, "{}{name} = {}", Modifier::prefix(modifier), body.bare()).unwrap();
            grammar.rules.push(Rule { name, is_token: false, modifier, body: body.means });
        }
    }

    fn has_tokens(&self) -> bool {
        self.options.notation == Notation::Tokens
    }

    fn call(&self, rule: usize) -> Written {
        let text = match rule {
            TOKEN => format!("\"{}\"", NAMES[rule]),
            ..BUILDING if !self.has_tokens() => format!("{}{}", self.prefix, NAMES[rule]),
            _ => NAMES[rule].to_owned(),
        };
        let call = written(text, Expr::Call(rule));
        let is_token = rule == TOKEN || matches!(self.modifiers[rule], Some(Modifier::Token | Modifier::Word));
        if is_token { self.token(call) } else { call }
    }

    fn bracketed(&mut self, rule: usize) -> Written {
        let [open, close] = self.options.alphabet.brackets.map(|text| self.spell(text));
        sequence([open, self.call(rule), close])
    }

    /// Writes the token rule on the first line, then the other words and the template.
    fn words(&mut self, rules: &mut Vec<Rule>) -> String {
        let word = if self.rng.bool() { self.class().plus() } else { self.terminal() };
        let may_be_empty = self.options.context == Context::Often && self.rng.bool();
        let name = sequence([if may_be_empty { any().optional() } else { self.class().plus() }, self.tag()]).node();
        let alphabet = self.options.alphabet;
        let blank = class(alphabet.blank);
        let token = sequence([literal(alphabet.keyword), self.class().refused(), blank.clone().star()]);
        let layout = if self.rng.bool() {
            blank
        } else {
            choice([blank, sequence([literal(alphabet.comment), self.terminal()])])
        }
        .star();
        let mut text = format!("\"cc\" = {}\n", token.bare());
        for (index, body) in [word, name, token, layout].into_iter().enumerate() {
            if index != TOKEN {
                writeln!(text, "{} = {}", NAMES[index], body.bare()).unwrap();
            }
            rules.push(Rule { name: NAMES[index], is_token: index == TOKEN, modifier: None, body: body.means });
        }
        text + &self.template()
    }

    /// The line that declares `Pair(X, Y)`.
    fn template(&mut self) -> String {
        self.parameters = 2;
        let template = self.expression(2);
        let text = format!("Pair(X, Y) = {}\n", template.bare());
        (self.parameters, self.template) = (0, Some(template.means));
        text
    }

    fn body(&mut self, rule: usize) -> Written {
        if self.has_tokens() && !self.is_lexical && self.one_in(4) {
            return self.table(rule);
        }
        let depth = self.pick(&[1, 2, 2, 3]);
        let next = (rule + 1 < self.end).then(|| self.call(rule + 1));
        match (self.rng.u32(..12), next) {
            (0, _) if !self.is_lexical => self.left_recursive(rule),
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
        let nested = self.rng.bool().then(|| self.bracketed(rule));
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
