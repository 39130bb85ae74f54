//! The grammar that every later stage reads. It has no left recursion and no undefined rule.

use std::collections::BTreeMap;
use std::ops::Index;
use std::sync::Arc;

use nez_runtime::__private::Words;

use super::analysis::{ChildName, Properties};
use super::edit::Shape;
use crate::char_set::CharSet;
use crate::children::Children;
use crate::collect::CollectVec;
use crate::graph::Graph;
use crate::source::{FileId, Span};
use crate::syntax::{FlagState, Modifier, Name, Repetition, StackOperator, SymbolOperator};

/// An index into [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub usize);

/// An index into [`Grammar::flags`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FlagId(pub usize);

/// An index into [`Grammar::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub usize);

/// An index into [`Grammar::tags`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TagId(pub usize);

impl TagId {
    /// The empty tag, which a node has until one is set.
    pub const NONE: Self = Self(0);
}

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// The main file's rules in order, then imported rules, then those made by rewriting.
    pub rules: Vec<Rule>,
    /// The start rule, then the other entry points, each once.
    pub entries: Vec<RuleId>,
    /// The rules that the main file can call, by the name that it calls them: `A`, `x.A`, `"while"`.
    pub names: BTreeMap<String, RuleId>,
    /// The tags.
    pub tags: Vec<String>,
    /// The names of the flags.
    pub flags: Vec<String>,
    /// The names of the kinds of symbol.
    pub symbols: Vec<String>,
    /// The main file's examples.
    pub examples: Vec<Example>,
    /// Each imported file, and the path in the first import of it.
    pub imports: Vec<(FileId, Span)>,
    /// The rule that matches the word at which an error stands, and the keywords among those words.
    pub found: Option<(RuleId, Arc<Words>)>,
    /// The calls that make a left-recursive rule group to the right.
    pub right_leaning: Vec<RightLeaning>,
    /// The texts that are written in `soft` rules. Templates and left recursion move them to other rules, and others in.
    pub(super) soft_keywords: Vec<Shape>,
}

/// A call that may end a recursive alternative of a left-recursive rule, and takes the later operators.
#[derive(Clone, Debug)]
pub struct RightLeaning {
    /// The left-recursive rule.
    pub rule: RuleId,
    /// The recursive alternative.
    pub alternative: Span,
    /// The call at its end.
    pub call: Span,
}

/// One rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name, without quotes or an import's prefix. Rules of different files may share one.
    /// An instance of a template has the template's name followed by those of the rules among
    /// its arguments: `ListItem` for `List(Item, ',')`.
    pub name: Name,
    /// If a dialect's reader has made it as a copy of the rule `name`: its own name, such as `item_atomic`.
    pub copy_name: Option<String>,
    /// Where it came from.
    pub origin: Origin,
    /// What sort of rule it is, unless it is a plain one.
    pub modifier: Option<Modifier>,
    /// The [`Part::Layout`] of its file, which is skipped around it when it is an entry point.
    pub layout: Option<RuleId>,
    /// The `///` lines before it.
    pub doc: Vec<String>,
    /// The whole declaration.
    pub span: Span,
    /// What it matches.
    pub body: Expr,
    /// The name that a call gives to the nodes that it leaves.
    pub(crate) child_name: ChildName,
}

/// Where a rule came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// `Name = e`, or `<def Name e>`.
    Plain,
    /// `"name" = e`
    Token,
    /// A use of a template, first met at this span. It works as if it were written in its
    /// caller: it starts no scope for folds, and names no field and no expectation.
    Instance(Span),
    /// A plain rule on a left-recursive cycle, whose body was also copied into this rule.
    Absorbed(RuleId),
    /// This rule as the right operand of left recursion, under its name: where it would match a whole
    /// left-recursive rule, it matches only the alternatives that are not recursive.
    Seed(RuleId),
    /// A part that this rule was rewritten into, under its name.
    Part(RuleId, Part),
}

/// The parts that tokens, tables and `$label?(e)` are rewritten into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// Any number of rounds of the `layout` rule. Each token calls it first.
    Layout,
    /// The body of the `word` rule, without nodes. It matches keywords too.
    WordBody,
    /// A table from one of its levels on. It has the table's type.
    Level,
    /// A table's primary.
    Primary,
    /// One alternative of a level. If it folds, its operand has the table's type.
    Alternative,
    /// Any other piece of a table.
    Piece,
    /// The `enum` of a table's infix, prefix or postfix operators. It owns their leaves, and is never called.
    Operators,
    /// It owns the leaf of a `$label?(e)`, and is never called.
    Presence,
}

impl Origin {
    /// Whether rewriting made the rule, so that users know nothing of it.
    pub fn is_hidden(self) -> bool {
        matches!(self, Self::Seed(_) | Self::Part(..))
    }
}

/// A test of all the text that an expression has matched.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spelling {
    /// What it is compared with.
    pub words: Arc<Words>,
    /// What passes.
    pub wanted: Wanted,
}

/// Whether a text must be among some words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wanted {
    /// It must, as a keyword.
    OneOf,
    /// It must not, as an identifier.
    NoneOf,
}

/// Where an untyped tree shows the nodes that are no part of the typed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    /// In its trivia, as those of the `layout` rule.
    Apart,
    /// Among the children, where their text stands: `<aside e>`.
    InPlace,
}

/// One `example`.
#[derive(Clone, Debug)]
pub struct Example {
    /// The rules to try, as written; a name that no rule has gets `None`.
    pub rules: Vec<(Name, Option<RuleId>)>,
    /// The declaration.
    pub written: crate::syntax::Example,
}

/// An expression and the place that it was written at.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it is.
    pub kind: ExprKind,
    /// Where it stands. A rewritten alternative keeps the span of the written one.
    pub span: Span,
    /// What the analysis has found of it.
    pub properties: Properties,
}

/// The core operators.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// This text, which may be empty.
    Literal(String),
    /// This text in any case: one character from each of the sets.
    Caseless(String, Vec<CharSet>),
    /// One character of a set, and the class as errors show it: `[a-z]`.
    Class(CharSet, String),
    /// Any character.
    Any,
    /// A call.
    Call(RuleId),
    /// Each in turn. Parentheses stay nested sequences, since they decide where a fold starts.
    Sequence(Vec<Expr>),
    /// The first that matches.
    Choice(Vec<Expr>),
    /// An option or a loop.
    Repeat(Box<Expr>, Repetition),
    /// `&e`
    And(Box<Expr>),
    /// `!e`
    Not(Box<Expr>),
    /// `~e`
    Drop(Box<Expr>),
    /// `{ e }`, and the rule that it was written in.
    Node(RuleId, Box<Expr>),
    /// `{$label e }`, and the rule that it was written in.
    Fold(RuleId, Option<Name>, Box<Expr>),
    /// `$label(e)`, and the rule that it was written in. If `e` builds no node, it means `{ e }`.
    Link(RuleId, Option<Name>, Box<Expr>),
    /// `#Tag`
    Tag(TagId),
    /// `` `text` ``
    Text(String),
    /// A symbol operator. `Define`, `Is` and `Isa` have the call of the symbol's rule; the
    /// others have an empty sequence. `<push e>` is a `Define` of the stack's symbol.
    Symbol(SymbolOperator, SymbolId, Box<Expr>),
    /// `<exists A 'x'>`
    ExistsText(SymbolId, String),
    /// An operator of the stack, whose texts are this symbol's.
    Stack(SymbolId, StackOperator),
    /// `<start>`
    Start,
    /// `<block e>`
    Block(Box<Expr>),
    /// `<local A e>`
    Local(SymbolId, Box<Expr>),
    /// `<on F e>`
    On(FlagId, FlagState, Box<Expr>),
    /// `<if F>`
    If(FlagId, FlagState),
    /// `<expect 'a statement' e>`
    Expect(String, Box<Expr>),
    /// `<recover A Skip>`
    Recover(Box<Expr>, Box<Expr>),
    /// A call of a [`Part::Layout`], and the token that it stands before.
    Token(Box<Expr>, Box<Expr>),
    /// Matches `e`, whose nodes no fold, link or struct sees.
    Trivia(Box<Expr>, Shown),
    /// `"let"`: matches `e`, and fails as a whole, as this text would. While the grammar is loaded, it
    /// may still name the `word` rule that is to say whether it is a keyword.
    Keyword(String, Option<RuleId>, Box<Expr>),
    /// Matches `e`, whose text must pass the test.
    Spelled(Spelling, Box<Expr>),
    /// Matches nothing, and tells an observer that the written alternative with its span has matched.
    /// It ends that alternative however it is copied or rewritten; see [`load_marked`](super::load_marked).
    CoverageMark,
}

impl Grammar {
    /// The rule that `parse` starts from.
    pub fn start(&self) -> RuleId {
        self.entries[0]
    }

    pub(super) fn add(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId(self.rules.len() - 1)
    }

    /// Adds a part of `rule`, whose body matches nothing so far.
    pub(super) fn add_part(&mut self, rule: RuleId, part: Part) -> RuleId {
        let Rule { name, span, doc, .. } = &self[rule];
        self.add(Rule {
            doc: doc.clone(),
            ..Rule::new(name.clone(), Origin::Part(rule, part), *span, Expr::sequence(Vec::new(), *span))
        })
    }

    /// Every rule with its id.
    pub fn iter(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        (0..).map(RuleId).zip(&self.rules)
    }

    /// Whether a `layout` rule is written to build nodes, which are then trivia.
    pub fn builds_trivia(&self) -> bool {
        self.rules.iter().any(|rule| rule.modifier == Some(Modifier::Layout) && rule.body.leaves_nodes())
    }

    /// For each rule, whether its body only joins the parts of an operator table, so that none of it was written.
    pub fn table_joints(&self) -> Vec<bool> {
        let mut is_joint = vec![false; self.rules.len()];
        for (id, rule) in self.iter() {
            if let Origin::Part(table, Part::Level | Part::Piece) = rule.origin {
                (is_joint[id.0], is_joint[table.0]) = (true, true);
            }
        }
        is_joint
    }

    /// Which rule calls which, with one edge for each call.
    pub fn call_graph(&self) -> Graph {
        let callees = |rule: &Rule| rule.body.calls().map(|callee| callee.0).collect_vec();
        Graph::new(self.rules.iter().map(callees).collect_vec())
    }
}

impl Rule {
    pub(super) fn new(name: Name, origin: Origin, span: Span, body: Expr) -> Self {
        let (copy_name, modifier, layout, doc) = Default::default();
        Self { name, copy_name, origin, modifier, layout, doc, span, body, child_name: ChildName::None }
    }

    /// Its name as `nez convert` writes it. Types and fields are named after this, so that converting changes none.
    /// Messages show [`name`](Self::name), which the author wrote.
    pub fn converted_name(&self) -> &str {
        self.copy_name.as_deref().unwrap_or(&self.name.text)
    }

    /// Whether a call of it is a token, before which layout is skipped.
    pub fn is_token(&self) -> bool {
        self.origin == Origin::Token || matches!(self.modifier, Some(Modifier::Token | Modifier::Word))
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0]
    }
}

impl ExprKind {
    pub(super) fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        use ExprKind as K;
        let (most, last): (&[Expr], Option<&Expr>) = match self {
            K::Sequence(items) | K::Choice(items) => (items, None),
            K::Recover(first, last) | K::Token(first, last) => (std::slice::from_ref(first), Some(last)),
            K::Trivia(body, _) | K::Keyword(_, _, body) | K::Spelled(_, body) => (&[], Some(body)),
            K::Repeat(body, _) | K::And(body) | K::Not(body) | K::Drop(body) | K::Block(body) => (&[], Some(body)),
            K::Node(_, body) | K::Local(_, body) | K::Expect(_, body) => (&[], Some(body)),
            K::Fold(_, _, body) | K::Link(_, _, body) | K::Symbol(_, _, body) | K::On(_, _, body) => (&[], Some(body)),
            K::Literal(_) | K::Caseless(..) | K::Class(..) | K::Any | K::Call(_) => (&[], None),
            K::Tag(_) | K::Text(_) | K::ExistsText(..) | K::If(..) | K::CoverageMark => (&[], None),
            K::Stack(..) | K::Start => (&[], None),
        };
        Children { most, last }
    }

    pub(super) fn children_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        use ExprKind as K;
        let (most, last): (&mut [Expr], Option<&mut Expr>) = match self {
            K::Sequence(items) | K::Choice(items) => (items, None),
            K::Recover(first, last) | K::Token(first, last) => (std::slice::from_mut(first), Some(last)),
            K::Trivia(body, _) | K::Keyword(_, _, body) | K::Spelled(_, body) => (&mut [], Some(body)),
            K::Repeat(body, _) | K::And(body) | K::Not(body) | K::Drop(body) | K::Block(body) => (&mut [], Some(body)),
            K::Node(_, body) | K::Local(_, body) | K::Expect(_, body) | K::On(_, _, body) => (&mut [], Some(body)),
            K::Fold(_, _, body) | K::Link(_, _, body) | K::Symbol(_, _, body) => (&mut [], Some(body)),
            K::Literal(_) | K::Caseless(..) | K::Class(..) | K::Any | K::Call(_) => (&mut [], None),
            K::Tag(_) | K::Text(_) | K::ExistsText(..) | K::If(..) | K::CoverageMark => (&mut [], None),
            K::Stack(..) | K::Start => (&mut [], None),
        };
        most.iter_mut().chain(last)
    }
}

impl Expr {
    pub(super) fn new(kind: ExprKind, span: Span) -> Self {
        Self { properties: Properties::of(&kind), kind, span }
    }

    /// The expressions directly inside this one, in order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.kind.children()
    }

    /// Whether it matches just as the sequence of its children does.
    pub fn is_transparent(&self) -> bool {
        use ExprKind as K;
        matches!(
            self.kind,
            K::Sequence(_)
                | K::Node(..)
                | K::Fold(..)
                | K::Link(..)
                | K::Drop(_)
                | K::Expect(..)
                | K::Tag(_)
                | K::Text(_)
                | K::Token(..)
                | K::Keyword(..)
                | K::CoverageMark
        )
    }

    /// This expression and all inside it, outer ones first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().rev());
            Some(next)
        })
    }

    /// The rule of each call inside it.
    pub fn calls(&self) -> impl Iterator<Item = RuleId> {
        self.descendants().filter_map(|expr| match expr.kind {
            ExprKind::Call(rule) => Some(rule),
            _ => None,
        })
    }
}
