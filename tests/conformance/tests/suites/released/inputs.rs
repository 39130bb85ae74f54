//! What the released grammars are run on.

use std::path::{Path, PathBuf};

use conformance::{files, public_grammars, read, released_grammar, shared};
use nez_compiler::grammar::Grammar;

/// Inputs that are pinned together.
pub(super) struct Batch {
    pub(super) name: &'static str,
    pub(super) version: Version,
    pub(super) inputs: Vec<Input>,
}

/// Whether a batch is the same everywhere.
#[derive(Clone, Copy)]
pub(super) enum Version {
    Fixed,
    /// It comes from a system package, so a pin holds only where that has the pinned version.
    Installed,
}

pub(super) struct Input {
    /// `None` is the start rule.
    pub(super) rule: Option<String>,
    pub(super) text: String,
}

fn batch(name: &'static str, texts: impl IntoIterator<Item = String>) -> Batch {
    Batch { name, version: Version::Fixed, inputs: texts.into_iter().map(|text| Input { rule: None, text }).collect() }
}

fn of_files(name: &'static str, paths: &[PathBuf]) -> Batch {
    batch(name, paths.iter().map(read))
}

pub(super) fn written(texts: &[&str]) -> Batch {
    batch("written", texts.iter().map(|&text| text.to_owned()))
}

/// The grammar's own examples, if it has any.
pub(super) fn examples(grammar: &Grammar) -> Option<Batch> {
    let mut inputs = Vec::new();
    for example in &grammar.examples {
        let text = &example.written.input.text;
        inputs
            .extend(example.rules.iter().map(|(rule, _)| Input { rule: Some(rule.text.clone()), text: text.clone() }));
    }
    (!inputs.is_empty()).then_some(Batch { name: "examples", version: Version::Fixed, inputs })
}

pub(super) fn json_benchmarks() -> Batch {
    of_files("benchmarks", &files(&shared().join("inputs"), "json"))
}

/// The cases that must be accepted or rejected, and are in UTF-8.
pub(super) fn json_suite() -> Batch {
    let mut paths = files(&shared().join("json-suite"), "json");
    paths.retain(|path| !path.file_name().unwrap().to_string_lossy().starts_with("i_"));
    batch("suite", paths.iter().filter_map(|path| std::fs::read_to_string(path).ok()))
}

/// Without its byte-order mark, which the command does not count in spans.
pub(super) fn opengl_registry() -> Batch {
    batch("registry", [read(shared().join("inputs/gl.xml")).trim_start_matches('\u{FEFF}').to_owned()])
}

pub(super) fn penlight() -> Batch {
    Batch { version: Version::Installed, ..of_files("penlight", &files(Path::new("/usr/share/lua/5.1/pl"), "lua")) }
}

/// The released grammars and the public ones.
pub(super) fn grammars() -> Batch {
    of_files("grammars", &[files(&released_grammar(""), "nez"), public_grammars()].concat())
}

/// Two tables of the outside data as CSV: one of plain fields, and one with CRLF whose quoted
/// fields hold source code, with its commas, quotes and line ends.
pub(super) fn tables() -> Batch {
    let plain = read(shared().join("nez-grammars/real-inputs.tsv")).replace('\t', ",");
    let row = |case: conformance::Case| {
        format!("{},{},{},\"{}\"\r\n", case.grammar, case.line, case.rule, case.input.replace('"', "\"\""))
    };
    batch("tables", [plain, conformance::cases().into_iter().map(row).collect()])
}
