//! Rewrites an operator table to rules of the core operators.
//!
//! Each alternative becomes a rule that folds. Each level becomes a rule that takes an operand, and
//! then the alternatives of that level and of all tighter ones, in one loop:
//!
//! ```text
//! E = <operators N <left '+' #Add> <right '*' #Mul / '**' #Pow> <prefix '-' #Neg>>
//!
//! E       = operand (mul / pow / add)*        add = {$left $op('+' #Add) $right(E1) #Binary }
//! E1      = operand (mul / pow)*              mul = !'**' {$left $op('*' #Mul) $right(E1) #Binary }
//! operand = neg / N                           neg = { $op('-' #Neg) $operand(operand) #Unary }
//! ```
//!
//! A `none` level cuts the loop in two, so that nothing can take a second operator of that level:
//! `operand tighter* none? looser*`.

use std::ops::Range;

use super::{Expr, ExprKind, Grammar, Origin, Part, RuleId, TagId};
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by;
use crate::source::Span;
use crate::syntax::{self, Fixity, Modifier, Name, Repetition};

/// The tags of the nodes that plain operators build: infix, prefix and postfix.
pub const TAGS: [&str; 3] = ["Binary", "Unary", "Postfix"];
/// The labels of those nodes' children.
pub const LABELS: [&str; 4] = ["left", "op", "right", "operand"];

/// The most levels in a table. Each has a loop over the alternatives of all tighter ones.
pub(super) const MAX_LEVELS: usize = 64;
/// The most alternatives in a table.
pub(super) const MAX_ALTERNATIVES: usize = 1000;

/// The error for a table or an `<operand>` that stands where none can.
pub(super) fn misplaced(expr: &syntax::Expr) -> Diagnostic {
    if let syntax::ExprKind::Operand = expr.kind {
        let help = "it can stand in a fold of a `left`, `right` or `none` level, and in a node of a `prefix` level; elsewhere, call the table's rule";
        return Diagnostic::error(expr.span, "`<operand>` means nothing here").with_help(help);
    }
    Diagnostic::error(expr.span, "a table must be the whole body of a plain rule")
        .with_help("give it a rule of its own, without parameters or a modifier: `Expr = <operators …>`")
}

/// What is written between two slashes of a level.
pub(super) enum Written {
    /// An operator and its tag.
    Operator(Expr),
    /// A fold, or in `prefix` a node.
    Node(Expr),
}

struct Alternative {
    rule: RuleId,
    level: usize,
    is_prefix: bool,
    /// The literal text that it starts with, in lower case, and the token that matches that.
    literal: Option<(String, Expr)>,
    ending: Ending,
}

/// What an alternative ends with, which decides the tighter operators that can apply to its node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// None can: the operand has taken them all.
    Operand,
    /// An operand under other flags or symbols. It may have left some, but the `none` levels have had their turn.
    WrappedOperand,
    /// All can.
    Other,
}

/// A stretch of a parse that applies operators.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Climb {
    /// The level that the parse is from.
    from: usize,
    after: Ending,
}

/// The rules that were made for the operators from some level on.
type Tails = Vec<(usize, Climb, RuleId)>;

pub(super) struct Table {
    rule: RuleId,
    span: Span,
    /// What an error expects in place of an operand: the primary's `<expect>`, or else the rule's name.
    description: String,
    levels: Vec<Fixity>,
    /// For each level, and for one past the last, the rule that parses from there.
    from_level: Vec<RuleId>,
    tags: [TagId; 3],
    /// The enum of the plain operators that go with each of [`TAGS`].
    enums: [Option<(RuleId, Vec<Expr>)>; 3],
    alternatives: Vec<Alternative>,
}

impl Table {
    pub(super) fn new(grammar: &mut Grammar, rule: RuleId, span: Span, levels: Vec<Fixity>, tags: [TagId; 3]) -> Self {
        let mut from_level = vec![rule];
        for (level, &fixity) in levels.iter().enumerate() {
            // Prefix operators are tried from every level.
            from_level.push(if fixity == Fixity::Prefix {
                from_level[level]
            } else {
                grammar.add_part(rule, Part::Level)
            });
        }
        let description = grammar[rule].name.text.clone();
        Self { rule, span, description, levels, from_level, tags, enums: Default::default(), alternatives: Vec::new() }
    }

    /// The rule that parses what an operator of this level takes on its right.
    pub(super) fn operand(&self, level: usize) -> Option<RuleId> {
        match self.levels[level] {
            Fixity::Left | Fixity::None => Some(self.from_level[level + 1]),
            Fixity::Right | Fixity::Prefix => Some(self.from_level[level]),
            Fixity::Postfix => None,
        }
    }

    /// `finish` puts around the alternative whatever must follow it.
    pub(super) fn add(&mut self, grammar: &mut Grammar, level: usize, written: Written, finish: &dyn Fn(Expr) -> Expr) {
        let (Written::Operator(expr) | Written::Node(expr)) = &written;
        let literal = first_literal(grammar, expr).map(|(text, token)| (text.to_lowercase(), token.clone()));
        let node = match written {
            Written::Operator(operator) => self.plain(grammar, level, operator),
            Written::Node(node) => node,
        };
        let ending = self.operand(level).map_or(Ending::Other, |operand| ending(&node, operand));
        let rule = grammar.add_part(self.rule, Part::Alternative);
        grammar.rules[rule.0].body = finish(node);
        let is_prefix = self.levels[level] == Fixity::Prefix;
        self.alternatives.push(Alternative { rule, level, is_prefix, literal, ending });
    }

    /// The node of a plain operator.
    fn plain(&mut self, grammar: &mut Grammar, level: usize, operator: Expr) -> Expr {
        let (rule, span, fixity) = (self.rule, operator.span, self.levels[level]);
        let class = usize::from(fixity == Fixity::Prefix) + 2 * usize::from(fixity == Fixity::Postfix);
        let (owner, operators) =
            self.enums[class].get_or_insert_with(|| (grammar.add_part(rule, Part::Operators), Vec::new()));
        operators.push(operator.clone());
        let leaf = Expr::new(ExprKind::Node(*owner, operator.into()), span);
        let label = |text: &str| Some(Name { text: text.to_owned(), span });
        let link = |text, body: Expr| Expr::new(ExprKind::Link(rule, label(text), body.into()), span);
        let [left, op, right, only] = LABELS;
        let mut items = vec![link(op, leaf)];
        let right = if fixity == Fixity::Prefix { only } else { right };
        items.extend(self.operand(level).map(|operand| link(right, call(operand, span))));
        items.push(Expr::new(ExprKind::Tag(self.tags[class]), span));
        let body = Expr::sequence(items, span).into();
        let kind = match fixity {
            Fixity::Prefix => ExprKind::Node(rule, body),
            Fixity::Postfix => ExprKind::Fold(rule, label(only), body),
            Fixity::Left | Fixity::Right | Fixity::None => ExprKind::Fold(rule, label(left), body),
        };
        Expr::new(kind, span)
    }

    /// Gives the table's parts their bodies, and returns that of its own rule.
    pub(super) fn finish(mut self, grammar: &mut Grammar, primary: Expr) -> Expr {
        for (owner, operators) in std::mem::take(&mut self.enums).into_iter().flatten() {
            let body = ExprKind::Node(owner, Expr::choice(operators, self.span).into());
            (grammar.rules[owner.0].body, grammar.rules[owner.0].modifier) =
                (Expr::new(body, self.span), Some(Modifier::Enum));
        }
        sort_by(&mut self.alternatives, &|it| [it.literal.is_none().into(), self.levels.len() - it.level, 0]);
        self.prefer_longest(grammar);

        if let ExprKind::Expect(description, _) = &primary.kind {
            self.description.clone_from(description);
        }
        let (primary_rule, span) = (grammar.add_part(self.rule, Part::Primary), primary.span);
        grammar.rules[primary_rule.0].body = primary;
        let prefixes = self.alternatives.iter().filter(|it| it.is_prefix && !self.passes_none(it));
        let operands = prefixes.map(|it| call(it.rule, self.span)).chain([call(primary_rule, span)]).collect();
        let operand = grammar.add_part(self.rule, Part::Piece);
        grammar.rules[operand.0].body = Expr::choice(operands, self.span);

        let mut tails = Tails::new();
        let mut body = None;
        for (level, &rule) in self.from_level.iter().enumerate() {
            if level == 0 {
                body = Some(self.from(grammar, operand, level, &mut tails));
            } else if rule != self.from_level[level - 1] {
                grammar.rules[rule.0].body = self.from(grammar, operand, level, &mut tails);
            }
        }
        body.unwrap_or_else(|| Expr::stand_in(self.span))
    }

    /// Keeps each alternative from starting where a rival's longer text does.
    fn prefer_longest(&self, grammar: &mut Grammar) {
        for shorter in &self.alternatives {
            let Some((text, own)) = &shorter.literal else { continue };
            // A terminal can match the very layout that a token skips, so then both match with texts that differ.
            let skips = |it: &Expr| matches!(it.kind, ExprKind::Token(..));
            let rivals = self.alternatives.iter().filter(|it| it.is_prefix == shorter.is_prefix);
            let longer = rivals
                .filter_map(|it| it.literal.as_ref())
                .filter(|it| it.0.len() > text.len() && (it.0.starts_with(text) || skips(&it.1) != skips(own)));
            let mut items: Vec<_> = longer.map(|(_, token)| not(token.clone())).collect();
            let body = &mut grammar.rules[shorter.rule.0].body;
            items.push(body.clone());
            *body = Expr::sequence(items, body.span);
        }
    }

    /// Whether the operand of a prefix alternative can end at the second operator of a `none` level.
    fn passes_none(&self, prefix: &Alternative) -> bool {
        prefix.ending != Ending::Other && self.levels[prefix.level..].contains(&Fixity::None)
    }

    /// Parses from `level`.
    fn from(&self, grammar: &mut Grammar, operand: RuleId, level: usize, tails: &mut Tails) -> Expr {
        let (mut ways, climb) = (Vec::new(), Climb { from: level, after: Ending::Other });
        let is_later = |it: &Alternative| it.is_prefix && !self.passes_none(it);
        for (index, prefix) in
            self.alternatives.iter().enumerate().filter(|(_, it)| it.is_prefix && self.passes_none(it))
        {
            let mut items = vec![self.in_turn(index, &is_later)];
            items.extend(self.tail(grammar, level.max(prefix.level), Climb { after: prefix.ending, ..climb }, tails));
            items.extend(self.operators(grammar, level..prefix.level, climb, tails));
            ways.push(Expr::sequence(items, self.span));
        }
        let all = self.operators(grammar, level..self.levels.len(), climb, tails);
        ways.push(Expr::sequence([vec![call(operand, self.span)], all].concat(), self.span));
        Expr::new(ExprKind::Expect(self.description.clone(), Expr::choice(ways, self.span).into()), self.span)
    }

    /// The loops and options that apply the infix and postfix alternatives of these levels.
    fn operators(&self, grammar: &mut Grammar, levels: Range<usize>, climb: Climb, tails: &mut Tails) -> Vec<Expr> {
        let (mut pieces, mut end) = (Vec::new(), levels.end);
        while end > levels.start {
            let last_none = (levels.start..end).rfind(|&level| self.levels[level] == Fixity::None);
            let (start, times) = match last_none {
                Some(level) if level + 1 == end => (level, Repetition::OPTIONAL),
                _ => (last_none.map_or(levels.start, |level| level + 1), Repetition::STAR),
            };
            // An operator of a tighter `none` level that is still here is a second one, and ends the expression.
            let is_second = |it: &Alternative| it.level >= end && self.levels[it.level] == Fixity::None;
            let is_rival = |it: &Alternative| !it.is_prefix && (climb.from..start).contains(&it.level) || is_second(it);
            let had_turn = climb.after == Ending::WrappedOperand && self.levels[start] == Fixity::None;
            let mut ways = Vec::new();
            for (index, it) in self.alternatives.iter().enumerate() {
                if !it.is_prefix && !had_turn && (start..end).contains(&it.level) {
                    let tighter = self.tail(grammar, end, Climb { after: it.ending, ..climb }, tails);
                    ways.push(Expr::sequence(
                        [self.in_turn(index, &is_rival)].into_iter().chain(tighter).collect(),
                        self.span,
                    ));
                }
            }
            if !ways.is_empty() {
                let round =
                    Expr::new(ExprKind::Expect("an operator".into(), Expr::choice(ways, self.span).into()), self.span);
                pieces.push(Expr::new(ExprKind::Repeat(round.into(), times), self.span));
            }
            end = start;
        }
        pieces
    }

    /// A call of the operators from `level` on, if any can apply.
    fn tail(&self, grammar: &mut Grammar, level: usize, mut climb: Climb, tails: &mut Tails) -> Option<Expr> {
        if climb.after == Ending::Operand || level == self.levels.len() {
            return None;
        }
        // Only an alternative without a literal gives way to looser ones. Without one, all parses share the rule.
        if self.alternatives.iter().all(|it| it.is_prefix || it.level < level || it.literal.is_some()) {
            climb.from = level;
        }
        let known = tails.iter().find(|it| (it.0, it.1) == (level, climb)).map(|it| it.2);
        let rule = known.unwrap_or_else(|| {
            let rule = grammar.add_part(self.rule, Part::Piece);
            grammar.rules[rule.0].body =
                Expr::sequence(self.operators(grammar, level..self.levels.len(), climb, tails), self.span);
            tails.push((level, climb, rule));
            rule
        });
        Some(call(rule, self.span))
    }

    /// A call of the alternative at `index`. It gives way to those that have their turn before it,
    /// although a `none` level has put them in another loop.
    fn in_turn(&self, index: usize, is_rival: &dyn Fn(&Alternative) -> bool) -> Expr {
        let own = &self.alternatives[index];
        let text = |it: &Alternative| it.literal.as_ref().map(|(text, _)| text.clone());
        let rivals = self.alternatives[..index]
            .iter()
            .filter(|it| is_rival(it) && (own.literal.is_none() || text(it) == text(own)));
        Expr::sequence(
            rivals.map(|it| not(call(it.rule, self.span))).chain([call(own.rule, self.span)]).collect(),
            self.span,
        )
    }
}

fn call(rule: RuleId, span: Span) -> Expr {
    Expr::new(ExprKind::Call(rule), span)
}

fn not(body: Expr) -> Expr {
    let span = body.span;
    Expr::new(ExprKind::Not(body.into()), span)
}

fn is_mark(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Tag(_) | ExprKind::Text(_) | ExprKind::CoverageMark)
}

/// The text that `expr` is written to start with, and the terminal or token that matches it.
pub fn first_literal<'e>(grammar: &'e Grammar, expr: &'e Expr) -> Option<(&'e str, &'e Expr)> {
    match &expr.kind {
        ExprKind::Literal(text) | ExprKind::Caseless(text, _) | ExprKind::Keyword(text, ..) => {
            (!text.is_empty()).then_some((text, expr))
        }
        ExprKind::Call(rule) if grammar[*rule].origin == Origin::Token => Some((&grammar[*rule].name.text, expr)),
        ExprKind::Token(_, token) => first_literal(grammar, token).map(|(text, _)| (text, expr)),
        _ if expr.is_transparent() => first_literal(grammar, expr.children().find(|item| !is_mark(item))?),
        _ => None,
    }
}

fn ending(expr: &Expr, operand: RuleId) -> Ending {
    let of_last = || expr.children().rfind(|item| !is_mark(item)).map_or(Ending::Other, |last| ending(last, operand));
    match expr.kind {
        ExprKind::Call(called) if called == operand => Ending::Operand,
        ExprKind::On(..) | ExprKind::Block(_) | ExprKind::Local(..) => match of_last() {
            Ending::Other => Ending::Other,
            Ending::Operand | Ending::WrappedOperand => Ending::WrappedOperand,
        },
        _ if expr.is_transparent() => of_last(),
        _ => Ending::Other,
    }
}
