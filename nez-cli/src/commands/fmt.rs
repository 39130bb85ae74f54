//! `nez fmt`

use std::path::{Path, PathBuf};

use nez_compiler::syntax::{self, Declaration, Dialect, File, Imported};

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

/// If so, only the imported files can tell whether `token` or the like is a modifier or a call.
fn imports_everything(tree: &File) -> bool {
    tree.declarations
        .iter()
        .any(|it| matches!(it, Declaration::Import(import) if matches!(import.rules, Imported::All)))
}

fn format(path: &Path, arguments: &Arguments) -> Result {
    if Dialect::of(path) != Dialect::Nez {
        let advice = "`nez convert --to nez` prints it as a .nez grammar";
        return Err(Failure::usage(format!(
            "{} is in another dialect, and cannot be formatted; {advice}",
            path.display()
        )));
    }
    let mut grammar = GrammarFile::open(path, arguments.decoding)?;
    let (mut tree, mut errors) = syntax::read(&grammar.sources, grammar.main);
    if imports_everything(&tree) {
        grammar.read_imports();
        (tree, errors) = syntax::read(&grammar.sources, grammar.main);
    }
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
