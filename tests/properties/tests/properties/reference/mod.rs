//! The language's meaning, as plainly as it can be written: no memo, no analysis of first
//! bytes, and backtracking by keeping a copy of the whole state.

mod failure;
mod recovery;
mod table;
mod tokens;

use std::ops::Range;
use std::rc::Rc;

use nez::Expected;
use random_grammars::model::{Expr, Grammar, Modifier, Operator, Text, Word};

pub(crate) use self::failure::Failure;
use self::recovery::Errors;
pub(crate) use self::recovery::{Recovery, recover};
use crate::outline::Leaves;
use crate::tree::{Child, Node, past};

/// Random grammars can take exponential time here; such inputs are left out.
const MAX_STEPS: usize = 10_000;

/// All that a failure undoes.
#[derive(Clone, Default)]
struct State<'i> {
    pos: usize,
    /// The nodes left in the current scope, and where a fold of the last one would start.
    nodes: Vec<Child>,
    origin: usize,
    tag: Word,
    text: Option<Word>,
    symbols: Vec<(usize, &'i str)>,
    flags: Vec<(Word, bool)>,
    errors: Vec<Skipped>,
    /// The layout that has been skipped before tokens.
    gaps: Vec<Range<usize>>,
    trivia: Vec<Trivium>,
}

/// A node of the layout rule.
#[derive(Clone)]
pub(crate) struct Trivium {
    pub(crate) node: Rc<Node>,
    /// Where the layout that it is part of ends.
    pub(crate) end: usize,
    /// A token starts there, so no more layout joins it.
    is_closed: bool,
}

/// A recovered error's offset, and the text that was skipped.
pub(crate) type Skipped = (usize, Range<usize>);

/// A match of some start of the input.
pub(crate) struct Match {
    pub(crate) root: Rc<Node>,
    pub(crate) end: usize,
    pub(crate) errors: Vec<Skipped>,
    pub(crate) gaps: Vec<Range<usize>>,
    pub(crate) trivia: Vec<Trivium>,
}

/// Runs a rule. `None` means that it took too many steps.
pub(crate) fn run(grammar: &Grammar, rule: usize, input: &str) -> Option<(Option<Match>, Failure)> {
    run_with(grammar, rule, input, &mut Errors::default())
}

/// The same, where `<recover>` acts on the known `errors`. `None` also if it cannot tell where a skip starts.
fn run_with(grammar: &Grammar, rule: usize, input: &str, errors: &mut Errors) -> Option<(Option<Match>, Failure)> {
    let (leaves, failure) = (Leaves::of_rules(grammar), Failure::default());
    let mut reference = Reference {
        grammar,
        leaves,
        keywords: Vec::new(),
        input,
        errors,
        failure,
        in_token: false,
        steps: 0,
        is_unsure: false,
    };
    reference.find_keywords();
    let start = if input.starts_with('\u{FEFF}') { 3 } else { 0 };
    let matched = reference.enter(rule, State { pos: start, ..State::default() }).map(|state| {
        let span = state.span_from(start);
        let root = match &state.nodes[..] {
            [only] => only.node.clone(),
            nodes => {
                let children = nodes.iter().map(|child| child.clone().within(span.start)).collect();
                Rc::new(Node { tag: state.tag, text: state.text, span, children })
            }
        };
        let state = reference.last_layout(state);
        Match { root, end: state.pos, errors: state.errors, gaps: state.gaps, trivia: state.trivia }
    });
    (reference.steps < MAX_STEPS && !reference.is_unsure).then_some((matched, reference.failure))
}

struct Reference<'a> {
    grammar: &'a Grammar,
    leaves: Vec<Leaves>,
    keywords: Vec<Text>,
    input: &'a str,
    errors: &'a mut Errors,
    failure: Failure,
    in_token: bool,
    steps: usize,
    is_unsure: bool,
}

type Outcome<'a> = Option<State<'a>>;

impl<'a> Reference<'a> {
    /// Moves on by `len`, or fails.
    fn consume(&mut self, state: State<'a>, len: Option<usize>, expected: Option<Expected>) -> Outcome<'a> {
        match len {
            Some(len) => Some(State { pos: state.pos + len, ..state }),
            None => self.fail(state.pos, expected),
        }
    }

    fn literal(&mut self, state: State<'a>, text: &str) -> Outcome<'a> {
        let len = self.input[state.pos..].starts_with(text).then_some(text.len());
        self.consume(state, len, Some(Expected::Literal(text.into())))
    }

    fn eval(&mut self, expr: &Expr, state: State<'a>) -> Outcome<'a> {
        self.steps += 1;
        let rest = &self.input[state.pos..];
        let first = |test: fn(char) -> bool| rest.chars().next().filter(|&c| test(c)).map(char::len_utf8);
        match expr {
            _ if self.steps >= MAX_STEPS => None,
            Expr::Literal(text) => self.literal(state, text),
            Expr::Caseless(text) => {
                let found: String = rest.chars().take(text.chars().count()).collect();
                let len = (found.to_lowercase() == text.to_lowercase()).then_some(found.len());
                self.consume(state, len, Some(Expected::Literal((*text).into())))
            }
            Expr::Class(shown, test) => self.consume(state, first(*test), Some(Expected::Class((*shown).into()))),
            Expr::Any => self.consume(state, first(|_| true), Some(Expected::AnyCharacter)),
            Expr::Call(rule) => self.named(*rule, state),
            Expr::Parameter(_) => unreachable!("templates are expanded"),
            Expr::Sequence(items) => items.iter().try_fold(state, |state, item| self.item(item, state)),
            Expr::Choice(items) => items.iter().find_map(|item| self.eval(item, state.clone())),
            Expr::Recover(pair) => self.recover(&pair[0], &pair[1], state),
            Expr::Apply(operator, body) => self.applied(*operator, body, state),
            Expr::Token(layout, body) => {
                let state = self.skip(*layout, state);
                self.eval(body, state)
            }
            Expr::Quoted(text) => self.quoted(*text, state),
            Expr::Table(table) => self.climb(table, 0, state),
            Expr::Operand(rule, level) => self.operand(*rule, *level, state),
            Expr::Tag(tag) => Some(State { tag, ..state }),
            Expr::Text(text) => Some(State { text: Some(text), ..state }),
            Expr::Match(kind) => {
                let symbol = state.symbols_of(*kind).last().unwrap_or("");
                self.literal(state, symbol)
            }
            Expr::Exists(kind, text) => {
                let holds = state.symbols_of(*kind).any(|symbol| text.is_none_or(|text| text == symbol));
                self.consume(state, holds.then_some(0), None)
            }
            Expr::If(flag, set) => {
                let holds = state.flags.iter().rfind(|it| it.0 == *flag).is_some_and(|it| it.1) == *set;
                self.consume(state, holds.then_some(0), None)
            }
        }
    }

    fn call(&mut self, index: usize, state: State<'a>) -> Outcome<'a> {
        let (rule, start) = (&self.grammar.rules[index], state.pos);
        let outer = std::mem::replace(&mut self.in_token, rule.is_token);
        let after = match (rule.modifier, self.leaves[index].own) {
            (Some(Modifier::Layout), _) => self.layout(&rule.body, state),
            (_, true) => self.scoped(&rule.body, state).map(|(after, nodes)| after.leaving(nodes)),
            (_, false) => self.eval(&rule.body, state),
        };
        let after = after.filter(|after| !self.is_keyword(index, &self.input[start..after.pos]));
        self.in_token = outer;
        after.or_else(|| self.fail(start, None))
    }

    /// An item of a sequence, or a round of a loop: what a later fold's span starts at.
    fn item(&mut self, expr: &Expr, state: State<'a>) -> Outcome<'a> {
        let (start, before) = (state.pos, state.nodes.len());
        let mut after = self.eval(expr, state)?;
        match &after.nodes[before..] {
            [] => {}
            [_] => after.origin = start,
            [.., last] => after.origin = last.node.span.start.min(after.pos),
        }
        Some(after)
    }

    /// Runs `expr` in a scope of its own, and gives its nodes apart.
    fn scoped(&mut self, expr: &Expr, mut state: State<'a>) -> Option<(State<'a>, Vec<Child>)> {
        let (outer, origin) = (std::mem::take(&mut state.nodes), state.origin);
        let mut after = self.eval(expr, state)?;
        let nodes = std::mem::replace(&mut after.nodes, outer);
        Some((State { origin, ..after }, nodes))
    }

    /// As `scoped`, and drops the tags and texts too.
    fn shielded(&mut self, expr: &Expr, state: State<'a>) -> Option<(State<'a>, Vec<Child>)> {
        let (tag, text) = (state.tag, state.text);
        self.scoped(expr, state).map(|(after, nodes)| (State { tag, text, ..after }, nodes))
    }

    /// Runs `body` in a new node, and gives the node apart.
    fn node(&mut self, body: &Expr, state: State<'a>, operand: Option<Child>) -> Option<(State<'a>, Vec<Child>)> {
        let (tag, text, start) = (state.tag, state.text, if operand.is_some() { state.origin } else { state.pos });
        let (after, nodes) = self.scoped(body, State { tag: "", text: None, ..state })?;
        let span = after.span_from(start);
        let children = operand.into_iter().chain(nodes).map(|child| child.within(span.start)).collect();
        let node = Rc::new(Node { tag: after.tag, text: after.text, span, children });
        Some((State { tag, text, ..after }, vec![Child { label: None, linked: false, node }]))
    }

    fn apply(&mut self, operator: Operator, body: &Expr, mut state: State<'a>) -> Outcome<'a> {
        let start = state.pos;
        match operator {
            Operator::Optional => self.eval(body, state.clone()).or(Some(state)),
            Operator::Repeat(min, max) => {
                state = (0..min).try_fold(state, |state, _| self.item(body, state))?;
                for _ in min..max.unwrap_or(u32::MAX) {
                    match self.item(body, state.clone()) {
                        Some(after) if after.pos > state.pos => state = after,
                        _ => break,
                    }
                }
                Some(state)
            }
            Operator::And => {
                let (gaps, trivia) = (state.gaps.clone(), state.trivia.clone());
                let (after, nodes) = self.scoped(body, state)?;
                Some(
                    State { pos: start, gaps, trivia, ..after }.leaving(nodes.into_iter().filter(|child| child.linked)),
                )
            }
            Operator::Not if matches!(body, Expr::Apply(Operator::Not, _)) => {
                self.scoped(body.parts()[0], state.clone()).map(|_| state)
            }
            Operator::Not => match self.aside(|this| this.scoped(body, state.clone())).0 {
                None => Some(state),
                Some(_) if matches!(body, Expr::Any) => self.fail(start, Some(Expected::EndOfInput)),
                Some(_) if self.in_token => None,
                Some(_) => {
                    self.failure.merge(Failure { pos: start, refuses: true, ..Failure::default() });
                    None
                }
            },
            Operator::Drop => Some(self.shielded(body, state)?.0),
            Operator::Node => self.node(body, state, None).map(|(after, node)| after.leaving(node)),
            Operator::Fold(label) => {
                let operand = state.nodes.pop().map(|child| Child { label: label.or(child.label), ..child });
                let (after, node) = self.node(body, state, operand)?;
                Some(State { origin: node[0].node.span.start, ..after }.leaving(node))
            }
            Operator::Link(label) => {
                let (after, nodes) = match Leaves::of(body, &self.leaves).nothing() {
                    true => self.node(body, state, None)?,
                    false => self.shielded(body, state)?,
                };
                Some(after.leaving(nodes.into_iter().map(|it| Child { label: label.or(it.label), linked: true, ..it })))
            }
            Operator::Define(kind) => {
                let mut after = self.eval(body, state)?;
                after.symbols.push((kind, &self.input[after.span_from(start)]));
                Some(after)
            }
            Operator::Is(kind) | Operator::Isa(kind) => self.symbol_test(operator, kind, body, state),
            Operator::Block | Operator::Local(_) => {
                let symbols = state.symbols.clone();
                state.symbols.retain(|symbol| operator != Operator::Local(symbol.0));
                Some(State { symbols, ..self.eval(body, state)? })
            }
            Operator::On(flag, set) => {
                let flags = state.flags.clone();
                state.flags.push((flag, set));
                Some(State { flags, ..self.eval(body, state)? })
            }
            Operator::Expect(description) => match self.aside(|this| this.eval(body, state)) {
                (None, inside) if inside.pos <= start => {
                    self.fail(start, Some(Expected::Description(description.into())))
                }
                (after, inside) => {
                    self.failure.merge(inside);
                    after
                }
            },
        }
    }

    fn symbol_test(&mut self, operator: Operator, kind: usize, body: &Expr, state: State<'a>) -> Outcome<'a> {
        let start = state.pos;
        let (after, inside) = self.aside(|this| this.eval(body, state));
        let Some(after) = after else {
            self.failure.merge(inside);
            return None;
        };
        let (text, latest) = (&self.input[after.span_from(start)], after.symbols_of(kind).last());
        match (operator, latest) {
            (Operator::Is(_), Some(latest)) if latest == text => Some(after),
            (Operator::Is(_), Some(latest)) => self.fail(start, Some(Expected::Literal(latest.into()))),
            _ if after.symbols_of(kind).any(|symbol| symbol == text) => Some(after),
            _ => self.fail(start, Some(Expected::Description(format!("a known {}", self.grammar.rules[kind].name)))),
        }
    }
}

impl<'i> State<'i> {
    fn leaving(mut self, nodes: impl IntoIterator<Item = Child>) -> Self {
        self.nodes.extend(nodes);
        self
    }

    /// What has been matched since `start`, without the layout before its first token.
    fn span_from(&self, start: usize) -> Range<usize> {
        past(&self.gaps, start)..self.pos
    }

    fn symbols_of(&self, kind: usize) -> impl Iterator<Item = &'i str> {
        self.symbols.iter().filter(move |symbol| symbol.0 == kind).map(|symbol| symbol.1)
    }
}
