//! The options that both macros take.

use std::collections::BTreeMap;

use nez_compiler::diagnostic::{Lint, nearest};
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Path, Result, Token};

const NAMES: [&str; 9] = ["start", "entries", "derive", "visitors", "allow", "deny", "crate", "grammar", "source"];

/// Where the grammar is.
pub(crate) enum Input {
    File(LitStr),
    Text(LitStr),
}

impl Input {
    pub(crate) fn span(&self) -> Span {
        let (Self::File(literal) | Self::Text(literal)) = self;
        literal.span()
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
    pub(crate) start: Option<RuleName>,
    pub(crate) entries: Vec<RuleName>,
    pub(crate) derives: Vec<TokenStream>,
    pub(crate) visitors: bool,
    pub(crate) runtime: Option<TokenStream>,
    levels: BTreeMap<Lint, Level>,
    /// The level of the lints that are not named.
    warnings: Level,
    pub(crate) errors: Vec<Error>,
}

impl Options {
    /// Adds a list of options. Mistakes go to `errors`.
    pub(crate) fn read(&mut self, list: TokenStream) {
        if let Err(error) = syn::meta::parser(|option| self.option(&option)).parse2(list) {
            self.errors.push(error);
        }
    }

    pub(crate) fn level(&self, lint: Lint) -> Level {
        self.levels.get(&lint).copied().unwrap_or(self.warnings)
    }

    fn option(&mut self, option: &ParseNestedMeta<'_>) -> Result<()> {
        let name = option.path.to_token_stream().to_string();
        let value = |form: &str| option.value().map_err(|_| option.error(format!("expected `{name} = {form}`")));
        let was_set = match name.as_str() {
            "grammar" => self.input.replace(Input::File(value("\"path\"")?.parse()?)).is_some(),
            "source" => self.input.replace(Input::Text(value("\"text\"")?.parse()?)).is_some(),
            "start" => self.start.replace(rule_name(value("Rule")?)?).is_some(),
            "crate" => self.runtime.replace(path(value("path")?)?).is_some(),
            "visitors" => std::mem::replace(&mut self.visitors, true),
            "entries" => return list(option, rule_name).map(|rules| self.entries.extend(rules)),
            "derive" => return list(option, path).map(|traits| self.derives.extend(traits)),
            "allow" => return self.set_levels(option, Level::Allow),
            "deny" => return self.set_levels(option, Level::Deny),
            _ => {
                self.errors.push(option.error(unknown("option", &name, &NAMES)));
                while !option.input.is_empty() && !option.input.peek(Token![,]) {
                    option.input.parse::<proc_macro2::TokenTree>()?;
                }
                false
            }
        };
        if was_set {
            let what = if matches!(&*name, "grammar" | "source") { "the grammar".into() } else { format!("`{name}`") };
            self.errors.push(option.error(format!("{what} is given twice")));
        }
        Ok(())
    }

    fn set_levels(&mut self, option: &ParseNestedMeta<'_>, level: Level) -> Result<()> {
        for name in list(option, Ident::parse_any)? {
            if name == "warnings" {
                self.warnings = level;
            } else if let Some(&lint) = Lint::ALL.iter().find(|lint| name == lint.name()) {
                self.levels.insert(lint, level);
            } else {
                let known: Vec<_> = Lint::ALL.iter().map(|lint| lint.name()).chain(["warnings"]).collect();
                self.errors.push(Error::new(name.span(), unknown("lint", &name.to_string(), &known)));
            }
        }
        Ok(())
    }
}

fn unknown(what: &str, name: &str, known: &[&str]) -> String {
    match nearest(name, known.iter().copied()) {
        Some(meant) => format!("unknown {what} `{name}`; did you mean `{meant}`?"),
        None => format!("unknown {what} `{name}`; expected one of: {}", known.join(", ")),
    }
}

fn list<T>(option: &ParseNestedMeta<'_>, item: fn(ParseStream<'_>) -> Result<T>) -> Result<Vec<T>> {
    if !option.input.peek(syn::token::Paren) {
        return Err(option.error(format!("expected `{}(…)`", option.path.to_token_stream())));
    }
    let items;
    syn::parenthesized!(items in option.input);
    Ok(items.parse_terminated(item, Token![,])?.into_iter().collect())
}

fn path(input: ParseStream<'_>) -> Result<TokenStream> {
    Path::parse_mod_style(input).map(Path::into_token_stream)
}

/// `Rule`, or `x.Rule` for one imported under a prefix.
fn rule_name(input: ParseStream<'_>) -> Result<RuleName> {
    let first = Ident::parse_any(input).map_err(|error| Error::new(error.span(), "expected a rule's name"))?;
    let mut text = first.unraw().to_string();
    if input.parse::<Option<Token![.]>>()?.is_some() {
        text = format!("{text}.{}", Ident::parse_any(input)?.unraw());
    }
    Ok(RuleName { text, span: first.span() })
}
