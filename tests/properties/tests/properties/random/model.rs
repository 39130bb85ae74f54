//! What a random grammar means. It is built beside the text, and never read from it, so that
//! the reader and the rewriting of the extensions are under test too.

use std::fmt;
use std::path::Path;

use nez_compiler::diagnostic::Style;
use nez_compiler::grammar;
use nez_compiler::source::Sources;

pub(crate) type Word = &'static str;
pub(crate) type Test = fn(char) -> bool;

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Literal(Word),
    Caseless(Word),
    /// As errors show it, and its test.
    Class(Word, Test),
    Any,
    Call(usize),
    /// Stands only in a template.
    Parameter(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Recover(Box<[Expr; 2]>),
    Apply(Operator, Box<Expr>),
    Tag(Word),
    Text(Word),
    Match(usize),
    Exists(usize, Option<Word>),
    If(Word, bool),
}

/// The operators with one operand. A kind of symbol is the index of its rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Optional,
    Repeat(u32, Option<u32>),
    And,
    Not,
    Drop,
    Node,
    Fold(Option<Word>),
    Link(Option<Word>),
    Define(usize),
    Is(usize),
    Isa(usize),
    Block,
    Local(usize),
    On(Word, bool),
    Expect(Word),
}

impl Expr {
    pub(crate) fn under(self, operator: Operator) -> Self {
        Self::Apply(operator, Box::new(self))
    }

    /// A template's body, with arguments in place of its parameters.
    pub(crate) fn with(&self, arguments: &[Self]) -> Self {
        let all = |items: &[Self]| items.iter().map(|item| item.with(arguments)).collect();
        match self {
            Self::Parameter(index) => arguments[*index].clone(),
            Self::Sequence(items) => Self::Sequence(all(items)),
            Self::Choice(items) => Self::Choice(all(items)),
            Self::Recover(pair) => Self::Recover(Box::new(pair.each_ref().map(|item| item.with(arguments)))),
            Self::Apply(operator, body) => body.with(arguments).under(*operator),
            other => other.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    /// Without quotes or an import's prefix.
    pub(crate) name: Word,
    pub(crate) is_token: bool,
    pub(crate) body: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    pub(crate) rules: Vec<Rule>,
    pub(crate) entries: Vec<usize>,
    pub(crate) text: String,
    /// The text of `words.nez`, if the grammar imports it.
    pub(crate) imported: String,
}

impl Grammar {
    /// What the compiler makes of the text.
    pub(crate) fn load(&self) -> (Sources, grammar::Grammar) {
        let mut sources = Sources::default();
        let file = sources.add("random.nez", &self.text);
        let mut loader = |_: &Path| Ok(self.imported.clone());
        match grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()) {
            Ok(grammar) => (sources, grammar),
            Err(errors) => panic!("{}\n{self}", errors[0].render(&sources, Style::Plain)),
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        if self.imported.is_empty() { Ok(()) } else { write!(f, "// words.nez\n{}", self.imported) }
    }
}
