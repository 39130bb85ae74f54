//! The top level of a file: rules and imports, and the way on after an error.

use super::{Read, Reader, Stop, scan};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Declaration, Expr, ExprKind, File, Import, Imported, Modifier, Name, Rule, RuleName};

/// More words than this before a rule's name are not looked through.
const MOST_MODIFIERS: usize = 4;

impl Reader<'_> {
    pub(super) fn file(&mut self) -> File {
        let mut declarations = Vec::new();
        self.skip_layout();
        while self.peek().is_some() {
            let start = self.at;
            self.parameters.clear();
            match self.declaration() {
                Ok(declaration) => declarations.push(declaration),
                Err(Stop) => self.recover(start),
            }
            while self.eat(";").is_some() {}
        }
        File { declarations, comments: std::mem::take(&mut self.comments) }
    }

    pub(super) fn at_rule_end(&self) -> bool {
        matches!(self.peek(), None | Some(';')) || self.at_declaration() || self.at_format()
    }

    /// The modifier that stands here, before `Name =`, maybe with `public` or further modifiers between.
    fn at_modifier(&self) -> Option<Modifier> {
        let is_free = |word: &str| !self.known.can_call(word) && !self.parameters.contains(word);
        let modifier = Modifier::of(scan::name(self.rest())).filter(|modifier| is_free(modifier.word()))?;
        let mut rest = scan::after_layout(&self.rest()[modifier.word().len()..]);
        for _ in 0..MOST_MODIFIERS {
            let word = scan::name(rest);
            if scan::is_rule_head(rest) {
                return Some(modifier);
            } else if !matches!(word, "public" | "inline") && Modifier::of(word).is_none() {
                break;
            }
            rest = scan::after_layout(&rest[word.len()..]);
        }
        None
    }

    fn at_declaration(&self) -> bool {
        scan::is_declaration(self.rest()) || self.at_modifier().is_some()
    }

    fn at_format(&self) -> bool {
        scan::name(self.rest()) == "format" && self.text[..self.at].ends_with('\n')
    }

    /// Moves to the next declaration after the broken one at `start`.
    fn recover(&mut self, start: usize) {
        let mut stuck = self.at == start;
        while self.peek().is_some() && (stuck || !self.at_declaration()) {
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
        let (mut public, mut inline, mut modifier) = (None, None, None);
        while !scan::is_rule_head(self.rest()) {
            match scan::name(self.rest()) {
                word @ "public" if public.is_none() => public = self.eat_word(word),
                word @ "inline" if inline.is_none() => inline = self.eat_word(word),
                word => {
                    let Some(next) = self.at_modifier() else { break };
                    let span = self.token(word.len());
                    if let Some((_, first)) = modifier.replace((next, span)) {
                        let error = Diagnostic::error(
                            span,
                            "a rule has at most one of `layout`, `token`, `word`, `enum` and `soft`",
                        );
                        self.errors
                            .push(error.with_note(first, "the first is here").with_help("let one rule call the other"));
                    }
                }
            }
        }
        let name = match self.peek() {
            Some('"') => RuleName::Token(self.quoted()?),
            _ => RuleName::Plain(self.name("a rule")?),
        };
        let body = Expr { kind: ExprKind::Invalid, span: self.since(start) };
        let (parameters, annotations) = (Vec::new(), Vec::new());
        let mut rule =
            Rule { doc, public, inline, modifier, name, copy_of: None, parameters, annotations, span: body.span, body };
        if let RuleName::Plain(name) = &rule.name
            && let Some(shadowed) = Modifier::of(&name.text).filter(|_| self.peek().is_some_and(scan::is_name_char))
        {
            let word = shadowed.word();
            let help = if self.known.can_call(word) {
                format!("the file can call a rule `{word}`, so the word is no modifier; rename that rule")
            } else {
                format!("such a rule is written `{word} Name = e`")
            };
            return self.stop(self.expected("`=` after the rule's name").with_help(help));
        }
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
                self.declared.other_rules.insert(name.text.clone());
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
            self.declared.other_rules.insert(name.text.clone());
            names.push(RuleName::Plain(name));
        }
        Ok(Imported::Named(names))
    }
}
