//! The top level of a file: rules and imports, and the way on after an error.

use std::collections::HashSet;

use super::{Read, Reader, Stop, scan};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Declaration, Expr, ExprKind, File, Import, Imported, Name, Rule, RuleName};

impl Reader<'_> {
    pub(super) fn file(&mut self) -> File {
        let mut declarations = Vec::new();
        self.skip_layout();
        while self.peek().is_some() {
            let start = self.at;
            match self.declaration() {
                Ok(declaration) => declarations.push(declaration),
                Err(Stop) => self.recover(start),
            }
            while self.eat(";").is_some() {}
        }
        File { declarations, comments: std::mem::take(&mut self.comments) }
    }

    pub(super) fn at_rule_end(&self) -> bool {
        matches!(self.peek(), None | Some(';')) || scan::is_declaration(self.rest()) || self.at_format()
    }

    fn at_format(&self) -> bool {
        scan::name(self.rest()) == "format" && self.text[..self.at].ends_with('\n')
    }

    /// Moves to the next declaration after the broken one at `start`.
    fn recover(&mut self, start: usize) {
        let mut stuck = self.at == start;
        while self.peek().is_some() && (stuck || !scan::is_declaration(self.rest())) {
            stuck = false;
            self.token(scan::line(self.rest()).len());
        }
    }

    fn declaration(&mut self) -> Read<Declaration> {
        match scan::name(self.rest()) {
            _ if scan::is_rule_head(self.rest()) => self.rule().map(Declaration::Rule),
            "import" => self.import().map(Declaration::Import),
            "example" => self.example().map(Declaration::Example),
            "format" => Ok(Declaration::Format(self.token(scan::line(self.rest()).len()))),
            _ => self.rule().map(Declaration::Rule),
        }
    }

    fn rule(&mut self) -> Read<Rule> {
        let (start, doc) = (self.at, self.doc());
        let (mut public, mut inline) = (None, None);
        while !scan::is_rule_head(self.rest()) {
            match scan::name(self.rest()) {
                word @ "public" if public.is_none() => public = self.eat_word(word),
                word @ "inline" if inline.is_none() => inline = self.eat_word(word),
                _ => break,
            }
        }
        let name = match self.peek() {
            Some('"') => RuleName::Token(self.quoted()?),
            _ => RuleName::Plain(self.name("a rule")?),
        };
        let body = Expr { kind: ExprKind::Invalid, span: self.since(start) };
        let (parameters, annotations) = (Vec::new(), Vec::new());
        let mut rule = Rule { doc, public, inline, name, parameters, annotations, span: body.span, body };
        // A broken rule is kept, so that its calls are not reported as well.
        if self.definition(&mut rule).is_err() {
            self.recover(start);
        }
        rule.span = self.since(start);
        Ok(rule)
    }

    /// The `///` lines since the last token.
    fn doc(&self) -> Vec<String> {
        let recent = &self.comments[self.comments.partition_point(|comment| comment.start < self.end)..];
        let mut lines = Vec::new();
        for comment in recent {
            let Some(line) = self.text[comment.range()].strip_prefix("///") else { continue };
            if !line.starts_with('/') && scan::starts_line(self.text, comment.start) {
                lines.push(line.strip_prefix(' ').unwrap_or(line).to_owned());
            }
        }
        lines
    }

    /// Reads all that follows a rule's name.
    fn definition(&mut self, rule: &mut Rule) -> Read<()> {
        if let RuleName::Plain(name) = &rule.name {
            if let Some(open) = self.eat("(") {
                while rule.parameters.is_empty() || self.eat(",").is_some() {
                    rule.parameters.push(self.name("a parameter's name")?);
                }
                self.close(open, ")")?;
            } else {
                self.declared.plain_rules.insert(name.text.clone());
            }
        }
        while let Some(len) = self.rest().starts_with('[').then(|| scan::delimited(self.rest(), ']')).flatten() {
            rule.annotations.push(self.token(len));
        }
        self.equals()?;
        self.parameters = HashSet::new();
        for parameter in &rule.parameters {
            self.parameters.insert(parameter.text.clone());
        }
        (self.depth, self.deepest) = (0, 0);
        let body = self.choice()?;
        match self.peek() {
            _ if self.at_rule_end() => rule.body = body,
            Some(closer @ (')' | '}' | '>' | ']')) => {
                return self.stop(Diagnostic::error(self.here(), format!("this `{closer}` closes nothing")));
            }
            _ => return self.stop(self.expected("an expression")),
        }
        Ok(())
    }

    /// Reads a rule's `=`. After another tool's sign, such as `<-`, it reports that and goes on.
    fn equals(&mut self) -> Read<()> {
        if let Some((sign, span)) = scan::FOREIGN_EQUALS.iter().find_map(|sign| Some((sign, self.eat(sign)?))) {
            let error = Diagnostic::error(span, format!("expected `=`, found `{sign}`"));
            self.errors.push(error.with_help("a rule is written `Name = e`"));
        } else if self.eat("=").is_none() {
            return self.stop(self.expected("`=` after the rule's name"));
        }
        Ok(())
    }

    fn import(&mut self) -> Read<Import> {
        let start = self.token("import".len()).start;
        let rules = if self.eat("*").is_some() { Imported::All } else { self.imported_names()? };
        if self.eat_word("from").is_none() {
            return self.stop(self.expected("`from`").with_help("an import is written `import * from 'file.nez'`"));
        }
        let path = self.string("a path in quotes")?;
        Ok(Import { rules, path, span: self.since(start) })
    }

    /// Reads `A, "b"` or `x.*`.
    fn imported_names(&mut self) -> Read<Imported> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(",").is_some() {
            if self.peek() == Some('"') {
                names.push(RuleName::Token(self.quoted()?));
                continue;
            }
            let name: Name = self.name("`*` or a rule's name")?;
            if names.is_empty() && self.eat(".*").is_some() {
                self.declared.aliases.insert(name.text.clone());
                return Ok(Imported::Under(name));
            }
            names.push(RuleName::Plain(name));
        }
        Ok(Imported::Named(names))
    }
}
