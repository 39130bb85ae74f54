//! Turns flags into symbols without text, for a reader of the grammar that has no flags and cannot copy enough rules.
//!
//! ```text
//! <on F e>   →  <block <symbol F> e>        <if F>   →  <exists F>
//! <on !F e>  →  <local F e>                 <if !F>  →  !<exists F>
//! ```

use super::{Expr, ExprKind, Grammar, SymbolId};
use crate::syntax::{FlagState, SymbolOperator};

impl Grammar {
    /// The same language and trees without flags. `None` if it has none, or has symbols, which the new blocks would drop.
    pub fn with_flags_as_symbols(&self) -> Option<Self> {
        let mut grammar = (self.symbols.is_empty() && !self.flags.is_empty()).then(|| self.clone())?;
        grammar.symbols = std::mem::take(&mut grammar.flags);
        grammar.rules.iter_mut().for_each(|rule| replace(&mut rule.body));
        grammar.analyse();
        Some(grammar)
    }
}

fn replace(expr: &mut Expr) {
    expr.kind.children_mut().for_each(replace);
    let span = expr.span;
    let symbol = |operator, flag| ExprKind::Symbol(operator, SymbolId(flag), Expr::sequence(Vec::new(), span).into());
    expr.kind = match std::mem::replace(&mut expr.kind, ExprKind::Any) {
        ExprKind::On(flag, FlagState::Set, body) => {
            let items = vec![Expr::new(symbol(SymbolOperator::Define, flag.0), span), *body];
            ExprKind::Block(Expr::sequence(items, span).into())
        }
        ExprKind::On(flag, FlagState::Cleared, body) => ExprKind::Local(SymbolId(flag.0), body),
        ExprKind::If(flag, FlagState::Set) => symbol(SymbolOperator::Exists, flag.0),
        ExprKind::If(flag, FlagState::Cleared) => {
            ExprKind::Not(Expr::new(symbol(SymbolOperator::Exists, flag.0), span).into())
        }
        other => other,
    };
}
