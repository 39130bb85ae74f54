//! Each error in a grammar, as it is shown. `INSTA_UPDATE=always` records the snapshots anew.

use crate::support::errors;

macro_rules! shows {
    ($($grammar:expr),+ $(,)?) => {
        let shown = [$(errors($grammar)),+].join("\n");
        insta::assert_snapshot!(shown);
    };
}

#[test]
fn unclosed() {
    shows![
        "A = ('a' 'b'\nB = 'b'",
        "A = { ('a' }",
        "A = <block 'a'",
        "A = 'a')",
        "A = 'a\nB = \"b\nC = `c\nD = [d\nE = '\\'",
        "A = 'a' /* note",
        "A = 'a'\nexample A '''\na",
        "A = 'a'\nexample A a\n=> [#A 'a'\nB = 'b'",
        r"A = [\p{L]",
    ];
}

#[test]
fn syntax() {
    shows![
        "",
        "A 'a'",
        "A = 'a' !",
        "A = { 'a' $left 'b' }",
        "A = 'a'{3,2} 'b'{99999999999}",
        r"A = '\xZ1' '\u12' '\u{D800}' 0x110000 [\p{Klingon}]",
        "A = <symbl A>\nB = <A>\nC = <scan A>\nD = 01xx01\nE = <is A 'x'>\nF = <recover A>",
        "A = format\nformat = 'f'",
        "A = 'a'\nexample\nimport * 'a.nez'",
    ];
}

#[test]
fn habits() {
    shows![
        "A <- B | C\nB ::= 'b'\nC = 'c'",
        "A = 'a'..'z'\nB = ^\"b\"\nC = ANY EOI\nD = 'a', 'b'\nÉ = 'e'",
        "# a note\nA = 'a'",
    ];
}

#[test]
fn names() {
    shows!["Sum = Numbr '+' Other\nNumber = [0-9]", "A = 'a'\nA = 'b'", "A = <def B 'b'> <def B 'c'>", "A = <match B>",];
}

#[test]
fn templates() {
    shows![
        "A = List('a') List\nList(X, S) = X % S",
        "A = T('a') T('b')\nT(X) = X Missing\nUnused(X, X) = Absent",
        "A = T('a')\npublic T(X) = <symbol X>",
        "A = T('a')\nT(X) = 'b' T(X 'a')?",
        "A = T('a')\nT(X) = 'b' T(X X)?",
        "A = T('a')\nT(X) = 'b' T(U(X))?\nU(X) = X",
    ];
}

#[test]
fn imports() {
    shows![
        "import * from 'gone.nez'\nA = FromThere",
        "import Numbr from 'a.nez'\nimport a.* from 'a.nez'\nA = Numbr a.Word a.Number('x')\n--- a.nez\nNumber = .",
        "import * from 'a.nez'\nA = B\n--- a.nez\nA = 'a'\nB = Missing",
        "import * from 'a.nez'\nA = B\n--- a.nez\nimport A from 'main.nez'\nB = A",
        "import a.* from 'a.nez'\nimport a.* from 'a.nez'\nA = .\n--- a.nez\nB = .",
    ];
}

#[test]
fn left_recursion() {
    shows![
        "A = B 'a'\nB = A 'b'",
        "E = ' '? E '+' / 'n'",
        "E = !E 'x' / 'n'",
        "E = E '+'? / 'n'",
        "E = { $l(E) '+' #Add } / { 'n' } { 'm' }",
        "E = { $l(E) '+' #Add } / 'n'",
        "E = { $l(E) '+' #Add } / { 'n' } #Stray",
        "E = { E {$ '+' } #Add } / { 'n' }",
        "E = { $l(E { '+' }) #Add } / { 'n' }",
        "E = $l(E) '+' / { 'n' }",
        "E = { ($l(E) '+' / $m(E) '-') 'n' } / { 'n' }",
        "A = A 'a' / B 'b' / 'x'\nB = B 'b' / A 'a'",
    ];
}

#[test]
fn empty_rounds() {
    shows!["A = B{200}\nB = ('b'?){200}"];
}

#[test]
fn control_characters_are_not_passed_on() {
    let shown = errors("A = '\u{1B}[2J\u{9B}\r\u{202E}\u{7}' \u{1B}\n\"\u{1B}\" = .\n\"\u{1B}\" = .");
    assert!(shown.contains(r"found `\u{1B}`") && shown.contains("main.nez:1:16"), "{shown}");
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'), "{shown:?}");
}

#[test]
fn each_grammar_in_the_list_of_errors_gets_the_error_shown() {
    let rows = include_str!("../../docs/diagnostics.md").lines().filter_map(|line| line.strip_prefix("| `` "));
    let rows: Vec<_> = rows.map(|row| row.replace("\\|", "|")).collect();
    assert!(rows.len() > 25);
    for row in rows {
        let (grammar, rest) = row.split_once(" `` | ").unwrap();
        let (message, shown) = (rest.split(" | ").next().unwrap(), errors(grammar));
        assert!(shown.contains(message), "{grammar} gives\n{shown}");
    }
}

#[test]
fn modifiers() {
    shows![
        "S = \"a\"\nlayout A = ' '\nlayout B = '\\t'\nword C = [a-z]\nword D = [A-Z]",
        "S = \"a\"\nlayout _ = ' ' / Comment\nComment = \"#\" [a-z]*",
        "S = \"a\"\ntoken \"a\" = 'a'",
        "S = T\ntoken word T = 'a'",
        "S = \"a\" W\nword W = <if F> [a-z]",
    ];
}

#[test]
fn plain_enums_and_booleans() {
    shows!["enum S = 'a' #A / 'b' / { 'c' #C }", "S = { $flag?(N) }\nN = { 'n' }", "S = { $?('a') }"];
}

#[test]
fn tables() {
    shows![
        "S = '(' <operators { 'a' } <left '+' #Add>>",
        "S = <operators { 'a' } <left '+' / { '-' } #Sub>>",
        "S = <operators { 'a' } <infix '+' #Add>>",
        "S = <operators <left '+' #Add>>",
        "S = <left '+' #Add>",
        "S = <operators 'a' <left '+' #Add>>",
        "S = <operators ({ $(S) '!' } / { 'a' }) <left '+' #Add>>",
        "S = <operators { 'a' } <prefix '-'? #Neg> <postfix '!'? #Not>>",
        "S = <operators { 'a' } <prefix {$ '-' #Neg }> <left { '+' #Add }>>",
        "S = <operators { 'a' } <postfix {$ '!' $(<operand>) }>>\nT = <operand>",
    ];
}
