//! `"select"i` with `word Name = [a-z]+`: a keyword is a word, and no word is spelled `SELECT`.
//!
//! One change to the word rule mends all keywords, so only the first of each file is reported.

use std::cell::Cell;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::ExprKind;
use nez_compiler::syntax::Modifier;
use nez_runtime::__private::Escaped;

use super::context::Context;
use super::keyword::{STEPS, refuses};

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let (grammar, steps) = (context.grammar, Cell::new(STEPS));
    let mut findings = context.find(|expr| {
        let ExprKind::Keyword(text, ..) = &expr.kind else { return None };
        expr.descendants().find(|it| matches!(it.kind, ExprKind::Caseless(..)))?;
        let spellings = [text.to_ascii_uppercase(), text.to_ascii_lowercase()];
        let lost = spellings.iter().find(|spelling| refuses(grammar, expr, spelling, "", &steps))?;
        let word =
            grammar.rules.iter().find(|it| it.modifier == Some(Modifier::Word) && it.span.file == expr.span.file)?;
        let message = format!("this keyword does not match '{}'", Escaped(lost));
        Some(
            Diagnostic::warning(Lint::KeywordCase, expr.span, message)
                .saying("a keyword matches only the spellings that are words")
                .with_note(word.name.span, "this has no such word")
                .with_help("let the `word` rule match both cases, as `[a-zA-Z]` does, or remove the `i`"),
        )
    });
    findings.dedup_by_key(|finding| finding.primary.span.file);
    findings
}
