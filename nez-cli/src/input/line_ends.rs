//! Decides whether an input's CRLF reaches the grammar, or LF in its place.

use nez_compiler::grammar::{ExprKind, Grammar};

/// The values of `--line-ends`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum LineEnds {
    /// Read CRLF as LF, unless the grammar needs the CR
    #[default]
    Auto,
    /// Always read CRLF as LF
    Lf,
    /// Parse the text as it is
    Keep,
}

/// How far a parse got. A match is better than any failure.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    FailedAt(usize),
    MatchedTo(usize),
}

impl LineEnds {
    /// The text to parse. `attempt` is called only to choose between two different texts.
    pub(super) fn apply<E>(
        self,
        saved: String,
        grammar: &Grammar,
        attempt: impl Fn(&str) -> Result<Reach, E>,
    ) -> Result<String, E> {
        if self == Self::Keep || !saved.contains("\r\n") || self == Self::Auto && knows_only_crlf(grammar) {
            return Ok(saved);
        }
        let clean = saved.replace("\r\n", "\n");
        if self == Self::Lf {
            return Ok(clean);
        }
        let reach = attempt(&clean)?;
        if reach == Reach::MatchedTo(clean.len()) {
            return Ok(clean);
        }
        let in_clean = |at: usize| at - saved.match_indices("\r\n").take_while(|&(cr, _)| cr < at).count();
        let reach_as_saved = match attempt(&saved)? {
            Reach::FailedAt(at) => Reach::FailedAt(in_clean(at)),
            Reach::MatchedTo(end) => Reach::MatchedTo(in_clean(end)),
        };
        Ok(if reach_as_saved > reach { saved } else { clean })
    }
}

/// Whether the grammar asks for `'\r\n'`, and nowhere for an LF alone. Such a grammar may well
/// accept the LF text too, but as one long line.
fn knows_only_crlf(grammar: &Grammar) -> bool {
    let mut pending: Vec<_> = grammar.rules.iter().map(|rule| &rule.body).collect();
    let mut has_crlf = false;
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::Literal(text) | ExprKind::Caseless(text, _) => {
                if text.replace("\r\n", "").contains('\n') {
                    return false;
                }
                has_crlf |= text.contains("\r\n");
            }
            // A class with NUL in it says what it leaves out, and asks for nothing.
            ExprKind::Class(set, _) if set.contains('\n') && !set.contains('\0') => return false,
            ExprKind::Not(_) => {}
            _ => pending.extend(expr.children()),
        }
    }
    has_crlf
}
