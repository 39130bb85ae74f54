//! The formatter, the lints and the regular expression types on the public grammars.

use std::collections::BTreeMap;
use std::path::Path;

use nez::__private::machine::{Extent, Options};
use nez_compiler::diagnostic::Lint;
use nez_compiler::grammar::{self, Grammar, RuleId};
use nez_compiler::source::Sources;
use nez_compiler::{Interpreter, syntax};
use nez_tools::Types;

fn load(text: &str) -> (Sources, Grammar) {
    let mut sources = Sources::default();
    let file = sources.add("public.nez", text);
    let mut loader = |path: &Path| std::fs::read_to_string(path);
    let grammar = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()).unwrap();
    (sources, grammar)
}

fn rule(grammar: &Grammar, name: &str) -> RuleId {
    grammar.iter().find(|(_, rule)| rule.name.text == name).unwrap().0
}

/// The text as it is formatted and printed, its comments, and its examples.
fn read(text: &str) -> ([String; 2], Vec<String>, Vec<String>) {
    let mut sources = Sources::default();
    let id = sources.add("public.nez", text);
    let (file, errors) = syntax::read(&sources, id);
    assert_eq!(errors, []);
    let comments = file.comments.iter().map(|&span| sources.text(span).trim_end().to_owned()).collect();
    let examples = file.declarations.iter().filter_map(|declaration| match declaration {
        syntax::Declaration::Example(example) => Some(example.input.text.clone()),
        _ => None,
    });
    ([nez_tools::format(&sources, id, &file), nez_tools::print(&file)], comments, examples.collect())
}

#[test]
fn rewritten_grammars_give_the_same_trees_and_those_have_their_types() {
    let cases = conformance::cases();
    for path in conformance::public_grammars() {
        let ([formatted, printed], comments, examples) = read(&conformance::read(&path));
        assert!(read(&formatted) == ([formatted.clone(), printed.clone()], comments, examples.clone()), "{path:?}");
        assert_eq!(read(&printed).2, examples);
        for text in [formatted, printed] {
            let grammar = load(&text).1;
            let (interpreter, types) = (Interpreter::new(&grammar).unwrap(), Types::infer(&grammar));
            for case in cases.iter().filter(|case| path.ends_with(&case.grammar)) {
                let (rule, options) =
                    (rule(&grammar, &case.rule), Options { extent: Extent::Prefix, ..Options::DEFAULT });
                let tree = interpreter.parse_tree(rule, &case.input, options).unwrap();
                assert_eq!((tree.to_string(), tree.consumed()), (case.tree.clone(), case.consumed));
                assert!(types.admits(rule, &tree), "{}:{}", case.grammar, case.line);
            }
        }
    }
}

/// Each fault shows in an input that the rule was written to match, and does not.
#[test]
fn the_lints_find_faults_that_inputs_confirm() {
    let faults = [
        ("coffeescript.nez", Lint::PrefixCapture, "COMPARE", "<="),
        ("ruby.nez", Lint::PrefixCapture, "InnerExpression", "@@count"),
        ("ruby.nez", Lint::GreedyLoop, "HD_DELIMITER", "`END`"),
        ("ruby.nez", Lint::ReversedRange, "MatchedRegex", "$12"),
        ("xmldtd.nez", Lint::GreedyLoop, "_DefaultValue", "'yes'"),
        ("lua5.nez", Lint::UnsetFlag, "BS_COMMENT_CHAR", "\n"),
    ];
    let mut loaded = BTreeMap::new();
    for (file, lint, name, input) in faults {
        let (grammar, findings, interpreter) = loaded.entry(file).or_insert_with(|| {
            let (sources, grammar) = load(&conformance::read(conformance::public_grammar(file)));
            let (findings, interpreter) = (nez_lints::check(&sources, &grammar), Interpreter::new(&grammar).unwrap());
            (grammar, findings, interpreter)
        });
        let rule = rule(grammar, name);
        let mut inside = findings.iter().filter(|it| grammar[rule].span.range().contains(&it.primary.span.start));
        assert!(inside.any(|finding| finding.lint == Some(lint)), "{file}: {name}");
        assert!(interpreter.validate(rule, input, Options::DEFAULT).is_err(), "{file}: {name}");
    }
}
