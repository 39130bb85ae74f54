//! The grammars in the guides. Their Rust blocks are doctests.

use std::io;
use std::path::Path;

use nez_compiler::diagnostic::Style;
use nez_compiler::source::Sources;
use nez_compiler::{grammar, lint};

/// Every error and warning of a grammar, failing examples included.
fn findings(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add(Path::new("guide.nez"), text);
    let mut loader = |_: &Path| -> io::Result<String> { Err(io::ErrorKind::NotFound.into()) };
    let loaded = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default());
    let found = loaded.map_or_else(|errors| errors, |grammar| lint::check(&sources, &grammar));
    found.iter().map(|it| it.render(&sources, Style::Plain)).collect()
}

#[test]
fn each_step_of_the_tutorial_is_a_clean_grammar_and_the_last_is_the_file() {
    let page = include_str!("../../docs/tutorial.md").replace('\r', "");
    let steps: Vec<_> = page.split("```").filter_map(|block| block.strip_prefix("nez\n")).collect();
    steps.iter().for_each(|step| assert_eq!(findings(step), ""));
    assert_eq!(steps[3..], [include_str!("../../examples/tally.nez").replace('\r', "")]);
}

#[test]
fn the_readme_shows_its_grammar_file() {
    let page = include_str!("../../README.md").replace('\r', "");
    let shown: Vec<_> = page.split("```").filter_map(|block| block.strip_prefix("nez\n")).collect();
    assert_eq!(shown, [include_str!("../../grammars/formula.nez").replace('\r', "")]);
}

#[test]
fn our_column_of_the_notation_table_is_valid() {
    let rows = include_str!("../../docs/migrating.md").lines().skip_while(|line| !line.starts_with("## Notation"));
    let cells: Vec<_> = rows.filter_map(|row| row.strip_suffix("` |")?.rsplit_once("| `")).map(|it| it.1).collect();
    assert!(cells.len() > 20);
    for cell in cells {
        let rule = if cell.contains(" = ") { cell.to_owned() } else { format!("R = {cell}") };
        let source = format!("a = 'a'\nb = 'b'\n{rule}");
        assert_eq!(nez::Grammar::from_source(&source).err().map(|error| error.to_string()), None);
    }
}
