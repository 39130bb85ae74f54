//! Random operator tables.

use super::{Generator, NAME, TOKEN};
use crate::model::{Alternative, Expr, Fixity, Level, Operator, Table, Word};
use crate::written::{Written, choice, literal, sequence, tag, written};

const FIXITIES: [(Fixity, Word); 6] = [
    (Fixity::Left, "left"),
    (Fixity::Left, "left"),
    (Fixity::Right, "right"),
    (Fixity::None, "none"),
    (Fixity::Prefix, "prefix"),
    (Fixity::Postfix, "postfix"),
];

impl Generator {
    pub(super) fn table(&mut self, rule: usize) -> Written {
        let mut primaries = vec![self.call(NAME)];
        if self.rng.bool() {
            primaries.push(self.bracketed(rule));
        }
        if self.one_in(3) {
            primaries.push(sequence([self.expression(1), self.terminal(), self.tag()]).node());
        }
        let primary = choice(primaries);
        let (mut text, mut levels) = (format!("<operators {}", primary.text), Vec::new());
        for level in 0..self.rng.usize(1..6) {
            let (fixity, name) = self.pick(&FIXITIES);
            let operand = written("<operand>", Expr::Operand(rule, level));
            let (texts, alternatives): (Vec<_>, _) =
                (0..self.pick(&[1, 1, 2])).map(|_| self.alternative(rule, fixity, operand.clone())).unzip();
            text += &format!(" <{name} {}>", texts.join(" / "));
            levels.push(Level { fixity, alternatives });
        }
        written(text + ">", Expr::Table(Box::new(Table { primary: primary.means, levels })))
    }

    /// What an alternative starts with, and the literal text that this is.
    fn sign(&mut self) -> (Written, Option<Word>) {
        let text = self.pick(&["+", "+", "++", "+-", "-", "-", "*", "**", "***", ",", "c", "ab"]);
        match self.rng.u32(..16) {
            0 => (self.class(), None),
            1 => (choice([self.literal(), self.literal()]), None),
            2 => (self.call(TOKEN), Some(self.options.alphabet.keyword)),
            3 => (self.text(text, true), Some(text)),
            _ if self.wants_bare() => (literal(text), Some(text)),
            _ => (self.text(text, false), Some(text)),
        }
    }

    fn alternative(&mut self, rule: usize, fixity: Fixity, operand: Written) -> (String, Alternative) {
        // An infix operator may be empty. Rarely, since it takes every operand that follows another.
        let is_empty = !matches!(fixity, Fixity::Prefix | Fixity::Postfix) && self.one_in(16);
        if is_empty {
            let node = sequence([operand.link(self.label()), self.tag()]).fold(self.label());
            return (node.text, Alternative { literal: None, node: node.means });
        }
        let (sign, text) = self.sign();
        let literal = text.map(|text| (text, sign.means.clone()));
        let mut items = vec![sign];
        if self.one_in(3) {
            let node = self.own_alternative(rule, fixity, items, operand);
            return (node.text, Alternative { literal, node: node.means });
        }
        if self.one_in(6) {
            items.push(self.terminal());
        }
        items.push(tag(self.pick(&["First", "Second", "Third"])));
        let operator = sequence(items);
        let op = operator.clone().node().link(Some("op"));
        let node = match fixity {
            Fixity::Prefix => sequence([op, operand.link(Some("operand")), tag("Unary")]).node(),
            Fixity::Postfix => sequence([op, tag("Postfix")]).fold(Some("operand")),
            _ => sequence([op, operand.link(Some("right")), tag("Binary")]).fold(Some("left")),
        };
        (operator.bare().to_owned(), Alternative { literal, node: node.means })
    }

    /// A fold, or in `prefix` a node, that starts with `items`.
    fn own_alternative(&mut self, rule: usize, fixity: Fixity, mut items: Vec<Written>, operand: Written) -> Written {
        match self.rng.u32(..4) {
            0 => items.extend([self.call(rule).link(self.label()), self.literal()]),
            1 => items.push(self.expression(1)),
            _ => {}
        }
        if fixity != Fixity::Postfix {
            let mut operand = operand.link(self.label());
            if self.flags && self.rng.bool() {
                operand = operand.spelt("<on F …>", Operator::On("F", true));
            }
            match self.rng.u32(..8) {
                0 => {}
                1 => items.push(operand.optional()),
                2 => items.extend([operand, self.literal()]),
                _ => items.push(operand),
            }
        }
        items.push(self.tag());
        if fixity == Fixity::Prefix { sequence(items).node() } else { sequence(items).fold(self.label()) }
    }
}
