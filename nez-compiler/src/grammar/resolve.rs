//! Turns the definitions of all files into one list of rules, with its entry points and examples.

use std::collections::{BTreeMap, BTreeSet};

use super::budget::{self, Budget};
use super::files::File;
use super::lower::Context;
use super::marks::Marks;
use super::scope::{Definition, DefinitionId, Key, Scopes, key_of};
use super::template::Instances;
use super::{Example, Expr, FlagId, Grammar, Options, Origin, Rule, RuleId, SymbolId};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::syntax::{Declaration, ExprKind, Name, RuleName};

pub(super) struct Resolver<'a> {
    pub(super) scopes: Scopes<'a>,
    /// The rule of each definition; a template has none.
    pub(super) rule_of: Vec<Option<RuleId>>,
    pub(super) instances: Instances,
    pub(super) flags: BTreeMap<String, FlagId>,
    pub(super) symbols: BTreeMap<RuleId, SymbolId>,
    pub(super) budget: Budget,
    pub(super) marks: Marks,
    pub(super) grammar: Grammar,
    pub(super) errors: &'a mut Vec<Diagnostic>,
}

/// Where there are errors, the grammar has stand-ins, and is good only for finding more errors.
pub(super) fn resolve(files: &[File], options: &Options, marks: Marks, errors: &mut Vec<Diagnostic>) -> Grammar {
    let imports = files.iter().filter_map(|file| Some((file.id, file.imported_at?))).collect();
    let (flags, symbols) = (Vec::new(), Vec::new());
    let mut resolver = Resolver {
        scopes: Scopes::new(files, errors),
        rule_of: Vec::new(),
        instances: Instances::default(),
        flags: BTreeMap::new(),
        symbols: BTreeMap::new(),
        budget: Budget::default(),
        marks,
        grammar: Grammar {
            rules: Vec::new(),
            entries: Vec::new(),
            names: BTreeMap::new(),
            flags,
            symbols,
            examples: Vec::new(),
            imports,
        },
        errors,
    };
    resolver.rules();
    resolver.expand_instances();
    // Marks tell equal bodies apart.
    if marks == Marks::Without {
        resolver.check_repeated();
    }
    resolver.check_unused_templates();
    resolver.entries(&files[0], options);
    resolver.examples(&files[0]);
    let names = resolver.scopes.visible(0).filter_map(|(name, id)| Some((name, resolver.rule_of[id.0]?)));
    resolver.grammar.names = names.collect();
    resolver.grammar
}

impl<'a> Resolver<'a> {
    /// Adds a rule whose body is still to come.
    pub(super) fn declare(&mut self, definition: Definition<'_>, name: Name, origin: Origin) -> RuleId {
        let doc = definition.rule.map(|rule| rule.doc.clone()).unwrap_or_default();
        let span = definition.span;
        self.grammar.rules.push(Rule { name, origin, doc, span, body: Expr::stand_in(span) });
        RuleId(self.grammar.rules.len() - 1)
    }

    /// The body of a definition, as part of the rule `owner`.
    pub(super) fn body(&mut self, definition: Definition<'a>, owner: RuleId, arguments: &[Option<Expr>]) -> Expr {
        let names = definition.parameters().iter().map(|name| name.text.as_str());
        let parameters = names.zip(arguments.iter().map(Option::as_ref)).collect();
        let body = self.lower(definition.body, &Context { file: definition.file, owner, parameters });
        let written = definition.body.ungrouped();
        let body = if let ExprKind::Choice(_) = written.kind { body } else { self.marks.end(body, written.span) };
        budget::within_depth(body, self.errors)
    }

    fn rules(&mut self) {
        for definition in self.scopes.definitions.clone() {
            let origin = if let Key::Token(_) = definition.key { Origin::Token } else { Origin::Plain };
            let id =
                definition.parameters().is_empty().then(|| self.declare(definition, definition.name.clone(), origin));
            self.rule_of.push(id);
        }
        for (definition, id) in self.scopes.definitions.clone().into_iter().zip(self.rule_of.clone()) {
            if let Some(id) = id {
                self.grammar.rules[id.0].body = self.body(definition, id, &[]);
            }
        }
    }

    /// Only a `<def>` may repeat a name, and only with the same body.
    fn check_repeated(&mut self) {
        for (again, id) in std::mem::take(&mut self.scopes.repeated) {
            let first = self.scopes.definitions[id.0];
            let is_def = again.rule.is_none() || first.rule.is_none();
            let owner = self.rule_of[id.0].filter(|_| again.parameters().is_empty());
            let is_same = owner.is_some_and(|id| self.body(again, id, &[]).shape() == self.grammar[id].body.shape());
            if !(is_def && is_same) {
                let help = if is_def {
                    "a `<def>` may be repeated only with the same expression"
                } else {
                    "rename one, or join the two with `/`"
                };
                let error = Diagnostic::error(again.name.span, format!("the rule {} is defined twice", again.key));
                self.errors.push(error.with_note(first.name.span, "first defined here").with_help(help));
            }
        }
    }

    fn entries(&mut self, main: &File, options: &Options) {
        let top = Span { file: main.id, start: 0, end: 0 };
        let own = self.scopes.definitions.iter().zip(&self.rule_of).filter(|(definition, _)| definition.file == 0);
        let written: Vec<_> = own.filter_map(|(definition, &id)| Some((definition.rule?, id))).collect();
        let mut entries = Vec::new();
        match (&options.start, written.iter().find_map(|&(_, id)| id)) {
            (Some(name), _) => entries.extend(self.chosen(name, top)),
            (None, Some(first)) => entries.push(first),
            (None, None) if self.errors.is_empty() => {
                let error = Diagnostic::error(top, "the grammar has no rule to start from");
                self.errors
                    .push(error.with_help("the first rule without parameters is the start rule: `Name = 'text'`"));
            }
            (None, None) => {}
        }
        for (public, id) in written.into_iter().filter_map(|(rule, id)| Some((rule.public?, id))) {
            entries.extend(id);
            if id.is_none() {
                let error = Diagnostic::error(public, "a template cannot be an entry point");
                self.errors.push(error.with_help("make a rule that uses it `public`"));
            }
        }
        entries.extend(options.entries.iter().filter_map(|name| self.chosen(name, top)));
        let mut seen = BTreeSet::new();
        entries.retain(|&id| seen.insert(id));
        self.grammar.entries = entries;
    }

    /// The rule that an option names.
    fn chosen(&mut self, text: &str, span: Span) -> Option<RuleId> {
        let part = |text: &str| Name { text: text.into(), span };
        let qualified = text.split_once('.').map(|(alias, name)| RuleName::Imported(part(alias), part(name)));
        let found = self.scopes.find(0, &qualified.unwrap_or_else(|| RuleName::Plain(part(text))));
        let help = match found.map(|DefinitionId(index)| self.rule_of[index]) {
            Some(Some(id)) => return Some(id),
            Some(None) => Some("it is a template; name a rule that uses it".into()),
            None => nearest(text, self.grammar.rules.iter().map(|rule| rule.name.text.as_str()))
                .filter(|&name| name != text)
                .map(|name| format!("did you mean `{name}`?")),
        };
        let error = Diagnostic::error(span, format!("the grammar has no rule `{text}` to be an entry point"));
        self.errors.push(Diagnostic { help: Vec::from_iter(help), unknown_entry: Some(text.to_owned()), ..error });
        None
    }

    fn examples(&mut self, main: &File) {
        for declaration in &main.declarations {
            let Declaration::Example(example) = declaration else { continue };
            let rule = |name| self.scopes.find(0, name).and_then(|id| self.rule_of[id.0]);
            let rules = example.rules.iter().map(|name| (key_of(name).1.clone(), rule(name))).collect();
            self.grammar.examples.push(Example { rules, written: example.clone() });
        }
    }
}
