//! Shows a diagnostic as rustc shows its own.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use nez_runtime::__private::Escaped;

use super::{Diagnostic, Note, Severity};
use crate::collect::CollectVec;
use crate::source::{Source, Sources};

/// Whether rendered text may hold terminal colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// It may not.
    Plain,
    /// It may.
    Colour,
}

impl Diagnostic {
    /// The headline, each place with its line underlined, and the fixes, with no final line end.
    /// No control character of the grammar is passed on.
    pub fn render(&self, sources: &Sources, style: Style) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut title = level.primary_title(visible(&self.message));
        if let Some(lint) = self.lint {
            title = title.id(lint.name());
        }
        let mut group = Group::with_title(title);

        let mut notes = vec![(AnnotationKind::Primary, &self.primary)];
        for note in &self.related {
            notes.push((AnnotationKind::Context, note));
        }
        // One snippet for each file, in the order of their first notes.
        while let Some((_, first)) = notes.first() {
            let file = first.span.file;
            let mut here = Vec::new();
            notes.retain(|&(kind, note)| {
                if note.span.file == file {
                    here.push((kind, note));
                }
                note.span.file != file
            });
            group = group.element(snippet(&sources[file], &here));
        }
        for help in &self.help {
            group = group.element(Level::HELP.message(visible(help)));
        }

        let renderer = match style {
            Style::Plain => Renderer::plain(),
            Style::Colour => Renderer::styled(),
        };
        renderer.render(&[group])
    }
}

/// The notes of one file. The renderer takes time in all the text that it is given, so it gets
/// only the lines from the first note to the last.
fn snippet<'a>(source: &Source, notes: &[(AnnotationKind, &Note)]) -> Snippet<'a, Annotation<'a>> {
    let (start, end) = notes
        .iter()
        .fold((usize::MAX, 0), |(start, end), (_, note)| (start.min(note.span.start), end.max(note.span.end)));
    // A place at the very end of the file is shown with the line before it.
    let before = &source.text[..start];
    let before = if start == source.text.len() { before.trim_end_matches('\n') } else { before };
    let start = before.rfind('\n').map_or(0, |at| at + 1);
    let end = source.text[end..].find('\n').map_or(source.text.len(), |at| end + at + 1);
    // Masking keeps the number of characters, but not of bytes.
    let moved = |at: usize| masked(&source.text[start..at]).len();
    let marks = notes.iter().map(|(kind, note)| {
        let label = (!note.text.is_empty()).then(|| visible(&note.text));
        kind.span(moved(note.span.start)..moved(note.span.end)).label(label)
    });
    Snippet::source(masked(&source.text[start..end]))
        .line_start(source.text[..start].matches('\n').count() + 1)
        .path(visible(&source.path.to_string_lossy()))
        .annotations(marks)
}

/// Escapes what a terminal would obey, line ends aside.
fn visible(text: &str) -> String {
    text.split('\n').map(|line| Escaped(line).to_string()).collect_vec().join("\n")
}

/// Replaces the control characters that the renderer has no picture for.
fn masked(text: &str) -> String {
    let hidden = |c| matches!(c, '\u{80}'..='\u{9F}' | '\u{200E}' | '\u{200F}' | '\u{2028}' | '\u{2029}' | '\r');
    text.replace(hidden, "\u{FFFD}")
}
