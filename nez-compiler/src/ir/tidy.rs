//! Builds expressions without what has no effect. Errors stay the same too.

use nez_runtime::__private::Flags;

use super::{Effects, Expr, ExprId, Ir, Wrapper};
use crate::collect::CollectVec;

impl Ir {
    /// Adds `expr`, or something simpler that means the same. The rules must be analysed.
    pub fn tidy(&mut self, expr: Expr) -> ExprId {
        match expr {
            Expr::Sequence(items) => self.sequence(&items),
            Expr::Choice(items) => self.choice(&items),
            Expr::Wrap(wrapper, body) => self.wrap(wrapper, body),
            _ => self.add(expr),
        }
    }

    /// The items of `id` as a sequence.
    pub fn items(&self, id: ExprId) -> Vec<ExprId> {
        match &self[id] {
            Expr::Empty => Vec::new(),
            Expr::Sequence(items) => items.clone(),
            _ => vec![id],
        }
    }

    /// `items` in turn. `a (b c)` becomes `a b c`.
    pub fn sequence(&mut self, items: &[ExprId]) -> ExprId {
        let items = items.iter().flat_map(|&item| self.items(item)).collect_vec();
        match items[..] {
            [] => self.add(Expr::Empty),
            [only] => only,
            _ => self.add(Expr::Sequence(items)),
        }
    }

    /// The first of `alternatives` that matches. `a / (b? / c)` becomes `a / b?`.
    pub fn choice(&mut self, alternatives: &[ExprId]) -> ExprId {
        let mut flat = Vec::new();
        for &alternative in alternatives {
            match &self[alternative] {
                Expr::Choice(inner) => flat.extend(inner),
                _ => flat.push(alternative),
            }
            if self.facts(alternative).infallible {
                break;
            }
        }
        match flat[..] {
            [] => self.add(Expr::Fail),
            [only] => only,
            _ => self.add(Expr::Choice(flat)),
        }
    }

    /// `body` in `wrapper`, or alone if it does nothing that the wrapper acts on.
    pub fn wrap(&mut self, wrapper: Wrapper, body: ExprId) -> ExprId {
        let facts = self.facts(body);
        let handles = match wrapper {
            Wrapper::Assign(_) | Wrapper::Drop | Wrapper::KeepLinked | Wrapper::Operand | Wrapper::Trivia => {
                Effects::PUSH
            }
            Wrapper::Aside => Effects::PUSH,
            Wrapper::DropTags => Effects::OPEN,
            Wrapper::DropTrivia => Effects::TRIVIA,
            Wrapper::Scope => Effects::SCOPE,
            Wrapper::Block(None) => Effects::SYMBOLS,
            Wrapper::On(flag, _) if !facts.flags.has(Flags::of(flag.0)) => return body,
            _ => return self.add(Expr::Wrap(wrapper, body)),
        };
        if facts.effects.has(handles) { self.add(Expr::Wrap(wrapper, body)) } else { body }
    }
}
