//! Converts grammars with the command, and runs the results with the drivers in `export/`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use conformance::command;

use crate::suite::{Subject, hex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Peggy,
    Lpeg,
    Pegtl,
}

impl Tool {
    pub const ALL: [Self; 3] = [Self::Peggy, Self::Lpeg, Self::Pegtl];

    /// One line for each input of each subject.
    fn run(self, folder: &Path, subjects: &[Subject]) -> String {
        let (target, extension) = match self {
            Self::Peggy => ("peggy", "peggy"),
            Self::Lpeg => ("lpeg", "lua"),
            Self::Pegtl => ("pegtl", "hpp"),
        };
        for Subject { name, .. } in subjects {
            let text = output(command().args(["convert", &format!("{name}.nez"), "--to", target]).current_dir(folder));
            fs::write(folder.join(name).with_extension(extension), text).unwrap();
        }
        let drivers = Path::new(env!("CARGO_MANIFEST_DIR")).join("export");
        let names = subjects.iter().map(|subject| &subject.name);
        match self {
            Self::Peggy => {
                assert!(
                    drivers.join("node_modules/peggy").is_dir(),
                    "Peggy is missing; run tests/conformance/export/install"
                );
                output(Command::new("node").arg(drivers.join("run.js")).args(names).current_dir(folder))
            }
            Self::Lpeg => output(Command::new("lua5.4").arg(drivers.join("run.lua")).args(names).current_dir(folder)),
            Self::Pegtl => {
                fs::write(folder.join("main.cpp"), main_cpp(subjects)).unwrap();
                let options = ["-std=c++17", "-O0", "-Wall", "-Wextra", "-Werror", "-ftemplate-depth=5000"];
                output(
                    Command::new("g++")
                        .args(options)
                        .args(["main.cpp", "-o", "main", "-I"])
                        .arg(drivers)
                        .current_dir(folder),
                );
                output(Command::new(folder.join("main")).current_dir(folder))
            }
        }
    }
}

/// Asserts that the tools accept what the machine does, and that Peggy builds the same trees.
pub fn agree(suite: &str, subjects: &[Subject], tools: &[Tool]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export").join(suite);
    fs::create_dir_all(&folder).unwrap();
    let mut cases = Vec::new();
    for subject in subjects {
        let lines = subject.inputs.iter().map(|(entry, input)| format!("{entry} {}\n", hex(input.as_bytes())));
        fs::write(folder.join(&subject.name).with_extension("inputs"), lines.collect::<String>()).unwrap();
        fs::write(folder.join(&subject.name).with_extension("nez"), &subject.text).unwrap();
        cases.extend(subject.inputs.iter().zip(subject.trees()).map(|(input, tree)| (&subject.name, input, tree)));
    }
    let accepted = cases.iter().filter(|(.., tree)| tree.is_some()).count();
    println!("{suite}: {} grammars, {} inputs, {accepted} accepted", subjects.len(), cases.len());
    assert!(accepted * 20 > cases.len() && accepted < cases.len(), "the inputs are too one-sided");

    let mut faults = Vec::new();
    for &tool in tools {
        let verdicts = tool.run(&folder, subjects);
        assert_eq!(verdicts.lines().count(), cases.len(), "{tool:?} skipped inputs");
        let mut reported = BTreeSet::new();
        for (found, (name, (entry, input), tree)) in verdicts.lines().zip(&cases) {
            let expected = tree.as_deref().map_or("reject", |tree| if tool == Tool::Peggy { tree } else { "accept" });
            if found != expected && reported.insert(name) {
                let input: String = input.chars().take(200).collect();
                faults.push(format!("{tool:?}, {name}, {entry} on {input:?}: {found}, not {expected}"));
            }
        }
    }
    assert!(faults.is_empty(), "in {}:\n{}", folder.display(), faults.join("\n"));
}

/// What a script prints, in a folder that has `grammar` and Peggy.
pub fn shell(script: &str, grammar: &Path) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("export/manual");
    fs::create_dir_all(&folder).unwrap();
    fs::copy(grammar, folder.join(grammar.file_name().unwrap())).unwrap();
    // `npx` runs the installed Peggy, and never one that it would have to fetch.
    let setting = r#"nez() { "$NEZ" "$@"; }; npx() { name=$1; shift; "$NPM_BIN/$name" "$@"; }"#;
    let bin = Path::new(env!("CARGO_MANIFEST_DIR")).join("export/node_modules/.bin");
    let mut shell = Command::new("sh");
    output(
        shell
            .args(["-ec", &format!("{setting}\n{script}")])
            .env("NEZ", command().get_program())
            .env("NPM_BIN", bin)
            .current_dir(folder),
    )
}

/// One program for all subjects, so that PEGTL itself is compiled once.
fn main_cpp(subjects: &[Subject]) -> String {
    let (mut headers, mut calls) = (String::new(), String::new());
    for Subject { name, inputs, .. } in subjects {
        let entries: BTreeSet<_> = inputs.iter().map(|(entry, _)| entry).collect();
        let entry = |entry| format!("{{\"{entry}\", {name}_grammar::accepts<{name}_grammar::{entry}>}},");
        headers += &format!("#include \"{name}.hpp\"\n");
        calls += &format!("  run(\"{name}\", {{{}}});\n", entries.into_iter().map(entry).collect::<String>());
    }
    format!("#include <cmath>\n#include \"run.hpp\"\n{headers}int main() {{\n{calls}}}\n")
}

fn output(command: &mut Command) -> String {
    let result = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let errors: String = String::from_utf8_lossy(&result.stderr).chars().take(3000).collect();
    assert!(result.status.success(), "{command:?}: {}\n{errors}", result.status);
    String::from_utf8(result.stdout).unwrap()
}
