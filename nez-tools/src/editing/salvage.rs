//! Makes a grammar of the rules that have no errors.

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::syntax::{Dialect, ExprKind, Rule};

use super::edit::Edit;
use super::index::{Index, holds};
use crate::spell;

/// The main file's text, where each rule with one of `errors` in it matches nothing. It may have errors still.
pub fn without_broken_rules(index: &Index, errors: &[Diagnostic]) -> String {
    let stand_in = |rule: &Rule| {
        let parameters: Vec<_> = rule.parameters.iter().map(|it| it.text.as_str()).collect();
        let parameters = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
        Edit { span: rule.span, text: format!("{}{parameters} = !''", spell::name(&rule.name)) }
    };
    let is_broken = |rule: &&Rule| {
        matches!(rule.body.kind, ExprKind::Invalid) || errors.iter().any(|error| holds(rule.span, error.primary.span))
    };
    let is_nez = index.file(index.main).dialect == Dialect::Nez;
    let edits: Vec<_> = index.tree(index.main).rules().filter(|_| is_nez).filter(is_broken).map(stand_in).collect();
    Edit::apply(&index.sources[index.main].text, &edits)
}
