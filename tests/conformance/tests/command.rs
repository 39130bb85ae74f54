//! The public grammars and their inputs, through the `nez` command.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use conformance::{cases, command, public_grammar, public_grammars, read, real_inputs};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The lines of a run that must succeed.
fn lines(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

/// Checks the digest of every case, with the grammar of its name in `grammars`.
fn check_cases(grammars: &Path, scratch: &Path) {
    let mut runs = BTreeMap::<_, (Vec<_>, Vec<_>)>::new();
    let cases = cases();
    assert_eq!(cases.len(), 411);
    for (index, case) in cases.into_iter().enumerate() {
        let path = scratch.join(index.to_string());
        fs::write(&path, case.input).unwrap();
        runs.entry((case.grammar, case.rule)).or_default().extend([(path, case.digest)]);
    }
    for ((grammar, rule), (files, digests)) in runs {
        let mut parse = command();
        parse.args(["parse", "--prefix", "--format", "digest", "--start", &rule]).arg(grammars.join(&grammar));
        assert_eq!(lines(parse.args(files)), digests, "{grammar} {rule}");
    }
}

#[test]
fn the_cases_give_their_digests() {
    check_cases(&public_grammar(""), &folder("cases"));
}

#[test]
fn the_real_files_give_their_digests_also_with_crlf() {
    let (mut runs, scratch) = (BTreeMap::<_, (Vec<_>, Vec<_>)>::new(), folder("real"));
    let inputs = real_inputs();
    assert_eq!(inputs.len(), 42);
    for input in inputs {
        let (files, digests) = runs.entry(input.grammar.clone()).or_default();
        if files.is_empty() {
            let twin = scratch.join(&input.grammar).with_extension("crlf");
            fs::write(&twin, read(&input.path).replace('\n', "\r\n")).unwrap();
            files.push(twin);
            digests.push(input.digest.clone());
        }
        files.push(input.path);
        digests.push(input.digest);
    }
    for (grammar, (files, digests)) in runs {
        let printed = lines(command().args(["parse", "--format", "digest"]).arg(public_grammar(&grammar)).args(files));
        assert_eq!(printed, digests, "{grammar}");
    }
}

#[test]
fn formatting_is_idempotent_and_changes_no_tree() {
    let scratch = folder("formatted");
    let copy = |path: &PathBuf| {
        let copy = scratch.join(path.file_name().unwrap());
        fs::write(&copy, read(path)).unwrap();
        copy
    };
    let copies: Vec<_> = public_grammars().iter().map(copy).collect();
    assert_eq!(command().args(["fmt", "--check"]).args(&copies).output().unwrap().status.code(), Some(1));
    lines(command().arg("fmt").args(&copies));
    lines(command().args(["fmt", "--check"]).args(&copies));
    check_cases(&scratch, &scratch);
}
