//! The grammars of published crates, unchanged, through the macro and on the machine.

use conformance::pest::{Case, suites};
use conformance::{command, read};
use fastrand::Rng;

use crate::engines::{check_each, tunings};
use crate::subject::{Subject, few_tunings};

include!(concat!(env!("OUT_DIR"), "/pest_published.rs"));

#[test]
fn the_cases_give_pests_pairs() {
    let mut count = 0;
    for (name, suite) in suites() {
        let subject = Subject::new(&read(&suite.path), tunings());
        let check = |Case { rule, input, pairs }: &Case| {
            assert_eq!(subject.verdict(rule, Some(generated((&name, rule))), input), *pairs);
            count += 1;
        };
        check_each(suite.cases, |case| format!("{name}: {}: {:?}", case.rule, case.input), check);
    }
    assert_eq!((GRAMMARS.len(), count), (15 + 1, 694 + 33));
}

/// `text` with a short stretch removed, or replaced by white space, a comment, or a piece of `other`.
pub(crate) fn mutated(rng: &mut Rng, text: &str, other: &str) -> String {
    const PIECES: [&str; 10] = ["", "", " ", "\n", "\r\n", " #c\n", "/*c*/", ";c\n", "é", "\u{212A}"];
    let mut stretch = |text: &str, longest: usize| {
        let places: Vec<_> = text.char_indices().map(|it| it.0).chain([text.len()]).collect();
        let start = rng.usize(..places.len());
        places[start]..places[(start + rng.usize(..=longest)).min(places.len() - 1)]
    };
    let (old, new) = (stretch(text, 2), &other[stretch(other, 8)]);
    let new = PIECES.get(rng.usize(..2 * PIECES.len())).unwrap_or(&new);
    [&text[..old.start], new, &text[old.end..]].concat()
}

#[test]
fn mutated_inputs_give_what_pest_gives() {
    let (suites, mut accepted, mut refused) = (suites(), 0, 0);
    for &(name, path, peer) in GRAMMARS {
        let (subject, cases) = (Subject::new(&read(path), few_tunings()), &suites[name].cases);
        let mut inputs = Vec::new();
        for seed in random_grammars::seeds("NEZ_SEEDS", 0..1000) {
            let mut rng = Rng::with_seed(seed);
            let [case, other] = [(); 2].map(|()| &cases[rng.usize(..cases.len())]);
            let input = (0..rng.usize(1..3)).fold(case.input.clone(), |text, _| mutated(&mut rng, &text, &other.input));
            inputs.push((&*case.rule, input));
        }
        let check = |(rule, input): &(&str, String)| {
            let Some(expected) = peer(rule, input) else { return };
            assert_eq!(subject.verdict(rule, Some(generated((name, rule))), input), expected);
            *if expected.is_some() { &mut accepted } else { &mut refused } += 1;
        };
        check_each(inputs, |input| format!("{name}: {input:?}"), check);
    }
    assert!(accepted > refused / 4 && refused > accepted / 4, "{accepted} accepted and {refused} refused");
}

#[test]
fn the_command_converts_each_grammar_to_a_formatted_one_with_its_comments() {
    for &(name, path, _) in GRAMMARS {
        let converted = format!("{}/{name}.nez", env!("CARGO_TARGET_TMPDIR"));
        let output = command().args(["convert", path, "--to", "nez"]).output().unwrap();
        assert!(output.status.success(), "{name}");
        std::fs::write(&converted, &output.stdout).unwrap();
        assert!(command().args(["fmt", "--check", &converted]).status().unwrap().success(), "{name}");

        let (before, after) = (read(path), read(&converted));
        for comment in before.lines().filter_map(|line| line.trim().strip_prefix("//")) {
            assert!(after.contains(comment.trim_start_matches(['/', '!']).trim()), "{name} has lost {comment:?}");
        }
    }
}
