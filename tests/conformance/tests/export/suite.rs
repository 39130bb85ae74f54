//! A grammar, inputs for it, and what the machine makes of them.

use std::collections::BTreeSet;
use std::path::Path;

use nez::__private::machine::Options;
use nez_compiler::Interpreter;
use nez_compiler::grammar::{self, Grammar, Origin};
use nez_compiler::source::Sources;

use crate::random::{Random, texts};

/// Longer inputs get one mutant, since each takes the tools a while.
const SHORT: usize = 2_000;

pub struct Subject {
    /// An identifier.
    pub name: String,
    pub text: String,
    /// Entry points that keep their names in every target, and texts for them.
    pub inputs: BTreeSet<(String, String)>,
    start: String,
}

impl Subject {
    pub fn new(name: &str, text: &str) -> Self {
        let grammar = load(text);
        let start = grammar[grammar.start()].name.text.clone();
        Self { name: name.to_owned(), text: text.to_owned(), inputs: BTreeSet::new(), start }
    }

    /// Its inputs are all short texts of these characters.
    pub fn on_alphabet(name: &str, text: &str, alphabet: &str) -> Self {
        let (mut subject, alphabet) = (Self::new(name, text), Vec::from_iter(alphabet.chars()));
        texts(&alphabet, if alphabet.len() > 4 { 4 } else { 5 }).into_iter().for_each(|input| subject.add(input));
        subject
    }

    /// Its inputs are `input` and mutants of that.
    pub fn on_mutants(name: &str, text: &str, input: String) -> Self {
        let mut subject = Self::new(name, text);
        subject.add(input);
        subject.mutate(&mut Random::new(1));
        subject
    }

    /// Gives the rule of each example an entry point.
    pub fn with_examples(name: &str, text: &str) -> Self {
        let (mut subject, grammar) = (Self::new(name, text), load(text));
        let mut entries = BTreeSet::new();
        for example in &grammar.examples {
            let rules = example.rules.iter().filter_map(|(_, rule)| Some(&grammar[(*rule)?]));
            for rule in rules.filter(|rule| rule.origin != Origin::Token) {
                let entry = format!("entry_{}", rule.name.text);
                if entries.insert(entry.clone()) {
                    subject.text += &format!("\npublic {entry} = {}\n", rule.name.text);
                }
                subject.inputs.insert((entry, example.written.input.text.clone()));
            }
        }
        subject.add(String::new());
        subject
    }

    /// Adds an input for the start rule.
    pub fn add(&mut self, input: String) {
        self.inputs.insert((self.start.clone(), input));
    }

    pub fn mutate(&mut self, random: &mut Random) {
        let each = (600 / self.inputs.len()).clamp(2, 30);
        for (entry, input) in self.inputs.clone() {
            let count = if input.len() > SHORT { 1 } else { each };
            self.inputs.extend((0..count).map(|_| (entry.clone(), random.mutant(&input))));
        }
    }

    /// For each input that is accepted, the digests of its tree and of the tree's spans.
    pub fn trees(&self) -> Vec<Option<String>> {
        let grammar = load(&self.text);
        let machine = Interpreter::new(&grammar).unwrap();
        let tree = |(entry, input): &(String, String)| {
            let rule = grammar.entries.iter().find(|&&rule| grammar[rule].name.text == *entry).unwrap();
            let tree = machine.parse_tree(*rule, input, Options::DEFAULT).ok()?;
            Some(format!("{} {}", nez_compiler::digest(&tree), hex(&md5::compute(spans(tree.root())).0)))
        };
        self.inputs.iter().map(tree).collect()
    }
}

/// Collects `subjects`, and checks that each accepts some input.
pub fn accepting(subjects: impl Iterator<Item = Subject>) -> Vec<Subject> {
    let subjects: Vec<_> = subjects.collect();
    for subject in &subjects {
        assert!(subject.trees().iter().any(Option::is_some), "{} accepts nothing", subject.name);
    }
    subjects
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn spans(node: nez::Node) -> String {
    format!("{}-{}({})", node.span().start, node.span().end, node.children().map(spans).collect::<String>())
}

fn load(text: &str) -> Grammar {
    let mut sources = Sources::default();
    let file = sources.add("subject.nez", text);
    let mut loader = |path: &Path| std::fs::read_to_string(path);
    grammar::load(&mut sources, file, &mut loader, &grammar::Options::default())
        .unwrap_or_else(|errors| panic!("{errors:?} in\n{text}"))
}
