//! Random expressions: every operator, and the idioms that the optimiser looks for.

use super::{BUILDING, Generator, LAYOUT, NAME, TOKEN, WORD};
use crate::model::{Expr, Operator, Word};
use crate::written::{Written, any, choice, class, literal, negation, sequence, tag, written};
use crate::{Calls, Context};

impl Generator {
    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    pub(super) fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    pub(super) fn literal(&mut self) -> Written {
        let text = self.pick(self.options.alphabet.literals);
        self.spell(text)
    }

    /// `'text'`, or in a grammar with tokens mostly `"text"`.
    pub(super) fn spell(&mut self, text: Word) -> Written {
        if self.has_tokens() && !self.wants_bare() { self.text(text, false) } else { literal(text) }
    }

    pub(super) fn class(&mut self) -> Written {
        class(self.pick(self.options.alphabet.classes))
    }

    pub(super) fn tag(&mut self) -> Written {
        tag(self.pick(&["A", "B", "C", "D"]))
    }

    pub(super) fn label(&mut self) -> Option<Word> {
        self.pick(&[None, None, Some("x"), Some("y"), Some("left")])
    }

    /// Matches some text.
    pub(super) fn terminal(&mut self) -> Written {
        if self.has_tokens() && !self.wants_bare() {
            let (alphabet, is_caseless) = (self.options.alphabet, self.one_in(10));
            let text = self.pick(if is_caseless { alphabet.caseless } else { alphabet.literals });
            return self.text(text, is_caseless);
        }
        match self.rng.u32(..16) {
            0..8 => self.literal(),
            8..12 => self.class(),
            12 => any(),
            13 => {
                let text = self.pick(self.options.alphabet.caseless);
                written(format!("'{text}'i"), Expr::Caseless(text))
            }
            _ => {
                let (text, means) = self.pick(self.options.alphabet.spellings);
                written(text, Expr::Literal(means))
            }
        }
    }

    /// Unless any call will do, one of an earlier rule comes after a literal, so that it is not left-recursive.
    pub(super) fn any_call(&mut self) -> Written {
        let Some(current) = self.current else { return self.terminal() };
        if self.one_in(4) {
            let word = self.pick(&[WORD, NAME, TOKEN, LAYOUT]);
            return self.call(word);
        }
        let rule = self.rng.usize(BUILDING..self.end);
        match (rule > current, self.rng.bool()) {
            (true, _) => self.call(rule),
            _ if self.options.calls == Calls::Any && self.one_in(4) => self.call(rule),
            (false, true) => self.bracketed(rule),
            (false, false) => sequence([self.literal(), self.call(rule)]),
        }
    }

    fn leaf(&mut self) -> Written {
        match self.rng.u32(..20) {
            0..8 if self.parameters > 0 => {
                let index = self.rng.usize(..self.parameters);
                written(["X", "Y"][index], Expr::Parameter(index))
            }
            0..7 => self.any_call(),
            7 | 8 => self.tag(),
            9 if self.rng.bool() => literal(""),
            9 => {
                let text = self.pick(&["t", "", "é"]);
                written(format!("`{text}`"), Expr::Text(text))
            }
            10..14 if self.symbols => self.symbol(),
            14 | 15 if self.flags => {
                let (flag, set) = (self.pick(&["F", "G"]), self.one_in(3));
                written(format!("<if {}{flag}>", negation(set)), Expr::If(flag, set))
            }
            _ => self.terminal(),
        }
    }

    /// The rule of a kind of symbol.
    fn kind(&mut self) -> usize {
        let later = self.current.map_or(self.end, |current| current + 1)..self.end;
        if self.options.calls == Calls::Any && !later.is_empty() && self.one_in(3) {
            return self.rng.usize(later);
        }
        self.pick(&[WORD, WORD, NAME])
    }

    pub(super) fn symbol(&mut self) -> Written {
        let (kind, text) = (self.kind(), self.options.alphabet.symbol);
        let call = self.call(kind);
        match self.rng.u32(..10) {
            0..4 => call.spelt("<symbol …>", Operator::Define(kind)),
            4 => call.spelt("<is …>", Operator::Is(kind)),
            5 => call.spelt("<isa …>", Operator::Isa(kind)),
            6 => written(format!("<match {}>", call.text), Expr::Match(kind)),
            7 => written(format!("<exists {}>", call.text), Expr::Exists(kind, None)),
            8 => written(format!("<exists {} '{text}'>", call.text), Expr::Exists(kind, Some(text))),
            _ => sequence([call.clone().spelt("<symbol …>", Operator::Define(kind)), self.terminal(), self.symbol()]),
        }
    }

    fn symbol_scope(&mut self, depth: u32) -> Written {
        let body = sequence([self.symbol(), self.expression(depth)]);
        let scope = match self.rng.bool() {
            true => body.spelt("<block …>", Operator::Block),
            false => {
                let kind = if self.options.context == Context::Often { self.kind() } else { WORD };
                body.spelt(&format!("<local {} …>", self.call(kind).text), Operator::Local(kind))
            }
        };
        sequence([self.symbol().optional(), scope, self.symbol()])
    }

    fn several(&mut self, depth: u32) -> Vec<Written> {
        (0..self.pick(&[2, 2, 3])).map(|_| self.expression(depth)).collect()
    }

    pub(super) fn tagged(&mut self, depth: u32) -> Written {
        let mut items = self.several(depth);
        let place = self.rng.usize(..items.len());
        items[place] = self.tag();
        sequence(items)
    }

    pub(super) fn expression(&mut self, depth: u32) -> Written {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf() };
        if self.has_tokens() && self.one_in(8) {
            return self.token_idiom(depth);
        }
        match self.rng.u32(..24) {
            0..5 => sequence(self.several(depth)),
            5..8 => choice(self.several(depth)),
            8 | 9 => self.tagged(depth).node(),
            10 => sequence([self.expression(depth), self.tagged(depth).fold(self.label())]),
            11..14 => self.idiom(depth),
            14 => self.extension(depth),
            16 | 20 if self.symbols => self.symbol_scope(depth),
            15 => self.leaf(),
            17..20 if self.recovers => self.recover(depth),
            _ => self.operator(depth),
        }
    }

    fn operator(&mut self, depth: u32) -> Written {
        let body = self.expression(depth);
        match self.rng.u32(..24) {
            0..3 => body.optional(),
            3..6 => body.star(),
            6 => body.plus(),
            7 | 20 => {
                let (form, min, max) = self.pick(&[
                    ("(…*2)", 2, Some(2)),
                    ("(…{3})", 3, Some(3)),
                    ("(…{0,2})", 0, Some(2)),
                    ("(…{1,3})", 1, Some(3)),
                    ("(…{2,})", 2, None),
                ]);
                body.spelt(form, Operator::Repeat(min, max))
            }
            8 | 9 => body.spelt("(&…)", Operator::And),
            10 => self.refuse(body),
            11 => body.spelt("(~…)", Operator::Drop),
            12 => body.node(),
            13 | 14 => body.fold(self.label()),
            15 if self.rng.bool() => body.spelt("(@…)", Operator::Link(None)),
            15 => body.spelt("{@ … }", Operator::Fold(None)),
            16..20 if self.flags => {
                let (flag, set) = (self.pick(&["F", "G"]), !self.one_in(3));
                body.spelt(&format!("<on {}{flag} …>", negation(set)), Operator::On(flag, set))
            }
            _ => body.link(self.label()),
        }
    }

    fn extension(&mut self, depth: u32) -> Written {
        let (first, second) = (self.expression(depth), self.expression(depth.min(1)));
        match self.rng.u32(..5) {
            0 => {
                let text = format!("({} % {})", first.text, second.text);
                written(text, sequence([first.clone(), sequence([second, first]).star()]).means)
            }
            1 => first.spelt("<expect 'something' …>", Operator::Expect("something")),
            2 | 3 if self.template.is_some() => {
                let means = self.template.as_ref().map(|body| body.with(&[first.means, second.means]));
                written(format!("{}Pair({}, {})", self.prefix, first.text, second.text), means.expect("a template"))
            }
            _ => self.recover(depth),
        }
    }

    fn recover(&mut self, depth: u32) -> Written {
        let body = self.expression(depth);
        let skip = match self.rng.u32(..3) {
            0 => self.expression(depth.min(1)),
            1 => self.until(),
            _ => any(),
        };
        written(format!("<recover {} {}>", body.text, skip.text), Expr::Recover(Box::new([body.means, skip.means])))
    }

    fn until(&mut self) -> Written {
        self.other_character().star()
    }

    fn other_character(&mut self) -> Written {
        let end = self.terminal();
        sequence([self.refuse(end), any()])
    }

    fn idiom(&mut self, depth: u32) -> Written {
        match self.rng.u32(..9) {
            0..3 => {
                let prefix = if self.rng.bool() { self.any_call() } else { self.expression(depth) };
                let in_nodes = self.one_in(3);
                let mut alternatives = Vec::new();
                for _ in 0..self.rng.u32(2..4) {
                    let rest = self.expression(depth.min(1));
                    alternatives.push(match in_nodes {
                        true => sequence([prefix.clone().link(self.label()), rest, self.tag()]).node(),
                        false => sequence([prefix.clone(), self.terminal(), rest]),
                    });
                }
                choice(alternatives.into_iter().chain(self.rng.bool().then_some(prefix)))
            }
            3 => self.until(),
            4 => self.class().star(),
            5 => choice([self.class(), sequence([self.literal(), self.leaf()])]).star(),
            6 => choice([sequence([self.literal(), self.leaf()]), self.other_character()]).plus(),
            7 => choice((0..self.rng.u32(2..7)).map(|_| self.terminal()).collect::<Vec<_>>()),
            _ => {
                let keywords = choice((0..self.rng.u32(2..6)).map(|_| self.literal()).collect::<Vec<_>>());
                sequence([sequence([keywords, self.class().refused()]).refused(), self.class().plus()])
            }
        }
    }
}
