//! Cases that each have a small grammar of their own, an input, and what must become of it.

use serde::Deserialize;

/// The cases that must hold.
pub const SETS: &[Set] = &[
    // Kinds of case that have broken other parser generators.
    Set { file: "pitfalls.jsonl", area: None },
    // Layout, tokens, words and operator tables.
    Set { file: "tokens-and-operators.jsonl", area: None },
    // What the first release got wrong.
    Set { file: "faults.jsonl", area: Some(Area::Grammar) },
    Set { file: "faults.jsonl", area: Some(Area::Errors) },
];

/// The cases of one file that have one area, or have none.
#[derive(Clone, Copy, Debug)]
pub struct Set {
    /// The file's name in the folder of outside data.
    pub file: &'static str,
    area: Option<Area>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Area {
    Grammar,
    Errors,
}

impl Set {
    /// Its cases.
    pub fn cases(&self) -> Vec<Case> {
        let mut cases: Vec<Case> = super::json_lines(self.file);
        cases.retain(|case| case.area == self.area);
        assert!(!cases.is_empty(), "{self:?} has no cases");
        cases
    }
}

/// The cases of all the [`SETS`].
pub fn cases() -> Vec<Case> {
    SETS.iter().flat_map(Set::cases).collect()
}

/// A grammar, an input, and the result of parsing all of it from the start rule.
#[derive(Clone, Debug, Deserialize)]
pub struct Case {
    /// What it is about.
    pub name: String,
    area: Option<Area>,
    /// The grammar's text.
    pub grammar: String,
    input: Input,
    /// What must happen.
    pub result: Verdict,
    /// The tree, in printed form. With `recover`, it is the tree of what did parse.
    pub tree: Option<String>,
    /// Each node's start and end, parents first.
    pub spans: Option<Vec<(u32, u32)>>,
    /// The error's `line:column`.
    pub at: Option<String>,
    /// Words that the message contains.
    #[serde(default)]
    pub says: Vec<String>,
    /// Words that it does not.
    #[serde(default)]
    pub never_says: Vec<String>,
    /// Whether a lint must report the grammar.
    #[serde(default)]
    pub warns: bool,
    /// Whether to parse with recovery too.
    pub recover: Option<Recover>,
}

impl Case {
    /// The text to parse.
    pub fn input(&self) -> String {
        match &self.input {
            Input::Text(text) => text.clone(),
            Input::Repeated(pieces) => pieces.iter().map(|(text, times)| text.repeat(*times)).collect(),
        }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
enum Input {
    Text(String),
    Repeated(Vec<(String, usize)>),
}

/// What becomes of a [`Case`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The input matches.
    Accept,
    /// It does not.
    Reject,
    /// The grammar is refused.
    #[serde(rename = "bad grammar")]
    BadGrammar,
}

/// What a [`Case`] asks of the recovering parse.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum Recover {
    /// If `true`, that it ends, with any errors.
    Ends(bool),
    /// The `line:column` of each of its errors.
    At(Vec<String>),
}
