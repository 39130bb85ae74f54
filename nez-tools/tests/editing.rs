//! What editors ask of a grammar holds for whole grammars, and for damaged ones in every dialect.

use std::io;
use std::path::{Path, PathBuf};

use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::grammar::{self, Grammar};
use nez_compiler::source::{Sources, Span};
use nez_compiler::syntax::Dialect;
use nez_compiler::{Interpreter, example};
use nez_tools::editing::{self, Edit, Index, Role, Symbol};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: &Path) -> io::Result<String> {
    Ok(std::fs::read_to_string(path)?.replace("\r\n", "\n"))
}

fn index(path: &Path, text: &str) -> Index {
    let mut sources = Sources::default();
    let main = sources.add(path, text);
    Index::new(sources, main, &mut read)
}

fn load(path: &Path, text: &str) -> (Option<Grammar>, Vec<Diagnostic>) {
    let mut sources = Sources::default();
    let main = sources.add(path, text);
    match grammar::load(&mut sources, main, &mut read, &grammar::Options::default()) {
        Ok(grammar) => (Some(grammar.clone()), nez_lints::check(&sources, &grammar)),
        Err(errors) => (None, errors),
    }
}

/// The grammars of the pages, which show every form and every lint, and those of the dialects' tests.
fn grammars() -> Vec<(PathBuf, String)> {
    let mut all = Vec::new();
    for page in ["language", "lints", "dialects", "pest", "migrating"] {
        let text = read(&root().join(format!("docs/{page}.md"))).unwrap();
        let blocks = text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
        let blocks = blocks.filter(|(language, _)| Dialect::EXTENSIONS.contains(language));
        all.extend(blocks.map(|(language, text)| (PathBuf::from(format!("g.{language}")), text.to_owned())));
    }
    let files = root().join("tests/dialects/grammars").read_dir().unwrap().map(|entry| entry.unwrap().path());
    all.extend(files.filter_map(|path| Some((path.clone(), read(&path).ok().filter(|text| text.len() < 2000)?))));
    assert!(all.len() > 40);
    all
}

#[test]
fn a_damaged_grammar_has_colours_in_order_and_fixes_that_apply() {
    let intruders = ["'", "(", "\n", "<", "😀", "|", "#", "[", "\\", "/*", "{", "\""];
    for (path, whole) in grammars() {
        for (count, (at, c)) in whole.char_indices().step_by(17).enumerate() {
            let (before, after) = (&whole[..at], &whole[at + c.len_utf8()..]);
            for text in [before.to_owned(), [before, intruders[count % intruders.len()], after].concat()] {
                let index = index(&path, &text);
                let colours = editing::highlight(&index, index.main);
                assert!(colours.is_sorted_by(|a, b| a.0.end <= b.0.start), "{text}");
                assert!(colours.iter().all(|it| text.get(it.0.clone()).is_some_and(|it| !it.is_empty())), "{text}");
                let (replaced, _) = editing::suggest(&index, Span { file: index.main, start: at, end: at });
                assert!(replaced.end == at && text.is_char_boundary(replaced.start), "{text}");
                let findings = load(&path, &text).1;
                editing::without_broken_rules(&index, &findings);
                for finding in findings.iter().filter(|it| it.primary.span.file == index.main) {
                    for fix in editing::fixes(&index, finding, &[]) {
                        assert_ne!(Edit::apply(&text, &fix.edits), text, "{}", fix.title);
                    }
                }
            }
        }
    }
}

#[test]
fn the_first_fix_of_a_lint_removes_its_finding_and_breaks_nothing() {
    let mut fixed = 0;
    for (path, text) in grammars() {
        let (index, (_, findings)) = (index(&path, &text), load(&path, &text));
        for finding in findings.iter().filter(|it| it.lint.is_some()) {
            let Some(fix) = editing::fixes(&index, finding, &[]).into_iter().next() else { continue };
            let new = Edit::apply(&text, &fix.edits);
            let (grammar, left) = load(&path, &new);
            let count = |all: &[Diagnostic]| all.iter().filter(|it| it.lint == finding.lint).count();
            assert!(grammar.is_some() && count(&left) < count(&findings), "{}:\n{text}\n{new}", fix.title);
            fixed += 1;
        }
    }
    assert!(fixed >= 8, "{fixed}");
}

#[test]
fn a_rename_that_is_allowed_changes_no_verdict() {
    let verdicts = |grammar: Grammar| {
        let outcomes = example::run(&grammar, &Interpreter::new(&grammar).unwrap());
        // A digest is made of the tags and the labels.
        let verdicts = outcomes.iter().map(|it| it.failure.is_none() || it.example.digest.is_some());
        (grammar.rules.len(), verdicts.collect::<Vec<_>>())
    };
    for (path, text) in grammars() {
        let (index, Some(before)) = (index(&path, &text), load(&path, &text).0.map(verdicts)) else { continue };
        let names =
            index.occurrences().iter().filter(|it| it.role == Role::Definition && it.symbol != Symbol::Undefined);
        let is_alone = index.sources.iter().count() == 1;
        for name in names.filter(|it| is_alone && editing::check_new_name(&index, it, "Renamed").is_ok()) {
            let edits: Vec<_> = index.same_as(name).map(|it| Edit { span: it.span, text: "Renamed".into() }).collect();
            let new = Edit::apply(&text, &edits);
            assert_eq!(load(&path, &new).0.map(verdicts).as_ref(), Some(&before), "{new}");
        }
    }
}
