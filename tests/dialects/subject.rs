//! Runs an input on generated code, on the machine, and on the grammar converted to `.nez`.

use std::path::{Path, PathBuf};

use nez::__private::machine::Extent;
use nez::{Error, Recovered, Tree};
use nez_compiler::diagnostic::{Diagnostic, Style};
use nez_compiler::source::Sources;
use nez_compiler::{Tuning, grammar, syntax};

use crate::engines::{self, Engines, Generated};

/// A module with the generated parser of a grammar that must have no warning, and its `SUBJECT`.
macro_rules! subject {
    ($module:ident = $path:literal $(, $($options:tt)*)?) => {
        mod $module {
            nez::include_grammar!(pub(crate) mod parser = $path, deny(warnings) $(, $($options)*)?);
            #[allow(unused_imports, reason = "not every test needs the types")]
            pub(crate) use parser::{ast, rules};

            pub(crate) static SUBJECT: std::sync::LazyLock<crate::subject::Subject> =
                std::sync::LazyLock::new(|| crate::subject::Subject::new($path));
        }
    };
}

/// The tree in printed form, or the error, that a rule gives everywhere.
macro_rules! run {
    ($module:ident::$rule:ident, $input:expr) => {
        $module::SUBJECT.parse(stringify!($rule), &$module::rules::$rule, $input).map(|tree| tree.to_string())
    };
}

macro_rules! assert_tree {
    ($module:ident::$rule:ident, $input:expr, $tree:expr) => {
        assert_eq!(run!($module::$rule, $input).as_deref(), Ok($tree))
    };
}

pub(crate) struct Subject {
    original: Engines,
    converted: Engines,
}

impl Subject {
    pub(crate) fn new(path: &str) -> Self {
        let text = read(path);
        let load = |path: &str, text: &str| engines::load(Path::new(path), text).unwrap_or_else(|it| panic!("{it}"));
        let converted = load("converted.nez", &convert(path, &text));
        let plain = Tuning { passes: Vec::new(), ..Tuning::default() };
        Self {
            original: Engines::tuned(load(path, &text), vec![plain, Tuning::default()]),
            converted: Engines::tuned(converted, vec![Tuning::default()]),
        }
    }

    pub(crate) fn parse<'i>(&self, rule: &str, generated: &dyn Generated, input: &'i str) -> Result<Tree<'i>, Error> {
        let result = self.original.parse((self.original.rule(rule), generated), input, Extent::Whole);
        let converted = self.converted.parse_on_machines(self.converted.rule(rule), input, Extent::Whole);
        assert_eq!(converted.as_ref().ok(), result.as_ref().ok(), "the converted grammar (left) differs");
        result
    }

    pub(crate) fn recover<'i>(&self, generated: &dyn Generated, input: &'i str) -> Recovered<Tree<'i>> {
        let result = generated.recovered(input);
        for engines in [&self.original, &self.converted] {
            assert_eq!(engines.recover_on_machines(engines.grammar.start(), input), result);
        }
        result
    }
}

pub(crate) fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub(crate) fn read(path: &str) -> String {
    std::fs::read_to_string(in_checkout(path)).unwrap().replace("\r\n", "\n")
}

/// What `nez convert --to nez` prints.
pub(crate) fn convert(path: &str, text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add(path, text);
    syntax::detect_cr_line_ends(&mut sources, file);
    assert_eq!(syntax::read(&sources, file).1, []);
    nez_tools::convert(&sources, file)
}

/// The errors, or else the warnings, as the user sees them.
pub(crate) fn check(path: &str, text: &str) -> Vec<String> {
    let mut sources = Sources::default();
    let file = sources.add(path, text);
    let mut loader = |path: &Path| std::fs::read_to_string(path);
    let found: Vec<Diagnostic> = match grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()) {
        Ok(grammar) => nez_lints::check(&sources, &grammar),
        Err(errors) => errors,
    };
    found.iter().map(|it| it.render(&sources, Style::Plain)).collect()
}
