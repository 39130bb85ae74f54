//! Reads Mouse's rules. Its expressions become ours on the way.

use super::super::build;
use super::super::scanner::{self, Lexicon, Result, Scanner, Spelled};
use super::{Alternative, MouseRule, operands};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::{Class, ClassItem, Expr, ExprKind, Name, Repetition};

static LEXICON: Lexicon = Lexicon { comments: &["//"], arrows: &["=", "<- ", "::="], name_length };

/// The most expressions in what ends an until-loop. It is written out twice, so nesting doubles it.
const MAX_STOP_SIZE: usize = 1000;

/// A `_` is the wildcard, unless it stands inside a name.
fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return 0;
    }
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
    text[..end].trim_end_matches('_').len()
}

/// The rules, the comments and the errors. A broken rule keeps its name, so that calls of it are no errors.
pub(super) fn parse(file: FileId, text: &str) -> (Vec<MouseRule>, Vec<Span>, Vec<Diagnostic>) {
    let mut parser = MouseParser { scanner: Scanner::new(&LEXICON, file, text), errors: Vec::new() };
    let mut rules = Vec::new();
    while !parser.scanner.rest().is_empty() {
        let start = parser.scanner.here();
        if let Err(error) = parser.rule(&mut rules) {
            parser.errors.push(*error);
            parser.scanner.skip_to_rule(start);
        }
    }
    (rules, parser.scanner.comments, parser.errors)
}

struct MouseParser<'a> {
    scanner: Scanner<'a>,
    errors: Vec<Diagnostic>,
}

impl MouseParser<'_> {
    fn rule(&mut self, rules: &mut Vec<MouseRule>) -> Result<()> {
        self.scanner.begin_rule();
        let doc = self.scanner.doc();
        let name = self.scanner.rule_name().ok_or_else(|| self.scanner.expected("a rule's name"))?;
        let mut rule = MouseRule { doc, span: name.span, name, alternatives: Vec::new(), description: None };
        let outcome = self.definition(&mut rule);
        if outcome.is_err() {
            let body = Expr { kind: ExprKind::Invalid, span: rule.span };
            rule.alternatives = vec![Alternative { body, has_failure_action: false }];
        }
        rule.span = self.scanner.since(rule.span);
        rules.push(rule);
        outcome
    }

    fn definition(&mut self, rule: &mut MouseRule) -> Result<()> {
        let form = "a rule of a `.peg` file is written in Mouse's notation, `Name = e ;`";
        self.scanner.eat("=").ok_or_else(|| self.scanner.expected("`=`").with_help(form))?;
        loop {
            rule.alternatives.push(self.alternative(&rule.name)?);
            if self.scanner.eat("/").is_none() {
                break;
            }
        }
        rule.description = self.scanner.delimited("<", '>')?.as_deref().map(scanner::text);
        self.scanner.eat(";").map(drop).ok_or_else(|| self.expected("`;`"))
    }

    fn alternative(&mut self, rule: &Name) -> Result<Alternative> {
        let mut body = self.sequence()?;
        if let Some(open) = self.scanner.eat("{") {
            let is_boolean = self.scanner.eat("&").is_some();
            let action = self.action(open)?;
            let span = self.scanner.since(open);
            if is_boolean {
                let error = Diagnostic::error(span, "a boolean action cannot be translated")
                    .saying("its Java code decides whether the alternative matches")
                    .with_help("test with `&e` or `!e`, or drop the `&` and check the node after the parse")
                    .with_help(
                        "to depend on earlier input, such as declared names, use symbols: drop the `&`, \
                         run `nez convert --to nez`, and add `<symbol A>` and `<isa A>`",
                    );
                self.errors.push(error);
            }
            body = build::node(body, action.unwrap_or_else(|| build::name(&rule.text, span)));
            body.span = body.span.to(span);
        }
        let has_failure_action = self.scanner.eat("~").is_some();
        if has_failure_action {
            let open = self.scanner.eat("{").ok_or_else(|| self.scanner.expected("`{` after `~`"))?;
            self.action(open)?;
        }
        Ok(Alternative { body, has_failure_action })
    }

    /// The rest of an action, after its `{`.
    fn action(&mut self, open: Span) -> Result<Option<Name>> {
        let name = if self.scanner.at_rule() { None } else { self.scanner.word() };
        let unclosed = |error: Diagnostic| error.with_note(open, "an action is one name, or none, in braces");
        self.scanner.eat("}").ok_or_else(|| unclosed(self.scanner.expected("`}`")))?;
        Ok(name)
    }

    fn choice(&mut self) -> Result<Expr> {
        let start = self.scanner.here();
        let mut alternatives = vec![self.sequence()?];
        while self.scanner.eat("/").is_some() {
            alternatives.push(self.sequence()?);
        }
        Ok(build::choice(alternatives, self.scanner.since(start)))
    }

    fn sequence(&mut self) -> Result<Expr> {
        let start = self.scanner.here();
        let mut items = vec![self.prefixed()?];
        while self.scanner.rest().starts_with(|c: char| c.is_ascii_alphabetic() || "&!(\"[^_".contains(c))
            && !self.scanner.at_rule()
        {
            items.push(self.prefixed()?);
        }
        Ok(build::sequence(items, self.scanner.since(start)))
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let start = self.scanner.here();
        let prefixes: [(_, fn(_) -> _); 2] = [("&", ExprKind::And), ("!", ExprKind::Not)];
        let Some(prefix) = self.scanner.eat_one_of(&prefixes) else { return self.suffixed() };
        let kind = prefix(Box::new(self.suffixed()?));
        Ok(Expr { kind, span: self.scanner.since(start) })
    }

    fn suffixed(&mut self) -> Result<Expr> {
        let start = self.scanner.here();
        let body = self.primary()?;
        if let Some(repetition) = self.scanner.eat_one_of(&[("*+", Repetition::STAR), ("++", Repetition::PLUS)]) {
            let looped = self.scanner.since(start);
            let stop = self.primary()?;
            if size(&stop) > MAX_STOP_SIZE {
                let message = format!("the end of this until-loop has more than {MAX_STOP_SIZE} parts");
                return Err(Diagnostic::error(stop.span, message).with_help("move it to a rule of its own").into());
            }
            let round = build::sequence(vec![build::around(stop.clone(), ExprKind::Not), body], looped);
            return Ok(build::sequence(
                vec![build::repeat(round, repetition, looped), stop],
                self.scanner.since(start),
            ));
        }
        let suffixes = [("?", Repetition::OPTIONAL), ("*", Repetition::STAR), ("+", Repetition::PLUS)];
        Ok(match self.scanner.eat_one_of(&suffixes) {
            Some(repetition) => build::repeat(body, repetition, self.scanner.since(start)),
            None => body,
        })
    }

    fn primary(&mut self) -> Result<Expr> {
        let start = self.scanner.here();
        let kind = if let Some(open) = self.scanner.eat("(") {
            self.scanner.enter(open)?;
            let inner = self.choice()?;
            if self.scanner.rest().starts_with(['{', '~']) {
                let error = Diagnostic::error(self.scanner.here(), "an action cannot stand inside brackets");
                return Err(error.with_help("move the bracketed part to a rule of its own").into());
            }
            self.scanner.leave(open)?;
            inner.kind
        } else if self.scanner.eat("_").is_some() {
            ExprKind::Any
        } else if let Some(characters) = self.scanner.delimited("\"", '"')? {
            build::literal(&scanner::text(&characters), start).kind
        } else if let Some(characters) = self.scanner.delimited("[", ']')? {
            ExprKind::Class(Class { negated: false, items: class_items(&characters) })
        } else if let Some(characters) = self.scanner.delimited("^[", ']')? {
            ExprKind::Class(Class { negated: true, items: class_items(&characters) })
        } else {
            let name = if self.scanner.at_rule() { None } else { self.scanner.rule_name() };
            build::call(&name.ok_or_else(|| self.expected("an expression"))?.text, self.scanner.since(start)).kind
        };
        Ok(Expr { kind, span: self.scanner.since(start) })
    }

    /// An error, with a hint for the habits of other notations.
    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let hint = match self.scanner.rest().chars().next() {
            Some('.') => "Mouse writes any character as `_`",
            Some('\'') => "Mouse writes text in double quotes",
            Some('|') => "alternatives are separated by `/`",
            _ => return self.scanner.expected(what).into(),
        };
        self.scanner.expected(what).with_help(hint).into()
    }
}

fn size(expr: &Expr) -> usize {
    1 + operands(expr).iter().map(size).sum::<usize>()
}

/// Mouse has a range only as a whole class. In a longer one, a `-` is itself, unless it stands
/// where nobody would mean that: between ascending digits, or letters of one case.
fn class_items(mut characters: &[Spelled]) -> Vec<(ClassItem, Span)> {
    let is_whole = characters.len() == 3;
    let is_natural = |low: char, high: char| {
        let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
        low < high && kinds.iter().any(|is| is(&low) && is(&high))
    };
    let mut items = Vec::new();
    loop {
        let (low, high, rest) = match characters {
            [low, dash, high, rest @ ..] if dash.is_bare('-') && (is_whole || is_natural(low.value, high.value)) => {
                (low, high, rest)
            }
            [single, rest @ ..] => (single, single, rest),
            [] => return items,
        };
        items.push((ClassItem::Range(low.value, high.value), low.span.to(high.span)));
        characters = rest;
    }
}
