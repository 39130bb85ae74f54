//! From the grammar's expressions to terms.

use std::collections::BTreeSet;

use nez_compiler::char_set::CharSet;
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{Expr, ExprKind, Grammar, RuleId};
use nez_compiler::source::Span;
use nez_compiler::syntax::{FlagState, Name, Repetition, SymbolOperator};

use super::copies::{Copies, Flags};
use super::facts::Analysis;
use super::{Guard, Plan, Term, TreeStep, Trees};
use crate::export::names::Names;

/// A higher term becomes a rule. Peggy takes time exponential in the depth of brackets to read a
/// grammar, and Lua refuses deep ones.
const MAX_HEIGHT: usize = 10;

/// The plan for a target. Rules take their names from `names`.
pub(in crate::export) fn plan<'g>(
    grammar: &'g Grammar,
    trees: Trees,
    names: &mut Names,
) -> Result<Plan<'g>, Diagnostic> {
    let analysis = Analysis::new(grammar);
    let mut copies = Copies::new(grammar);
    while let Some((copy, rule, flags)) = copies.next_unwritten()? {
        let body = Lowering { grammar, analysis: &analysis, copies: &mut copies, trees, flags }.rule(rule);
        copies.write(copy, body);
    }
    Ok(copies.into_plan(names))
}

struct Lowering<'a, 'g> {
    grammar: &'g Grammar,
    analysis: &'a Analysis,
    copies: &'a mut Copies<'g>,
    trees: Trees,
    /// The flags that are set here.
    flags: Flags,
}

impl<'g> Lowering<'_, 'g> {
    fn rule(&mut self, rule: RuleId) -> Term<'g> {
        let body = &self.grammar[rule].body;
        let term = self.operator(body);
        self.tree_if(self.analysis.starts_scope(rule) && self.analysis.of(body).reaches_back, TreeStep::Scope, term)
    }

    fn expr(&mut self, expr: &'g Expr) -> Term<'g> {
        let term = self.operator(expr);
        if term.height() > MAX_HEIGHT { self.copies.part(term) } else { term }
    }

    fn operator(&mut self, expr: &'g Expr) -> Term<'g> {
        let label = |label: &'g Option<Name>| label.as_ref().map(|label| label.text.as_str());
        let symbols = &self.grammar.symbols;
        match &expr.kind {
            ExprKind::Literal(text) if text.is_empty() => Term::Empty,
            ExprKind::Literal(text) => Term::Literal(text),
            ExprKind::Caseless(_, sets) => Term::sequence(sets.iter().map(Term::set)),
            ExprKind::Class(set, _) => Term::set(set),
            ExprKind::Any => Term::Set(CharSet::any()),
            ExprKind::Call(rule) => Term::Call(self.copies.of(*rule, &self.flags & self.analysis.tests(*rule))),
            ExprKind::Sequence(items) => self.sequence(items),
            ExprKind::Choice(items) => Term::choice(items.iter().enumerate().map(|(index, item)| {
                let term = self.expr(item);
                if index + 1 < items.len() { self.undoable(item, term) } else { term }
            })),
            ExprKind::Repeat(body, repetition) => self.repeat(body, *repetition, expr.span),
            ExprKind::And(body) => {
                let facts = self.analysis.of(body);
                let term = self.expr(body);
                let keeps = self.trees == Trees::Built && (facts.links || facts.marks);
                if keeps { term.tree(TreeStep::Ahead) } else { term.and() }
            }
            ExprKind::Not(body) => {
                let term = self.expr(body);
                (if self.analysis.of(body).pushes { term.guarded(Guard::Block) } else { term }).not()
            }
            ExprKind::Drop(body) => {
                let facts = self.analysis.of(body);
                let term = self.expr(body);
                self.tree_if(facts.leaves_nodes() || facts.marks, TreeStep::Drop, term)
            }
            ExprKind::Node(_, body) => self.tree(TreeStep::Node, body),
            ExprKind::Fold(_, name, body) => self.tree(TreeStep::Fold(label(name)), body),
            ExprKind::Link(_, name, body) => {
                let term = self.expr(body);
                let nodes = self.tree_if(!self.analysis.of(body).leaves_nodes(), TreeStep::Node, term);
                self.tree_if(true, TreeStep::Link(label(name)), nodes)
            }
            ExprKind::Tag(tag) => self.tree_if(true, TreeStep::Tag(tag), Term::Empty),
            ExprKind::Text(text) => self.tree_if(true, TreeStep::Text(text), Term::Empty),
            ExprKind::Symbol(operator, symbol, body) => self.symbol(*operator, &symbols[symbol.0], body),
            ExprKind::ExistsText(symbol, text) => Term::Exists(&symbols[symbol.0], Some(text)),
            ExprKind::Block(body) => self.expr(body).guarded(Guard::Block),
            ExprKind::Local(symbol, body) => self.expr(body).guarded(Guard::Local(&symbols[symbol.0])),
            ExprKind::On(flag, state, body) => {
                let only = BTreeSet::from([*flag]);
                let inner = if *state == FlagState::Set { &self.flags | &only } else { &self.flags - &only };
                let outer = std::mem::replace(&mut self.flags, inner);
                let term = self.expr(body);
                self.flags = outer;
                term
            }
            ExprKind::If(flag, state) if self.flags.contains(flag) == (*state == FlagState::Set) => Term::Empty,
            ExprKind::If(..) => Term::Fail,
            ExprKind::Expect(_, body) | ExprKind::Recover(body, _) => self.expr(body),
        }
    }

    fn sequence(&mut self, items: &'g [Expr]) -> Term<'g> {
        let last_fold = items.iter().rposition(|item| self.analysis.of(item).reaches_back).unwrap_or(0);
        let item = |(index, item)| if index < last_fold { self.operand(item) } else { self.expr(item) };
        Term::sequence(items.iter().enumerate().map(item))
    }

    /// An expression that a fold comes after.
    fn operand(&mut self, expr: &'g Expr) -> Term<'g> {
        let term = self.expr(expr);
        let starts_with_its_node = matches!(expr.kind, ExprKind::Node(..) | ExprKind::Fold(..));
        self.tree_if(self.analysis.of(expr).leaves_nodes() && !starts_with_its_node, TreeStep::Operand, term)
    }

    fn repeat(&mut self, body: &'g Expr, repetition: Repetition, span: Span) -> Term<'g> {
        let Repetition { min, max } = repetition;
        let facts = self.analysis.of(body);
        let round = if facts.reaches_back && max != Some(1) { self.operand(body) } else { self.expr(body) };
        if max == Some(min) {
            return round.repeat(repetition, span);
        }
        if !facts.empty || repetition == Repetition::OPTIONAL {
            return self.undoable(body, round).repeat(repetition, span);
        }
        // The mandatory rounds stand even if they are empty, so the round is written twice.
        let round = if min > 0 && round.height() > 1 { self.copies.part(round) } else { round };
        let mandatory = round.clone().repeat(Repetition { min, max: Some(min) }, span);
        let further = Repetition { min: 0, max: max.map(|max| max.saturating_sub(min)) };
        Term::sequence([mandatory, round.guarded(Guard::Advance).repeat(further, span)])
    }

    fn symbol(&mut self, operator: SymbolOperator, kind: &'g str, body: &'g Expr) -> Term<'g> {
        match operator {
            SymbolOperator::Define => self.expr(body).guarded(Guard::Define(kind)),
            SymbolOperator::Is => self.expr(body).guarded(Guard::Is(kind)),
            SymbolOperator::Isa => self.expr(body).guarded(Guard::Isa(kind)),
            SymbolOperator::Match => Term::Match(kind),
            SymbolOperator::Exists => Term::Exists(kind, None),
        }
    }

    /// The term of an expression after whose failure the parse goes on.
    fn undoable(&self, expr: &Expr, term: Term<'g>) -> Term<'g> {
        if self.analysis.of(expr).pushes { term.guarded(Guard::Attempt) } else { term }
    }

    fn tree(&mut self, step: TreeStep<'g>, body: &'g Expr) -> Term<'g> {
        let term = self.expr(body);
        self.tree_if(true, step, term)
    }

    fn tree_if(&self, needed: bool, step: TreeStep<'g>, term: Term<'g>) -> Term<'g> {
        if needed && self.trees == Trees::Built { term.tree(step) } else { term }
    }
}
