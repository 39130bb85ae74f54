//! The operators in angle brackets.

use super::{Read, Reader};
use crate::diagnostic::{Diagnostic, nearest};
use crate::syntax::{ExprKind, FlagState, Name, SymbolOperator};

const OPERATORS: [&str; 12] =
    ["symbol", "is", "isa", "match", "exists", "block", "local", "def", "on", "if", "expect", "recover"];

impl Reader<'_> {
    pub(super) fn operator(&mut self) -> Read<ExprKind> {
        let open = self.token(1);
        let word = self.name("an operator's name after `<`")?;
        let open = if word.span.start == open.end { open.to(word.span) } else { open };
        let kind = match word.text.as_str() {
            "block" => return self.enclosed(open, ">").map(ExprKind::Block),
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
            return self.stop(self.expected("`>`").with_note(open, "this takes only a name"));
        }
        self.close(open, ">")?;
        Ok(kind)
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
            _ if self.peek() == Some('>') => {
                format!("a rule is called by its bare name: `{text}`")
            }
            Some(operator) => format!("did you mean `<{operator}>`?"),
            None => format!("the operators are {}", OPERATORS.join(", ")),
        };
        Diagnostic::error(word.span, format!("unknown operator `<{text}>`")).with_help(help)
    }
}
