//! Scores automatic recovery beside tree-sitter's, on real files with one token removed, added or replaced.
//!
//! `recovery [COPIES]` damages each file that many times. With `NEZ_SHOW` set, it prints each case with several errors.

#[path = "../../../tests/conformance/tests/leaves/mod.rs"]
mod leaves;

use std::ops::Range;
use std::path::PathBuf;

use conformance::damage::{Leaf, Score, Series};
use leaves::leaves;
use nez::{Recovered, Tree};
use nez_benches::parsers::{javascript, lua};

struct Language {
    name: &'static str,
    files: Vec<(PathBuf, String)>,
    ours: fn(&str) -> Recovered<Tree<'_>>,
    theirs: tree_sitter::Language,
}

fn main() {
    let copies = std::env::args().nth(1).map_or(6, |count| count.parse().expect("usage: recovery [COPIES]"));
    println!("| language | parser | cases | a tree | one error | 95% of the leaves |");
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    let languages = [
        Language {
            name: "Lua",
            files: conformance::lua_files(),
            ours: |text| lua::rules::Chunk.parse_tree_recovering(text),
            theirs: tree_sitter_lua::LANGUAGE.into(),
        },
        Language {
            name: "JavaScript",
            files: conformance::javascript_modules(),
            ours: |text| javascript::rules::Module.parse_tree_recovering(text),
            theirs: tree_sitter_javascript::LANGUAGE.into(),
        },
    ];
    for language in languages {
        let [ours, theirs] = score(&language, copies);
        println!("| {0} | nez | {ours} |\n| {0} | tree-sitter | {theirs} |", language.name);
    }
}

/// A file counts if both parsers accept it, and a damaged copy if both reject it.
fn score(language: &Language, copies: usize) -> [Score; 2] {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.theirs).expect("a language of this version");
    let mut sit = |text: &str| parser.parse(text, None).expect("no time limit is set");
    let (mut series, [mut our_score, mut their_score]) = (Series::default(), [Score::default(); 2]);
    for (path, text) in &language.files {
        let (ours, theirs) = ((language.ours)(text), sit(text));
        let (Some(whole), true) = (&ours.tree, ours.errors.is_empty() && !theirs.root_node().has_error()) else {
            continue;
        };
        let (our_leaves, Outline { leaves, tokens, .. }) = (Vec::from_iter(leaves(whole)), Outline::of(&theirs));
        for _ in 0..copies.min(tokens.len()) {
            let copy = series.damage(text, &tokens);
            let (ours, theirs) = ((language.ours)(&copy.text), sit(&copy.text));
            if ours.errors.is_empty() || !theirs.root_node().has_error() {
                continue;
            }
            if ours.errors.len() > 1 && std::env::var_os("NEZ_SHOW").is_some() {
                let place = nez::LineIndex::new(text).location(copy.old.start);
                eprintln!(
                    "\n{}:{place}: {:?} for {:?}",
                    path.display(),
                    &copy.text[copy.new.clone()],
                    &text[copy.old.clone()]
                );
                ours.errors.iter().take(2).for_each(|error| eprintln!("{}", error.report("", &copy.text)));
            }
            our_score.add(
                &copy,
                ours.errors.len(),
                &our_leaves,
                ours.tree.as_ref().map(|it| self::leaves(it).collect()),
            );
            let after = Outline::of(&theirs);
            let has_tree = !theirs.root_node().is_error();
            their_score.add(&copy, after.errors.max(1), &leaves, has_tree.then(|| after.leaves.into_iter().collect()));
        }
    }
    [our_score, their_score]
}

/// What a tree of tree-sitter has outside its error nodes and comments.
#[derive(Default)]
struct Outline<'t> {
    /// Its named leaves.
    leaves: Vec<Leaf<'t>>,
    tokens: Vec<Range<usize>>,
    /// Its outermost error nodes and missing tokens.
    errors: usize,
}

impl<'t> Outline<'t> {
    fn of(tree: &'t tree_sitter::Tree) -> Self {
        let (mut outline, mut pending, mut cursor) = (Self::default(), vec![tree.root_node()], tree.walk());
        while let Some(node) = pending.pop() {
            if node.is_error() || node.is_missing() {
                outline.errors += 1;
            } else if node.is_extra() || node.byte_range().is_empty() {
            } else if node.child_count() == 0 || ["string", "regex", "template_string"].contains(&node.kind()) {
                outline.tokens.push(node.byte_range());
                outline.leaves.extend(node.is_named().then(|| (node.byte_range(), node.kind())));
            } else {
                pending.extend(node.children(&mut cursor));
            }
        }
        outline
    }
}
