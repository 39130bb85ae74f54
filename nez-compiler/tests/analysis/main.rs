//! What the compiler says about a grammar: lints, examples and regular expression types.

mod examples;
mod lints;
mod misuse;
mod random;
mod token_lints;
mod types;

use std::io;
use std::path::{Path, PathBuf};

use nez_compiler::diagnostic::{Diagnostic, Style};
use nez_compiler::grammar::{self, Grammar};
use nez_compiler::source::Sources;
use nez_compiler::syntax;

/// Loads `text`, which may import `library` as `lib.nez`.
fn try_load(text: &str, library: &str) -> (Sources, Result<Grammar, Vec<Diagnostic>>) {
    let mut sources = Sources::default();
    let file = sources.add("test.nez", text);
    let mut loader = |_: &Path| io::Result::Ok(library.to_owned());
    let grammar = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default());
    (sources, grammar)
}

fn load_with(text: &str, library: &str) -> (Sources, Grammar) {
    let (sources, grammar) = try_load(text, library);
    let grammar = grammar.unwrap_or_else(|errors| panic!("{}", render(&sources, &errors)));
    (sources, grammar)
}

fn load(text: &str) -> Grammar {
    load_with(text, "").1
}

fn render(sources: &Sources, diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| diagnostic.render(sources, Style::Plain)).collect::<Vec<_>>().join("\n\n")
}

/// The text as `format` and as `print` write it.
fn rewrite(text: &str) -> [String; 2] {
    let mut sources = Sources::default();
    let id = sources.add("test.nez", text);
    let (file, errors) = syntax::read(&sources, id);
    assert!(errors.is_empty(), "{}\nin:\n{text}", render(&sources, &errors));
    [nez_tools::format(&sources, id, &file), nez_tools::print(&file)]
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}
