//! `grammars/lua.nez` against `luac5.4 -p`, on the Lua files of Debian's `lua-penlight`,
//! `luarocks` and `nmap-common`, whole and with one token removed, added or replaced.

mod leaves;

use std::io::Write;
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use conformance::damage::{Score, Series};
use leaves::leaves;
use nez::__private::one_engine;

nez::include_grammar!(mod lua = "../../grammars/lua.nez");

/// What `luac` checks besides syntax and its own size limits: a part of its message, and an input.
const NOT_SYNTAX: [(&str, &str); 7] = [
    ("break outside", "break"),
    ("no visible label", "goto a"),
    ("already defined on line", "::a:: ::a::"),
    ("jumps into the scope of local", "goto a local b ::a:: print(b)"),
    ("outside a vararg function", "function f() return ... end"),
    ("attempt to assign to const variable", "local a <const> = 1 a = 2"),
    ("multiple to-be-closed variables", "local a <close>, b <close>"),
];

/// Each file that `luac` accepts, with its text.
fn real_files() -> Vec<(PathBuf, String)> {
    let files: Vec<_> = conformance::lua_files().into_iter().filter(|(_, text)| luac(text).is_ok()).collect();
    assert!(files.len() >= 300, "only {} files", files.len());
    files
}

fn luac(text: &str) -> Result<(), String> {
    let mut command = Command::new("luac5.4");
    let mut child = command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("luac5.4");
    // It stops reading at the first error.
    let _ = child.stdin.take().unwrap().write_all(text.as_bytes());
    let output = child.wait_with_output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

/// The tokens of a valid file, found without the grammar under test.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let long_bracket = |text: &str| {
        let level = text.strip_prefix('[')?.bytes().take_while(|&byte| byte == b'=').count();
        let close = text[1 + level..].starts_with('[').then(|| format!("]{}]", "=".repeat(level)))?;
        Some(text.find(&close)? + close.len())
    };
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (mut tokens, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let until = |stop: &mut dyn FnMut(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let len = match first {
            '-' if rest.starts_with("--") => {
                long_bracket(&rest[2..]).map_or_else(|| until(&mut |c| c == '\n'), |n| n + 2)
            }
            '"' | '\'' => {
                let mut escaped = true;
                1 + until(&mut |c| {
                    let ends = !escaped && c == first;
                    escaped = !escaped && c == '\\';
                    ends
                })
            }
            '[' => long_bracket(rest).unwrap_or(1),
            _ if is_word(first) => until(&mut |c| !(is_word(c) || first.is_ascii_digit() && c == '.')),
            _ => {
                let operators = ["...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"];
                operators.iter().find(|it| rest.starts_with(**it)).map_or(first.len_utf8(), |it| it.len())
            }
        };
        if !first.is_whitespace() && !rest.starts_with("--") {
            tokens.push(start..start + len);
        }
        start += len;
    }
    tokens
}

#[test]
fn every_file_that_luac_accepts_has_one_typed_tree_on_both_engines() {
    let files = real_files();
    for (path, text) in &files {
        let tree = one_engine::parse_without_machine(lua::rules::Chunk, text);
        assert!(matches!(tree, Some(Some(_))), "{}: {:?}", path.display(), lua::validate(text));
        let typed = lua::parse(text).unwrap_or_else(|error| panic!("{}:{error}", path.display()));
        assert!(Ok(typed) == one_engine::parse_on_machine(lua::rules::Chunk, text), "{}", path.display());
    }
    println!("{} files", files.len());
}

#[test]
fn a_damaged_file_is_rejected_exactly_if_luac_finds_a_syntax_error_and_is_recovered() {
    let copies = std::env::var("NEZ_LUA_COPIES").map_or(2, |count| count.parse().unwrap());
    let machine = nez::Grammar::from_source(include_str!("../../../grammars/lua.nez")).unwrap();
    let (mut series, mut score, mut accepted, mut not_syntax) = (Series::default(), Score::default(), 0, 0);
    for (path, text) in real_files() {
        let (tokens, whole) = (tokens(&text), lua::parse_tree(&text).unwrap());
        let before: Vec<_> = leaves(&whole).collect();
        for _ in 0..copies.min(tokens.len()) {
            let copy = series.damage(&text, &tokens);
            let (theirs, ours) = (luac(&copy.text), lua::rules::Chunk.parse_tree_recovering(&copy.text));
            let case = format!("{} at {:?}: {theirs:?}, {:?}", path.display(), copy.old, ours.errors);
            assert!(ours.tree.is_some(), "{case}");
            assert!(text.len() > 8000 || machine.parse_tree_recovering(&copy.text) == ours, "{case}");
            match &theirs {
                // `luac` stops there, so it does not say whether a syntax error follows.
                Err(message) if NOT_SYNTAX.iter().any(|(check, _)| message.contains(check)) => not_syntax += 1,
                _ => assert_eq!(ours.errors.is_empty(), theirs.is_ok(), "{case}"),
            }
            match ours.errors.len() {
                0 => accepted += 1,
                errors => score.add(&copy, errors, &before, ours.tree.as_ref().map(|tree| leaves(tree).collect())),
            }
        }
    }
    println!("{accepted} accepted, {not_syntax} not syntax; {score}");
    assert!(accepted > 0 && score.cases > 300 && not_syntax * 20 < score.cases);
    assert!(score.percentages().iter().all(|&percentage| percentage >= 95.0), "{score:?}");
}

#[test]
fn the_checks_that_are_not_syntax_are_left_to_the_user() {
    for (message, input) in NOT_SYNTAX {
        assert!(luac(input).unwrap_err().contains(message), "{input}");
        assert_eq!(lua::validate(input), Ok(()));
    }
}
