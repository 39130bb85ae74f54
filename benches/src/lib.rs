//! The workloads of the benchmarks: inputs, and the parsers that compete on them.

mod errors;
mod inputs;
#[doc(hidden)]
pub mod parsers;
mod peers;
mod pest_files;
mod workloads;

pub use pest_files::PEST_FILES;
pub use workloads::{Comparison, Contender, Input, Workload, workloads};
