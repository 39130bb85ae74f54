//! Random small grammars. `NEZ_SEEDS` chooses those for the machine, and `NEZ_GENERATED` those for the macro.

use nez_codegen::Compiled;
use random_grammars::{PEST_RULES, pest_inputs, seeds};

use crate::engines::{self, check_each};
use crate::peer::verdict;
use crate::published::mutated;
use crate::subject::{Subject, few_tunings};

include!(concat!(env!("OUT_DIR"), "/pest_random.rs"));

#[test]
fn generated_code_gives_what_pests_does() {
    assert!(GRAMMARS.len() > 20);
    let check = |&&(name, path, peer): &&(&str, &str, crate::peer::Peer)| {
        let subject = Subject::new(&conformance::read(path), few_tunings());
        for (input, rule) in pest_inputs(0, 500).iter().zip(PEST_RULES.iter().cycle()) {
            let actual = subject.verdict(rule, Some(generated((name, rule))), input);
            if let Some(expected) = peer(rule, input) {
                assert_eq!(actual, expected, "{rule} on {input:?}");
            }
        }
    };
    check_each(GRAMMARS, |it| format!("{}\n{}", it.0, conformance::read(it.1)), check);
}

#[test]
fn the_machine_gives_what_pests_interpreter_does() {
    let (mut tried, mut accepted) = (0, 0);
    let check = |&seed: &u64| {
        let text = random_grammars::pest(seed);
        let Ok((_, rules)) = pest_meta::parse_and_optimize(&text) else { return };
        // Here pest's interpreter makes no pair, though its generated code does.
        if text.contains("WHITESPACE = !") || text.contains("COMMENT = !") {
            return;
        }
        let (peer, subject) = (pest_vm::Vm::new(rules), Subject::new(&text, few_tunings()));
        assert!(Compiled::new(&engines::load("a.pest".as_ref(), &text).unwrap()).is_ok(), "it has no types");
        for (input, rule) in pest_inputs(seed, 150).iter().zip(PEST_RULES.iter().cycle()) {
            let actual = subject.verdict(rule, None, input);
            if let Some(expected) = verdict(|| peer.parse(rule, input)) {
                assert_eq!(actual, expected, "{rule} on {input:?}");
                (tried, accepted) = (tried + 1, accepted + usize::from(expected.is_some()));
            }
        }
    };
    check_each(seeds("NEZ_SEEDS", 0..1000), |&seed| format!("seed {seed}\n{}", random_grammars::pest(seed)), check);
    assert!(accepted > tried / 5, "only {accepted} of {tried} inputs match");
}

#[test]
fn a_mutated_grammar_is_read_if_pest_reads_it_and_else_never_panics() {
    const OTHER: &str = r#"/// d
        //! e
        x = @{ | '\''..'\u{7F}' ~ ^ "\x41\0" { 1 , } ~ !&PEEK [ -1 .. 2 ] /* /* */ */ ~ #t = _a? }"#;
    let (mut read, mut refused) = (0, 0);
    let text = |seed| mutated(&mut fastrand::Rng::with_seed(seed), &random_grammars::pest(seed), OTHER);
    let check = |&seed: &u64| match engines::load("a.pest".as_ref(), &text(seed)) {
        Ok(_) => read += 1,
        Err(errors) => {
            assert!(errors.contains("a.pest:") && pest_meta::parse_and_optimize(&text(seed)).is_err(), "{errors}");
            refused += 1;
        }
    };
    check_each(seeds("NEZ_SEEDS", 0..1000), |&seed| text(seed), check);
    assert!(read > 0 && refused > 0);
}
