//! Grammars in other notations, and our notation in itself.

#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../robustness/engines.rs"]
mod engines;
#[macro_use]
mod subject;

mod conversion;
mod errors;
mod limits;
mod mouse;
mod nez_grammar;
mod pest_files;
mod pest_matching;
mod pest_reading;
mod pest_types;
mod tbpeg_matching;
mod tbpeg_nodes;
mod tbpeg_storage;
