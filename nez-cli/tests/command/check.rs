use serde_json::{Value, json};

use crate::folder::{Folder, Run, SUM};

const CAPTURED: &str = "Op = '+' / '++'\n";

#[test]
fn a_good_grammar_passes_in_silence() {
    assert_eq!(Folder::new(SUM).run("check g.nez --deny-warnings").ok(), "");
}

#[test]
fn a_warning_fails_only_if_it_is_denied() {
    let folder = Folder::new(CAPTURED);
    folder
        .run("check g.nez")
        .exits(0, "warning[prefix_capture]")
        .exits(0, "g.nez:1:12")
        .exits(0, "0 errors, 1 warning");
    folder.run("check g.nez --deny-warnings").exits(1, "error[prefix_capture]");
    folder.run("check g.nez --allow warnings --deny prefix_capture").exits(1, "error[prefix_capture]");
    folder.run("check g.nez --deny-warnings --allow unused_rule,prefix_capture").ok();
    folder.run("check g.nez --allow prefix_captur").exits(2, "prefix_capture");
}

#[test]
fn entry_points_are_not_unused() {
    let folder = Folder::new("A = 'a'\nB = 'b'\n");
    folder.run("check g.nez").exits(0, "unused_rule");
    folder.run("check g.nez --entries B").ok();
    folder.run("check g.nez --entries C").exits(2, "g.nez: the grammar has no rule `C`");
}

#[test]
fn every_error_of_every_grammar_is_reported() {
    let folder = Folder::new("A = B C\n").with("h.nez", "import * from 'none.nez'\nA = 'a'\n");
    folder.run("check g.nez h.nez").exits(1, "g.nez:1:5").exits(1, "g.nez:1:7").exits(1, "h.nez:1:15");
}

#[test]
fn json_has_one_line_for_each_finding() {
    let folder = Folder::new(CAPTURED).with("h.nez", "A = 'é' Bb\n").with("i.nez", b"\n\xFF");
    let run = folder.run("check g.nez h.nez i.nez --format json").exits(1, "");
    let findings: Vec<Value> = run.out.lines().map(|line| line.parse().unwrap()).collect();
    let keys = ["severity", "lint", "file", "line", "column", "end_line", "end_column"];
    let places: Vec<_> = findings.iter().map(|finding| json!(keys.map(|key| &finding[key]))).collect();
    let expected = [
        json!(["warning", "prefix_capture", "g.nez", 1, 12, 1, 16]),
        json!(["error", null, "h.nez", 1, 9, 1, 11]),
        json!(["error", null, "i.nez", 2, 1, 2, 1]),
    ];
    assert_eq!((places.as_slice(), run.err.as_str()), (expected.as_slice(), ""));
    assert_eq!(findings[0]["related"][0]["column"], 6);
}

#[test]
fn colour_is_off_in_a_pipe_unless_it_is_forced() {
    let folder = Folder::new(CAPTURED);
    assert!(!folder.run("check g.nez").err.contains('\u{1B}'));
    Run::of(folder.command("check g.nez").env("CLICOLOR_FORCE", "1")).exits(0, "\u{1B}[");
}
