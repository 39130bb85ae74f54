//! Says how a place in a template or an imported file came to be part of the grammar.

use super::{Grammar, Origin};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

const MOST_NOTES: usize = 4;

impl Grammar {
    /// Adds the template uses and imports that lead to the diagnostic's place, unless it shows them.
    #[must_use]
    pub fn with_uses(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let mut place = diagnostic.primary.span;
        for _ in 0..MOST_NOTES {
            let Some((span, text)) = self.use_of(place) else { break };
            if diagnostic.related.iter().chain([&diagnostic.primary]).all(|note| note.span != span) {
                diagnostic = diagnostic.with_note(span, text);
            }
            place = span;
        }
        diagnostic
    }

    /// Adds only the import of the diagnostic's file, for callers that know the template's use.
    #[must_use]
    pub fn with_import(&self, diagnostic: Diagnostic) -> Diagnostic {
        match self.import_of(diagnostic.primary.span) {
            Some((span, text)) => diagnostic.with_note(span, text),
            None => diagnostic,
        }
    }

    fn import_of(&self, place: Span) -> Option<(Span, &'static str)> {
        self.imports.iter().find(|&&(file, _)| file == place.file).map(|&(_, path)| (path, "imported here"))
    }

    fn use_of(&self, place: Span) -> Option<(Span, &'static str)> {
        let holds = |outer: Span| outer.file == place.file && outer.start <= place.start && place.end <= outer.end;
        let instance = self.rules.iter().find_map(|rule| match rule.origin {
            Origin::Instance(used) if holds(rule.span) => Some((used, "the template is used here")),
            _ => None,
        });
        instance.or_else(|| self.import_of(place))
    }
}
