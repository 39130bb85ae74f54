//! The pest grammars of published crates, and what pest gives for their cases.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use super::{json_lines, package, shared};

/// A rule's name, the start and the end of its match, and how many pairs are around it.
pub type Pair = (String, usize, usize, usize);

/// An input, and the result of a prefix parse.
#[derive(Clone, Debug, Deserialize)]
pub struct Case {
    /// The rule to start from.
    pub rule: String,
    /// The text to parse.
    pub input: String,
    /// Parents first, without `EOI`. It is `None` if pest refuses the input.
    pub pairs: Option<Vec<Pair>>,
}

/// A grammar with its cases.
#[derive(Clone, Debug, Default)]
pub struct Suite {
    /// Where the grammar is.
    pub path: PathBuf,
    /// Its cases.
    pub cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Line {
    #[serde(rename = "crate")]
    package: String,
    version: String,
    grammar: PathBuf,
    #[serde(flatten)]
    case: Case,
}

/// Every suite, by a name such as `jj_lib_revset`: the crate's, and the file's.
pub fn suites() -> BTreeMap<String, Suite> {
    let corners = Suite { path: shared().join("pest/corners.pest"), cases: json_lines("pest/corners.jsonl") };
    let mut suites = BTreeMap::from([("corners".to_owned(), corners)]);
    for Line { package, version, grammar, case } in json_lines("pest/cases.jsonl") {
        let name = format!("{package}_{}", grammar.file_stem().expect("a file").display()).replace('-', "_");
        let suite = suites.entry(name).or_default();
        suite.path = crate_folder(&format!("{package}@{version}")).join(grammar);
        suite.cases.push(case);
    }
    suites
}

/// Where `fetch-inputs` puts a crate, given as `name@version`.
pub fn crate_folder(release: &str) -> PathBuf {
    package().join("inputs").join(release)
}
