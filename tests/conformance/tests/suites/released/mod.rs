//! The first release's grammars still give the trees that its command gave, on both engines.
//!
//! Each line of `pins.tsv` has a grammar, the name of a batch of inputs, the digest of those inputs,
//! and the digest of their trees and spans. With `NEZ_RELEASED` set to the path of the released
//! command, each input is compared with that command, which names the one that differs, and
//! `--nocapture` shows the lines to pin.

mod inputs;

use std::path::Path;
use std::process::Command;

use conformance::{released_grammar, released_grammars};
use inputs::{Batch, Input, Version};
use nez::__private::Escaped;
use nez::__private::machine::Extent;

use crate::engines::{Engines, check_each};
use crate::engines_of;

include!(concat!(env!("OUT_DIR"), "/released.rs"));

/// What is pinned of one parse. Errors are not, since their words may improve.
#[derive(Debug, PartialEq)]
enum Outcome {
    Accepted { tree: String, spans: Vec<(u32, u32)> },
    Rejected,
}

fn check(file: &str, batches: impl IntoIterator<Item = Batch>) {
    let engines = engines_of(&released_grammar(file));
    let examples = inputs::examples(&engines.grammar);
    let batches = batches.into_iter().chain(examples);
    check_each(batches, |batch| format!("{file}: {}", batch.name), |batch| check_batch(file, &engines, batch));
}

fn check_batch(file: &str, engines: &Engines, batch: &Batch) {
    let outcomes: Vec<_> = batch.inputs.iter().map(|input| outcome(file, engines, input)).collect();
    assert!(outcomes.iter().any(|outcome| *outcome != Outcome::Rejected), "no input is accepted");
    let inputs = digest(batch.inputs.iter().map(|input| input.text.clone()));
    let key = format!("{file}\t{}\t{inputs}\t", batch.name);
    let trees = digest(outcomes.iter().map(|outcome| match outcome {
        Outcome::Accepted { tree, spans } => format!("{tree} {spans:?}"),
        Outcome::Rejected => String::new(),
    }));

    if let Some(command) = std::env::var_os("NEZ_RELEASED") {
        for (input, outcome) in batch.inputs.iter().zip(&outcomes) {
            let released = released_outcome(Path::new(&command), file, input);
            assert!(*outcome == released, "the released command differs on {:.200}", input.text);
        }
        return println!("{key}{trees}");
    }
    match (include_str!("pins.tsv").lines().find_map(|line| line.strip_prefix(&key)), batch.version) {
        (Some(pinned), _) => assert_eq!(trees, pinned, "a tree has changed; set NEZ_RELEASED to see which"),
        (None, Version::Fixed) => panic!("these inputs are not pinned; set NEZ_RELEASED to get their line"),
        (None, Version::Installed) => println!("{}: another version is pinned; the engines agree", batch.name),
    }
}

/// What both engines make of the input. They also agree on its typed tree.
fn outcome(file: &str, engines: &Engines, input: &Input) -> Outcome {
    let rule = input.rule.as_deref().unwrap_or(&engines.grammar[engines.grammar.start()].name.text);
    let parser = generated((file, rule));
    let Ok(tree) = engines.parse((engines.rule(rule), parser), &input.text, Extent::Whole) else {
        return Outcome::Rejected;
    };
    let spans = tree.walk().map(|node| (node.span().start, node.span().end)).collect();
    // The command escapes the characters that a terminal hides.
    Outcome::Accepted { tree: Escaped(&tree.to_string()).to_string(), spans }
}

fn released_outcome(command: &Path, file: &str, input: &Input) -> Outcome {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("input-of-{file}"));
    std::fs::write(&path, &input.text).unwrap();
    let print = |format| {
        let mut parse = Command::new(command);
        parse.args(["parse", "--line-ends", "keep", "--format", format]).arg(released_grammar(file)).arg(&path);
        let output = parse.args(input.rule.iter().flat_map(|rule| ["--start", rule])).output().unwrap();
        output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
    };
    let (Some(tree), Some(json)) = (print("sexp"), print("json")) else { return Outcome::Rejected };
    // These trees nest deeper than `serde_json` reads. No text holds this key, since its quotes are escaped.
    let spans = json.split(r#""span":{"start":"#).skip(1).map(|rest| {
        let (start, end) = rest.split_once('}').unwrap().0.split_once(r#","end":"#).unwrap();
        (start.parse().unwrap(), end.parse().unwrap())
    });
    Outcome::Accepted { tree: tree.trim_end().to_owned(), spans: spans.collect() }
}

fn digest(texts: impl Iterator<Item = String>) -> String {
    format!("{:x}", md5::compute(texts.collect::<Vec<_>>().join("\0")))
}

macro_rules! grammars {
    ($($test:ident = $file:literal on $batches:expr,)*) => {
        $(#[test]
        fn $test() {
            check($file, $batches);
        })*

        #[test]
        fn no_grammar_is_left_out() {
            assert_eq!(released_grammars(), [$(released_grammar($file)),*]);
        }
    };
}

grammars! {
    calculator = "calculator.peg" on [inputs::written(&["1", " 17 + 4+ 1 ", "1 +", "1 2"])],
    csv = "csv.nez" on [inputs::tables()],
    json = "json.nez" on [inputs::json_benchmarks(), inputs::json_suite()],
    lua = "lua.nez" on [inputs::penlight()],
    math = "math.nez" on [inputs::written(&["1 + 2 * 3 - 4 / 5", "-(1.5 - 2) * -3", "8 / 4 / 2 - 1 - 1", "(1"])],
    nez = "nez.nez" on [inputs::grammars()],
    outline = "outline.nez" on [inputs::written(&["a\r\n\tb\r\n\t\tc\r\n\r\n\td\r\ne", "a\n  b\n\tc\n"])],
    storage = "storage.tbpeg" on [inputs::written(&["f(a, b) c d", "f()", "f(a,"])],
    sum = "sum.nez" on [inputs::written(&["1-2-3+40", "((1))+(2-(3+4))", "1+"])],
    sums = "sums.peg" on [inputs::written(&["1 + 2; 30", "1 + ; 2 + 3;", ""])],
    tree_rules = "tree_rules.tbpeg" on [inputs::written(&["1 + 2 * 3 * (4 + 5) + 6", "7", "1 2 * 3", "1 +"])],
    xml = "xml.nez" on [inputs::opengl_registry()],
}
