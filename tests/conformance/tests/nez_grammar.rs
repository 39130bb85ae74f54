//! `grammars/nez.nez` reads the public grammars as the real reader does.

use nez::__private::one_engine;
use nez_compiler::source::Sources;
use nez_compiler::syntax::{self, Declaration};

nez::include_grammar!(mod language = "../../grammars/nez.nez");

#[test]
fn it_finds_the_same_declarations_in_every_public_grammar() {
    let paths = conformance::public_grammars();
    assert!(!paths.is_empty());
    for path in paths {
        let mut sources = Sources::default();
        let file = sources.add(&path, &conformance::read(&path));
        let text = &sources[file].text;
        let start = |declaration: &Declaration| match declaration {
            Declaration::Rule(rule) => rule.span.start,
            Declaration::Import(import) => import.span.start,
            Declaration::Example(example) => example.span.start,
            Declaration::Format(span) => span.start,
        };
        let expected: Vec<_> = syntax::read(&sources, file).0.declarations.iter().map(start).collect();

        let tree = language::parse(text).unwrap_or_else(|error| panic!("{}:{error}", path.display()));
        let found: Vec<_> = tree.declarations.iter().map(|it| it.span().range().start).collect();
        assert_eq!(found, expected, "{}", path.display());
        assert!(one_engine::parse_on_machine(language::rules::File, text) == Ok(tree), "{}", path.display());
    }
}
