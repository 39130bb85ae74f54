//! Removes what only errors and recovery need.
//!
//! `<recover <expect 'a name' [a-z]+> Skip>` becomes `[a-z]+`. Terminals forget what they expect, so
//! that equal ones are one expression to the later passes.

use nez_runtime::__private::machine::ExpectedId;

use crate::ir::{Expr, Ir, Report, Wrapper};

pub(super) fn run(ir: Ir) -> Ir {
    let none = ExpectedId::default();
    let mut ir = ir.rewrite(|ir, id| match &*ir.get(id) {
        Expr::Literal(text, _) => ir.add(Expr::Literal(text.clone(), none)),
        Expr::Class(set, _) => ir.class(set.clone()),
        Expr::Wrap(Wrapper::Region(..) | Wrapper::Token(_), body) | Expr::Recover([body, _]) => *body,
        Expr::Wrap(Wrapper::Not(_), body) => ir.wrap(Wrapper::Not(Report::Quietly), *body),
        _ => id,
    });
    ir.analyse();
    ir
}
