//! A checked grammar: names are resolved, and imports, templates, `%` and left recursion are
//! rewritten into the core operators.

pub mod analysis;
mod budget;
mod characters;
mod edit;
mod files;
mod flag_symbols;
mod left_recursion;
mod lexicon;
mod lower;
mod misuse;
mod model;
mod names;
pub mod partial;
mod resolve;
mod rounds;
mod scope;
mod table;
mod template;
mod uses;
mod words;

use std::collections::HashSet;

pub use model::*;
pub use names::{FileNames, names};
pub use table::first_literal;
pub use table::{LABELS as TABLE_LABELS, TAGS as TABLE_TAGS};

use self::lower::Marks;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by;
use crate::source::{FileId, Loader, Sources};

/// Further errors are only counted: a file with so many is likely no grammar at all.
const MOST_ERRORS: usize = 200;

/// What the user of a grammar chooses.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The start rule, in place of the file's first.
    pub start: Option<String>,
    /// Further entry points.
    pub entries: Vec<String>,
}

/// Reads `main` and the files that it imports, which are added to `sources`.
///
/// # Errors
/// Every error in those files, in the order of their places.
pub fn load(
    sources: &mut Sources,
    main: FileId,
    loader: &mut dyn Loader,
    options: &Options,
) -> Result<Grammar, Vec<Diagnostic>> {
    build(sources, main, loader, options, Marks::Without)
}

/// As [`load`], for a grammar that loads. When a written alternative matches, or a rule's body that
/// is no choice, so does an alternative with its span, whatever was rewritten.
///
/// # Errors
/// If the marks take the grammar past a cap.
pub fn load_marked(sources: &mut Sources, main: FileId, loader: &mut dyn Loader) -> Result<Grammar, Vec<Diagnostic>> {
    build(sources, main, loader, &Options::default(), Marks::With)
}

fn build(
    sources: &mut Sources,
    main: FileId,
    loader: &mut dyn Loader,
    options: &Options,
    marks: Marks,
) -> Result<Grammar, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let files = files::read_all(sources, main, loader, &mut errors);
    let mut grammar = resolve::resolve(&files, options, marks, &mut errors);
    grammar.analyse();
    // Stand-ins for what had errors would only cause more of these.
    let is_whole = errors.is_empty();
    if is_whole {
        misuse::check(&grammar, &left_recursion::first_call_graph(&grammar), &mut errors);
    }
    if !is_whole || errors.is_empty() {
        left_recursion::rewrite(&mut grammar, &mut errors);
    }
    if errors.is_empty() {
        words::settle(&mut grammar, &mut errors);
    }
    rounds::check(&grammar, &mut errors);
    if errors.is_empty() {
        return Ok(grammar);
    }
    // Each use of a template repeats the errors in it.
    let mut seen = HashSet::new();
    errors.retain(|error| seen.insert((error.primary.span, error.message.clone())));
    sort_by(&mut errors, &|error| error.primary.span.key());
    if let Some(next) = errors.get(MOST_ERRORS).filter(|_| errors.len() > MOST_ERRORS + 1) {
        let rest = Diagnostic::error(next.primary.span, format!("{} more errors follow", errors.len() - MOST_ERRORS));
        errors.splice(MOST_ERRORS.., [rest]);
    }
    Err(errors.into_iter().map(|error| grammar.with_uses(error)).collect_vec())
}
