//! Infers the Rust types of a grammar of [nez](https://docs.rs/nez), and writes its parser. It is internal: any release
//! may change it.

pub mod rust;
mod types;

pub use rust::Compiled;
