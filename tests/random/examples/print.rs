//! Prints the grammar of a seed: `cargo run -p random-grammars --example print -- 7 export`.

use std::process::ExitCode;

use random_grammars::{Options, grammar, pest, tbpeg};

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let seed = arguments.next().and_then(|seed| seed.parse().ok());
    match (seed, arguments.next().as_deref()) {
        (Some(seed), None) => print!("{}", grammar(seed, Options::DEFAULT)),
        (Some(seed), Some("analysis")) => print!("{}", grammar(seed, Options::ANALYSIS)),
        (Some(seed), Some("export")) => print!("{}", grammar(seed, Options::EXPORT)),
        (Some(seed), Some("tokens")) => print!("{}", grammar(seed, Options::TOKENS)),
        (Some(seed), Some("tbpeg")) => print!("{}", tbpeg(seed)),
        (Some(seed), Some("pest")) => print!("{}", pest(seed)),
        _ => {
            eprintln!("usage: print SEED [analysis | export | tokens | tbpeg | pest]");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}
