//! What an error costs: a broken text beside the valid one.

use crate::parsers::{java, javascript, json, lua};
use crate::workloads::contender;
use crate::{Comparison, Contender, Input, Workload, inputs};

/// What is added to a valid text to break it, in every language.
const FAULT: &str = "\n)";

/// Each input is a broken text, and `valid` parses it without its fault.
macro_rules! failing {
    ($name:literal, $parser:ident, $inputs:expr) => {
        Workload {
            name: $name,
            inputs: || Vec::from($inputs).into_iter().map(broken).collect(),
            contenders: vec![
                contender!("valid", |text| $parser::parse(&text[..text.len() - FAULT.len()]), |it| it
                    .map(|_| None)
                    .unwrap()),
                contender!("error", |text| $parser::parse(text), |it| it.map_or(None, |_| panic!("no error"))),
            ],
            comparisons: vec![Comparison("error", "valid")],
        }
    };
}

/// Each input has a fault in its middle, and the valid text follows it after a NUL.
macro_rules! recovering {
    ($name:literal, $parser:ident, $input:expr, $before:literal) => {
        Workload {
            name: $name,
            inputs: || vec![broken_inside($input, $before)],
            contenders: vec![
                contender!("valid", |text| $parser::parse(&text[text.len() / 2 + 1..]), |it| it.map(|_| None).unwrap()),
                contender!("recovering", |text| $parser::parse_recovering(&text[..text.len() / 2]), |it| {
                    assert!(it.tree.is_some() && it.errors.len() == 1, "{:?}", it.errors);
                    None
                }),
            ],
            comparisons: vec![Comparison("recovering", "valid")],
        }
    };
}

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        failing!("error-json", json, inputs::json()),
        failing!("error-lua", lua, [largest(inputs::lua())]),
        failing!("error-java", java, [largest(inputs::java())]),
        failing!("error-javascript", javascript, [react()]),
        failing!("error-short-json", json, short(r#"{"a": [1, 2, "b"]}"#)),
        failing!("error-short-lua", lua, short("local a = f(1) + b")),
        failing!("error-short-java", java, short("class A { int b; }")),
        failing!("error-short-javascript", javascript, short("var a = f(1) + bc;")),
        recovering!("recovery-lua", lua, largest(inputs::lua()), "\n    local "),
        recovering!("recovery-javascript", javascript, react(), "\n    var "),
    ]
}

fn largest(input: Input) -> Input {
    let text = input.texts.into_iter().max_by_key(String::len).expect("a file");
    Input { name: input.name, texts: vec![text] }
}

fn short(text: &str) -> [Input; 1] {
    [Input { name: "20 bytes".to_owned(), texts: vec![text.to_owned()] }]
}

fn react() -> Input {
    inputs::javascript().swap_remove(0)
}

fn broken(input: Input) -> Input {
    Input { texts: input.texts.into_iter().map(|text| text + FAULT).collect(), ..input }
}

/// Puts a stray bracket in place of a space of the indentation that starts the first `before` in the second half.
fn broken_inside(input: Input, before: &str) -> Input {
    let text = &input.texts[0];
    let (at, _) = text.match_indices(before).find(|&(at, _)| at >= text.len() / 2).expect("a place");
    Input { texts: vec![format!("{}\n){}\0{text}", &text[..at], &text[at + 2..])], ..input }
}
