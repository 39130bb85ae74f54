//! Exported grammars, run by the real tools, agree with the machine. Run `export/install` first.

mod operators;
mod random;
mod suite;
mod tokens;
mod tools;

use std::path::{Path, PathBuf};

use conformance::{files, public_grammar, public_grammars, read, real_inputs};
use random::Random;
use suite::Subject;
use tools::{Tool, agree};

/// A grammar file, with its examples and `more` as inputs, and mutants of them all.
fn subject(path: &Path, more: impl IntoIterator<Item = String>) -> Subject {
    let name = path.file_stem().unwrap().to_str().unwrap().replace('-', "_");
    let mut subject = Subject::with_examples(&name, &read(path));
    more.into_iter().for_each(|input| subject.add(input));
    subject.mutate(&mut Random::new(1));
    subject
}

#[test]
fn each_operator() {
    agree("operators", &operators::subjects(), &Tool::ALL);
}

#[test]
fn layout_words_and_tables() {
    agree("tokens", &tokens::subjects(), &Tool::ALL);
}

#[test]
fn the_cases_of_tokens_and_operators() {
    agree("token-cases", &tokens::shared_subjects(), &Tool::ALL);
}

#[test]
fn more_rules_than_an_lpeg_grammar_holds() {
    let chain: String = (0..300).map(|n| format!("R{n} = 'a' R{} / 'b'\n", (n + 1) % 300)).collect();
    let mut subject = Subject::new("chain", &chain);
    subject.add("a".repeat(310) + "b");
    subject.mutate(&mut Random::new(1));
    agree("chain", &[subject], &[Tool::Lpeg]);
}

#[test]
fn rules_with_thousands_of_items() {
    let list = |count, item: fn(usize) -> String, separator| (0..count).map(item).collect::<Vec<_>>().join(separator);
    let nested = (0..6).fold("'b'".to_owned(), |inner, _| {
        format!("{} / '(' {} ({inner})", list(190, |n| format!("'w{n};'"), " / "), "[a] ".repeat(190))
    });
    let symbols = list(450, |n| format!("<symbol X> '{n};'"), " / ");
    let cases = [
        ("choice", format!("({})+", list(2000, |n| format!("{{ 'w{n};' #W }}"), " / ")), "w0;w200;w1999;".to_owned()),
        ("sequence", list(2000, |_| "[ab]".into(), " "), "ab".repeat(1000)),
        ("caseless", format!("'{}'i", "a".repeat(2000)), "aA".repeat(1000)),
        ("nul", format!("'{}'", "\\x001".repeat(2000)), "\x001".repeat(2000)),
        ("nested", nested, format!("({}", "a".repeat(190)).repeat(6) + "b"),
        ("folds", format!("{{ 'a' }} {} {{$ 'c' #C }}", list(450, |_| "'b'?".into(), " ")), "abbc".to_owned()),
        ("symbols", format!("(({symbols}) / 'a' !<exists X>) <match X>\nX = [ab]"), "a449;a".to_owned()),
    ];
    let subjects = cases.map(|(name, body, input)| {
        let mut subject = Subject::new(name, &format!("S = {body}"));
        subject.add(input.clone() + "!");
        subject.add(input);
        subject.add("a".to_owned());
        assert!(subject.trees().iter().any(Option::is_some), "{name} accepts nothing");
        subject
    });
    agree("thousands", &subjects, &[Tool::Peggy, Tool::Lpeg]);
    agree("thousands-pegtl", &subjects[1..3], &[Tool::Pegtl]);
}

/// `NEZ_EXPORT_SEED` tries other random grammars.
fn seed() -> u64 {
    std::env::var("NEZ_EXPORT_SEED").map_or(1, |seed| seed.parse().expect("a number"))
}

#[test]
fn random_grammars() {
    let mut random = Random::new(seed());
    let subjects: Vec<_> = (0..150).map(|index| random.subject(&format!("random{index}"))).collect();
    agree("random", &subjects, &[Tool::Peggy, Tool::Lpeg]);
    agree("random-pegtl", &subjects[..30], &[Tool::Pegtl]);
}

#[test]
fn random_grammars_with_tokens() {
    let mut random = Random::new(seed());
    let subjects: Vec<_> = (0..50).map(|index| random.subject_with_tokens(&format!("random{index}"))).collect();
    agree("random-tokens", &subjects, &[Tool::Peggy, Tool::Lpeg]);
    agree("random-tokens-pegtl", &subjects[..10], &[Tool::Pegtl]);
}

#[test]
fn our_grammars() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../grammars");
    let grammars = files(&folder, "nez");
    // The grammar of grammars has the others as its inputs.
    let inputs = |path: &Path| if path.ends_with("nez.nez") { grammars.iter().map(read).collect() } else { Vec::new() };
    let subjects: Vec<_> = grammars.iter().map(|path| subject(path, inputs(path))).collect();
    agree("ours", &subjects, &Tool::ALL);
}

const ON_EVERY_TOOL: [&str; 5] = ["json.nez", "xml-classic.nez", "xml-sym.nez", "xmldtd.nez", "java8.nez"];

#[test]
fn public_json_xml_and_java() {
    let inputs = |grammar: &str| match grammar {
        "json.nez" => {
            let suite = files(&conformance::shared().join("json-suite"), "json");
            let texts = suite.iter().filter_map(|path| std::fs::read_to_string(path).ok());
            // The others nest deeper than a native stack allows.
            texts.filter(|text| text.len() < 500).collect()
        }
        "java8.nez" => real_inputs().iter().filter(|it| it.grammar == grammar).map(|it| read(&it.path)).collect(),
        _ => Vec::new(),
    };
    let subjects = ON_EVERY_TOOL.map(|grammar| subject(&public_grammar(grammar), inputs(grammar)));
    agree("public", &subjects, &Tool::ALL);
}

/// C++ would take minutes to compile these.
#[test]
fn other_public_grammars() {
    // Without a memo, these backtrack for minutes on one line.
    let exponential = ["coffeescript.nez", "ruby.nez"];
    let is_other = |path: &&PathBuf| !ON_EVERY_TOOL.iter().chain(&exponential).any(|name| path.ends_with(name));
    let subjects: Vec<_> = public_grammars().iter().filter(is_other).map(|path| subject(path, [])).collect();
    agree("others", &subjects, &[Tool::Peggy, Tool::Lpeg]);
}

/// Each shell block of the manual's section ends with `# true`, which is what it prints.
#[test]
fn the_manuals_commands_work() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let page = read(root.join("docs/dialects.md"));
    let (_, section) = page.split_once("\n## Export\n").unwrap();
    let blocks: Vec<_> = section.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(blocks.len(), Tool::ALL.len());
    for block in blocks {
        assert!(block.ends_with("# true\n"));
        assert_eq!(tools::shell(block, &root.join("grammars/json.nez")), "true\n", "{block}");
    }
}
