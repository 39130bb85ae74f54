//! The outside test suites, on both engines.

mod analysis;
#[allow(dead_code, reason = "other packages use the rest")]
#[path = "../../../tests/robustness/engines.rs"]
mod engines;
mod formats;
mod pitfalls;
mod public;

fn engines_of(path: &std::path::Path) -> engines::Engines {
    engines::Engines::new(engines::load(path, &conformance::read(path)).unwrap_or_else(|errors| panic!("{errors}")))
}
