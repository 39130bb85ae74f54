//! `"print" Number` with `Number = [0-9]+`: no layout is skipped before a rule that is no token.
//!
//! Layout can stand at the start of the input and after a token. After a bare terminal the grammar
//! has taken charge of spaces itself, and so it has in a rule that can start with white space.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::{Expr, ExprKind, Origin, RuleId};
use nez_compiler::source::Span;
use nez_compiler::syntax::{Repetition, SymbolOperator};
use nez_runtime::__private::Escaped;

use super::context::{Context, contains, is_lexical};

/// What comes before an expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// It can be a bare terminal.
    Tight,
    /// Nothing does. An option here, such as a `#!` line, may be meant for the very first character.
    Start,
    /// A token does.
    Spaced,
}

struct Search {
    /// Whether each rule's match can end with a bare terminal.
    ends_bare: Vec<bool>,
    /// The loosest place at which each rule is called, with a call there; `None` until it is reached.
    places: Vec<Option<(Place, Option<Span>)>>,
    pending: Vec<RuleId>,
}

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let grammar = context.grammar;
    if grammar.rules.iter().all(|rule| rule.layout.is_none()) {
        return Vec::new();
    }
    let ends_bare = context.calls.solve(false, |rule, known| ends_bare(&grammar.rules[rule].body, known));
    let mut search = Search { ends_bare, places: vec![None; grammar.rules.len()], pending: Vec::new() };
    for &entry in &grammar.entries {
        // Another entry point may be a piece of a token that is offered on its own.
        search.reach(entry, if entry == grammar.start() { Place::Start } else { Place::Tight }, None);
    }
    let mut findings: Vec<Diagnostic> = Vec::new();
    while let Some(id) = search.pending.pop() {
        let (rule, mut terminals) = (&grammar[id], Vec::new());
        let Some((mut place, call)) = search.places[id.0].filter(|_| !is_lexical(rule)) else { continue };
        add_first_terminals(&rule.body, place, &search.ends_bare, &mut terminals);
        if terminals.iter().any(|terminal| can_start_with(terminal, ' ')) {
            place = Place::Tight;
        }
        search.visit(&rule.body, place);
        let is_written = matches!(rule.origin, Origin::Plain | Origin::Absorbed(_)) && rule.layout.is_some();
        if place == Place::Tight || !is_written || findings.iter().any(|it| it.primary.span == rule.name.span) {
            continue;
        }
        let is_blank = |terminal: &Expr| ['\t', '\n', '\r'].iter().any(|&blank| can_start_with(terminal, blank));
        if let Some(terminal) = terminals.iter().find(|it| contains(rule.span, it.span) && !is_blank(it)) {
            let name = Escaped(&rule.name.text);
            let message = format!("`{name}` starts with a bare terminal, where layout can stand");
            let mut finding = Diagnostic::warning(Lint::UnmarkedToken, rule.name.span, message)
                .with_note(terminal.span, "nothing is skipped before this");
            if let Some(call) = call.filter(|call| !contains(*call, terminal.span)) {
                finding = finding.with_note(call, "layout can stand before this");
            }
            let or_quote =
                if let ExprKind::Literal(_) = terminal.kind { ", or put the text in double quotes" } else { "" };
            findings.push(finding.with_help(format!("if the rule is one token, write `token {name} = …`{or_quote}")));
        }
    }
    findings
}

impl Search {
    fn reach(&mut self, rule: RuleId, place: Place, call: Option<Span>) {
        if self.places[rule.0].is_none_or(|(known, _)| known < place) {
            self.places[rule.0] = Some((place, call));
            self.pending.push(rule);
        }
    }

    fn after(&self, expr: &Expr, place: Place) -> Place {
        if ends_bare(expr, &self.ends_bare) {
            Place::Tight
        } else if expr.is_nullable() {
            place
        } else {
            Place::Spaced
        }
    }

    /// Notes the place of each call in `expr`.
    fn visit(&mut self, expr: &Expr, mut place: Place) {
        match &expr.kind {
            ExprKind::Token(..) | ExprKind::Trivia(..) | ExprKind::And(_) | ExprKind::Not(_) => {}
            ExprKind::Call(rule) => self.reach(*rule, place, Some(expr.span)),
            ExprKind::Sequence(items) => {
                for item in items {
                    self.visit(item, place);
                    place = self.after(item, place);
                }
            }
            ExprKind::Repeat(body, Repetition::OPTIONAL) if place == Place::Start => self.visit(body, Place::Tight),
            ExprKind::Repeat(body, times) if times.max != Some(1) => {
                let first = if place == Place::Start { Place::Spaced } else { place };
                self.visit(body, first.max(self.after(body, first)));
            }
            ExprKind::Recover(body, _) => self.visit(body, place),
            _ => {
                for child in expr.children() {
                    self.visit(child, place);
                }
            }
        }
    }
}

/// Whether the last thing that `expr` matches can be a bare terminal, or a call of the layout rule.
fn ends_bare(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Token(..) | ExprKind::And(_) | ExprKind::Not(_) => false,
        ExprKind::Literal(text) => !text.is_empty(),
        ExprKind::Caseless(..) | ExprKind::Class(..) | ExprKind::Any | ExprKind::Trivia(..) => true,
        ExprKind::Symbol(SymbolOperator::Match, ..) => true,
        ExprKind::Call(rule) => rules[rule.0],
        ExprKind::Recover(body, _) => ends_bare(body, rules),
        ExprKind::Sequence(items) => {
            let last = items.iter().rposition(|item| !item.is_nullable()).unwrap_or(0);
            items[last..].iter().any(|item| ends_bare(item, rules))
        }
        _ => expr.children().any(|child| ends_bare(child, rules)),
    }
}

/// Adds the bare terminals that are written at the start of `expr`. `rules` says which rules can end with one.
fn add_first_terminals<'g>(expr: &'g Expr, place: Place, rules: &[bool], terminals: &mut Vec<&'g Expr>) {
    match &expr.kind {
        ExprKind::Token(..) | ExprKind::Trivia(..) | ExprKind::And(_) | ExprKind::Not(_) => {}
        ExprKind::Repeat(_, Repetition::OPTIONAL) if place == Place::Start => {}
        ExprKind::Literal(_) | ExprKind::Caseless(..) | ExprKind::Class(..) | ExprKind::Any => {
            terminals.extend((!expr.is_nullable()).then_some(expr));
        }
        ExprKind::Recover(body, _) => add_first_terminals(body, place, rules, terminals),
        ExprKind::Sequence(items) => {
            for item in items {
                add_first_terminals(item, place, rules, terminals);
                if !item.is_nullable() || ends_bare(item, rules) {
                    break;
                }
            }
        }
        _ => {
            for child in expr.children() {
                add_first_terminals(child, place, rules, terminals);
            }
        }
    }
}

fn can_start_with(terminal: &Expr, character: char) -> bool {
    match &terminal.kind {
        ExprKind::Literal(text) | ExprKind::Caseless(text, _) => text.starts_with(character),
        ExprKind::Class(set, _) => set.contains(character),
        _ => true,
    }
}
