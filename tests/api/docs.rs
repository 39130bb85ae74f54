//! The grammars in the guides. Their Rust blocks are doctests.

use std::io;
use std::path::Path;

use nez_compiler::diagnostic::Style;
use nez_compiler::grammar;
use nez_compiler::source::Sources;

/// Every error and warning of a grammar, failing examples included.
fn findings(text: &str) -> String {
    let mut sources = Sources::default();
    let file = sources.add(Path::new("guide.nez"), text);
    let mut loader = |_: &Path| -> io::Result<String> { Err(io::ErrorKind::NotFound.into()) };
    let loaded = grammar::load(&mut sources, file, &mut loader, &grammar::Options::default());
    let found = loaded.map_or_else(|errors| errors, |grammar| nez_lints::check(&sources, &grammar));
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

/// The lines of a page outside its code blocks.
fn prose(page: &Path) -> Vec<String> {
    let (text, mut is_code) = (std::fs::read_to_string(page).unwrap(), false);
    let is_prose = |line: &&str| {
        is_code ^= line.starts_with("```");
        !is_code
    };
    text.lines().filter(is_prose).map(String::from).collect()
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let anchor = |line: &str| {
        let words = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        Some(words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), ""))
    };
    let mut broken = Vec::new();
    for page in pages.filter(|it| it.extension().is_some_and(|it| it == "md")).chain([root.join("README.md")]) {
        for line in prose(&page) {
            let outside_spans: String = line.split('`').step_by(2).collect();
            let links = outside_spans.split("](").skip(1).filter_map(|rest| rest.split(')').next());
            for link in links.filter(|link| !link.contains("://")) {
                let (file, heading) = link.split_once('#').unzip();
                let target = if file == Some("") { page.clone() } else { page.with_file_name(file.unwrap_or(link)) };
                let has = |heading| prose(&target).iter().any(|line| anchor(line).as_deref() == Some(heading));
                broken.extend((!target.exists() || !heading.is_none_or(has)).then(|| format!("{page:?}: {link}")));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
