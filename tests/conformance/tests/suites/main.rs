//! The outside test suites, on both engines.

mod analysis;
#[allow(dead_code, reason = "other packages use the rest")]
#[path = "../../../robustness/engines.rs"]
mod engines;
mod formats;
mod public;
mod released;
mod small;
mod toml;

/// These grammars and inputs are large, so each pass is switched off in turn, and none runs alone.
fn engines_of(path: &std::path::Path) -> engines::Engines {
    let grammar = engines::load(path, &conformance::read(path)).unwrap_or_else(|errors| panic!("{errors}"));
    let mut tunings = engines::tunings();
    tunings.retain(|it| it.passes.len() > 1 || it.memo == nez_compiler::Memoise::Off);
    engines::Engines::tuned(grammar, tunings)
}
