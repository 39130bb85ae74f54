//! What all subcommands share.

use std::io::Read;
use std::process::Stdio;

use crate::folder::{Folder, NESTED, SUM};

const FLAGS: [(&str, &str); 9] = [
    ("check", "--deny-warnings --format --allow --deny"),
    ("parse", "--input --start --prefix --recover --encoding --format --line-ends"),
    ("test", "--coverage --min-coverage --update --watch"),
    ("types", "--rust"),
    ("profile", "--memo --detail"),
    ("trace", "--rule --depth"),
    ("generate", "--output --check --start --entries --derive --visitors --crate"),
    ("fmt", "--check"),
    ("doc", "--output --svg"),
];

#[test]
fn help_names_every_subcommand_and_flag() {
    let folder = Folder::new(SUM);
    let overview = folder.run("--help").ok();
    for (name, flags) in FLAGS {
        assert!(overview.contains(&format!("\n  {name} ")), "{name}");
        let help = folder.run(&format!("{name} --help")).ok();
        assert!(help.contains(&format!("Usage: nez {name} ")), "{help}");
        flags.split(' ').for_each(|flag| assert!(help.contains(flag), "{name} {flag}"));
    }
    assert_eq!(folder.run("--version").ok(), format!("nez {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn wrong_usage_and_missing_files_give_2_and_a_bad_grammar_gives_1() {
    let folder = Folder::new("A = ('a'");
    folder.run("").exits(2, "Usage:");
    for (name, _) in FLAGS {
        folder.run(name).exits(2, "<GRAMMAR>");
        folder.run(&format!("{name} g.nez --frobnicate")).exits(2, "--frobnicate");
        folder.run(&format!("{name} none.nez")).exits(2, "none.nez: error: cannot read it");
        assert_eq!(folder.run(&format!("{name} g.nez")).exits(1, "g.nez:1:").out, "");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new(NESTED).with("deep", "(".repeat(20_000) + &")".repeat(20_000));
    for arguments in ["parse g.nez deep deep", "parse g.nez deep --format xml", "trace g.nez deep"] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &[][..]), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported_once() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = crate::folder::Run::of(Folder::new(SUM).command("parse g.nez --input 1").stdout(full));
    assert_eq!(run.exits(2, "cannot write to standard output").err.lines().count(), 1);
}

#[test]
fn a_million_levels_take_no_stack_and_give_linear_output() {
    const DEPTH: usize = 1_000_000;
    let folder = Folder::new(NESTED).with("deep", "(".repeat(DEPTH) + &")".repeat(DEPTH));
    let outputs = [
        ("parse g.nez deep", "[999999] #A '()'\n"),
        ("parse g.nez deep --format json", "]}]},\"errors\":[]}\n"),
        ("parse g.nez deep --format xml", "\n    </node>\n  </tree>\n</trees>\n"),
        ("trace g.nez deep --depth 50000", "\nA 1:1-1:2000001 matched '(((((((((((((((((((((((((((((('…\n"),
    ];
    for (arguments, end) in outputs {
        let out = folder.run(arguments).ok();
        assert!(out.ends_with(end) && out.len() < 300 * DEPTH, "{arguments}: {} bytes", out.len());
    }
    assert_eq!(crate::folder::row(&folder.run("profile g.nez deep").ok(), "A"), "1000001 1000000 1 0 0 0 0 0");
    folder.run("parse g.nez deep --max-stack 1000").exits(1, "raise --max-stack");
}
