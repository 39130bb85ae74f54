//! Random `layout`, `token`, `word` and `enum` rules, and the tokens that depend on them.

use std::fmt::Write;

use super::{BUILDING, Generator, LAYOUT, NAME, NAMES, TOKEN, WORD};
use crate::Files;
use crate::model::{Expr, Grammar, Lexicon, Modifier, Operator, Rule, Text, Word};
use crate::written::{Written, any, choice, class, literal, sequence, tag, written};

/// The label of `$label?(e)`, and the tag of its leaf.
const PRESENT: (Word, Word) = ("has", "Present");

impl Generator {
    /// Gives modifiers to the rules, and says whether the main file imports another.
    pub(super) fn declare(&mut self) -> bool {
        self.bare = self.pick(&[0, 0, 1, 1, 4]);
        self.lexicon = Lexicon { layout: (!self.one_in(10)).then_some(LAYOUT), word: self.rng.bool().then_some(NAME) };
        self.modifiers[WORD] = (!self.one_in(4)).then_some(Modifier::Token);
        self.modifiers[NAME] = Some(if self.lexicon.word.is_some() { Modifier::Word } else { Modifier::Token });
        self.modifiers[LAYOUT] = self.lexicon.layout.map(|_| Modifier::Layout);
        for rule in BUILDING..self.end {
            self.modifiers[rule] = self.one_in(8).then_some(Modifier::Token);
        }
        self.options.files == Files::MayImport && self.one_in(4)
    }

    /// Writes the rules that call no spaced rule, and the template. Returns what the main file has of
    /// them, and the rules that come after the main file's.
    pub(super) fn lexical_rules(&mut self, grammar: &mut Grammar) -> (String, Vec<Rule>) {
        let (alphabet, mut text) = (self.options.alphabet, String::new());
        self.is_lexical = self.modifiers[WORD].is_some();
        let word = match self.rng.u32(..6) {
            0 => self.class().star(),
            1 | 2 => self.terminal(),
            _ => self.class().plus(),
        };
        self.is_lexical = true;
        let token = sequence([literal(alphabet.keyword), self.class().refused()]);
        for (index, body) in [word, self.name(), token, self.layout()].into_iter().enumerate() {
            let (name, is_token, modifier) = (NAMES[index], index == TOKEN, self.modifiers[index]);
            let quote = if is_token { "\"" } else { "" };
            writeln!(text, "{}{quote}{name}{quote} = {}", Modifier::prefix(modifier), body.bare()).unwrap();
            grammar.rules.push(Rule { name, is_token, modifier, body: body.means });
        }
        self.is_lexical = false;
        let mode = choice(["First", "Second"].map(|name| sequence([self.terminal(), tag(name)])));
        let mut later = Vec::new();
        writeln!(text, "enum Mode = {}", mode.bare()).unwrap();
        later.push(Rule { name: "Mode", is_token: false, modifier: Some(Modifier::Enum), body: mode.node().means });

        let own = (self.lexicon, self.symbols);
        if !self.prefix.is_empty() {
            (self.lexicon, self.symbols) =
                (Lexicon { layout: self.rng.bool().then_some(self.end + 1), word: None }, false);
            if self.lexicon.layout.is_some() {
                let gap = choice([literal(" "), sequence([literal(","), tag("Comma")]).node()]);
                writeln!(grammar.imported, "layout Gap = {}", gap.bare()).unwrap();
                later.push(Rule { name: "Gap", is_token: false, modifier: Some(Modifier::Layout), body: gap.means });
            }
        }
        let template = self.template();
        *(if self.prefix.is_empty() { &mut text } else { &mut grammar.imported }) += &template;
        (self.lexicon, self.symbols) = own;
        (text, later)
    }

    /// The body of `Name`. Only some have the form `first rest*`, for which keywords have a short cut.
    fn name(&mut self) -> Written {
        let [first, rest] = [0, 1].map(|index| class(self.options.alphabet.classes[index]));
        let letters = match self.rng.u32(..5) {
            0 => first.plus(),
            1 => sequence([first, rest.optional()]),
            2 => sequence([first.clone().plus(), sequence([literal("-"), first.plus()]).star()]),
            _ => sequence([first, rest.star()]),
        };
        sequence([letters, self.tag()]).node()
    }

    fn layout(&mut self) -> Written {
        let (blank, start) = (class(self.options.alphabet.blank), literal(self.options.alphabet.comment));
        let mut ways = vec![match self.rng.u32(..8) {
            0 => blank.plus(),
            1 => blank.star(),
            2 | 3 => literal(" "),
            _ => blank,
        }];
        match self.rng.u32(..6) {
            0 => {}
            1 => ways.push(sequence([start, self.terminal()])),
            2 => ways.push(sequence([start, self.class().optional().link(None), tag("Comment")]).node()),
            _ => ways.push(sequence([start, tag("Comment")]).node()),
        }
        if self.flags && self.rng.bool() {
            let set = self.rng.bool();
            let test = written(if set { "<if F>" } else { "<if !F>" }, Expr::If("F", set));
            ways.push(sequence([test, literal(self.pick(&["\n", ","]))]));
        }
        if self.symbols && self.modifiers[WORD].is_some() && self.rng.bool() {
            ways.push(sequence([literal(self.pick(&["\n", ","])), self.symbol()]));
        }
        self.rng.shuffle(&mut ways);
        choice(ways)
    }

    /// `body` as a token of the place that is being written.
    pub(super) fn token(&self, body: Written) -> Written {
        match self.lexicon.layout.filter(|_| !self.is_lexical) {
            Some(layout) => written(body.text, Expr::Token(layout, Box::new(body.means))),
            None => body,
        }
    }

    /// `"text"` or `"text"i`
    pub(super) fn text(&self, text: Word, is_caseless: bool) -> Written {
        let means = Expr::Quoted(Text { text, is_caseless, lexicon: self.lexicon });
        self.token(written(format!("\"{text}\"{}", if is_caseless { "i" } else { "" }), means))
    }

    /// `!body`. As a token, `!.` looks past the layout.
    pub(super) fn refuse(&self, body: Written) -> Written {
        if !matches!(body.means, Expr::Any) || self.lexicon.layout.is_none() || self.is_lexical {
            return body.refused();
        }
        let end = self.token(body.refused());
        written(end.text, end.means.under(Operator::And))
    }

    /// Whether the next terminal is to be one that skips nothing.
    pub(super) fn wants_bare(&mut self) -> bool {
        self.rng.u32(..8) < self.bare
    }

    /// The forms that come with tokens.
    pub(super) fn token_idiom(&mut self, depth: u32) -> Written {
        match self.rng.u32(..6) {
            0 | 1 => {
                let (item, separator) = (self.expression(depth), self.expression(depth.min(1)));
                let text = format!("({} %% {})", item.text, separator.text);
                let more = sequence([separator.clone(), item.clone()]).star();
                written(text, sequence([item, more, separator.optional()]).means)
            }
            2 if self.current.is_some() => {
                let mode = written("Mode", Expr::Call(self.end));
                sequence([mode.link(Some("mode")), self.expression(depth), self.tag()]).node()
            }
            2 | 3 => {
                let body = sequence([self.terminal(), tag(PRESENT.1)]);
                let presence =
                    written(format!("${}?{}", PRESENT.0, body.text), body.link(Some(PRESENT.0)).optional().means);
                sequence([presence, self.expression(depth), self.tag()]).node()
            }
            4 => sequence([self.expression(depth), self.refuse(any())]),
            _ => sequence([self.expression(depth).optional(), self.tag()]).node(),
        }
    }
}
