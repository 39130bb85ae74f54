use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::folder::{Folder, SUM};
use crate::saved::forms;

#[test]
fn runs_examples_and_files() {
    let folder = Folder::new(format!("{SUM}example Sum&Int 1\nexample !Int 1+2\n")).with("a", "1+2").with("b", "+");
    assert_eq!(folder.run("test g.nez a").ok(), "3 examples, 1 file: 4 passed, 0 failed\n");
    assert_eq!(folder.run("test g.nez b a").exits(1, "b:1:1: error").out, "3 examples, 2 files: 4 passed, 1 failed\n");
    Folder::new(SUM).run("test g.nez").exits(0, "no examples");
}

#[test]
fn shows_what_was_expected_beside_what_was_built() {
    let examples =
        "example Int 1\n=> [#Int\n    '2']\nexample Int ~abcdef0 1\nexample Int 1x\nexample !Int 1\nexample No 1\n";
    let run = Folder::new(format!("{SUM}{examples}")).run("test g.nez");
    let run = run.exits(1, "expected: [#Int '2']\n").exits(1, "actual: [#Int '1']\n");
    let run = run
        .exits(1, "expected: ~abcdef0\n")
        .exits(1, "actual: ~aefcd0ab898f33b1d0b3ff52997ae5ee\n")
        .exits(1, "g.nez:7:14");
    assert_eq!(run.out, "5 examples, 0 files: 0 passed, 5 failed\n");
}

#[test]
fn update_records_digests_and_trees_and_changes_nothing_else() {
    let before =
        "example Int 1\n// é\nexample  Sum&Int ~000000000 1\nexample Int '''\n1\n'''\nexample Int 1\n=> [#Old '']\n";
    let after = "example Int ~aefcd0a 1\n// é\nexample  Sum&Int ~aefcd0ab8 1\nexample Int ~aefcd0a '''\n1\n'''\nexample Int 1\n=> [#Int '1']\n";
    let whole = |examples| forms(&format!("{SUM}example !Int x\n{examples}"));
    for (before, after) in whole(before).iter().zip(whole(after)) {
        let folder = Folder::new(before);
        assert!(folder.run("test g.nez --update").ok().starts_with("updated 4 examples\n"));
        assert!(folder.run("test g.nez --update").ok().starts_with("updated 0 examples\n"));
        assert_eq!(folder.bytes("g.nez"), after);
    }
}

#[test]
fn update_keeps_cr_line_ends() {
    let saved = |examples| format!("{SUM}{examples}").replace('\n', "\r");
    let folder = Folder::new(saved("example Int 1\nexample Int '''\n1\n'''\n"));
    assert!(folder.run("test g.nez --update").ok().starts_with("updated 2 examples\n"));
    assert_eq!(folder.text("g.nez"), saved("example Int ~aefcd0a 1\nexample Int ~aefcd0a '''\n1\n'''\n"));
}

#[test]
fn update_leaves_a_rejected_example_failing() {
    let grammar = format!("{SUM}example Int 1x\n");
    let folder = Folder::new(&grammar);
    folder.run("test g.nez --update").exits(1, "does not match");
    assert_eq!(folder.text("g.nez"), grammar);
}

/// Stops the command when the test ends, however it ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn watch_runs_again_when_a_file_is_saved() {
    let folder = Folder::new("import B from 'b.nez'\nA = B\n").with("b.nez", "B = 'b'").with("input", "b");
    let mut command = folder.command("test g.nez input --watch");
    let mut child = Running(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let (sender, lines) = mpsc::channel();
    let stdout = BufReader::new(child.0.stdout.take().unwrap());
    thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));
    let wait_for = |summary: &str| while lines.recv_timeout(Duration::from_secs(120)).unwrap() != summary {};

    wait_for("0 examples, 1 file: 1 passed, 0 failed");
    folder.write("input", "bb");
    wait_for("0 examples, 1 file: 0 passed, 1 failed");
    folder.write("b.nez", "B = 'b'+");
    wait_for("0 examples, 1 file: 1 passed, 0 failed");
    folder.write("g.nez", "A = 'b'+\nexample A b\n");
    wait_for("1 example, 1 file: 2 passed, 0 failed");
}
