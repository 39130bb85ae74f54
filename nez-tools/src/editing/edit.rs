//! Changes to a grammar's text, and those that record what an example builds.

use nez_compiler::example::{Actual, Failure, Outcome};
use nez_compiler::source::Span;
use nez_compiler::syntax::Example;

/// How many digits of a new digest are written.
const DIGITS: usize = 7;

/// A new text for a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes.
    pub span: Span,
    /// What comes, with LF line ends.
    pub text: String,
}

impl Edit {
    /// `source` after the edits, which are in order and do not overlap.
    pub fn apply(source: &str, edits: &[Self]) -> String {
        let (mut new, mut copied) = (String::new(), 0);
        for Self { span, text } in edits {
            new.extend([&source[copied..span.start], text]);
            copied = span.end;
        }
        new + &source[copied..]
    }
}

/// The edits that make one example say what it builds, in order. There are none unless all its
/// rules build the same tree.
pub fn record(source: &str, outcomes: &[Outcome<'_>]) -> Vec<Edit> {
    let Some(Outcome { example, actual, .. }) = outcomes.first() else { return Vec::new() };
    let agreed =
        actual.as_ref().filter(|_| example.rejected.is_none() && outcomes.iter().all(|it| it.actual == *actual));
    let Some(actual) = agreed else { return Vec::new() };
    let tree = outcomes.iter().find_map(|outcome| match outcome.failure {
        Some(Failure::Tree(old)) => Some(Edit { span: old.span, text: actual.tree.clone() }),
        _ => None,
    });
    digest(source, example, actual).into_iter().chain(tree).collect()
}

fn digest(source: &str, example: &Example, actual: &Actual) -> Option<Edit> {
    match &example.digest {
        Some(old) if actual.digest.starts_with(&old.text.to_lowercase()) => None,
        Some(old) => {
            let digits = old.text.len().clamp(DIGITS, actual.digest.len());
            Some(Edit { span: old.span, text: actual.digest[..digits].into() })
        }
        // The tree says all that a digest would.
        None if example.tree.is_some() => None,
        None => {
            let rules = example.rules.last()?.span();
            let space = if source[rules.end..].starts_with(|c| !matches!(c, ' ' | '\t' | '\n')) { " " } else { "" };
            let text = format!(" ~{}{space}", &actual.digest[..DIGITS]);
            Some(Edit { span: Span { start: rules.end, ..rules }, text })
        }
    }
}
