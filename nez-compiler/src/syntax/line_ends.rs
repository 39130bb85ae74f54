//! Decides whether a CR with no LF after it ends a line.
//!
//! It does in a file that was saved with CR line ends. Elsewhere it is a character like any other,
//! and may stand in a literal, a comment or an example. The text is read both ways to tell which:
//!
//! ```text
//! // sums␍Sum = [0-9]+␍      two lines, since as one it would hide a rule
//! Return = '␍'               one line, since as two it would have an error
//! ```

use super::{ExprKind, read_text};
use crate::source::{FileId, Source, Sources};

/// Turns a file's CRs into LFs if they are its line ends. No offset changes.
/// [`grammar::load`](crate::grammar::load) does this for each of its files.
pub fn detect_cr_line_ends(sources: &mut Sources, file: FileId) {
    if has_cr_line_ends(&sources[file], file) {
        sources.end_lines_at_cr(file);
    }
}

fn has_cr_line_ends(source: &Source, file: FileId) -> bool {
    let text = &source.text;
    let Some(first_cr) = text.find('\r') else { return false };
    let (whole, errors_if_whole) = read_text(source, text, file);
    let (split, errors_if_split) = read_text(source, &text.replace('\r', "\n"), file);
    let is_usable_whole = errors_if_whole.is_empty() && !whole.declarations.is_empty();
    if text.contains('\n') {
        // The file has other line ends, so the CRs count only if nothing else makes a grammar of it.
        return !is_usable_whole && errors_if_split.is_empty();
    }
    // Any word at the start of a line is a broken rule, so those are evidence only beside a last CR.
    let ends_in_cr = text.ends_with('\r');
    let doubtful = split.rules().filter(|rule| !ends_in_cr && matches!(rule.body.kind, ExprKind::Invalid)).count();
    if !is_usable_whole || split.declarations.len() - doubtful > whole.declarations.len() {
        return true;
    }
    let is_in_last_comment = whole.comments.last().is_some_and(|it| it.start < first_cr && it.end == text.len());
    errors_if_split.is_empty() && (ends_in_cr || !is_in_last_comment)
}
