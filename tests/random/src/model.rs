//! What a random grammar means. It is built beside the text, and never read from it, so that
//! the reader and the rewriting of the extensions are under test too.

use std::fmt;

/// A name or a text.
pub type Word = &'static str;
/// Whether a class has a character.
pub type Test = fn(char) -> bool;

/// An expression. A rule, and a kind of symbol, is an index into [`Grammar::rules`].
#[derive(Clone, Debug)]
pub enum Expr {
    /// `'a'`
    Literal(Word),
    /// `'a'i`
    Caseless(Word),
    /// `[a-z]`, as errors show it, and its test.
    Class(Word, Test),
    /// `.`
    Any,
    /// `Rule`
    Call(usize),
    /// Stands only in a template.
    Parameter(usize),
    /// `a b`
    Sequence(Vec<Expr>),
    /// `a / b`
    Choice(Vec<Expr>),
    /// `<recover a b>`
    Recover(Box<[Expr; 2]>),
    /// An operator and its operand.
    Apply(Operator, Box<Expr>),
    /// `#Tag`
    Tag(Word),
    /// `` `text` ``
    Text(Word),
    /// `<match Kind>`
    Match(usize),
    /// `<exists Kind>`, or `<exists Kind 'text'>`
    Exists(usize, Option<Word>),
    /// `<if Flag>`, or with `false`, `<if !Flag>`
    If(Word, bool),
    /// A token that is written where this `layout` rule holds.
    Token(usize, Box<Expr>),
    /// `"text"` or `"text"i`, without a rule of its own.
    Quoted(Text),
    /// `<operators …>`
    Table(Box<Table>),
    /// `<operand>` in this rule's table, in this level.
    Operand(usize, usize),
}

/// The `layout` and `word` rules of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lexicon {
    /// The `layout` rule.
    pub layout: Option<usize>,
    /// The `word` rule.
    pub word: Option<usize>,
}

/// A text in double quotes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Text {
    /// Without the quotes.
    pub text: Word,
    /// Whether `i` follows.
    pub is_caseless: bool,
    /// That of the file where it is written.
    pub lexicon: Lexicon,
}

/// An operator table.
#[derive(Clone, Debug)]
pub struct Table {
    /// What an operand is, without operators.
    pub primary: Expr,
    /// From the loosest to the tightest.
    pub levels: Vec<Level>,
}

/// A level of a table.
#[derive(Clone, Debug)]
pub struct Level {
    /// The word that it starts with.
    pub fixity: Fixity,
    /// In written order.
    pub alternatives: Vec<Alternative>,
}

/// Where the operators of a level stand, and how they group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fixity {
    /// `<left …>`
    Left,
    /// `<right …>`
    Right,
    /// `<none …>`
    None,
    /// `<prefix …>`
    Prefix,
    /// `<postfix …>`
    Postfix,
}

/// An alternative of a level.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The literal text that it starts with, and what matches that.
    pub literal: Option<(Word, Expr)>,
    /// The fold or node that it builds. For a plain operator, that is `#Binary`, `#Unary` or `#Postfix`.
    pub node: Expr,
}

/// The word before a rule's name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modifier {
    /// `layout`
    Layout,
    /// `token`
    Token,
    /// `word`
    Word,
    /// `enum`
    Enum,
}

impl Modifier {
    pub(crate) fn prefix(modifier: Option<Self>) -> Word {
        modifier.map_or("", |modifier| ["layout ", "token ", "word ", "enum "][modifier as usize])
    }
}

/// The operators with one operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    /// `e?`
    Optional,
    /// `e{min,max}`, `e*` and `e+`
    Repeat(u32, Option<u32>),
    /// `&e`
    And,
    /// `!e`
    Not,
    /// `~e`
    Drop,
    /// `{ e }`
    Node,
    /// `{$label e }`
    Fold(Option<Word>),
    /// `$label(e)`
    Link(Option<Word>),
    /// `<symbol Kind>`
    Define(usize),
    /// `<is Kind>`
    Is(usize),
    /// `<isa Kind>`
    Isa(usize),
    /// `<block e>`
    Block,
    /// `<local Kind e>`
    Local(usize),
    /// `<on Flag e>`, or with `false`, `<on !Flag e>`
    On(Word, bool),
    /// `<expect 'words' e>`
    Expect(Word),
}

impl Expr {
    pub(crate) fn under(self, operator: Operator) -> Self {
        Self::Apply(operator, Box::new(self))
    }

    /// The expressions that are written in it.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items.iter().collect(),
            Self::Recover(pair) => pair.iter().collect(),
            Self::Apply(_, body) | Self::Token(_, body) => vec![body],
            Self::Table(table) => {
                let alternatives = table.levels.iter().flat_map(|level| &level.alternatives);
                alternatives.map(|it| &it.node).chain([&table.primary]).collect()
            }
            _ => Vec::new(),
        }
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

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Without quotes or an import's prefix.
    pub name: Word,
    /// Whether its name is written in quotes.
    pub is_token: bool,
    /// For `enum`, the body has the leaf around it.
    pub modifier: Option<Modifier>,
    /// What it matches, with templates expanded and left recursion as folds.
    pub body: Expr,
}

/// A grammar's text, and its meaning.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// First those that call no rule, then `Start` and the others.
    pub rules: Vec<Rule>,
    /// That of the main file.
    pub lexicon: Lexicon,
    /// `Start`, and the `public` rules.
    pub entries: Vec<usize>,
    /// The main file. Each declaration is one line; `Start` is the first rule, and the template is the last.
    pub text: String,
    /// The text of `words.nez`, if the grammar imports it.
    pub imported: String,
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        if self.imported.is_empty() { Ok(()) } else { write!(f, "// words.nez\n{}", self.imported) }
    }
}
