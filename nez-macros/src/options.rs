//! The options that both macros take.

use std::collections::BTreeMap;

use nez_codegen::rust::{Conversion, Shape, Spans, Storage};
use nez_compiler::diagnostic::{Lint, nearest};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};

use crate::cursor::{Cursor, unraw};
use crate::error::{Error, Result};
use crate::text::Text;

const NAMES: [&str; 13] = [
    "start", "entries", "derive", "visitors", "owned", "arena", "values", "no_spans", "allow", "deny", "crate",
    "grammar", "source",
];

/// Where the grammar is.
pub(crate) enum Input {
    File(Text),
    Source(Text),
}

impl Input {
    pub(crate) fn span(&self) -> Span {
        let (Self::File(text) | Self::Source(text)) = self;
        text.span
    }
}

/// What becomes of a lint's findings.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Level {
    Allow,
    #[default]
    Warn,
    Deny,
}

/// A rule that an option names.
pub(crate) struct RuleName {
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) input: Option<Input>,
    /// Each further `grammar` or `source`.
    pub(crate) joined: Vec<Input>,
    pub(crate) start: Option<RuleName>,
    pub(crate) entries: Vec<RuleName>,
    pub(crate) derives: Vec<TokenStream>,
    pub(crate) visitors: bool,
    pub(crate) shape: Shape,
    /// One of the errors is in an option of the shape.
    pub(crate) is_shape_in_doubt: bool,
    pub(crate) runtime: Option<TokenStream>,
    levels: BTreeMap<Lint, Level>,
    /// The level of the lints that are not named.
    warnings: Level,
    pub(crate) errors: Vec<Error>,
}

impl Options {
    /// Adds a list of options. Mistakes go to `errors`.
    pub(crate) fn read(&mut self, list: Cursor) {
        if let Err(error) = list.list(|input| self.option(input)) {
            self.errors.push(error);
        }
    }

    pub(crate) fn level(&self, lint: Lint) -> Level {
        self.levels.get(&lint).copied().unwrap_or(self.warnings)
    }

    fn option(&mut self, input: &mut Cursor) -> Result<()> {
        let option = input.name().map_err(|_| input.expected("an option's name"))?;
        let name = option.to_string();
        let was_set = match name.as_str() {
            "grammar" => return value(&option, input, "\"path\"", Text::read).map(|it| self.add(Input::File(it))),
            "source" => return value(&option, input, "\"text\"", Text::read).map(|it| self.add(Input::Source(it))),
            "start" => self.start.replace(value(&option, input, "Rule", rule_name)?).is_some(),
            "crate" => self.runtime.replace(value(&option, input, "path", Cursor::path)?).is_some(),
            "visitors" => std::mem::replace(&mut self.visitors, true),
            "owned" => self.set_storage(Storage::Owned, &option),
            "arena" => self.set_storage(Storage::Arena, &option),
            "no_spans" => std::mem::replace(&mut self.shape.spans, Spans::Omitted) == Spans::Omitted,
            "values" => {
                match parentheses(&option, input).and_then(|list| Ok(Conversion::list(list.stream())?)) {
                    Ok(conversions) => self.shape.values.extend(conversions),
                    Err(error) => self.doubt_shape(error),
                }
                false
            }
            "entries" => return list(&option, input, rule_name).map(|rules| self.entries.extend(rules)),
            "derive" => return list(&option, input, Cursor::path).map(|traits| self.derives.extend(traits)),
            "allow" => return list(&option, input, Cursor::name).map(|lints| self.set_levels(lints, Level::Allow)),
            "deny" => return list(&option, input, Cursor::name).map(|lints| self.set_levels(lints, Level::Deny)),
            _ => {
                self.errors.push(Error::new(option.span(), unknown("option", &name, &NAMES)));
                while !input.is_at_end() && !input.is_at(',') {
                    input.next();
                }
                false
            }
        };
        if was_set {
            self.errors.push(Error::new(option.span(), format!("`{name}` is given twice")).up_to(input.previous()));
        }
        Ok(())
    }

    fn add(&mut self, input: Input) {
        if self.input.is_none() { self.input = Some(input) } else { self.joined.push(input) }
    }

    /// Returns whether it was set already.
    fn set_storage(&mut self, storage: Storage, option: &Ident) -> bool {
        let earlier = std::mem::replace(&mut self.shape.storage, storage);
        if earlier != storage && earlier != Storage::default() {
            self.doubt_shape(Error::new(option.span(), Storage::CONFLICT));
        } else if storage == Storage::Arena && !cfg!(feature = "arena") {
            let message =
                "this option needs the feature `arena`; in Cargo.toml, give `nez` the key `features = [\"arena\"]`";
            self.doubt_shape(Error::new(option.span(), message));
        }
        earlier == storage
    }

    fn doubt_shape(&mut self, error: Error) {
        self.errors.push(error);
        self.is_shape_in_doubt = true;
    }

    fn set_levels(&mut self, lints: Vec<Ident>, level: Level) {
        for name in lints {
            if name == "warnings" {
                self.warnings = level;
            } else if let Some(&lint) = Lint::ALL.iter().find(|lint| name == lint.name()) {
                self.levels.insert(lint, level);
            } else {
                let known: Vec<_> = Lint::ALL.iter().map(|lint| lint.name()).chain(["warnings"]).collect();
                self.errors.push(Error::new(name.span(), unknown("lint", &name.to_string(), &known)));
            }
        }
    }
}

fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    match nearest(name, known.iter().copied()) {
        Some(meant) => format!("unknown {what} `{name}`; did you mean `{meant}`?"),
        None => format!("unknown {what} `{name}`; expected one of: {}", known.join(", ")),
    }
}

/// The `= value` after an option's name. An error shows `form` in the value's place.
fn value<T>(option: &Ident, input: &mut Cursor, form: &str, read: fn(&mut Cursor) -> Result<T>) -> Result<T> {
    input.sign('=').ok_or_else(|| Error::new(option.span(), format!("expected `{option} = {form}`")))?;
    read(input)
}

/// The `(item, …)` after an option's name.
fn list<T>(option: &Ident, input: &mut Cursor, item: fn(&mut Cursor) -> Result<T>) -> Result<Vec<T>> {
    Cursor::inside(&parentheses(option, input)?).list(item)
}

fn parentheses(option: &Ident, input: &mut Cursor) -> Result<Group> {
    input.group_in(Delimiter::Parenthesis).ok_or_else(|| Error::new(option.span(), format!("expected `{option}(…)`")))
}

/// `Rule`, or `x.Rule` for one imported under a prefix.
fn rule_name(input: &mut Cursor) -> Result<RuleName> {
    let first = input.name().map_err(|_| input.expected("a rule's name"))?;
    let mut text = unraw(&first);
    if input.sign('.').is_some() {
        text = format!("{text}.{}", unraw(&input.name()?));
    }
    Ok(RuleName { text, span: first.span() })
}
