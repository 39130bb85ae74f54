//! Reads a TBPEG's rules. A rule ends where the next one starts.

use super::super::scanner::{self, Lexicon, Result, Scanner, Spelled};
use super::term::{Gap, RuleKind, TbpegRule, Term, TermKind, spaces};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::{Class, ClassItem, Repetition};

static LEXICON: Lexicon =
    Lexicon { comments: &["//", "#"], arrows: &["<-", "←", "<=", "⇐", "=", "::="], name_length };

const ARROWS: [(&str, RuleKind); 4] =
    [("<-", RuleKind::Plain), ("←", RuleKind::Plain), ("<=", RuleKind::Node), ("⇐", RuleKind::Node)];
const JOINED: [char; 2] = ['^', '∧'];

fn name_length(text: &str) -> usize {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    if text.starts_with(|c: char| c.is_ascii_digit()) { 0 } else { end }
}

/// The rules, the comments and the errors. A broken rule keeps its name, so that calls of it are no errors.
pub(super) fn parse(file: FileId, text: &str) -> (Vec<TbpegRule>, Vec<Span>, Vec<Diagnostic>) {
    let mut parser = TbpegParser { scanner: Scanner::new(&LEXICON, file, text), tree_operators: Vec::new() };
    let (mut rules, mut errors) = (Vec::new(), Vec::new());
    while !parser.scanner.rest().is_empty() {
        let start = parser.scanner.here();
        if let Err(error) = parser.rule(&mut rules) {
            errors.push(*error);
            parser.scanner.skip_to_rule(start);
        }
    }
    (rules, parser.scanner.comments, errors)
}

struct TbpegParser<'a> {
    scanner: Scanner<'a>,
    /// Where the current rule has an operator with a `|`, and where its term starts.
    tree_operators: Vec<(Span, usize)>,
}

impl TbpegParser<'_> {
    fn rule(&mut self, rules: &mut Vec<TbpegRule>) -> Result<()> {
        self.scanner.begin_rule();
        self.tree_operators.clear();
        let doc = self.scanner.doc();
        let name = self.scanner.rule_name().ok_or_else(|| self.scanner.expected("a rule's name"))?;
        let (outcome, (kind, body)) = match self.definition() {
            Ok(definition) => (Ok(()), definition),
            Err(error) => (Err(error), (RuleKind::Plain, Term { kind: TermKind::Invalid, span: name.span })),
        };
        rules.push(TbpegRule { doc, span: self.scanner.since(name.span), name, kind, body });
        outcome
    }

    fn definition(&mut self) -> Result<(RuleKind, Term)> {
        let kind = self.scanner.eat_one_of(&ARROWS).ok_or_else(|| self.expected("`<-` or `<=`"))?;
        let body = self.choice()?;
        if !self.scanner.rest().is_empty() && !self.scanner.at_rule() {
            return Err(self.expected("an expression or the next rule"));
        }
        let is_optional = |term: &Term| matches!(term.kind, TermKind::Repeat(_, Repetition::OPTIONAL, _));
        let top = match &body.kind {
            TermKind::Join(..) | TermKind::Repeat(_, Repetition::PLUS, _) => Some(&body),
            TermKind::Sequence(items) => items.last().map(|(_, last)| last).filter(|last| is_optional(last)),
            _ => None,
        };
        let is_top = |&(operator, start): &(Span, usize)| {
            top.is_some_and(|top| {
                let is_inside = |operand: &&Term| operand.span.range().contains(&operator.start);
                top.span.start <= start && !top.operands().iter().any(is_inside)
            })
        };
        if let Some(&(operator, _)) = self.tree_operators.iter().find(|it| !is_top(it)) {
            let error = Diagnostic::error(operator, "a tree operator must make up its whole rule");
            return Err(error.with_help("the forms are `P <= Q |% R`, `P <= Q|+` and `P <= Q R|?`").into());
        }
        Ok((if self.tree_operators.is_empty() { kind } else { RuleKind::Tree }, body))
    }

    fn term(&self, start: Span, kind: TermKind) -> Term {
        Term { kind, span: self.scanner.since(start) }
    }

    fn choice(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let mut alternatives = vec![self.sequence()?];
        while self.scanner.eat("/").is_some() {
            alternatives.push(self.sequence()?);
        }
        Ok(if alternatives.len() == 1 {
            alternatives.remove(0)
        } else {
            self.term(start, TermKind::Choice(alternatives))
        })
    }

    fn sequence(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let mut items = vec![(Gap::None, self.join()?)];
        loop {
            let gap = self.scanner.eat_one_of(&[("^", Gap::None), ("∧", Gap::None), ("~", Gap::Required)]);
            let rest = self.scanner.rest();
            let goes_on = name_length(rest) > 0 || rest.starts_with(['&', '!', '(', '"', '\'', '[', '.', '\\', 'ε']);
            if gap.is_none() && (!goes_on || self.scanner.at_rule()) {
                break;
            }
            items.push((gap.unwrap_or(Gap::Optional), self.join()?));
        }
        Ok(if items.len() == 1 { items.remove(0).1 } else { self.term(start, TermKind::Sequence(items)) })
    }

    fn join(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let item = self.prefixed()?;
        let Some(gap) = self.operator("%+", start).or_else(|| self.operator("%", start)) else { return Ok(item) };
        let kind = TermKind::Join(item.into(), self.prefixed()?.into(), gap);
        Ok(self.term(start, kind))
    }

    /// Takes `symbol`, maybe after a `^` and a `|` in either order.
    fn operator(&mut self, symbol: &str, term: Span) -> Option<Gap> {
        let rest = self.scanner.rest();
        let marks = |length: usize| rest.chars().take(length).take_while(|c| *c == '|' || JOINED.contains(c));
        let marks = &rest[..marks(2).map(char::len_utf8).sum()];
        if !rest[marks.len()..].starts_with(symbol) || marks == "||" || marks.matches(JOINED).count() > 1 {
            return None;
        }
        let span = self.scanner.eat(&rest[..marks.len() + symbol.len()])?;
        self.tree_operators.extend(marks.contains('|').then_some((span, term.start)));
        Some(if marks.contains(JOINED) { Gap::None } else { Gap::Optional })
    }

    fn prefixed(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let prefix = match (self.scanner.eat("&"), self.scanner.eat("!")) {
            (Some(_), Some(_)) => TermKind::Not,
            (Some(_), None) => TermKind::And,
            (None, Some(_)) => TermKind::Except,
            (None, None) => return self.suffixed(),
        };
        let kind = prefix(self.suffixed()?.into());
        if matches!(&kind, TermKind::Except(body) if matches!(body.kind, TermKind::Any)) {
            let error = Diagnostic::error(self.scanner.since(start), "`!.` never matches in a TBPEG")
                .saying("this consumes a character that is not any character");
            return Err(error.with_help("the end of the input is `&!.`").into());
        }
        Ok(self.term(start, kind))
    }

    fn suffixed(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let body = self.primary()?;
        for (symbol, repetition) in [("?", Repetition::OPTIONAL), ("*", Repetition::STAR), ("+", Repetition::PLUS)] {
            if let Some(gap) = self.operator(symbol, start) {
                return Ok(self.term(start, TermKind::Repeat(body.into(), repetition, gap)));
            }
        }
        Ok(body)
    }

    fn primary(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let kind = if let Some(open) = self.scanner.eat("(") {
            self.scanner.enter(open)?;
            let inner = self.choice()?;
            self.scanner.leave(open)?;
            inner.kind
        } else if self.scanner.eat(".").is_some() {
            TermKind::Any
        } else if self.scanner.eat("ε").is_some() {
            TermKind::Literal(String::new())
        } else if let Some(character) = self.scanner.escape()? {
            check_escapes(&[character])?;
            if is_space(character) { TermKind::Space } else { TermKind::Literal(character.value.into()) }
        } else if let Some(characters) = self.quoted()? {
            check_escapes(&characters)?;
            match characters.iter().find(|it| is_space(**it)) {
                Some(_) if characters.len() == 1 => TermKind::Space,
                Some(space) => {
                    let error = Diagnostic::error(space.span, r"`\s` cannot be part of a longer text");
                    return Err(error.with_help(r#"join it on: `"a" ^ \s ^ "b"`"#).into());
                }
                None => TermKind::Literal(scanner::text(&characters)),
            }
        } else if let Some(characters) = self.scanner.delimited("[", ']')? {
            check_escapes(&characters)?;
            TermKind::Class(class(&characters))
        } else {
            let name = if self.scanner.at_rule() { None } else { self.scanner.rule_name() };
            TermKind::Call(name.ok_or_else(|| self.expected("an expression"))?.text)
        };
        Ok(self.term(start, kind))
    }

    fn quoted(&mut self) -> Result<Option<Vec<Spelled>>> {
        match self.scanner.delimited("\"", '"')? {
            None => self.scanner.delimited("'", '\''),
            found => Ok(found),
        }
    }

    /// An error, with a hint for the habits of other notations.
    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let hint = match self.scanner.rest().chars().next() {
            Some('|') => "alternatives are separated by `/`",
            Some('=') => "a rule is written `Name <- e`, or `Name <= e` if it builds a node",
            Some(';') => "a rule ends where the next one starts",
            Some('?' | '*' | '+' | '%') => "put brackets around what this operator applies to",
            _ => return self.scanner.expected(what).into(),
        };
        self.scanner.expected(what).with_help(hint).into()
    }
}

fn is_space(character: Spelled) -> bool {
    character.escaped && character.value == 's'
}

/// Whoever writes `\d` or `\x41` does not mean the letter.
fn check_escapes(characters: &[Spelled]) -> Result<()> {
    let is_unknown = |it: &&Spelled| it.escaped && it.value.is_ascii_alphanumeric() && !is_space(**it);
    let Some(unknown) = characters.iter().find(is_unknown) else { return Ok(()) };
    let error = Diagnostic::error(unknown.span, format!("unknown escape `\\{}`", unknown.value));
    Err(error.with_help(r"the escapes are `\s`, `\n`, `\r`, `\t`, `\f`, `\uHHHH`, and `\` before punctuation").into())
}

fn class(characters: &[Spelled]) -> Class {
    let negated = matches!(characters, [first, _, ..] if first.is_bare('^'));
    let mut characters = &characters[usize::from(negated)..];
    let mut items = Vec::new();
    loop {
        let (low, high, rest) = match characters {
            [space, rest @ ..] if is_space(*space) => {
                items.extend(spaces(space.span));
                characters = rest;
                continue;
            }
            [low, dash, high, rest @ ..] if dash.is_bare('-') && !is_space(*high) => (low, high, rest),
            [single, rest @ ..] => (single, single, rest),
            [] => return Class { negated, items },
        };
        items.push((ClassItem::Range(low.value, high.value), low.span.to(high.span)));
        characters = rest;
    }
}
