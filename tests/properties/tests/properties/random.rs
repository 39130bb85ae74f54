//! The random grammars and tunings of these tests. The build script uses this file too.

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use nez_compiler::diagnostic::Style;
use nez_compiler::optimise::Pass;
use nez_compiler::source::Sources;
use nez_compiler::{Memoise, Tuning, grammar};
use random_grammars::model::Grammar;
use random_grammars::{Notation, Options};

/// The seeds of the grammars that are compiled to Rust by default.
pub(crate) fn generated(notation: Notation) -> Range<u64> {
    if notation == Notation::Plain { 0..80 } else { 0..30 }
}

pub(crate) fn options(notation: Notation) -> Options {
    if notation == Notation::Plain { Options::DEFAULT } else { Options::TOKENS }
}

/// Every other one has a rule with so many flags that its own are tested as the parse runs.
pub(crate) fn grammar(notation: Notation, seed: u64) -> Grammar {
    let mut grammar = random_grammars::grammar(seed, options(notation));
    if seed % 2 == 1 {
        let tests: String = "FGHIJKLMNOP".chars().map(|flag| format!(" <if {flag}>")).collect();
        grammar.text += &format!("\nManyFlags ={tests}\n");
    }
    grammar
}

/// What the compiler makes of the text.
pub(crate) fn load(random: &Grammar) -> (Sources, grammar::Grammar) {
    let mut sources = Sources::default();
    let file = sources.add("random.nez", &random.text);
    let mut loader = |_: &Path| Ok(random.imported.clone());
    match grammar::load(&mut sources, file, &mut loader, &grammar::Options::default()) {
        Ok(grammar) => (sources, grammar),
        Err(errors) => panic!("{}\n{random}", errors[0].render(&sources, Style::Plain)),
    }
}

/// Any of the passes, and any setting of the memo.
pub(crate) fn tuning(seed: u64) -> Tuning {
    let mut rng = Rng::with_seed(!seed);
    let passes = Pass::ALL.iter().copied().filter(|_| rng.bool()).collect();
    Tuning { passes, memo: [Memoise::Off, Memoise::Selective, Memoise::Everything][rng.usize(..3)] }
}
