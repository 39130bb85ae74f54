//! Expressions, from the loosest operator to the tightest.

use super::{Read, Reader, scan};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Case, Expr, ExprKind, Name, Repetition, RuleName};

impl Reader<'_> {
    pub(super) fn expr(&self, start: usize, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    /// A sequence or a choice of `items`; a single item stands for itself.
    fn list(&self, start: usize, items: Vec<Expr>, kind: fn(Vec<Expr>) -> ExprKind) -> Expr {
        match <[Expr; 1]>::try_from(items) {
            Ok([only]) => only,
            Err(items) => self.expr(items.first().map_or(start, |first| first.span.start), kind(items)),
        }
    }

    pub(super) fn choice(&mut self) -> Read<Expr> {
        let start = self.at;
        let mut alternatives = vec![self.sequence()?];
        let mut bars = Vec::new();
        while self.eat("/").or_else(|| self.eat("|").inspect(|&bar| bars.push(bar))).is_some() {
            alternatives.push(self.sequence()?);
        }
        if let Some(&bar) = bars.first() {
            let error = Diagnostic::error(bar, "expected `/`, found `|`");
            self.errors.push(error.with_help("alternatives are separated by `/`, and the first that matches wins"));
        }
        Ok(self.list(start, alternatives, ExprKind::Choice))
    }

    fn sequence(&mut self) -> Read<Expr> {
        let start = self.end;
        let mut items = Vec::new();
        while self.at_term() {
            items.push(self.separated()?);
        }
        Ok(self.list(start, items, ExprKind::Sequence))
    }

    fn at_term(&self) -> bool {
        let starts = |c| scan::is_name_char(c) || "'\"[.({<$@#:`&!~".contains(c);
        self.peek().is_some_and(starts) && !self.at_rule_end()
    }

    /// `e % s`, `e %% s`
    pub(super) fn separated(&mut self) -> Read<Expr> {
        let (start, outer) = (self.at, std::mem::replace(&mut self.deepest, self.depth));
        let mut item = self.prefixed()?;
        while let Some(sign) = self.eat("%%").or_else(|| self.eat("%")) {
            let kind = if sign.range().len() == 2 { ExprKind::Terminated } else { ExprKind::Separated };
            let separator = self.prefixed()?;
            self.reach(self.deepest + 1)?;
            item = self.expr(start, kind(item.into(), separator.into()));
        }
        self.deepest = self.deepest.max(outer);
        Ok(item)
    }

    fn prefixed(&mut self) -> Read<Expr> {
        let kind: fn(Box<Expr>) -> ExprKind = match self.peek() {
            Some('&') => ExprKind::And,
            Some('!') => ExprKind::Not,
            Some('~') => ExprKind::Drop,
            Some('@') => |body| ExprKind::Link(None, body),
            _ => return self.suffixed(),
        };
        let start = self.token(1).start;
        let body = self.nested(Self::prefixed)?;
        Ok(self.expr(start, kind(body.into())))
    }

    fn suffixed(&mut self) -> Read<Expr> {
        let start = self.at;
        let kind = self.primary()?;
        let mut body = self.expr(start, kind);
        while let Some(repetition) = self.suffix() {
            self.reach(self.deepest + 1)?;
            body = self.expr(start, ExprKind::Repeat(body.into(), repetition));
        }
        Ok(body)
    }

    /// Reads `?`, `*`, `+`, `*4`, `{4}`, `{2,}` or `{2,5}`. Any other brace starts a node.
    fn suffix(&mut self) -> Option<Repetition> {
        let rest = self.rest();
        let is_count = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let (len, min, max) = match self.peek()? {
            '?' => return self.eat("?").and(Some(Repetition::OPTIONAL)),
            '+' => return self.eat("+").and(Some(Repetition::PLUS)),
            '*' => match scan::run(&rest[1..], scan::is_name_char) {
                count if is_count(count) => (1 + count.len(), count, count),
                _ => return self.eat("*").and(Some(Repetition::STAR)),
            },
            '{' if self.touches() => {
                let inside = scan::run(&rest[1..], |c| c.is_ascii_digit() || c == ',' || c == ' ');
                let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
                let (min, max) = (min.trim(), max.trim());
                let closed = rest[1 + inside.len()..].starts_with('}');
                (closed && is_count(min) && (max.is_empty() || is_count(max))).then_some((
                    inside.len() + 2,
                    min,
                    max,
                ))?
            }
            _ => return None,
        };
        let span = self.token(len);
        Some(self.counted(span, min, max))
    }

    /// The repetition with these digits; `max` is empty if there is no limit.
    fn counted(&mut self, span: Span, min: &str, max: &str) -> Repetition {
        let error = match (min.parse(), (!max.is_empty()).then(|| max.parse()).transpose()) {
            (Ok(min), Ok(Some(max))) if max < min => Diagnostic::error(span, "the least count is above the greatest")
                .with_help(format!("write `{{{max},{min}}}`")),
            (Ok(min), Ok(max)) => return Repetition { min, max },
            _ => Diagnostic::error(span, format!("a count is at most {}", u32::MAX)),
        };
        self.errors.push(error);
        Repetition::PLUS
    }

    fn primary(&mut self) -> Read<ExprKind> {
        match self.peek().filter(|_| self.at_term()) {
            Some('(') => self.parenthesised().map(ExprKind::Group),
            Some('{') => self.node(),
            Some('$') => self.link(),
            Some('<') => self.operator(),
            Some('[') => self.class().map(ExprKind::Class),
            Some('#' | ':') => self.tag(),
            Some('`') => Ok(ExprKind::Text(self.quoted()?.text)),
            Some('\'' | '"') => self.literal(),
            Some('.') => self.any(),
            Some(_) if self.at_code() => self.code(),
            Some(_) => self.call(),
            None if self.at_rule_end() => {
                self.stop(Diagnostic::error(self.since(self.end), "expected an expression, but the rule ends here"))
            }
            None => self.stop(self.expected("an expression")),
        }
    }

    fn parenthesised(&mut self) -> Read<Box<Expr>> {
        let open = self.token(1);
        self.enclosed(open, ")")
    }

    pub(super) fn enclosed(&mut self, open: Span, closer: &str) -> Read<Box<Expr>> {
        let body = self.nested(Self::choice)?;
        self.close(open, closer)?;
        Ok(body.into())
    }

    /// Takes a one-byte mark and the `len` bytes of name after it.
    fn marked(&mut self, len: usize) -> Option<Name> {
        let Span { start, end, .. } = self.token(1 + len);
        (len > 0).then(|| Name { text: self.text[start + 1..end].into(), span: self.span(start + 1, end) })
    }

    /// Reads `{ e }`, or a fold: `{$left e }`, `{ $left e }` or `{@ e }`. In `{$left(e) }` and in
    /// `{ @ e }`, the mark starts a link.
    fn node(&mut self) -> Read<ExprKind> {
        let open = self.token(1);
        let label = match (self.peek(), self.rest().get(1..).unwrap_or_default()) {
            (Some('$'), after) if !after[scan::name(after).len()..].starts_with(['(', '?']) => scan::name(after),
            (Some('@'), after) if self.touches() && after.starts_with(char::is_whitespace) => "",
            _ => return self.enclosed(open, "}").map(ExprKind::Node),
        };
        let label = self.marked(label.len());
        Ok(ExprKind::Fold(label, self.enclosed(open, "}")?))
    }

    /// Reads `$(e)`, `$label(e)` or `$label?(e)`.
    fn link(&mut self) -> Read<ExprKind> {
        let start = self.at;
        let label = self.marked(scan::name(&self.rest()[1..]).len());
        if self.touches() && self.rest().starts_with("?(") {
            self.token(1);
            let Some(label) = label else {
                let error = Diagnostic::error(self.since(start), "expected a label between `$` and `?`");
                return self.stop(error.with_help("the label names the `bool`: `$mutable?(\"mut\")`"));
            };
            return Ok(ExprKind::Presence(label, self.parenthesised()?));
        }
        if self.peek() != Some('(') || !self.touches() {
            let written = &self.text[start..self.end];
            let help = format!("a link is written `{written}(e)`; a fold starts with its label: `{{{written} e }}`");
            let error = Diagnostic::error(self.since(start), format!("expected `(` right after `{written}`"));
            return self.stop(error.with_help(help));
        }
        Ok(ExprKind::Link(label, self.parenthesised()?))
    }

    fn tag(&mut self) -> Read<ExprKind> {
        let len = scan::run(&self.rest()[1..], |c| scan::is_name_char(c) || c == '$').len();
        match (len > 0).then(|| self.marked(len)).flatten() {
            Some(name) => Ok(ExprKind::Tag(name)),
            None => self.stop(self.expected("an expression")),
        }
    }

    /// Reads `.`, but refuses pest's range `'a'..'z'`, which would silently match four characters.
    fn any(&mut self) -> Read<ExprKind> {
        let (mut before, mut after) = (self.text[..self.at].chars(), self.rest().chars());
        let before = [before.next_back(), before.next_back(), before.next_back()];
        let after = [after.next(), after.next(), after.next(), after.next(), after.next()];
        if let [Some('\''), Some(low), Some('\'')] = before
            && let [Some('.'), Some('.'), Some('\''), Some(high), Some('\'')] = after
            && low.is_alphanumeric()
            && low < high
        {
            let error = Diagnostic::error(self.span(self.at, self.at + 2), "`..` is not a range");
            return self.stop(error.with_help("a range is written `[a-z]`; for any two characters, put spaces around"));
        }
        self.token(1);
        Ok(ExprKind::Any)
    }

    /// Reads `'text'`, `'text'i`, or `"text"`, which may call a token rule.
    fn literal(&mut self) -> Read<ExprKind> {
        let is_token = self.peek() == Some('"');
        let name = self.quoted()?;
        Ok(if self.touches() && self.eat_word("i").is_some() {
            if is_token { ExprKind::CaselessToken(name.text) } else { ExprKind::Literal(name.text, Case::Ignored) }
        } else if is_token {
            ExprKind::Call(RuleName::Token(name), Vec::new())
        } else {
            ExprKind::Literal(name.text, Case::Exact)
        })
    }

    fn call(&mut self) -> Read<ExprKind> {
        let name = self.rule_name()?;
        let mut arguments = Vec::new();
        if self.touches() && self.peek() == Some('(') && self.may_be_template(&name) {
            let open = self.token(1);
            while arguments.is_empty() || self.eat(",").is_some() {
                arguments.push(self.nested(Self::choice)?);
            }
            self.close(open, ")")?;
        }
        Ok(ExprKind::Call(name, arguments))
    }

    /// Whether a `(` right after `name` starts arguments, and not a group.
    fn may_be_template(&mut self, name: &RuleName) -> bool {
        let RuleName::Plain(name) = name else { return true };
        self.guessed = true;
        !self.parameters.contains(&name.text) && !self.known.plain_rules.contains(&name.text)
    }

    pub(super) fn rule_name(&mut self) -> Read<RuleName> {
        if self.peek() == Some('"') {
            return self.quoted().map(RuleName::Token);
        }
        let name = self.name("a rule's name")?;
        Ok(match self.member_of(&name).and_then(|len| self.marked(len)) {
            Some(member) => RuleName::Imported(name, member),
            None => RuleName::Plain(name),
        })
    }

    /// The length of `A`, if `.A` follows the name just read and that is an import's alias.
    pub(super) fn member_of(&mut self, alias: &Name) -> Option<usize> {
        let len = scan::name(self.rest().strip_prefix('.').filter(|_| self.touches())?).len();
        self.guessed |= len > 0;
        (len > 0 && self.known.aliases.contains(&alias.text)).then_some(len)
    }
}
