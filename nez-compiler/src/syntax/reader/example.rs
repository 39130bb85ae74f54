//! `example` declarations. They are read by the line, and comments mean nothing in them.

use super::{Read, Reader, scan};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Example, Name, RuleName};

const FENCES: [&str; 3] = ["'''", "\"\"\"", "```"];

/// With no text after it, a shorter `~1f` is the example's input.
const SHORTEST_LONE_DIGEST: usize = 6;

impl Reader<'_> {
    pub(super) fn example(&mut self) -> Read<Example> {
        let start = self.piece("example".len()).span.start;
        self.skip_blanks();
        let rejected = self.mark('!');
        let mut rules = vec![self.example_rule()?];
        while self.mark('&').is_some() {
            rules.push(self.example_rule()?);
        }
        self.skip_blanks();
        let digest = self.digest();
        self.skip_blanks();
        let line = scan::line(self.rest());
        let input = if FENCES.contains(&line.trim_end()) { self.fenced(start)? } else { self.piece(line.len()) };
        self.token(0);
        let tree = if self.rest().starts_with("=>") { Some(self.printed_tree()?) } else { None };
        Ok(Example { rules, rejected, digest, input, tree, span: self.since(start) })
    }

    /// Takes the next `len` bytes, and no layout after them.
    fn piece(&mut self, len: usize) -> Name {
        let span = self.span(self.at, self.at + len);
        (self.at, self.end) = (span.end, span.end);
        Name { text: self.text[span.range()].into(), span }
    }

    fn mark(&mut self, mark: char) -> Option<Span> {
        self.rest().starts_with(mark).then(|| self.piece(1).span)
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - scan::after_blanks(self.rest()).len();
    }

    fn example_rule(&mut self) -> Read<RuleName> {
        if self.peek() == Some('"') {
            let (text, len) = self.decode_quoted()?;
            return Ok(RuleName::Token(Name { text, ..self.piece(len) }));
        }
        let name = self.piece(scan::name(self.rest()).len());
        if name.text.is_empty() {
            return self.stop(self.expected("a rule's name").with_help("an example is written `example Rule text`"));
        }
        let Some(len) = self.member_of(&name) else { return Ok(RuleName::Plain(name)) };
        self.mark('.');
        Ok(RuleName::Imported(name, self.piece(len)))
    }

    /// Reads `~51adead`, unless that is the example's input, as `~1f` and `~face-up` are.
    fn digest(&mut self) -> Option<Name> {
        let line = scan::line(self.rest()).strip_prefix('~')?;
        let len = scan::run(line, |c| c.is_ascii_hexdigit()).len();
        let after = line[len..].trim_end();
        let is_digest = match after {
            "" => len >= SHORTEST_LONE_DIGEST,
            _ => len > 0 && (after.starts_with(char::is_whitespace) || FENCES.contains(&after)),
        };
        is_digest.then(|| {
            self.mark('~');
            self.piece(len)
        })
    }

    /// Reads the lines between two fences. The closing one is indented no more than `example` is.
    fn fenced(&mut self, keyword: usize) -> Read<Name> {
        let indent = self.text[..keyword].chars().rev().take_while(|&c| c == ' ' || c == '\t').count();
        let fence = self.piece(3);
        self.at += scan::line(self.rest()).len();
        let first = self.at + 1;
        while self.mark('\n').is_some() {
            let line = scan::line(self.rest());
            let margin = line.len() - line.trim_start().len();
            if line.trim() == fence.text && margin <= indent {
                let span = self.span(first, first.max(self.at - 1));
                self.piece(margin + 3);
                return Ok(Name { text: self.text[span.range()].into(), span });
            }
            self.at += line.len();
        }
        let error = Diagnostic::error(fence.span, format!("unclosed {} of an example", fence.text));
        self.stop(error.with_help(format!("end the input with a line that holds only {}", fence.text)))
    }

    /// Reads `=> [#Tag …]`, up to the bracket that closes the first.
    fn printed_tree(&mut self) -> Read<Name> {
        self.token(2);
        if self.peek() != Some('[') {
            return self.stop(self.expected("a tree such as `[#Int '1']`"));
        }
        let (text, mut len, mut open) = (self.rest(), 1, 1_usize);
        while open > 0 {
            let rest = &text[len..];
            let step = match rest.chars().next() {
                Some('\'') => scan::delimited(rest, '\''),
                Some('\n') if scan::is_declaration(&rest[1..]) => None,
                next => next.map(char::len_utf8),
            };
            let Some(step) = step else {
                return self.stop(Diagnostic::error(self.here(), "unclosed `[` of an example's tree"));
            };
            open = open + usize::from(rest.starts_with('[')) - usize::from(rest.starts_with(']'));
            len += step;
        }
        Ok(Name { text: text[..len].into(), span: self.token(len) })
    }
}
