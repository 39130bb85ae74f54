use std::path::Path;
use std::process::Command;

use crate::folder::{Folder, Run, SUM};

const PROGRAM: &str = r#"
//! Uses generated parsers.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

/// With every option.
pub mod sum;
mod owned;
mod placed;
mod xml;

type Small = u8;

fn double(text: &str, _: &nez_runtime::Arena) -> Result<u8, std::num::ParseIntError> {
    Ok(text.parse::<u8>()? * 2)
}

struct Count(usize);

impl<'a> sum::visit::Visit<'a, 'a> for Count {
    fn visit_int(&mut self, _: &'a sum::ast::Int<'a>) {
        self.0 += 1;
    }
}

fn main() {
    let tree = sum::parse("1+2+3").unwrap();
    let mut count = Count(0);
    sum::visit::Visit::visit_sum(&mut count, &tree);
    let set = std::collections::HashSet::from([sum::rules::Int.parse("4").unwrap()]);
    println!("{} {} {}", count.0, set.len(), xml::validate("<a></b>").unwrap_err().column());

    let arena = nez_runtime::Arena::new();
    println!("{:?} {:?}", "7".parse::<owned::ast::Sum>().unwrap(), placed::parse_in(&arena, "7").unwrap());
}
"#;

#[test]
fn the_code_builds_without_warnings_with_the_runtime_alone() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[workspace]\n[dependencies]\nnez-runtime = {{ path = {:?}, features = ['arena'] }}\n",
        root.join("nez-runtime")
    );
    let folder = Folder::new(SUM).with("Cargo.toml", manifest).with("src/main.rs", PROGRAM);
    folder.run("generate g.nez -o src/sum.rs --entries Int --derive Eq,Hash --visitors").ok();
    folder.run("generate g.nez -o src/owned.rs --owned --no-spans --values Int:Small --visitors").ok();
    folder.run("generate g.nez -o src/placed.rs --arena --values Int:u8=double --visitors").ok();
    Run::of(folder.command("generate -o src/xml.rs").arg(root.join("grammars/xml.nez"))).ok();

    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--offline", "--target-dir"])
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join("generate"));
    assert_eq!(
        Run::of(cargo.current_dir(folder.path(""))).ok(),
        "3 1 6\nInt(Int { value: 7 }) Int(Int { value: 14, span: 0..1 })\n"
    );
}

#[test]
fn names_that_normalisation_makes_one_get_a_number() {
    let folder = Folder::new("S = { $a(\"Ω\") $b(\"\u{2126}\") #S }\n\"Ω\" = { 'a' }\n\"\u{2126}\" = { 'b' }\n");
    for command in ["generate g.nez --allow warnings", "types --rust g.nez"] {
        let run = folder.run(command);
        let code = run.ok();
        assert!(code.contains("pub struct Ω<") && code.contains("pub struct \u{2126}2<"), "{code}");
    }
}

#[test]
fn docs_quote_the_source_of_several_rules_once() {
    let folder = Folder::new("S = { $(T('a')) $(T('b')) $(T('c')) #S }\nT(X) = { X #Letter }\n");
    assert_eq!(folder.run("types --rust g.nez").ok().matches("T(X) = { X #Letter }").count(), 1);
}

#[test]
fn check_tells_whether_the_file_is_current() {
    let folder = Folder::new(SUM);
    folder.run("generate g.nez --check").exits(2, "--output");
    folder.run("generate g.nez -o p.rs --check").exits(1, "p.rs: error: missing");
    folder.run("generate g.nez -o p.rs").ok();
    let code = folder.text("p.rs");
    assert_eq!(Run::of(folder.command("generate").arg(folder.path("g.nez"))).ok(), code);

    folder.write("p.rs", code.replace('\n', "\r\n"));
    folder.run("generate g.nez -o p.rs --check").ok();
    folder.run("generate g.nez -o p.rs --check --crate ::nez").exits(1, "out of date");
    assert_eq!(folder.text("p.rs"), code.replace('\n', "\r\n"));
}

#[test]
fn writes_nothing_if_a_lint_is_denied_or_a_flag_is_wrong() {
    let folder = Folder::new("Op = '+' / '++'\n");
    assert!(folder.run("generate g.nez").exits(0, "prefix_capture").out.contains("pub fn parse"));
    assert_eq!(folder.run("generate g.nez --deny prefix_capture").exits(1, "prefix_capture").out, "");
    folder.run("generate g.nez --derive a-b").exits(2, "--derive takes a Rust path");
    folder.run("generate g.nez -o ./g.nez").exits(2, "would overwrite the grammar");
    folder.run("generate g.nez -o none/p.rs").exits(2, "cannot write");
}
