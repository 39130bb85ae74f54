//! On random grammars, a reference interpreter, the machine and generated code agree.
//!
//! `NEZ_GENERATED=0..500` sets the seeds of the grammars that are compiled to Rust, and
//! `NEZ_SEEDS=0..20000` those that run on the machine alone. A failure prints its grammar and input.

#[allow(dead_code, reason = "other packages use the rest")]
#[path = "../../../robustness/engines.rs"]
mod engines;
mod inputs;
mod outline;
mod random;
mod reference;
mod subject;
mod tree;

mod batch {
    include!(concat!(env!("OUT_DIR"), "/batch.rs"));
}

use engines::{Generated, check_each};
use subject::{Subject, Tally};

/// An entry point whose typed trees can be looked into.
trait Typed: Generated + Sync {
    /// The `Debug` form of the recovering parse's typed tree.
    fn debug(&self, input: &str) -> Option<String>;
}

impl<E: nez::EntryPoint> Typed for nez::Rule<E>
where
    for<'i> E::Ast<'i>: PartialEq + std::fmt::Debug,
{
    fn debug(&self, input: &str) -> Option<String> {
        self.parse_recovering(input).tree.map(|ast| format!("{ast:?}"))
    }
}

fn check(batch: impl Iterator<Item = (u64, &'static [&'static dyn Typed])>) {
    let mut tally = Tally::default();
    let mut batch: Vec<_> = batch.map(|(seed, parsers)| (seed, random::grammar(seed), parsers)).collect();
    // Nothing is shrunk, so the shortest failing grammar comes first.
    batch.sort_by_key(|(_, grammar, _)| grammar.text.len());
    let grammars = batch.len();
    let check_all = || {
        check_each(
            batch,
            |(seed, grammar, _)| format!("seed {seed}:\n{grammar}"),
            |(seed, grammar, parsers)| Subject::new(grammar, *seed).check(*seed, parsers, &mut tally),
        )
    };
    // The reference interpreter recurses freely.
    let thread = std::thread::Builder::new().stack_size(256 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, check_all).unwrap().join().unwrap());
    println!("{grammars} grammars: {tally:?}");
    if grammars >= 50 {
        tally.assert_varied();
    }
}

#[test]
fn generated_code_agrees_with_the_reference() {
    check(batch::BATCH.iter().copied());
}

#[test]
fn the_machine_agrees_with_the_reference() {
    check(random_grammars::seeds("NEZ_SEEDS", 1000..1120).map(|seed| (seed, &[][..])));
}

#[test]
fn the_default_batch_uses_every_operator() {
    let text: String = random::GENERATED.map(|seed| random::grammar(seed).to_string()).collect();
    let operators = "?) *) +) *2) {3} {0,2} {2,} (& (! (~ (@ {@ {$ $( $x( #A `t` % 'i \\p{ \\P{ [^ 0x U+ \"cc\") Pair(( \
        import public Item0 <symbol <is <isa <match <exists <block <local <on <if <expect <recover";
    let missing: Vec<_> = operators.split(' ').filter(|operator| !text.contains(operator)).collect();
    assert_eq!(missing, [""; 0]);
}
