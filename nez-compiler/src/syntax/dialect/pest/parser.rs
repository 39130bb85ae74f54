//! Reads pest's rules by recursive descent. A broken rule gets one error, and keeps its name.

use super::super::scanner::Result;
use super::scan::Scanner;
use super::term::{Kind, Rule, Sort, Term};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::syntax::{Name, Repetition, StackOperator};

/// How deep terms may nest. The translation adds levels, and must stay within our own cap.
const MAX_NESTING: usize = 64;

const SORTS: [(&str, Sort); 4] =
    [("_", Sort::Silent), ("@", Sort::Atomic), ("$", Sort::Compound), ("!", Sort::NonAtomic)];
const SUFFIXES: [(&str, Repetition); 3] =
    [("?", Repetition::OPTIONAL), ("*", Repetition::STAR), ("+", Repetition::PLUS)];

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
}

/// The rules, the comments and the errors.
pub(super) fn parse(file: FileId, text: &str) -> (Vec<Rule>, Vec<Span>, Vec<Diagnostic>) {
    let mut parser = Parser { scanner: Scanner::new(file, text), depth: 0 };
    let (mut rules, mut errors) = (Vec::new(), Vec::new());
    while !parser.scanner.rest().is_empty() {
        let (doc, start) = (parser.scanner.doc(), parser.scanner.here());
        let name = parser.scanner.name();
        let definition =
            if name.is_some() { parser.definition() } else { Err(parser.scanner.expected("a rule").into()) };
        let (sort, body) = definition.unwrap_or_else(|error| {
            errors.push(*error);
            parser.scanner.skip_to_rule(start);
            (Sort::Normal, Term::leaf(Kind::Invalid, start))
        });
        rules.extend(name.map(|name| Rule { doc, name, sort, body, span: parser.scanner.since(start) }));
    }
    (rules, parser.scanner.comments, errors)
}

/// What a name means that no rule may have.
pub(super) fn keyword(name: &str) -> Option<Kind> {
    Some(match name {
        "ANY" => Kind::Any,
        "SOI" => Kind::Start,
        "EOI" => Kind::End,
        "PUSH" | "PUSH_LITERAL" => Kind::Push,
        "PEEK" => Kind::Stack(StackOperator::Peek),
        "PEEK_ALL" => Kind::Stack(StackOperator::PeekAll),
        "POP" => Kind::Stack(StackOperator::Pop),
        "POP_ALL" => Kind::Stack(StackOperator::PopAll),
        "DROP" => Kind::Stack(StackOperator::Drop),
        _ => return None,
    })
}

fn too_deep(span: Span) -> Box<Diagnostic> {
    let error = Diagnostic::error(span, format!("the expression is nested more than {MAX_NESTING} levels deep"));
    error.with_help("move a part of it into a rule of its own").into()
}

impl Parser<'_> {
    /// `= @{ e }`
    fn definition(&mut self) -> Result<(Sort, Term)> {
        self.depth = 0;
        self.scanner.expect("=")?;
        let sort = SORTS.into_iter().find(|(sign, _)| self.scanner.eat(sign).is_some()).map_or(Sort::Normal, |it| it.1);
        Ok((sort, self.enclosed("{", "}")?))
    }

    fn enclosed(&mut self, opener: &str, closer: &str) -> Result<Term> {
        let open = self.scanner.expect(opener)?;
        self.scanner.eat("|");
        let body = self.list(Kind::Choice, "|", |parser| parser.list(Kind::Sequence, "~", Self::term))?;
        if self.scanner.eat(closer).is_none() {
            return Err(self
                .scanner
                .expected(&format!("`~`, `|` or `{closer}`"))
                .with_note(open, "opened here")
                .into());
        }
        Ok(body)
    }

    /// Brackets around a part of the same kind mean nothing to pest.
    fn list(&mut self, kind: Kind, sign: &str, part: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        let (start, mut parts) = (self.scanner.here(), Vec::new());
        loop {
            let next = part(self)?;
            if next.kind == kind {
                parts.extend(next.parts)
            } else {
                parts.push(next)
            }
            if self.scanner.eat(sign).is_none() {
                return Ok(Term::list(kind, parts, self.scanner.since(start)));
            }
        }
    }

    fn term(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(too_deep(start));
        }
        let term = match self.prefix()? {
            Some(kind) => self.term()?.inside(kind, self.scanner.since(start)),
            None => self.suffixed()?,
        };
        self.depth -= 1;
        Ok(term)
    }

    fn prefix(&mut self) -> Result<Option<Kind>> {
        if self.scanner.eat("#").is_some() {
            let label = self.scanner.name().ok_or_else(|| self.scanner.expected("a tag's name"))?;
            self.scanner.expect("=")?;
            return Ok(Some(Kind::Label(label)));
        }
        Ok(self.scanner.eat("&").map(|_| Kind::And).or_else(|| self.scanner.eat("!").map(|_| Kind::Not)))
    }

    fn suffixed(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let mut term = self.primary()?;
        while let Some(times) = self.suffix()? {
            term = term.inside(Kind::Repeat(times), self.scanner.since(start));
            if term.height() > MAX_NESTING {
                return Err(too_deep(term.span));
            }
        }
        Ok(term)
    }

    fn suffix(&mut self) -> Result<Option<Repetition>> {
        let Some(open) = self.scanner.eat("{") else {
            return Ok(SUFFIXES.into_iter().find(|(sign, _)| self.scanner.eat(sign).is_some()).map(|it| it.1));
        };
        let min = self.scanner.number()?;
        let max = if self.scanner.eat(",").is_some() { self.scanner.number()? } else { min };
        if min.or(max).is_none() {
            return Err(self.scanner.expected("a count").into());
        }
        self.scanner.expect("}")?;
        if max == Some(0) {
            let error = Diagnostic::error(self.scanner.since(open), "a term cannot be repeated 0 times");
            return Err(error.with_help("remove the term").into());
        }
        // pest reads `e{3,2}` as `e{2}`.
        Ok(Some(Repetition { min: min.unwrap_or(0).min(max.unwrap_or(u32::MAX)), max }))
    }

    fn primary(&mut self) -> Result<Term> {
        let start = self.scanner.here();
        let kind = match self.scanner.rest().chars().next() {
            Some('(') => return self.enclosed("(", ")"),
            Some('"') => Kind::Text(self.string()?),
            Some('\'') => self.range()?,
            _ if self.scanner.eat("^").is_some() => Kind::Caseless(self.string()?),
            _ => {
                let name = if self.scanner.at_rule() { None } else { self.scanner.name() };
                let Name { text, .. } = name.ok_or_else(|| self.scanner.expected("an expression"))?;
                match text.as_str() {
                    "PUSH" => return Ok(self.enclosed("(", ")")?.inside(Kind::Push, self.scanner.since(start))),
                    "PUSH_LITERAL" => Kind::Stack(self.literal()?),
                    "PEEK" if self.scanner.eat("[").is_some() => Kind::Stack(self.slice()?),
                    _ => keyword(&text).unwrap_or(Kind::Name(text)),
                }
            }
        };
        Ok(Term::leaf(kind, self.scanner.since(start)))
    }

    fn string(&mut self) -> Result<String> {
        Ok(self.scanner.quoted('"')?.ok_or_else(|| self.scanner.expected("a text in double quotes"))?.text)
    }

    fn range(&mut self) -> Result<Kind> {
        const HELP: &str = "single quotes are for a range, `'a'..'z'`; a text stands in double quotes";
        let character = |scanner: &mut Scanner<'_>| -> Result<char> {
            if scanner.eat("'''").is_some() {
                return Ok('\'');
            }
            let Name { text, span } = scanner.quoted('\'')?.ok_or_else(|| scanner.expected("a character in `'`"))?;
            text.parse().map_err(|_| Diagnostic::error(span, "this is not one character").with_help(HELP).into())
        };
        let low = character(&mut self.scanner)?;
        self.scanner.expect("..").map_err(|error| error.with_help(HELP))?;
        Ok(Kind::Range(low, character(&mut self.scanner)?))
    }

    /// The `("x")` of `PUSH_LITERAL`.
    fn literal(&mut self) -> Result<StackOperator> {
        self.scanner.expect("(")?;
        let text = self.string()?;
        self.scanner.expect(")").map(|_| StackOperator::Put(text))
    }

    /// The `1..-1]` of `PEEK[`.
    fn slice(&mut self) -> Result<StackOperator> {
        let start = self.scanner.number()?.unwrap_or(0);
        self.scanner.expect("..")?;
        let end = self.scanner.number()?;
        self.scanner.expect("]").map(|_| StackOperator::PeekSlice(start, end))
    }
}
