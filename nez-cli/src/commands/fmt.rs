//! `nez fmt`

use std::path::{Path, PathBuf};

use nez_compiler::syntax::{self, Dialect};

use crate::failure::{Failure, Result};
use crate::input::{Decoding, GrammarFile};
use crate::output::{Console, file};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The grammars' files, which are rewritten
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
    /// Change nothing, and fail if a grammar is not formatted
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    decoding: Decoding,
}

pub(crate) fn run(arguments: &Arguments, console: &mut Console) -> Result {
    console.for_each(&arguments.grammars, |_, path| format(path, arguments))
}

fn format(path: &Path, arguments: &Arguments) -> Result {
    if Dialect::of(path) != Dialect::Nez {
        let advice = "`nez convert --to nez` prints it as a .nez grammar";
        return Err(Failure::usage(format!(
            "{} is in another dialect, and cannot be formatted; {advice}",
            path.display()
        )));
    }
    let grammar = GrammarFile::open(path, arguments.decoding)?;
    let (tree, errors) = syntax::read(&grammar.sources, grammar.main);
    if !errors.is_empty() {
        return Err(Failure::grammar(&grammar.sources, &errors));
    }
    let formatted = nez_tools::format(&grammar.sources, grammar.main, &tree);
    if arguments.check {
        file::compare(path, grammar.text(), &formatted, "not formatted; run `nez fmt`")
    } else if formatted != grammar.text() {
        grammar.rewrite(&formatted)
    } else {
        Ok(())
    }
}
