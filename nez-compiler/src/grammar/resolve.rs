//! Turns the definitions of all files into one list of rules, with its entry points and examples.

use std::collections::HashSet;

use super::files::File;
use super::lower::{Lowering, Marks};
use super::scope::{DefinitionId, Scopes, key_of};
use super::{Example, Grammar, Options, RuleId};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::syntax::{Declaration, Modifier, Name, RuleName};

/// Where there are errors, the grammar has stand-ins, and is good only for finding more errors.
pub(super) fn resolve(files: &[File], options: &Options, marks: Marks, errors: &mut Vec<Diagnostic>) -> Grammar {
    let mut lowering = Lowering::new(Scopes::new(files, errors), files.len(), marks, errors);
    lowering.grammar.imports = files.iter().filter_map(|file| Some((file.id, file.imported_at?))).collect();
    lowering.rules();
    // Marks tell equal bodies apart.
    if marks == Marks::Without {
        lowering.check_repeated();
    }
    lowering.check_unused_templates();
    lowering.entries(&files[0], options);
    lowering.examples(&files[0]);
    for (name, id) in lowering.scopes.visible(0) {
        lowering.grammar.names.extend(lowering.rule_of[id.0].map(|rule| (name, rule)));
    }
    lowering.grammar
}

impl Lowering<'_> {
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
        let written = own.filter_map(|(definition, &id)| Some((definition.rule?, id))).collect_vec();
        let mut entries = Vec::new();
        let is_layout = |id: RuleId| self.grammar[id].modifier == Some(Modifier::Layout);
        let first = written.iter().find_map(|&(_, id)| id.filter(|&id| !is_layout(id)));
        match (&options.start, first) {
            // No rule could be read, and an error says why.
            (Some(_), None) if self.grammar.rules.is_empty() && !self.errors.is_empty() => return,
            (Some(name), _) => entries.extend(self.chosen(name, top)),
            (None, Some(first)) => entries.push(first),
            (None, None) if self.errors.is_empty() => {
                let error = Diagnostic::error(top, "the grammar has no rule to start from");
                self.errors.push(match written.iter().find_map(|&(_, id)| id) {
                    Some(layout) => error
                        .with_note(self.grammar[layout].name.span, "the layout rule is never the start rule")
                        .with_help("add a rule for the whole input, or import this file from one that has it"),
                    None => error.with_help("the first rule without parameters is the start rule: `Name = 'text'`"),
                });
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
        let mut seen = HashSet::new();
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
            let rules = example.rules.iter().map(|name| (key_of(name).1.clone(), rule(name))).collect_vec();
            self.grammar.examples.push(Example { rules, written: example.clone() });
        }
    }
}
