//! The syntax tree. It keeps spans and comments, and every dialect's reader produces it.

use crate::children::Children;
use crate::source::Span;

/// The words that no rule can be called.
pub const RESERVED: [&str; 5] = ["public", "inline", "import", "example", "format"];

/// One grammar file.
#[derive(Clone, Debug, Default)]
pub struct File {
    /// The declarations, in order.
    pub declarations: Vec<Declaration>,
    /// Every comment, `///` ones included, with its markers, in order.
    pub comments: Vec<Span>,
}

/// A word and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The word, without `#`, `$` or quotes.
    pub text: String,
    /// Where it stands.
    pub span: Span,
}

/// The name of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RuleName {
    /// `Name`
    Plain(Name),
    /// `"while"`
    Token(Name),
    /// `x.Name`, a rule of the file imported as `x`.
    Imported(Name, Name),
}

/// What stands at the top level of a file.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "most declarations are rules")]
pub enum Declaration {
    /// `Name = e`
    Rule(Rule),
    /// `import … from 'a.nez'`
    Import(Import),
    /// `example Rule text`
    Example(Example),
    /// `format …`, which means nothing.
    Format(Span),
}

/// `public Name(X, Y) [annotation] = e`
#[derive(Clone, Debug)]
pub struct Rule {
    /// The `///` lines before it, without their markers.
    pub doc: Vec<String>,
    /// Where `public` stands.
    pub public: Option<Span>,
    /// Where `inline` stands.
    pub inline: Option<Span>,
    /// `layout`, `token`, `word`, `enum` or `soft`, and where it stands.
    pub modifier: Option<(Modifier, Span)>,
    /// A plain or a token name.
    pub name: RuleName,
    /// The written rule's name, if a dialect's reader has made this one as a copy of it.
    pub copy_of: Option<String>,
    /// The parameters of a template.
    pub parameters: Vec<Name>,
    /// Each `[…]` before the `=`.
    pub annotations: Vec<Span>,
    /// What it matches.
    pub body: Expr,
    /// From the first modifier or the name to the end of the body.
    pub span: Span,
}

/// The word before a rule's name that says what sort of rule it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    /// What may stand between tokens.
    Layout,
    /// Layout is skipped before it, and not inside it.
    Token,
    /// A token that matches identifiers, and decides what is a keyword.
    Word,
    /// It builds one leaf, whose type is an enum without fields.
    Enum,
    /// The keywords that are written in it stay free as words.
    Soft,
}

impl Modifier {
    /// Every modifier.
    pub const ALL: [Self; 5] = [Self::Layout, Self::Token, Self::Word, Self::Enum, Self::Soft];

    /// How it is written.
    pub fn word(self) -> &'static str {
        ["layout", "token", "word", "enum", "soft"][self as usize]
    }

    pub(crate) fn of(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|modifier| modifier.word() == word)
    }
}

/// `import … from 'a.nez'`
#[derive(Clone, Debug)]
pub struct Import {
    /// Which rules it brings in.
    pub rules: Imported,
    /// The path, relative to the importing file.
    pub path: Name,
    /// The whole declaration.
    pub span: Span,
}

/// Which rules an import brings in.
#[derive(Clone, Debug)]
pub enum Imported {
    /// `*`
    All,
    /// `A`, or `A, B`
    Named(Vec<RuleName>),
    /// `x.*`
    Under(Name),
}

/// `example !A&B ~digest text`, and the `=> tree` after it.
#[derive(Clone, Debug)]
pub struct Example {
    /// The rules to try.
    pub rules: Vec<RuleName>,
    /// Where the `!` stands, if the input must not match.
    pub rejected: Option<Span>,
    /// The digest's first digits; the span leaves out the `~`.
    pub digest: Option<Name>,
    /// The input; the span leaves out the fences.
    pub input: Name,
    /// The tree in printed form; the span leaves out the `=>`.
    pub tree: Option<Name>,
    /// The whole declaration.
    pub span: Span,
}

/// An expression and its place.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands.
    pub span: Span,
}

/// The forms of an expression. Old spellings read as the new ones.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `'abc'`, `'abc'i`, `0x41`, `U+3042`
    Literal(String, Case),
    /// `"abc"i`
    CaselessToken(String),
    /// `[a-z]`
    Class(Class),
    /// `.`
    Any,
    /// `A`, `x.A`, `A(e, f)`, or `"abc"`, which is a literal if there is no such token rule.
    Call(RuleName, Vec<Expr>),
    /// `(e)`
    Group(Box<Expr>),
    /// `e f`; with no item, an empty alternative.
    Sequence(Vec<Expr>),
    /// `e / f`
    Choice(Vec<Expr>),
    /// `e?`, `e*`, `e+`, `e*4`, `e{2,5}`
    Repeat(Box<Expr>, Repetition),
    /// `e % s`
    Separated(Box<Expr>, Box<Expr>),
    /// `e %% s`
    Terminated(Box<Expr>, Box<Expr>),
    /// `&e`
    And(Box<Expr>),
    /// `!e`
    Not(Box<Expr>),
    /// `~e`
    Drop(Box<Expr>),
    /// `{ e }`
    Node(Box<Expr>),
    /// `{$label e }`
    Fold(Option<Name>, Box<Expr>),
    /// `$label(e)`
    Link(Option<Name>, Box<Expr>),
    /// `$label?(e)`
    Presence(Name, Box<Expr>),
    /// `#Tag`
    Tag(Name),
    /// `` `text` ``
    Text(String),
    /// `<symbol A>`, `<is A>`, `<isa A>`, `<match A>`, `<exists A>`
    Symbol(SymbolOperator, RuleName),
    /// `<exists A 'x'>`
    ExistsText(RuleName, String),
    /// `<def A e>`
    Def(Name, Box<Expr>),
    /// `<block e>`
    Block(Box<Expr>),
    /// `<local A e>`
    Local(RuleName, Box<Expr>),
    /// `<push e>`
    Push(Box<Expr>),
    /// `<pop>`, `<peek 1..>` and the like
    Stack(StackOperator),
    /// `<start>`
    Start,
    /// `<aside e>`
    Aside(Box<Expr>),
    /// `<on F e>`, `<on !F e>`
    On(Name, FlagState, Box<Expr>),
    /// `<if F>`, `<if !F>`
    If(Name, FlagState),
    /// `<expect 'a statement' e>`
    Expect(String, Box<Expr>),
    /// `<recover A Skip>`
    Recover(Box<Expr>, Box<Expr>),
    /// `<operators Primary level…>`: the primary, and then each [`Self::Level`].
    Operators(Vec<Expr>),
    /// `<left e / f>`, one level of a table.
    Level(Fixity, Box<Expr>),
    /// `<operand>`
    Operand,
    /// What could not be read. Its error has been reported.
    Invalid,
}

/// Where the operators of a level stand, and which way they lean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a < b < c` ends before the second `<`.
    None,
    /// `-a`
    Prefix,
    /// `a!`
    Postfix,
}

impl Fixity {
    /// Every fixity.
    pub const ALL: [Self; 5] = [Self::Left, Self::Right, Self::None, Self::Prefix, Self::Postfix];

    /// How it is written.
    pub fn word(self) -> &'static str {
        ["left", "right", "none", "prefix", "postfix"][self as usize]
    }
}

/// Whether a literal tells upper from lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// `'abc'`
    Exact,
    /// `'abc'i`
    Ignored,
    /// `<ascii 'abc'i>`
    IgnoredInAscii,
}

/// `[^a-z\p{L}]`
#[derive(Clone, Debug)]
pub struct Class {
    /// Whether it starts with `^`.
    pub negated: bool,
    /// What it lists, each with its place.
    pub items: Vec<(ClassItem, Span)>,
}

/// One part of a class.
#[derive(Clone, Debug)]
pub enum ClassItem {
    /// `a-z`; a single character is a range of one. It may be reversed.
    Range(char, char),
    /// `\p{L}`
    Property(String),
    /// `\P{L}`
    NotProperty(String),
}

/// How often an expression repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Repetition {
    /// The rounds that must match. They stand even if they consume nothing.
    pub min: u32,
    /// The most rounds, if there is a limit.
    pub max: Option<u32>,
}

impl Repetition {
    /// `e?`. Unlike a round of a loop, its match stands even if it consumes nothing.
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    /// `e*`
    pub const STAR: Self = Self { min: 0, max: None };
    /// `e+`
    pub const PLUS: Self = Self { min: 1, max: None };
}

/// The operators that take only a symbol's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolOperator {
    /// `<symbol A>`
    Define,
    /// `<is A>`
    Is,
    /// `<isa A>`
    Isa,
    /// `<match A>`
    Match,
    /// `<exists A>`
    Exists,
}

/// The operators of the stack that take no expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum StackOperator {
    /// `<put 'x'>`
    Put(String),
    /// `<peek>`
    Peek,
    /// `<peek all>`
    PeekAll,
    /// `<peek 1..-1>`
    PeekSlice(i32, Option<i32>),
    /// `<pop>`
    Pop,
    /// `<pop all>`
    PopAll,
    /// `<drop>`
    Drop,
}

impl StackOperator {
    /// Whether it takes texts off the stack.
    pub fn pops(&self) -> bool {
        matches!(self, Self::Pop | Self::PopAll | Self::Drop)
    }
}

/// The two states of a flag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlagState {
    /// `F`
    Set,
    /// `!F`
    Cleared,
}

impl File {
    /// Its rules, in order.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.declarations.iter().filter_map(|declaration| match declaration {
            Declaration::Rule(rule) => Some(rule),
            _ => None,
        })
    }
}

impl Expr {
    /// This expression and all inside it, each before its parts.
    pub fn descendants(&self) -> Vec<&Self> {
        let (mut all, mut pending) = (Vec::new(), vec![self]);
        while let Some(expr) = pending.pop() {
            all.push(expr);
            pending.extend(expr.children().rev());
        }
        all
    }

    /// What stands inside the parentheses around it, if there are any.
    pub fn ungrouped(&self) -> &Self {
        let mut expr = self;
        while let ExprKind::Group(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    /// The expressions directly inside this one, in order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        use ExprKind as K;
        let (most, last): (&[Expr], Option<&Expr>) = match &self.kind {
            K::Call(_, items) | K::Sequence(items) | K::Choice(items) | K::Operators(items) => (items, None),
            K::Separated(first, last) | K::Terminated(first, last) | K::Recover(first, last) => {
                (std::slice::from_ref(first), Some(last))
            }
            K::Group(e) | K::And(e) | K::Not(e) | K::Drop(e) | K::Node(e) | K::Block(e) => (&[], Some(e)),
            K::Fold(_, e) | K::Link(_, e) | K::Def(_, e) | K::Local(_, e) | K::Expect(_, e) => (&[], Some(e)),
            K::Repeat(e, _) | K::On(_, _, e) | K::Presence(_, e) | K::Level(_, e) => (&[], Some(e)),
            K::Push(e) | K::Aside(e) => (&[], Some(e)),
            K::Stack(_) | K::Start => (&[], None),
            K::Literal(..) | K::Class(_) | K::Any | K::Tag(_) | K::Text(_) | K::Invalid => (&[], None),
            K::Symbol(..) | K::ExistsText(..) | K::If(..) | K::CaselessToken(_) | K::Operand => (&[], None),
        };
        Children { most, last }
    }
}

impl RuleName {
    /// Where the whole name stands.
    pub fn span(&self) -> Span {
        match self {
            Self::Plain(name) | Self::Token(name) => name.span,
            Self::Imported(alias, name) => alias.span.to(name.span),
        }
    }
}
