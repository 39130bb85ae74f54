//! Turns a written expression into the core operators.

use std::collections::BTreeMap;

use super::files::FileIndex;
use super::resolve::Resolver;
use super::scope::{DefinitionId, Suggest};
use super::{Expr, ExprKind, FlagId, Origin, RuleId, SymbolId, characters};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{self, Case, Name, Repetition, RuleName, SymbolOperator};

/// Beyond this many errors, nobody reads the suggestions.
const MOST_SUGGESTIONS: usize = 100;

/// Where an expression stands.
pub(super) struct Context<'c> {
    pub(super) file: FileIndex,
    pub(super) owner: RuleId,
    /// The argument for each parameter; none while a template that nothing uses is checked.
    pub(super) parameters: BTreeMap<&'c str, Option<&'c Expr>>,
}

impl Context<'_> {
    fn parameter(&self, name: &RuleName) -> Option<Option<&Expr>> {
        let RuleName::Plain(name) = name else { return None };
        self.parameters.get(name.text.as_str()).copied()
    }
}

impl Resolver<'_> {
    pub(super) fn lower(&mut self, expr: &syntax::Expr, cx: &Context<'_>) -> Expr {
        if let syntax::ExprKind::Group(inner) = &expr.kind {
            return self.lower(inner, cx);
        }
        if let syntax::ExprKind::Call(name, arguments) = &expr.kind {
            return self.call(name, arguments, expr.span, cx).unwrap_or_else(|| Expr::stand_in(expr.span));
        }
        let mut inner = Vec::new();
        // The body of a `<def>` is a rule of its own.
        if !matches!(expr.kind, syntax::ExprKind::Def(..)) {
            for child in expr.children() {
                inner.push(self.lower(child, cx));
            }
        }
        self.assemble(expr, inner, cx).map_or_else(|| Expr::stand_in(expr.span), |kind| Expr { kind, span: expr.span })
    }

    /// Puts an operator around its lowered operands. It is apart from `lower` to keep that frame small.
    fn assemble(&mut self, expr: &syntax::Expr, mut inner: Vec<Expr>, cx: &Context<'_>) -> Option<ExprKind> {
        use {ExprKind as K, syntax::ExprKind as S};
        let mut last = || inner.pop().map(Box::new);
        Some(match &expr.kind {
            S::Literal(text, Case::Exact) => K::Literal(text.clone()),
            S::Literal(text, Case::Ignored) => characters::caseless(text),
            S::Class(class) => characters::class(class, self.errors),
            S::Any => K::Any,
            S::Sequence(_) => K::Sequence(inner),
            S::Choice(written) => {
                K::Choice(inner.into_iter().zip(written).map(|(item, it)| self.marks.end(item, it.span)).collect())
            }
            S::Repeat(_, repetition) => K::Repeat(last()?, *repetition),
            S::Separated(..) => {
                let (separator, item) = (*last()?, *last()?);
                let again = self.budget.copy(&item, expr.span, self.errors)?;
                let round = Expr { kind: K::Sequence(vec![separator, again]), span: expr.span };
                K::Sequence(vec![item, Expr { kind: K::Repeat(round.into(), Repetition::STAR), span: expr.span }])
            }
            S::And(_) => K::And(last()?),
            S::Not(_) => K::Not(last()?),
            S::Drop(_) => K::Drop(last()?),
            S::Node(_) => K::Node(cx.owner, last()?),
            S::Fold(label, _) => K::Fold(cx.owner, label.clone(), last()?),
            S::Link(label, _) => K::Link(cx.owner, label.clone(), last()?),
            S::Tag(name) => K::Tag(name.text.clone()),
            S::Text(text) => K::Text(text.clone()),
            S::Symbol(operator, name) => self.symbol_operator(*operator, name, cx)?,
            S::Def(name, _) => self.symbol_operator(SymbolOperator::Define, &RuleName::Plain(name.clone()), cx)?,
            S::ExistsText(name, text) => K::ExistsText(self.symbol(name, cx)?.1, text.clone()),
            S::Block(_) => K::Block(last()?),
            S::Local(name, _) => K::Local(self.symbol(name, cx)?.1, last()?),
            S::On(flag, state, _) => K::On(self.flag(flag), *state, last()?),
            S::If(flag, state) => K::If(self.flag(flag), *state),
            S::Expect(text, _) => K::Expect(text.clone(), last()?),
            S::Recover(..) => {
                let skip = last()?;
                K::Recover(last()?, skip)
            }
            S::Group(_) | S::Call(..) | S::Invalid => return None,
        })
    }

    fn call(&mut self, name: &RuleName, written: &[syntax::Expr], span: Span, cx: &Context<'_>) -> Option<Expr> {
        if let Some(argument) = cx.parameter(name) {
            return self.budget.copy(argument?, span, self.errors);
        }
        let arguments: Vec<_> = written.iter().map(|argument| self.lower(argument, cx)).collect();
        let kind = match name {
            RuleName::Token(token) if self.scopes.find(cx.file, name).is_none() => {
                ExprKind::Literal(token.text.clone())
            }
            _ => {
                let definition = self.definition(name, cx)?;
                ExprKind::Call(self.apply(definition, arguments, span)?)
            }
        };
        Some(Expr { kind, span })
    }

    fn definition(&mut self, name: &RuleName, cx: &Context<'_>) -> Option<DefinitionId> {
        let found = self.scopes.find(cx.file, name);
        if found.is_none() {
            let suggest = if self.errors.len() < MOST_SUGGESTIONS { Suggest::Nearest } else { Suggest::Nothing };
            self.errors.extend(self.scopes.undefined(cx.file, name, suggest));
        }
        found
    }

    fn symbol_operator(&mut self, operator: SymbolOperator, name: &RuleName, cx: &Context<'_>) -> Option<ExprKind> {
        let (rule, symbol) = self.symbol(name, cx)?;
        let kind = match operator {
            SymbolOperator::Define | SymbolOperator::Is | SymbolOperator::Isa => ExprKind::Call(rule),
            SymbolOperator::Match | SymbolOperator::Exists => ExprKind::Sequence(Vec::new()),
        };
        Some(ExprKind::Symbol(operator, symbol, Expr { kind, span: name.span() }.into()))
    }

    fn symbol(&mut self, name: &RuleName, cx: &Context<'_>) -> Option<(RuleId, SymbolId)> {
        let rule = match cx.parameter(name) {
            Some(argument) => self.rule_argument(argument?, name.span())?,
            None => {
                let definition = self.definition(name, cx)?;
                self.apply(definition, Vec::new(), name.span())?
            }
        };
        let symbol = *self.symbols.entry(rule).or_insert_with(|| {
            self.grammar.symbols.push(self.grammar.rules[rule.0].name.text.clone());
            SymbolId(self.grammar.symbols.len() - 1)
        });
        Some((rule, symbol))
    }

    fn rule_argument(&mut self, argument: &Expr, parameter: Span) -> Option<RuleId> {
        match argument.kind {
            ExprKind::Call(rule) if !matches!(self.grammar[rule].origin, Origin::Instance(_)) => Some(rule),
            _ => {
                let error = Diagnostic::error(parameter, "a symbol is named by a rule, but this argument is none")
                    .with_note(argument.span, "the argument");
                self.errors.push(error.with_help("make the argument a rule of its own, and pass its name"));
                None
            }
        }
    }

    fn flag(&mut self, name: &Name) -> FlagId {
        *self.flags.entry(name.text.clone()).or_insert_with(|| {
            self.grammar.flags.push(name.text.clone());
            FlagId(self.grammar.flags.len() - 1)
        })
    }
}
