//! The entry points of a grammar that was loaded at run time.

use std::fmt;

use nez_compiler::Interpreter;
use nez_compiler::grammar::RuleId;
use nez_runtime::__private::machine::{Extent, Options};

use crate::{Error, Recovered, Tree};

/// A rule of a [`Grammar`](crate::Grammar), with its options. It is a [`Rule`](crate::Rule)
/// without the typed tree.
#[derive(Clone, Copy)]
#[must_use]
pub struct GrammarRule<'g> {
    interpreter: &'g Interpreter,
    name: &'g str,
    rule: RuleId,
    options: Options,
}

impl<'g> GrammarRule<'g> {
    pub(super) fn new(interpreter: &'g Interpreter, name: &'g str, rule: RuleId) -> Self {
        Self { interpreter, name, rule, options: Options::DEFAULT }
    }

    /// Lets the parse stop before the end of the input. [`Tree::consumed`] says where.
    pub const fn prefix(mut self) -> Self {
        self.options.extent = Extent::Prefix;
        self
    }

    /// Sets how many bytes of heap the machine's stack may take on deeply nested input;
    /// the default is 2 GiB.
    pub const fn max_stack(mut self, bytes: usize) -> Self {
        self.options.max_stack = bytes;
        self
    }

    /// Parses `input` into an untyped tree, of any depth. The tree may outlive the grammar.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn parse_tree(self, input: &str) -> Result<Tree<'_>, Error> {
        self.interpreter.parse_tree(self.rule, input, self.options)
    }

    /// Checks `input`, and builds nothing.
    ///
    /// # Errors
    /// If the input does not match, or passes a limit.
    pub fn validate(self, input: &str) -> Result<(), Error> {
        self.interpreter.validate(self.rule, input, self.options)
    }

    /// As [`parse_tree`](Self::parse_tree), but goes on after errors, if the grammar has `<recover>` or `layout`.
    pub fn parse_tree_recovering(self, input: &str) -> Recovered<Tree<'_>> {
        self.interpreter.recover(self.rule, input, self.options)
    }
}

impl fmt::Debug for GrammarRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GrammarRule").field("name", &self.name).field("options", &self.options).finish()
    }
}
