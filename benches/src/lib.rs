//! The workloads of the benchmarks: inputs, and the parsers that compete on them.

mod inputs;
mod parsers;
mod peers;
mod workloads;

pub use workloads::{Comparison, Contender, Input, Workload, workloads};
