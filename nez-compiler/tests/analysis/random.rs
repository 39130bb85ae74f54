//! Seeded random grammars, each run on every short input.

use nez_compiler::diagnostic::Lint;
use nez_compiler::grammar::{Grammar, RuleId};
use nez_compiler::regular::Types;
use nez_compiler::{Interpreter, lint};
use nez_runtime::__private::machine::{Extent, Options};
use nez_runtime::Tree;

use crate::{load, load_with, rewrite, try_load};

const GRAMMARS: u64 = 200;

/// Spaces part the tokens, and each `e` is another expression.
const LEAVES: &str =
    "'a';'b';'ab';'A'i;[ab];[^a];.;'';B;C;B;C;A;#X;#Y;`t`;<if F>;<symbol C>;<is C>;<match C>;{ 'a' #X };{ . }";
const FORMS: &str = "e e;e e;e e e;( e / e );( e / e / e );( e )*;( e )+;( e )?;( e ){2};( e ){1,3};&( e );!( e );~( e );{ e };{ e };\
    {$ e };{$l e }*;$( e );$k( e );<on F e >;<block e >;( e ) % ( e );Twice( e );<recover ( e ) ( e ) >";

fn expr(rng: &mut fastrand::Rng, depth: u32) -> String {
    let forms = if depth == 0 || rng.u8(..5) == 0 { LEAVES } else { FORMS };
    let form = rng.choice(forms.split(';').collect::<Vec<_>>()).unwrap();
    let words = form.split(' ').map(|word| if word == "e" { expr(rng, depth - 1) } else { word.to_owned() });
    words.collect::<Vec<_>>().join(" ")
}

/// Those that load, with every rule an entry point.
fn grammars() -> impl Iterator<Item = (fastrand::Rng, String)> {
    let count = std::env::var("NEZ_GRAMMARS").map_or(GRAMMARS, |count| count.parse().unwrap());
    let all = (0..count).map(fastrand::Rng::with_seed).map(|mut rng| {
        let [a, b, c] = [3, 3, 2].map(|depth| expr(&mut rng, depth));
        (rng, format!("A = {a}\npublic B = {b}\npublic C = {c}\nTwice(X) = X X?\n"))
    });
    all.filter(|(_, text)| try_load(text, "").1.is_ok())
}

/// What `describe` says of each rule's match of each input of up to four letters.
fn results<T>(grammar: &Grammar, describe: impl Fn(RuleId, &Tree<'_>) -> T) -> Vec<Option<T>> {
    let interpreter = Interpreter::new(grammar).unwrap();
    let options = Options { extent: Extent::Prefix, ..Options::DEFAULT };
    let word = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    let trials = (1..32).map(word).flat_map(|input| grammar.entries.iter().map(move |&rule| (rule, input.clone())));
    trials
        .map(|(rule, input)| interpreter.parse_tree(rule, &input, options).ok().map(|tree| describe(rule, &tree)))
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
        let in_template = text.find("Twice(X)").unwrap();
        for finding in lint::check(&sources, &grammar).iter().filter(|it| it.primary.span.start < in_template) {
            let dead = sources.text(finding.primary.span);
            let replacement = match finding.lint.unwrap() {
                // `%` and the template use one text twice, and only the second may be dead.
                Lint::GreedyLoop if text.contains('%') || text.matches("Twice").count() > 1 => continue,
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
        let text = text.replace("public ", "");
        let (sources, grammar) = load_with(&text, "");
        let findings = lint::check(&sources, &grammar).into_iter().filter(|it| it.lint == Some(Lint::UnusedRule));
        let unused: Vec<_> = findings.map(|finding| sources.text(finding.primary.span)).collect();
        let kept: Vec<_> = text.lines().filter(|line| !unused.iter().any(|name| line.starts_with(name))).collect();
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
        [" ", " ", " ", " ", " ", " ", " ", " ", "\n", "\n\n", " /* @ */ ", " // @\n", "\n// @\n", " /* @\n */ "];
    for (mut rng, text) in grammars() {
        let plain = rng.bool();
        let gap = |c: char| if c == ' ' && !plain { rng.choice(gaps).unwrap().to_owned() } else { c.to_string() };
        let mut messy: String = text.chars().map(gap).collect();
        for number in 0..messy.matches('@').count() {
            messy = messy.replacen('@', &format!("note{number}"), 1);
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
