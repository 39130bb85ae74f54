//! The operators in angle brackets.

use super::{Read, Reader, scan};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::syntax::{Case, Expr, ExprKind, Fixity, FlagState, Name, StackOperator, SymbolOperator};

/// The words that can follow a `<`, apart from those of levels.
pub const OPERATORS: [&str; 22] = [
    "symbol",
    "is",
    "isa",
    "match",
    "exists",
    "block",
    "local",
    "def",
    "push",
    "put",
    "peek",
    "pop",
    "drop",
    "start",
    "ascii",
    "aside",
    "on",
    "if",
    "expect",
    "recover",
    "operators",
    "operand",
];

impl Reader<'_> {
    pub(super) fn operator(&mut self) -> Read<ExprKind> {
        let open = self.token(1);
        let word = self.name("an operator's name after `<`")?;
        let open = if word.span.start == open.end { open.to(word.span) } else { open };
        let kind = match word.text.as_str() {
            "block" => return self.enclosed(open, ">").map(ExprKind::Block),
            "push" => return self.enclosed(open, ">").map(ExprKind::Push),
            "aside" => return self.enclosed(open, ">").map(ExprKind::Aside),
            "local" => return Ok(ExprKind::Local(self.rule_name()?, self.enclosed(open, ">")?)),
            "expect" => {
                let description = self.string("a description in quotes")?;
                return Ok(ExprKind::Expect(description.text, self.enclosed(open, ">")?));
            }
            "def" => {
                let name = self.name("a rule's name")?;
                self.declared.plain_rules.insert(name.text.clone());
                return Ok(ExprKind::Def(name, self.enclosed(open, ">")?));
            }
            "on" => {
                let (flag, state) = self.flag()?;
                return Ok(ExprKind::On(flag, state, self.enclosed(open, ">")?));
            }
            "recover" => {
                let body = self.nested(Self::separated)?;
                if self.peek() == Some('>') {
                    return self.stop(self.expected("what to skip").with_help("write `<recover Rule Skip>`"));
                }
                return Ok(ExprKind::Recover(body.into(), self.enclosed(open, ">")?));
            }
            "operators" => return self.table(open),
            "operand" => ExprKind::Operand,
            "start" => ExprKind::Start,
            "ascii" => self.ascii()?,
            "put" => ExprKind::Stack(StackOperator::Put(self.string("a text in quotes")?.text)),
            "peek" => ExprKind::Stack(self.peek_operator()?),
            "pop" => ExprKind::Stack(self.eat_word("all").map_or(StackOperator::Pop, |_| StackOperator::PopAll)),
            "drop" => ExprKind::Stack(StackOperator::Drop),
            "if" => self.flag().map(|(flag, state)| ExprKind::If(flag, state))?,
            "symbol" => ExprKind::Symbol(SymbolOperator::Define, self.rule_name()?),
            "is" => ExprKind::Symbol(SymbolOperator::Is, self.rule_name()?),
            "isa" => ExprKind::Symbol(SymbolOperator::Isa, self.rule_name()?),
            "match" => ExprKind::Symbol(SymbolOperator::Match, self.rule_name()?),
            "exists" => match (self.rule_name()?, self.peek()) {
                (name, Some('\'' | '"')) => ExprKind::ExistsText(name, self.quoted()?.text),
                (name, _) => ExprKind::Symbol(SymbolOperator::Exists, name),
            },
            _ => return self.stop(self.unknown_operator(&word)),
        };
        if self.peek() != Some('>') && !self.at_rule_end() {
            let takes_name = matches!(kind, ExprKind::Symbol(..) | ExprKind::ExistsText(..) | ExprKind::If(..));
            let note = if takes_name { "this takes only a name" } else { "this takes no expression" };
            return self.stop(self.expected("`>`").with_note(open, note));
        }
        self.close(open, ">")?;
        Ok(kind)
    }

    /// Reads the `'text'i` of `<ascii 'text'i>`.
    fn ascii(&mut self) -> Read<ExprKind> {
        if self.peek() == Some('\'') {
            let text = self.quoted()?.text;
            if self.touches() && self.eat_word("i").is_some() {
                return Ok(ExprKind::Literal(text, Case::IgnoredInAscii));
            }
        }
        self.stop(self.expected("a literal in any case").with_help("write `<ascii 'text'i>`"))
    }

    /// Reads the rest of `<operators Primary level…>`.
    fn table(&mut self, open: Span) -> Read<ExprKind> {
        let help = "a table is written `<operators Primary <left \"+\" #Add> …>`";
        if self.peek() == Some('>') || self.level_ahead().is_some() {
            return self.stop(self.expected("the table's primary").with_help(help));
        }
        let mut parts = vec![self.nested(Self::separated)?];
        while let Some(fixity) = self.level_ahead() {
            parts.push(self.nested(|reader| reader.level(fixity))?);
        }
        if self.peek() != Some('>') && !self.at_rule_end() {
            let mut error = self.expected("a level or `>`").with_note(open, "opened here");
            if let Some(word) = self.rest().strip_prefix('<').map(scan::name).filter(|word| !word.is_empty()) {
                error.message = format!("`<{word} …>` is not a level");
            }
            return self.stop(error.with_help("the primary is one item, and a level is `<left …>`, `<right …>`, `<none …>`, `<prefix …>` or `<postfix …>`"));
        }
        self.close(open, ">")?;
        Ok(ExprKind::Operators(parts))
    }

    fn level_ahead(&self) -> Option<Fixity> {
        let word = scan::name(scan::after_layout(self.rest().strip_prefix('<')?));
        Fixity::ALL.into_iter().find(|fixity| fixity.word() == word)
    }

    fn level(&mut self, fixity: Fixity) -> Read<Expr> {
        let open = self.token(1).to(self.token(fixity.word().len()));
        let alternatives = self.enclosed(open, ">")?;
        Ok(self.expr(open.start, ExprKind::Level(fixity, alternatives)))
    }

    fn flag(&mut self) -> Read<(Name, FlagState)> {
        let state = if self.eat("!").is_some() { FlagState::Cleared } else { FlagState::Set };
        Ok((self.name("a flag's name")?, state))
    }

    fn unknown_operator(&self, word: &Name) -> Diagnostic {
        let text = word.text.as_str();
        if matches!(text, "scan" | "repeat" | "dfa") {
            return Diagnostic::error(word.span, format!("`<{text}>` is not supported"));
        }
        let help = match nearest(text, OPERATORS) {
            _ if Fixity::ALL.iter().any(|fixity| fixity.word() == text) => {
                format!(
                    "`<{text} …>` is a level, and stands right inside `<operators Primary …>`; close the level before it"
                )
            }
            _ if self.peek() == Some('>') => {
                format!("a rule is called by its bare name: `{text}`")
            }
            Some(operator) => format!("did you mean `<{operator}>`?"),
            None => format!("the operators are {}", OPERATORS.join(", ")),
        };
        Diagnostic::error(word.span, format!("unknown operator `<{text}>`")).with_help(help)
    }
}
