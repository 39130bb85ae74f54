//! The arguments that name any number of inputs.

use std::path::PathBuf;

use super::Origin;

#[derive(Debug, clap::Args)]
pub(crate) struct Inputs {
    /// The files to parse; with none, or with -, standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Parse this text, and no file
    #[arg(short, long, value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
    input: Option<String>,
}

impl Inputs {
    pub(crate) fn origins(&self) -> Vec<Origin<'_>> {
        Origin::all(self.input.as_deref(), &self.files)
    }
}
