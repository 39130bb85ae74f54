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
mod shapes;
mod subject;
mod tree;

mod batch {
    include!(concat!(env!("OUT_DIR"), "/batch.rs"));
}

use engines::{Generated, check_each};
use random_grammars::Notation;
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

/// A grammar, and the generated code of each of its entry points or of none.
type Case = (Notation, u64, &'static [&'static dyn Typed]);

fn check(notation: Notation, batch: impl Iterator<Item = Case>) {
    let mut tally = Tally::default();
    let mut batch: Vec<_> = batch
        .filter(|case| case.0 == notation)
        .map(|(_, seed, parsers)| (seed, random::grammar(notation, seed), parsers))
        .collect();
    // Nothing is shrunk, so the shortest failing grammar comes first.
    batch.sort_by_key(|(_, grammar, _)| grammar.text.len());
    let grammars = batch.len();
    let check_all = || {
        check_each(
            batch,
            |(seed, grammar, _)| format!("seed {seed}:\n{grammar}"),
            |(seed, grammar, parsers)| Subject::new(grammar, notation, *seed).check(*seed, parsers, &mut tally),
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
    check(Notation::Plain, batch::BATCH.iter().copied());
}

#[test]
fn generated_code_agrees_with_the_reference_on_tokens_and_tables() {
    check(Notation::Tokens, batch::BATCH.iter().copied());
}

fn check_machine(notation: Notation, seeds: std::ops::Range<u64>) {
    check(notation, random_grammars::seeds("NEZ_SEEDS", seeds).map(|seed| (notation, seed, &[][..])));
}

#[test]
fn the_machine_agrees_with_the_reference() {
    check_machine(Notation::Plain, 1000..1120);
}

#[test]
fn the_machine_agrees_with_the_reference_on_tokens_and_tables() {
    check_machine(Notation::Tokens, 1000..1080);
}

/// Those of the `forms` that no grammar of the default batch has.
fn missing(notation: Notation, forms: &str) -> Vec<&str> {
    let text: String = random::generated(notation).map(|seed| random::grammar(notation, seed).to_string()).collect();
    forms.split(' ').filter(|form| !text.contains(form)).collect()
}

#[test]
fn the_default_batch_uses_every_operator() {
    let operators = "?) *) +) *2) {3} {0,2} {2,} (& (! (~ (@ {@ {$ $( $x( #A `t` % 'i \\p{ \\P{ [^ 0x U+ \"cc\") Pair(( \
        import public Item0 <symbol <is <isa <match <exists <block <local <on <if <expect <recover";
    assert_eq!(missing(Notation::Plain, operators), [""; 0]);
    let forms =
        "layout token word (Mode) #Comment Gap \"i (!.) %% $has?( <left <right <none <prefix <postfix <operand>";
    assert_eq!(missing(Notation::Tokens, forms), [""; 0]);
}
