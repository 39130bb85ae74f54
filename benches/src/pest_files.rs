//! The `.pest` grammars of published crates, unchanged, against pest on the same file.

use std::hint::black_box;

use conformance::pest::{crate_folder, suites};
use conformance::read;

use crate::{Comparison, Contender, Input, Workload, inputs};

/// What the names of these workloads start with.
pub const PEST_FILES: &str = "pest-";

const LEAST_BYTES: usize = 20_000;

/// Each parser must find as many pairs as the other.
macro_rules! workload {
    ($name:literal, $path:literal, $rule:ident, $input:expr) => {{
        nez::include_grammar!(mod ours = $path, start = $rule, allow(warnings));
        #[allow(warnings, clippy::all, reason = "it is pest's code")]
        mod theirs {
            #[derive(pest_derive::Parser)]
            #[grammar = $path]
            struct Peer;

            pub(super) fn parse(text: &str) -> pest::iterators::Pairs<'_, Rule> {
                <Peer as pest::Parser<_>>::parse(Rule::$rule, text).expect("a valid input")
            }
        }
        let contenders = vec![
            Contender {
                name: "parse_tree",
                run: |text| drop(black_box(ours::parse_tree(text))),
                check: |text| Some(ours::parse_tree(text).unwrap().walk().filter(|it| !it.tag().is_empty()).count()),
            },
            Contender {
                name: "parse",
                run: |text| drop(black_box(ours::parse(text))),
                check: |text| ours::parse(text).map(|_| None).expect("a valid input"),
            },
            Contender {
                name: "pest",
                run: |text| drop(black_box(theirs::parse(text))),
                check: |text| Some(theirs::parse(text).flatten().filter(|it| it.as_rule() != theirs::Rule::EOI).count()),
            },
        ];
        let inputs = || {
            let input: Input = $input;
            assert!(input.bytes() >= LEAST_BYTES);
            vec![input]
        };
        let comparisons = vec![Comparison("parse_tree", "pest"), Comparison("parse", "pest")];
        Workload { name: concat!("pest-", $name), inputs, contenders, comparisons }
    }};
}

pub(crate) fn workloads() -> Vec<Workload> {
    vec![
        workload!(
            "json",
            "../tests/conformance/inputs/pest_grammars@2.9.5/src/grammars/json.pest",
            json,
            inputs::shared("twitter.json")
        ),
        workload!(
            "toml",
            "../tests/conformance/inputs/pest_grammars@2.9.5/src/grammars/toml.pest",
            toml,
            file("jj-lib@0.45.1", "Cargo.lock")
        ),
        workload!(
            "http",
            "../tests/conformance/inputs/pest_grammars@2.9.5/src/grammars/http.pest",
            http,
            file("pest_grammars@2.9.5", "benches/requests.http")
        ),
        workload!(
            "json5",
            "../tests/conformance/inputs/json5@0.4.1/src/json5.pest",
            text,
            inputs::shared("twitter.json")
        ),
        workload!(
            "graphql",
            "../tests/conformance/inputs/async-graphql-parser@7.2.1/src/graphql.pest",
            service_document,
            joined("async_graphql_parser_graphql", "service_document", |_| true)
        ),
        workload!(
            "tera",
            "../tests/conformance/inputs/tera@1.20.1/src/parser/tera.pest",
            template,
            // These may stand only at a template's start.
            joined("tera_tera", "template", |text| !text.contains("extends") && !text.contains("import"))
        ),
        workload!(
            "handlebars",
            "../tests/conformance/inputs/handlebars@6.4.4/src/grammar.pest",
            handlebars,
            joined("handlebars_grammar", "handlebars", |_| true)
        ),
        workload!(
            "cddl",
            "../tests/conformance/inputs/cddl@0.10.7/cddl.pest",
            cddl,
            joined("cddl_cddl", "cddl", |_| true)
        ),
    ]
}

fn file(release: &str, path: &str) -> Input {
    Input { name: "file".to_owned(), texts: vec![read(crate_folder(release).join(path))] }
}

/// One text of the valid cases of a rule that pass `test`, as many times over as it takes.
fn joined(suite: &str, rule: &str, test: fn(&str) -> bool) -> Input {
    let suites = suites();
    let cases = suites[suite].cases.iter().filter(|case| case.rule == rule && case.pairs.is_some());
    let once: String = cases.filter(|case| test(&case.input)).flat_map(|case| [&case.input, "\n"]).collect();
    Input { name: "cases".to_owned(), texts: vec![once.repeat(LEAST_BYTES.div_ceil(once.len()))] }
}
