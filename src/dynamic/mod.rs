//! Grammars that are loaded at run time. They run on the machine.

mod error;
mod file;
mod rule;

use std::collections::BTreeMap;
use std::path::Path;
use std::string::String;
use std::{fmt, io};

use nez_compiler::Interpreter;
use nez_compiler::diagnostic::nearest;
use nez_compiler::grammar::{self, RuleId};
use nez_compiler::source::{Loader, Sources};

pub use error::{GrammarError, GrammarErrorKind};
pub use rule::GrammarRule;

use crate::{Error, Recovered, Tree};

/// A grammar that is loaded at run time. It needs the feature `dynamic`.
///
/// It gives the same trees and errors as the macro's parser, but no typed tree. It is `Send` and
/// `Sync`, and any rule can be the entry point.
///
/// ```
/// let grammar = nez::Grammar::from_source("List = { Item (',' Item)* #List }  Item = { [a-z]+ #Item }")?;
/// assert_eq!(grammar.parse_tree("a,b")?.to_string(), "[#List [#Item 'a'] [#Item 'b']]");
/// assert!(grammar.rule("Item")?.validate("a,b").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    interpreter: Interpreter,
    names: BTreeMap<String, RuleId>,
    start: (String, RuleId),
}

impl Grammar {
    /// Reads the grammar at `path`, and the files that it imports. They may be UTF-8, or UTF-16
    /// with a byte-order mark. The extension picks the dialect.
    ///
    /// # Errors
    /// If a file cannot be read, or the grammar has errors. Lints are not run.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, GrammarError> {
        let path = path.as_ref();
        let text = file::read(path).map_err(|cause| GrammarError::io(path, cause))?;
        Self::compile(path, &text, &mut file::Disk)
    }

    /// Compiles the text of a `.nez` grammar. It reads no file, so an `import` is an error.
    ///
    /// # Errors
    /// If the grammar has errors. Lints are not run.
    pub fn from_source(source: &str) -> Result<Self, GrammarError> {
        let mut refuse = |_: &Path| Err(io::Error::other("`Grammar::from_source` reads no files; use `Grammar::load`"));
        Self::compile(Path::new("<source>"), source, &mut refuse)
    }

    fn compile(path: &Path, text: &str, loader: &mut dyn Loader) -> Result<Self, GrammarError> {
        let mut sources = Sources::default();
        let main = sources.add(path, text);
        let grammar = grammar::load(&mut sources, main, loader, &grammar::Options::default())
            .map_err(|errors| GrammarError::invalid(&sources, &errors))?;
        let interpreter =
            Interpreter::new(&grammar).map_err(|error| GrammarError::invalid(&sources, &[grammar.with_uses(error)]))?;
        let start = (grammar[grammar.start()].name.text.clone(), grammar.start());
        Ok(Self { interpreter, names: grammar.names, start })
    }

    /// The start rule, for setting options.
    pub fn start(&self) -> GrammarRule<'_> {
        GrammarRule::new(&self.interpreter, &self.start.0, self.start.1)
    }

    /// The rule that the grammar's main file calls by this name: `Product`, an imported `x.Name`,
    /// or a token rule with its quotes.
    ///
    /// # Errors
    /// If there is no such rule. A rule with parameters is no entry point.
    pub fn rule(&self, name: &str) -> Result<GrammarRule<'_>, GrammarError> {
        match self.names.get_key_value(name) {
            Some((name, &rule)) => Ok(GrammarRule::new(&self.interpreter, name, rule)),
            None => Err(GrammarError::unknown_rule(name, nearest(name, self.rule_names()))),
        }
    }

    /// Every name that [`rule`](Self::rule) accepts, sorted.
    pub fn rule_names(&self) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str)
    }

    /// Parses all of `input` from the start rule into an untyped tree, of any depth.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn parse_tree<'i>(&self, input: &'i str) -> Result<Tree<'i>, Error> {
        self.start().parse_tree(input)
    }

    /// Checks all of `input` from the start rule, and builds nothing.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn validate(&self, input: &str) -> Result<(), Error> {
        self.start().validate(input)
    }

    /// As [`parse_tree`](Self::parse_tree), but goes on after errors, if the grammar has `<recover>` or `layout`.
    pub fn parse_tree_recovering<'i>(&self, input: &'i str) -> Recovered<Tree<'i>> {
        self.start().parse_tree_recovering(input)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("start", &self.start.0).finish_non_exhaustive()
    }
}
