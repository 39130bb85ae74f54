//! Finds the names in one file.

use std::collections::BTreeMap;
use std::ops::Range;

use nez_compiler::source::{FileId, Sources, Span};
use nez_compiler::syntax::{Declaration, Dialect, Example, ExprKind, Import, Imported, Name, Rule, RuleName};

use super::index::{IndexedFile, Occurrence, Role, Symbol};
use super::lexer::{self, Kind, Token};

struct Finder<'a> {
    text: &'a str,
    id: FileId,
    file: &'a IndexedFile,
    /// The `x` of each `import x.*`.
    prefixes: BTreeMap<&'a str, Span>,
    /// Those of the rule being read.
    parameters: &'a [Name],
    found: Vec<Occurrence>,
}

/// The names, in no particular order.
pub(super) fn of(sources: &Sources, id: FileId, file: &IndexedFile) -> Vec<Occurrence> {
    let prefixes = file.tree.declarations.iter().filter_map(|declaration| match declaration {
        Declaration::Import(Import { rules: Imported::Under(name), .. }) => Some((name.text.as_str(), name.span)),
        _ => None,
    });
    let text = &sources[id].text;
    let mut finder = Finder { text, id, file, prefixes: prefixes.collect(), parameters: &[], found: Vec::new() };
    if file.dialect != Dialect::Nez {
        finder.dialect();
        return finder.found;
    }
    for declaration in &file.tree.declarations {
        finder.parameters = &[];
        match declaration {
            Declaration::Rule(rule) => finder.rule(rule),
            Declaration::Import(import) => finder.import(import),
            Declaration::Example(example) => finder.example(example),
            Declaration::Format(_) => {}
        }
    }
    file.imports.iter().for_each(|&(path, target)| finder.add(path, Symbol::File(target), Role::Use));
    finder.found
}

impl<'a> Finder<'a> {
    fn add(&mut self, span: Span, symbol: Symbol, role: Role) {
        self.found.push(Occurrence { span, symbol, role });
    }

    fn name(&self, Range { start, end }: Range<usize>) -> Name {
        Name { text: self.text[start..end].into(), span: Span { file: self.id, start, end } }
    }

    /// A tag, a label or a flag.
    fn shared(&mut self, name: &Name, symbol: fn(String) -> Symbol, role: Role) {
        self.add(name.span, symbol(name.text.clone()), role);
    }

    fn define(&mut self, name: &RuleName) {
        self.add(name.span(), Symbol::Rule(self.file.definition(name).unwrap_or(name.span())), Role::Definition);
    }

    fn call(&mut self, name: &RuleName) {
        let rule = self.file.definition(name).map(Symbol::Rule);
        match name {
            RuleName::Plain(name) => {
                let parameter = self.parameters.iter().find(|it| it.text == name.text);
                let symbol = parameter.map(|it| Symbol::Parameter(it.span)).or(rule);
                self.add(name.span, symbol.unwrap_or(Symbol::Undefined), Role::Use);
            }
            // Without a rule, it is a literal.
            RuleName::Token(name) => rule.into_iter().for_each(|rule| self.add(name.span, rule, Role::Use)),
            RuleName::Imported(prefix, name) => {
                let import = self.prefixes.get(prefix.text.as_str());
                self.add(prefix.span, import.map_or(Symbol::Undefined, |&span| Symbol::Prefix(span)), Role::Use);
                self.add(name.span, rule.unwrap_or(Symbol::Undefined), Role::Use);
            }
        }
    }

    fn rule(&mut self, rule: &'a Rule) {
        self.define(&rule.name);
        self.parameters = &rule.parameters;
        rule.parameters.iter().for_each(|it| self.add(it.span, Symbol::Parameter(it.span), Role::Definition));
        for expr in rule.body.descendants() {
            use ExprKind as K;
            match &expr.kind {
                K::Call(name, _) | K::Symbol(_, name) | K::ExistsText(name, _) | K::Local(name, _) => self.call(name),
                K::Def(name, _) => self.define(&RuleName::Plain(name.clone())),
                K::Fold(Some(label), _) | K::Link(Some(label), _) | K::Presence(label, _) => {
                    self.shared(label, Symbol::Label, Role::Definition);
                }
                K::Tag(tag) => self.shared(tag, Symbol::Tag, Role::Definition),
                K::On(flag, ..) => self.shared(flag, Symbol::Flag, Role::Definition),
                K::If(flag, _) => self.shared(flag, Symbol::Flag, Role::Use),
                K::Invalid => {
                    let head = rule.parameters.last().map_or(rule.name.span(), |last| last.span);
                    self.unread(head.end..rule.span.end.max(head.end));
                }
                _ => {}
            }
        }
    }

    /// The body of a rule that has an error.
    fn unread(&mut self, range: Range<usize>) {
        let tokens: Vec<_> = lexer::tokens(self.text, range, Dialect::Nez).collect();
        let text = |index: usize| tokens.get(index).map_or("", |token| &self.text[token.range.clone()]);
        for (index, token) in tokens.iter().enumerate() {
            let before = |count| index.checked_sub(count).map_or("", text);
            let name = self.name(token.range.clone());
            match (token.kind, if before(1) == "!" { before(2) } else { before(1) }) {
                (Kind::Word, "<on") => self.shared(&name, Symbol::Flag, Role::Definition),
                (Kind::Word, "<if") => self.shared(&name, Symbol::Flag, Role::Use),
                (Kind::Word, _) if text(index + 1) == "." && self.prefixes.contains_key(text(index)) => {
                    self.add(name.span, Symbol::Prefix(self.prefixes[text(index)]), Role::Use);
                }
                (Kind::Word, ".") if self.prefixes.contains_key(before(2)) => {
                    self.call(&RuleName::Imported(self.name(tokens[index - 2].range.clone()), name));
                }
                (Kind::Word, _) => self.call(&RuleName::Plain(name)),
                (Kind::Text, _) => {
                    let rule = self.file.visible.get(&name.text);
                    rule.into_iter().for_each(|&rule| self.add(name.span, Symbol::Rule(rule), Role::Use));
                }
                _ => self.marked(token, Role::Definition),
            }
        }
    }

    /// Adds the token if it is a tag or a label.
    fn marked(&mut self, token: &Token, role: Role) {
        let symbol = match token.kind {
            Kind::Tag => Symbol::Tag,
            Kind::Label => Symbol::Label,
            _ => return,
        };
        self.shared(&self.name(token.range.start + 1..token.range.end), symbol, role);
    }

    fn import(&mut self, import: &Import) {
        match &import.rules {
            Imported::All => {}
            Imported::Named(names) => names.iter().for_each(|name| self.call(name)),
            Imported::Under(prefix) => self.add(prefix.span, Symbol::Prefix(prefix.span), Role::Definition),
        }
    }

    fn example(&mut self, example: &Example) {
        example.rules.iter().for_each(|name| self.call(name));
        let Some(tree) = &example.tree else { return };
        lexer::tree_tokens(self.text, tree.span.range()).for_each(|token| self.marked(&token, Role::Use));
    }

    /// The tree of a dialect has names that nobody wrote, in borrowed places. So a name is a word of
    /// the text that a rule is defined with.
    fn dialect(&mut self) {
        let mut rules = BTreeMap::new();
        for rule in self.file.tree.rules() {
            let RuleName::Plain(name) = &rule.name else { continue };
            let written = &self.text[name.span.range()];
            if name.text.trim_end_matches('_') == written.trim_end_matches('_') {
                rules.entry(written).or_insert(name.span);
            }
        }
        let (text, comments, dialect) = (self.text, &self.file.tree.comments, self.file.dialect);
        let starts = std::iter::once(0).chain(comments.iter().map(|comment| comment.end));
        let gaps = starts.zip(comments.iter().map(|comment| comment.start).chain([text.len()]));
        for token in gaps.flat_map(|(start, end)| lexer::tokens(text, start..end.max(start), dialect)) {
            let name = self.name(token.range.clone());
            match (token.kind, rules.get(name.text.as_str())) {
                (Kind::Word, Some(&rule)) => {
                    self.add(
                        name.span,
                        Symbol::Rule(rule),
                        if rule == name.span { Role::Definition } else { Role::Use },
                    );
                }
                (Kind::Action, _) => {
                    let mut inside = lexer::tokens(self.text, token.range.start + 1..token.range.end, Dialect::Nez);
                    if let Some(word) = inside.find(|it| it.kind == Kind::Word) {
                        self.shared(&self.name(word.range), Symbol::Tag, Role::Definition);
                    }
                }
                _ => self.marked(&token, Role::Definition),
            }
        }
    }
}
