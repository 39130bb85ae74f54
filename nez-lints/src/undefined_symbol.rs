//! `<is A>` with no `<symbol A>` anywhere.

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::ExprKind;
use nez_compiler::syntax::SymbolOperator;

use super::Context;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let mut is_pushed = vec![false; context.grammar.symbols.len()];
    for expr in context.exprs() {
        if let ExprKind::Symbol(SymbolOperator::Define, symbol, _) = expr.kind {
            is_pushed[symbol.0] = true;
        }
    }
    context.find(|expr| {
        let (symbol, effect) = match expr.kind {
            ExprKind::Symbol(SymbolOperator::Match, symbol, _) => (symbol, "this always matches the empty text"),
            ExprKind::Symbol(_, symbol, _) | ExprKind::ExistsText(symbol, _) => (symbol, "this always fails"),
            _ => return None,
        };
        let name = &context.grammar.symbols[symbol.0];
        (!is_pushed[symbol.0]).then(|| {
            Diagnostic::warning(Lint::UndefinedSymbol, expr.span, format!("no `{name}` symbol is ever pushed"))
                .saying(effect)
                .with_help(format!("write `<symbol {name}>` where one is declared"))
        })
    })
}
