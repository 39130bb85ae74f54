//! `nez lsp`

use crate::failure::Result;
use crate::input::Decoding;
use crate::lsp;
use crate::workbench::Settings;

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    decoding: Decoding,
    /// Changes nothing; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    lsp::serve(&arguments.settings, arguments.decoding)
}
