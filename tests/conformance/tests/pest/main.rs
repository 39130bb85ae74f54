//! `.pest` grammars beside pest itself.

#[allow(dead_code, reason = "other packages use the rest")]
#[path = "../../../robustness/engines.rs"]
mod engines;
#[macro_use]
mod peer;

mod example;
mod published;
mod random;
mod subject;
mod unicode;
