//! Reads `.nez` text by recursive descent. White space is skipped after each token.
//!
//! Three forms depend on declarations that may come later, so a file with any is read twice:
//!
//! ```text
//! A(b)    a use of a template, or the sequence `A (b)` if `A` is a plain rule
//! word A =  a modifier, or a call that ends the rule before, if the file can call a rule `word`
//! x.A     a rule of the file imported as `x`, or else the sequence `x . A`
//! ```

mod declaration;
mod example;
mod expression;
mod operator;
mod scan;
mod stack;
mod terminal;

use std::collections::HashSet;

use nez_runtime::__private::Escaped;

pub use self::operator::OPERATORS;
pub use self::scan::FOREIGN_EQUALS;
use super::{File, Modifier, Name};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// The most brackets, prefixes and suffixes around any part of a rule.
pub const MAX_NESTING: usize = 100;

/// An error was reported, and the rest of the declaration cannot be read.
struct Stop;

type Read<T> = Result<T, Stop>;

/// The names that decide how those forms are read.
#[derive(Default)]
struct Declared {
    plain_rules: HashSet<String>,
    aliases: HashSet<String>,
    /// The templates and the imported rules.
    other_rules: HashSet<String>,
}

impl Declared {
    fn can_call(&self, name: &str) -> bool {
        self.plain_rules.contains(name) || self.other_rules.contains(name)
    }
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    /// Where the next token starts.
    at: usize,
    /// Where the last token ended.
    end: usize,
    /// What an earlier reading of the file declared.
    known: &'a Declared,
    declared: Declared,
    /// Whether `known` was asked, so that a second reading may differ.
    guessed: bool,
    /// The parameters of the rule being read.
    parameters: HashSet<String>,
    /// The levels open around `at`.
    depth: usize,
    /// The deepest level within the current term, which each suffix makes deeper.
    deepest: usize,
    comments: Vec<Span>,
    errors: Vec<Diagnostic>,
}

/// `imported` has the rules that only the imported files can tell of.
pub(super) fn read(text: &str, file: FileId, imported: &[String]) -> (File, Vec<Diagnostic>) {
    let nothing = Declared::default();
    let mut first = Reader::new(text, file, &nothing);
    let tree = first.file();
    first.declared.other_rules.extend(imported.iter().cloned());
    if !first.guessed && !Modifier::ALL.iter().any(|modifier| first.declared.can_call(modifier.word())) {
        return (tree, first.errors);
    }
    let mut second = Reader::new(text, file, &first.declared);
    (second.file(), second.errors)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, file: FileId, known: &'a Declared) -> Self {
        Self {
            text,
            file,
            at: 0,
            end: 0,
            known,
            declared: Declared::default(),
            guessed: false,
            parameters: HashSet::new(),
            depth: 0,
            deepest: 0,
            comments: Vec::new(),
            errors: Vec::new(),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start, end }
    }

    /// From `start` to the end of the last token.
    fn since(&self, start: usize) -> Span {
        self.span(start, self.end.max(start))
    }

    /// The next character.
    fn here(&self) -> Span {
        self.span(self.at, self.at + self.peek().map_or(0, char::len_utf8))
    }

    /// Whether nothing stands between the last token and the next.
    fn touches(&self) -> bool {
        self.at == self.end
    }

    /// Takes the next `len` bytes as a token.
    fn token(&mut self, len: usize) -> Span {
        let span = self.span(self.at, self.at + len);
        (self.at, self.end) = (span.end, span.end);
        self.skip_layout();
        span
    }

    fn eat(&mut self, token: &str) -> Option<Span> {
        self.rest().starts_with(token).then(|| self.token(token.len()))
    }

    fn eat_word(&mut self, word: &str) -> Option<Span> {
        (scan::name(self.rest()) == word).then(|| self.token(word.len()))
    }

    fn skip_layout(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let Some(len) = scan::comment(self.rest()) else { break };
            self.comments.push(self.span(self.at, self.at + len));
            self.at += len;
        }
        if self.rest().starts_with("/*") {
            let error = Diagnostic::error(self.span(self.at, self.at + 2), "unclosed comment `/*`");
            self.errors.push(error.with_help("end it with `*/`"));
            self.at = self.text.len();
        }
    }

    /// Reads a name; `what` says what it is for.
    fn name(&mut self, what: &str) -> Read<Name> {
        match scan::name(self.rest()) {
            "" => self.stop(self.expected(what)),
            text => Ok(Name { text: text.into(), span: self.token(text.len()) }),
        }
    }

    fn stop<T>(&mut self, error: Diagnostic) -> Read<T> {
        self.errors.push(error);
        Err(Stop)
    }

    /// The error for what comes next, where `what` should.
    fn expected(&self, what: &str) -> Diagnostic {
        let Some(next) = self.peek() else {
            let last = self.span(self.end, self.end);
            return Diagnostic::error(last, format!("expected {what}, found the end of the file"));
        };
        let len = scan::name(self.rest()).len().max(next.len_utf8());
        let message = format!("expected {what}, found `{}`", Escaped(&self.rest()[..len]));
        let error = Diagnostic::error(self.span(self.at, self.at + len), message);
        match scan::habit(self.rest()) {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    /// Reads the bracket that closes the one at `open`.
    fn close(&mut self, open: Span, closer: &str) -> Read<()> {
        if self.eat(closer).is_some() {
            return Ok(());
        }
        let opener = &self.text[open.range()];
        let unclosed = Diagnostic::error(open, format!("unclosed `{opener}`"));
        let error = if self.at_rule_end() {
            unclosed.with_note(self.since(self.end), format!("the rule ends here, without `{closer}`"))
        } else if self.rest().starts_with([')', '}', '>']) {
            unclosed.with_note(self.here(), format!("expected `{closer}` before this"))
        } else {
            self.expected(&format!("an expression or `{closer}`")).with_note(open, "opened here")
        };
        self.stop(error)
    }

    /// Reads something one level deeper.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.depth += 1;
        self.reach(self.depth)?;
        let value = read(self)?;
        self.depth -= 1;
        Ok(value)
    }

    /// Notes that something stands `level` deep, and stops if that passes the cap.
    fn reach(&mut self, level: usize) -> Read<()> {
        self.deepest = self.deepest.max(level);
        if level <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("the expression is nested more than {MAX_NESTING} levels deep");
        let place = self.since(self.text[..self.end].char_indices().next_back().map_or(0, |(at, _)| at));
        self.stop(Diagnostic::error(place, message).with_help("move a part of it into a rule of its own"))
    }
}
