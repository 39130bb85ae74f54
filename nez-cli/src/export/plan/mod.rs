//! A grammar without flags, in which backtracking over symbols and fold scopes are operators.

mod copies;
mod facts;
mod lower;
mod term;

pub(super) use lower::plan;
use nez_compiler::source::Span;
pub(super) use term::{Guard, Term, TreeStep};

/// Whether the target builds trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trees {
    Built,
    Dropped,
}

/// An index into [`Plan::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RuleRef(pub(super) usize);

/// What a writer prints.
#[derive(Debug)]
pub(super) struct Plan<'g> {
    pub(super) rules: Vec<Rule<'g>>,
    /// Every rule in the grammar's order, with its copies and parts after it.
    pub(super) order: Vec<RuleRef>,
    /// The start rule, then the other entry points.
    pub(super) entries: Vec<RuleRef>,
}

/// A rule of the grammar under one setting of the flags, or a part of one.
#[derive(Debug)]
pub(super) struct Rule<'g> {
    /// An ASCII identifier that no other rule has, and that the target does not reserve.
    pub(super) name: String,
    /// The text of a token rule's name.
    pub(super) token: Option<&'g str>,
    /// Lines that are safe in a line comment.
    pub(super) comment: Vec<String>,
    /// The name of the rule that it was made from.
    pub(super) span: Span,
    pub(super) body: Term<'g>,
}

impl<'g> Plan<'g> {
    /// The rules, in the order to print them.
    pub(super) fn iter(&self) -> impl Iterator<Item = (RuleRef, &Rule<'g>)> {
        self.order.iter().map(|&rule| (rule, &self.rules[rule.0]))
    }

    pub(super) fn name(&self, rule: RuleRef) -> &str {
        &self.rules[rule.0].name
    }

    /// Whether any rule has such a term.
    pub(super) fn has(&self, wanted: impl Fn(&Term<'g>) -> bool) -> bool {
        self.rules.iter().flat_map(|rule| rule.body.descendants()).any(wanted)
    }

    /// Whether the parser needs the symbol table, or the stack of saved states that goes with it.
    pub(super) fn has_state(&self) -> bool {
        self.has(|term| matches!(term, Term::Guarded(..) | Term::Match(_) | Term::Exists(..)))
    }
}
