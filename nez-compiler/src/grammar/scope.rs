//! What each name means in each file.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::Origin;
use super::files::{File, FileIndex};
use crate::collect::CollectVec;
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::syntax::{Declaration, Dialect, Expr, ExprKind, Imported, Modifier, Name, RESERVED, Rule, RuleName};

/// An index into [`Scopes::definitions`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct DefinitionId(pub(super) usize);

/// A rule, a template or a `<def>`, as written.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) file: FileIndex,
    pub(super) key: Key<'a>,
    pub(super) name: &'a Name,
    pub(super) body: &'a Expr,
    pub(super) span: Span,
    /// Whether its body is the inside of a token or of layout, where nothing is skipped.
    pub(super) is_lexical: bool,
    /// A `<def>` has none.
    pub(super) rule: Option<&'a Rule>,
}

impl<'a> Definition<'a> {
    pub(super) fn parameters(&self) -> &'a [Name] {
        self.rule.map_or(&[], |rule| &rule.parameters)
    }

    /// Its rule, with the body still to come.
    pub(super) fn declared(&self, mut name: Name, origin: Origin) -> super::Rule {
        let (doc, modifier) =
            self.rule.map(|rule| (rule.doc.clone(), rule.modifier.map(|it| it.0))).unwrap_or_default();
        let original = self.rule.and_then(|rule| rule.copy_of.clone());
        let copy_name = original.map(|original| std::mem::replace(&mut name.text, original));
        super::Rule {
            copy_name,
            doc,
            modifier,
            ..super::Rule::new(name, origin, self.span, super::Expr::stand_in(self.span))
        }
    }
}

/// Plain rules and token rules have separate names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'a> {
    Plain(&'a str),
    Token(&'a str),
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(name) => write!(f, "`{name}`"),
            Self::Token(name) => write!(f, "`\"{name}\"`"),
        }
    }
}

/// The last part of a rule's name, as a key and as written.
pub(super) fn key_of(name: &RuleName) -> (Key<'_>, &Name) {
    match name {
        RuleName::Plain(name) | RuleName::Imported(_, name) => (Key::Plain(&name.text), name),
        RuleName::Token(name) => (Key::Token(&name.text), name),
    }
}

#[derive(Default)]
struct Scope<'a> {
    own: BTreeMap<Key<'a>, DefinitionId>,
    /// What an import brought in, and where; no definition if that import failed.
    imported: BTreeMap<Key<'a>, (Option<DefinitionId>, Span)>,
    aliases: HashMap<&'a str, (Option<FileIndex>, Span)>,
    /// Whether an `import *` failed, so that any name may have been in it.
    incomplete: bool,
    /// The file is in a notation where a rule may be called `import`, and users name it so.
    reserves_no_word: bool,
}

pub(super) struct Scopes<'a> {
    /// File by file; each rule is followed by the `<def>`s in it.
    pub(super) definitions: Vec<Definition<'a>>,
    /// Definitions whose name was taken, with the one that took it.
    pub(super) repeated: Vec<(Definition<'a>, DefinitionId)>,
    scopes: Vec<Scope<'a>>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new(files: &'a [File], errors: &mut Vec<Diagnostic>) -> Self {
        let mut this = Self { definitions: Vec::new(), repeated: Vec::new(), scopes: Vec::new() };
        for (index, file) in files.iter().enumerate() {
            this.scopes.push(Scope { reserves_no_word: file.dialect == Dialect::Pest, ..Scope::default() });
            for declaration in &file.declarations {
                if let Declaration::Rule(rule) = declaration {
                    this.define_rule(index, rule, errors);
                }
            }
        }
        for (index, file) in files.iter().enumerate() {
            file.imports
                .iter()
                .for_each(|(import, from)| this.import(index, &import.rules, import.span, *from, errors));
        }
        this
    }

    fn define_rule(&mut self, file: FileIndex, rule: &'a Rule, errors: &mut Vec<Diagnostic>) {
        let (key, name) = key_of(&rule.name);
        let is_lexical = matches!(key, Key::Token(_))
            || rule.modifier.is_some_and(|(modifier, _)| !matches!(modifier, Modifier::Enum | Modifier::Soft));
        errors.extend(misplaced_modifier(rule));
        self.define(
            Definition { file, key, name, is_lexical, body: &rule.body, span: rule.span, rule: Some(rule) },
            errors,
        );
        let mut seen = HashMap::new();
        for parameter in &rule.parameters {
            errors.extend(reserved(parameter));
            if let Some(first) = seen.insert(&parameter.text, parameter.span) {
                let error = Diagnostic::error(parameter.span, format!("two parameters are named `{}`", parameter.text));
                errors.push(error.with_note(first, "the first is here"));
            }
        }
        let mut pending = vec![&rule.body];
        while let Some(expr) = pending.pop() {
            if let ExprKind::Def(name, body) = &expr.kind {
                let key = Key::Plain(&name.text);
                self.define(Definition { file, key, name, is_lexical, body, span: expr.span, rule: None }, errors);
            }
            pending.extend(expr.children().rev());
        }
    }

    fn define(&mut self, definition: Definition<'a>, errors: &mut Vec<Diagnostic>) {
        if matches!(definition.key, Key::Plain(_)) && !self.scopes[definition.file].reserves_no_word {
            errors.extend(reserved(definition.name));
        }
        match self.scopes[definition.file].own.entry(definition.key) {
            Entry::Occupied(first) => self.repeated.push((definition, *first.get())),
            Entry::Vacant(entry) => {
                entry.insert(DefinitionId(self.definitions.len()));
                self.definitions.push(definition);
            }
        }
    }

    fn import(
        &mut self,
        file: FileIndex,
        rules: &'a Imported,
        span: Span,
        from: Option<FileIndex>,
        errors: &mut Vec<Diagnostic>,
    ) {
        match (rules, from) {
            (Imported::All, None) => self.scopes[file].incomplete = true,
            (Imported::All, Some(from)) => {
                for (key, id) in self.scopes[from].own.iter().map(|(&key, &id)| (key, id)).collect_vec() {
                    errors.extend(self.bring(file, key, Some(id), span));
                }
            }
            (Imported::Named(names), _) => {
                for (key, name) in names.iter().map(key_of) {
                    let id = from.and_then(|from| self.scopes[from].own.get(&key).copied());
                    errors.extend(from.filter(|_| id.is_none()).map(|from| self.not_in(from, key, name.span)));
                    errors.extend(self.bring(file, key, id, name.span));
                }
            }
            (Imported::Under(alias), _) => {
                if let Some((_, first)) = self.scopes[file].aliases.insert(&alias.text, (from, alias.span)) {
                    let error = Diagnostic::error(alias.span, format!("two imports are named `{}`", alias.text));
                    errors.push(error.with_note(first, "the first is here"));
                }
            }
        }
    }

    fn bring(&mut self, file: FileIndex, key: Key<'a>, id: Option<DefinitionId>, span: Span) -> Option<Diagnostic> {
        let scope = &mut self.scopes[file];
        let (first, first_span) = *scope.imported.entry(key).or_insert((id, span));
        let (other, text) = match scope.own.get(&key) {
            Some(own) => (self.definitions[own.0].name.span, "also defined here"),
            None if first.is_some() && first != id => (first_span, "also imported here"),
            None => return None,
        };
        let error = Diagnostic::error(span, format!("the imported rule {key} clashes with another"))
            .with_note(other, text)
            .with_note(self.definitions[id?.0].name.span, "the imported rule");
        Some(error.with_help("import only the rules that you need, or all under a prefix: `import x.* from …`"))
    }

    /// The definition that `key` names in `file`.
    pub(super) fn get(&self, file: FileIndex, key: Key<'_>) -> Option<DefinitionId> {
        let scope = &self.scopes[file];
        scope.own.get(&key).copied().or_else(|| scope.imported.get(&key)?.0)
    }

    /// The definition that `name` names in `file`.
    pub(super) fn find(&self, file: FileIndex, name: &RuleName) -> Option<DefinitionId> {
        let (key, _) = key_of(name);
        match name {
            RuleName::Imported(alias, _) => self.scopes[self.aliased(file, alias)?].own.get(&key).copied(),
            _ => self.get(file, key),
        }
    }

    /// Each definition that `file` can name, with that name as it is written, in no particular order.
    pub(super) fn visible(&self, file: FileIndex) -> Vec<(String, DefinitionId)> {
        let scope = &self.scopes[file];
        let mut visible = Vec::new();
        for &key in scope.own.keys().chain(scope.imported.keys()) {
            let Some(id) = self.get(file, key) else { continue };
            visible.push(match key {
                Key::Plain(name) => (name.to_owned(), id),
                Key::Token(name) => (format!("\"{name}\""), id),
            });
        }
        for (alias, &(from, _)) in &scope.aliases {
            let Some(from) = from else { continue };
            for (key, &id) in &self.scopes[from].own {
                if let Key::Plain(name) = key {
                    visible.push((format!("{alias}.{name}"), id));
                }
            }
        }
        visible
    }

    fn aliased(&self, file: FileIndex, alias: &Name) -> Option<FileIndex> {
        self.scopes[file].aliases.get(alias.text.as_str())?.0
    }

    /// The error for a name that was not found, unless a failed import explains it.
    pub(super) fn undefined(&self, file: FileIndex, name: &RuleName, suggest: Suggest) -> Option<Diagnostic> {
        let (scope, (key, written)) = (&self.scopes[file], key_of(name));
        if let RuleName::Imported(alias, _) = name {
            return Some(self.not_in(self.aliased(file, alias)?, key, written.span));
        }
        if scope.incomplete || scope.imported.contains_key(&key) {
            return None;
        }
        let error = Diagnostic::error(written.span, format!("undefined rule {key}"));
        if suggest == Suggest::Nothing {
            return Some(error);
        }
        let help = match written.text.as_str() {
            "ANY" => Some("any character is written `.`".into()),
            "EOI" | "EOF" => Some("the end of the input is written `!.`; a parse reads the whole input anyway".into()),
            "SOI" => Some("a parse starts at the start of the input; remove it".into()),
            _ => None,
        };
        let help = help.or_else(|| suggestion(key, scope.own.keys().chain(scope.imported.keys())));
        Some(reserved(written).unwrap_or(Diagnostic { help: Vec::from_iter(help), ..error }))
    }

    fn not_in(&self, file: FileIndex, key: Key<'_>, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("the imported file defines no rule {key}"));
        Diagnostic { help: Vec::from_iter(suggestion(key, self.scopes[file].own.keys())), ..error }
    }
}

/// Whether to search for a similar name, which takes a pass over all names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suggest {
    Nearest,
    Nothing,
}

fn suggestion<'a, 'k: 'a>(key: Key<'_>, known: impl Iterator<Item = &'a Key<'k>>) -> Option<String> {
    let Key::Plain(name) = key else { return None };
    let plain = known.filter_map(|key| if let Key::Plain(name) = *key { Some(name) } else { None });
    nearest(name, plain).map(|name| format!("did you mean `{name}`?"))
}

fn misplaced_modifier(rule: &Rule) -> Option<Diagnostic> {
    let (modifier, span) = rule.modifier?;
    let word = modifier.word();
    if let RuleName::Token(_) = rule.name {
        let error = Diagnostic::error(span, format!("a rule in quotes is a token already, and takes no `{word}`"));
        return Some(error.with_help("remove the modifier, or give the rule a plain name"));
    }
    (modifier != Modifier::Token && !rule.parameters.is_empty()).then(|| {
        Diagnostic::error(span, format!("a template cannot be marked `{word}`"))
            .with_help(format!("put `{word}` before a rule that uses the template"))
    })
}

fn reserved(name: &Name) -> Option<Diagnostic> {
    let text = name.text.as_str();
    RESERVED.contains(&text).then(|| {
        Diagnostic::error(name.span, format!("`{text}` is a reserved word, and cannot name a rule")).with_help(format!(
            "choose another name, such as `{}{}`",
            text[..1].to_uppercase(),
            &text[1..]
        ))
    })
}
