//! Grammars that are loaded at run time.

use std::path::PathBuf;
use std::{fs, io, thread};

use nez::{ErrorKind, Grammar, GrammarError, GrammarErrorKind, Location};

#[derive(nez::Parser)]
#[nez(source = "File = { <recover Group ([^;]* ';')>* #File }  Group = { '(' Group? ')' #Group } ';'?")]
struct Groups;

const GROUPS: &str = "File = { <recover Group ([^;]* ';')>* #File }  Group = { '(' Group? ')' #Group } ';'?";

fn saved(name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("dynamic");
    fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), contents)).unwrap();
    folder.join(name)
}

#[test]
fn gives_the_trees_and_errors_of_generated_code() {
    let grammar = Grammar::from_source(GROUPS).unwrap();
    let (rule, generated) = (grammar.start(), groups::rules::File);
    for input in ["", "();(());", "();(x);();", "(("] {
        assert_eq!(grammar.parse_tree(input), Groups::parse_tree(input));
        assert_eq!(grammar.validate(input), Groups::validate(input));
        assert_eq!(grammar.parse_tree_recovering(input), generated.parse_tree_recovering(input));
        assert_eq!(rule.prefix().parse_tree(input), generated.prefix().parse_tree(input));
    }
    let recovered = grammar.parse_tree_recovering("();(x);();");
    assert_eq!(recovered.tree.unwrap().to_string(), "[#File [#Group '()'] [#Group '()']]");
    assert_eq!(recovered.errors.iter().map(nez::Error::offset).collect::<Vec<_>>(), [4]);
}

#[test]
fn nesting_is_limited_only_by_max_stack() {
    let (grammar, deep) = (Grammar::from_source(GROUPS).unwrap(), "(".repeat(100_000) + &")".repeat(100_000));
    assert_eq!(grammar.parse_tree(&deep).unwrap().walk().count(), 100_001);
    assert_eq!(grammar.start().max_stack(1000).validate(&deep).unwrap_err().kind(), ErrorKind::StackLimit);
}

#[test]
fn threads_share_a_grammar_and_trees_outlive_it() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Grammar, GrammarError)>();

    let grammar = Grammar::from_source(GROUPS).unwrap();
    let tree = thread::scope(|scope| scope.spawn(|| grammar.rule("Group").unwrap().parse_tree("()")).join());
    drop(grammar);
    assert_eq!(tree.unwrap().unwrap().to_string(), "[#Group '()']");
}

#[test]
fn rules_have_the_names_that_the_main_file_calls_them_by() {
    saved("lib.nez", "A = { 'lib' #Lib }\nB = 'b'\n");
    let main = "import x.* from 'lib.nez'\nimport B from 'lib.nez'\nA = Twice(\"A\")\n\"A\" = 'a'\nTwice(X) = X X\n";
    let grammar = Grammar::load(saved("main.nez", main)).unwrap();
    assert_eq!(grammar.rule_names().collect::<Vec<_>>(), ["\"A\"", "A", "B", "x.A", "x.B"]);
    for (name, input) in [("A", "aa"), ("\"A\"", "a"), ("x.A", "lib"), ("B", "b")] {
        assert_eq!(grammar.rule(name).unwrap().validate(input), Ok(()), "{name}");
    }
    assert_eq!(grammar.rule("Twice").unwrap_err().kind(), GrammarErrorKind::UnknownRule);
    let error = Grammar::from_source(GROUPS).unwrap().rule("Gruop").unwrap_err();
    assert_eq!(error.to_string(), "the grammar has no rule `Gruop`; did you mean `Group`?");
}

#[test]
fn loads_utf16_and_other_dialects() {
    let text = "\u{FEFF}// é\r\nA = 'é😀'\r\n";
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let path = saved("wide.nez", text.encode_utf16().flat_map(unit).collect::<Vec<_>>());
        assert_eq!(Grammar::load(path).unwrap().validate("é😀"), Ok(()));
    }
    assert_eq!(Grammar::load(saved("mouse.peg", "A = \"a\" _ ;")).unwrap().validate("ab"), Ok(()));
}

#[test]
fn errors_say_what_and_where() {
    let error = Grammar::from_source("A = 'a'\nB = C D").unwrap_err();
    assert_eq!((error.kind(), error.location()), (GrammarErrorKind::Invalid, Some(Location { line: 2, column: 5 })));
    assert!(error.to_string().contains("<source>:2:5") && error.to_string().contains("<source>:2:7"), "{error}");

    let error = Grammar::from_source("import * from 'grammars/math.nez'\nA = File").unwrap_err();
    assert!(error.to_string().contains("reads no files"), "{error}");

    assert_eq!(Grammar::load("none.nez").unwrap_err().kind(), GrammarErrorKind::Io(io::ErrorKind::NotFound));
    let path = saved("latin.nez", b"\nA = '\xE9'");
    let error = Grammar::load(&path).unwrap_err();
    assert_eq!((error.kind(), error.path()), (GrammarErrorKind::Io(io::ErrorKind::InvalidData), Some(&*path)));
    assert!(error.to_string().contains("not valid UTF-8 at 2:6"), "{error}");
}

#[test]
#[cfg(unix)]
fn an_import_through_a_link_reads_the_file_beside_its_target() {
    let near = saved("twin.nez", "A = { 'n' #Near }");
    fs::create_dir_all(near.with_file_name("far/lib")).unwrap();
    saved("far/twin.nez", "A = { 'f' #Far }");
    if !near.with_file_name("lib").is_symlink() {
        std::os::unix::fs::symlink("far/lib", near.with_file_name("lib")).unwrap();
    }
    let main = saved("linked.nez", "import A from 'twin.nez'\nimport x.* from 'lib/../twin.nez'\nS = { A x.A #S }");
    assert_eq!(Grammar::load(main).unwrap().parse_tree("nf").unwrap().to_string(), "[#S [#Near 'n'] [#Far 'f']]");
}
