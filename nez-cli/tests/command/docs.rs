//! Runs the sessions of the reference page.

use crate::folder::{Folder, Run};

const PAGE: &str = include_str!("../../../docs/cli.md");

fn blocks(language: &str) -> impl Iterator<Item = &str> {
    PAGE.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_reference_shows_what_the_command_prints() {
    let mut folder = Folder::new("");
    for grammar in blocks("nez") {
        folder = folder.with(grammar.lines().next().unwrap().trim_start_matches("// "), grammar);
    }
    let sessions: Vec<_> = blocks("console").flat_map(|block| block.split("$ nez ").skip(1)).collect();
    assert!(sessions.len() > 5);
    for session in sessions {
        let (line, expected) = session.split_once('\n').unwrap();
        // Only the last argument is ever quoted.
        let (arguments, quoted) = line.strip_suffix('\'').and_then(|it| it.split_once('\'')).unzip();
        let run = Run::of(folder.command(arguments.unwrap_or(line)).args(quoted));
        assert_eq!(run.out + &run.err, expected, "nez {line}");
    }
}
