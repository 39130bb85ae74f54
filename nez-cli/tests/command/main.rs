//! Runs the command as its users do.

mod check;
mod completions;
mod convert;
mod coverage;
mod doc;
mod docs;
mod fmt;
mod folder;
mod generate;
mod links;
mod lsp;
mod parse;
mod play;
mod profile;
mod saved;
mod test;
mod trace;
mod types;
mod usage;
