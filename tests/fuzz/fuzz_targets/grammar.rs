//! No text makes the reader, the resolver, the lints or the back ends panic or hang.

#![no_main]

use std::io;
use std::path::Path;

use nez_codegen::{Compiled, rust};
use nez_compiler::diagnostic::{Diagnostic, Style};
use nez_compiler::source::Sources;
use nez_compiler::{Interpreter, grammar};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // What follows a form feed is the file `a`, for imports.
    let (text, imported) = text.split_once('\x0C').unwrap_or((text, ""));
    let mut loader = |path: &Path| match path.to_str() {
        Some("a") => Ok(imported.to_owned()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let mut sources = Sources::default();
    let main = sources.add(if text.starts_with("// pest") { "main.pest" } else { "main.nez" }, text);
    let diagnostics = match grammar::load(&mut sources, main, &mut loader, &grammar::Options::default()) {
        Ok(grammar) => compile(&sources, &grammar).unwrap_or_else(|error| vec![*error]),
        Err(errors) => errors,
    };
    for diagnostic in diagnostics.iter().take(8) {
        let shown = diagnostic.render(&sources, Style::Plain);
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
    }
});

fn compile(sources: &Sources, grammar: &grammar::Grammar) -> Result<Vec<Diagnostic>, Box<Diagnostic>> {
    Compiled::new(grammar)?.to_rust(sources, &rust::Options { visitors: true, ..rust::Options::default() });
    Interpreter::new(grammar)?;
    Ok(nez_lints::check(sources, grammar))
}
