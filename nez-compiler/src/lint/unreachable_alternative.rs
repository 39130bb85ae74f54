//! `'a'* / 'b'`: an alternative follows one that cannot fail.

use super::Context;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::ExprKind;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    context.find(|expr| {
        let ExprKind::Choice(alternatives) = &expr.kind else { return None };
        let index = alternatives.iter().position(|alternative| alternative.properties.start.infallible)?;
        let message = match alternatives.len() - index - 1 {
            0 => return None,
            1 => "this alternative is never tried".to_owned(),
            2 => "this alternative and the next are never tried".to_owned(),
            count => format!("this alternative and the {} after it are never tried", count - 1),
        };
        let finding = Diagnostic::warning(Lint::UnreachableAlternative, alternatives[index + 1].span, message)
            .with_note(alternatives[index].span, "this cannot fail, since it can match nothing")
            .with_help("move the alternative that cannot fail to the end, or make it consume something");
        Some(finding)
    })
}
