//! Errors as miette's diagnostics: the feature `miette`.

use alloc::boxed::Box;
use alloc::string::ToString;

use miette::{Diagnostic, LabeledSpan};

use super::Error;

/// The labels show once the report has the input, from `with_source_code`.
impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let own = LabeledSpan::new_primary_with_span(Some(self.message().to_string()), self.span().range());
        let notes = self.notes().iter().map(|note| LabeledSpan::at(note.span().range(), note.to_string()));
        Some(Box::new(core::iter::once(own).chain(notes)))
    }
}
