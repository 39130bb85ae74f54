//! Seeded random grammars, each run on every short input.

use nez_compiler::Interpreter;
use nez_compiler::diagnostic::Lint;
use nez_compiler::grammar::{Grammar, RuleId};
use nez_runtime::__private::machine::{Extent, Options};
use nez_runtime::Tree;
use nez_tools::Types;

use crate::{load, load_with, rewrite, try_load};

/// Those that load, and their seeds. `NEZ_SEEDS=0..5000` tries more.
fn grammars() -> impl Iterator<Item = (u64, String)> {
    let seeds = random_grammars::seeds("NEZ_SEEDS", 0..200);
    let all = seeds.map(|seed| (seed, random_grammars::grammar(seed, random_grammars::Options::ANALYSIS).text));
    all.filter(|(_, text)| try_load(text, "").1.is_ok())
}

/// What `describe` says of each rule's match of each input of up to four letters.
fn results<T>(grammar: &Grammar, describe: impl Fn(RuleId, &Tree<'_>) -> T) -> Vec<Option<T>> {
    let interpreter = Interpreter::new(grammar).unwrap();
    let options = Options { extent: Extent::Prefix, ..Options::DEFAULT };
    let inputs = random_grammars::Options::ANALYSIS.alphabet.texts(4);
    let trials = inputs.iter().flat_map(|input| grammar.entries.iter().map(move |&rule| (rule, input)));
    trials
        .map(|(rule, input)| interpreter.parse_tree(rule, input, options).ok().map(|tree| describe(rule, &tree)))
        .collect()
}

fn trees(text: &str) -> Vec<Option<String>> {
    results(&load(text), |_, tree| format!("{tree} {:?}", tree.walk().map(|node| node.span()).collect::<Vec<_>>()))
}

#[test]
fn what_a_lint_calls_dead_can_be_removed() {
    let mut removed = 0;
    for (_, text) in grammars() {
        let (sources, grammar) = load_with(&text, "");
        let in_template = text.find("Pair(X, Y)").unwrap();
        for finding in nez_lints::check(&sources, &grammar).iter().filter(|it| it.primary.span.start < in_template) {
            let dead = sources.text(finding.primary.span);
            let replacement = match finding.lint.unwrap() {
                // `%` and the template use one text twice, and only the second may be dead.
                Lint::GreedyLoop if text.contains('%') || text.matches("Pair").count() > 1 => continue,
                // Only a part of the rule that it calls is dead, and only for this call.
                Lint::PrefixCapture if finding.related.len() > 1 => continue,
                // What it could build still decides what a link or a fold around it means.
                Lint::PrefixCapture | Lint::UnreachableAlternative | Lint::GreedyLoop => format!("({dead} !'')"),
                Lint::StrayTag => "''".to_owned(),
                _ => continue,
            };
            let mut changed = text.clone();
            changed.replace_range(finding.primary.span.range(), &replacement);
            if let Ok(changed) = try_load(&changed, "").1 {
                let print = |_, tree: &Tree<'_>| (tree.to_string(), tree.consumed());
                assert!(results(&grammar, print) == results(&changed, print), "{text}{finding:#?}");
                removed += 1;
            }
        }
    }
    assert!(removed > 30, "only {removed} findings");
}

#[test]
fn a_rule_that_is_called_unused_can_be_removed() {
    for (_, text) in grammars() {
        // An argument that its template ignores is never run, but its names must still be defined.
        let (rules, template) = text.split_once("Pair(X, Y)").unwrap();
        if rules.contains("Pair(") && !(template.contains('X') && template.contains('Y')) {
            continue;
        }
        let text = text.replace("public ", "");
        let (sources, grammar) = load_with(&text, "");
        let findings = nez_lints::check(&sources, &grammar).into_iter().filter(|it| it.lint == Some(Lint::UnusedRule));
        let unused: Vec<_> = findings.map(|finding| sources.text(finding.primary.span)).collect();
        let kept: Vec<_> = text
            .lines()
            .filter(|line| !unused.iter().any(|name| line.split([' ', '(']).next() == Some(name)))
            .collect();
        assert!(try_load(&kept.join("\n"), "").1.is_ok(), "{text}{unused:?}");
    }
}

#[test]
fn every_tree_has_the_type_of_its_rule() {
    for (_, text) in grammars() {
        let grammar = load(&text);
        let types = Types::infer(&grammar);
        results(&grammar, |rule, tree| assert!(types.admits(rule, tree), "{text}\n{types}\n{rule:?}: {tree}"));
    }
}

#[test]
fn rewriting_keeps_trees_and_comments_and_settles_at_once() {
    let gaps =
        [" ", " ", " ", " ", " ", " ", " ", " ", "\n", "\n\n", " /* § */ ", " // §\n", "\n// §\n", " /* §\n */ "];
    for (seed, text) in grammars() {
        let mut rng = fastrand::Rng::with_seed(!seed);
        // The generator writes every pair of parentheses, and the printer only those that are needed.
        let written = if rng.bool() { text.clone() } else { rewrite(&text)[1].clone() };
        let plain = rng.bool();
        let gap = |c: char| if c == ' ' && !plain { rng.choice(gaps).unwrap().to_owned() } else { c.to_string() };
        let mut messy: String = written.replace('(', "( ").replace(')', " )").chars().map(gap).collect();
        for number in 0..messy.matches('§').count() {
            messy = messy.replacen('§', &format!("note{number}"), 1);
        }
        let [formatted, printed] = rewrite(&messy);
        let notes = |text: &str| text.split_whitespace().filter(|word| word.starts_with("note")).collect::<String>();
        assert_eq!(notes(&formatted), notes(&messy));
        assert!(rewrite(&formatted)[0] == formatted, "{messy}\n{formatted}\n{}", rewrite(&formatted)[0]);
        assert_eq!(rewrite(&printed)[0], printed);
        let expected = trees(&text);
        assert!(trees(&formatted) == expected && trees(&printed) == expected, "{text}\n{formatted}\n{printed}");
    }
}
