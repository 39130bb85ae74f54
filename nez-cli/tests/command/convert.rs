//! `nez convert`. The package `conformance` runs the exports with their own tools.

use crate::folder::{Folder, SUM};

const TARGETS: [&str; 3] = ["peggy", "lpeg", "pegtl"];

fn convert(grammar: &str, target: &str) -> String {
    Folder::new(grammar).run(&format!("convert g.nez --to {target}")).ok()
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no\n{part}\nin\n{text}");
}

/// The snapshots leave out the support code around the rules.
#[test]
fn the_rules_read_as_in_the_snapshots() {
    let snapshots =
        [include_str!("exports/tour.peggy"), include_str!("exports/tour.lua"), include_str!("exports/tour.hpp")];
    for (target, snapshot) in TARGETS.into_iter().zip(snapshots) {
        assert_has(&convert(include_str!("exports/tour.nez"), target), snapshot);
    }
}

#[test]
fn a_nez_grammar_keeps_its_comments_and_examples() {
    assert_eq!(convert("// Why.\nA   =   'a'\n\nexample A a\n", "nez"), "// Why.\nA = 'a'\n\nexample A a\n");
}

#[test]
fn a_dialect_becomes_a_grammar_with_the_same_trees() {
    let dialects =
        [("g.peg", "Sum = N (\"+\" N)* {sum} ;\nN = [0-9]+ {} ;"), ("g.tbpeg", "Sum <= N % \"+\"\nN <= [0-9]+")];
    for (name, text) in dialects {
        let folder = Folder::new("").with(name, text);
        folder.write("g.nez", folder.run(&format!("convert {name} --to nez")).ok());
        let tree = |grammar| folder.run(&format!("parse {grammar} --input 1+23 --format sexp")).ok();
        assert_has(&tree(name), "'23'");
        assert_eq!(tree("g.nez"), tree(name));
        assert_has(&folder.run(&format!("convert {name} --to lpeg")).ok(), "\nrules.Sum");
    }
}

#[test]
fn imported_rules_are_written_out_and_yield_their_names() {
    let folder = Folder::new("import x.* from 'x.nez'\nA = x.A").with("x.nez", "A = 'a'");
    assert_has(&folder.run("convert g.nez --to lpeg").ok(), "rules.A = V\"A_2\"\n\nrules.A_2 = P\"a\"\n");
}

#[test]
fn a_written_name_wins_over_a_made_one() {
    let text = convert("S = \"if\" t_if\n\"if\" = 'a'\nt_if = 'b'\nend = 'c'", "lpeg");
    assert_has(&text, "rules.t_if_2 = P\"a\"\n\nrules.t_if = P\"b\"\n\nrules[\"end\"] = P\"c\"\n");
    assert_has(&convert("S = parse_S\nparse_S = 'a'", "peggy"), "\nparse_S_2 = _mark? e:S ");
}

#[test]
fn a_comment_stays_on_its_line() {
    assert_has(&convert("/// a\u{2028}b\rc \\\nA = 'a'", "pegtl"), "// a\\u{2028}b\\u{d}c \\ .\nstruct A ");
}

#[test]
fn symbol_support_is_written_only_where_it_is_needed() {
    for target in TARGETS {
        assert!(!convert(SUM, target).contains("Symbols"));
        assert_has(&convert("S = <symbol A>\nA = .", target), "Symbols");
    }
}

#[test]
fn what_is_left_out_is_named() {
    let folder = Folder::new("S = <recover A .>\nA = <expect 'an a' 'a'>");
    let run = folder.run("convert g.nez --to peggy").exits(0, "`<recover>` is left out: Peggy");
    assert_has(&run.exits(0, "`<expect>` is left out: Peggy").exits(0, "g.nez:2:5").out, "\nS = A\n");
}

#[test]
fn a_grammar_that_needs_the_memo_is_warned_of() {
    let cases = [
        ("S = Sum\nSum = Atom '+' Sum / Atom\nAtom = '(' Sum ')' / [0-9]", "g.nez:2:1", "`Atom` twice"),
        ("S = { 'if' S 'else' S #Else } / { 'if' S #If } / 'x'", "g.nez:1:1", "`S` twice"),
        ("S = Else / If / 'x'\nElse = 'if' S 'else' S\nIf = 'if' S", "g.nez:1:1", "`S` twice"),
        ("List = '[' (Item ',')* Item ']'\nItem = List / 'x'", "g.nez:1:1", "`Item` twice"),
        ("S = &Group Group / 'x'\nGroup = '(' S ')'", "g.nez:1:1", "`Group` twice"),
        ("S = \"\u{1B}\" '!' / \"\u{1B}\"\n\"\u{1B}\" = '(' S? ')'", "g.nez:1:1", " twice"),
    ];
    for (grammar, place, label) in cases {
        for target in TARGETS {
            let run = Folder::new(grammar).run(&format!("convert g.nez --to {target}"));
            let run = run.exits(0, "export has no memo").exits(0, place).exits(0, label);
            assert!(!run.out.is_empty() && !run.err.contains('\u{1B}'), "{:?}", run.err);
        }
    }
}

#[test]
fn a_retry_that_cannot_multiply_is_not_warned_of() {
    let grammars = [
        include_str!("../../../grammars/json.nez"),
        include_str!("../../../grammars/csv.nez"),
        include_str!("../../../grammars/xml.nez"),
        "Sum = Atom ('+' Sum)?\nAtom = '(' Sum ')' / [0-9]",
        "Sum = Sum '+' Atom / Atom\nAtom = '(' Sum ')' / [0-9]",
        "S = Group '!' / Group\nGroup = '(' Group? ')'",
        "Tag = '<' Name '/>' / '<' Name '>' Tag* '</>'\nName = [a-z]+",
        "S = &'(' Atom ';' / !'(' Atom\nAtom = '(' S ')' / [0-9]",
        "S = 'x'\nUnused = '(' Unused ')' '!' / '(' Unused? ')' / '(' Unused ')'",
    ];
    for grammar in grammars {
        let run = Folder::new(grammar).run("convert g.nez --to peggy").exits(0, "");
        assert!(!run.err.contains("memo"), "{}", run.err);
    }
}

const TABLE: &str = r#"
    /// All of it.
    File = { $(Expr)* }
    Expr = <operators (Name / { "(" $(Expr) ")" }) <none "in" #In> <left "+" #Add> <prefix "-" #Neg>>
    word Name = { [a-z]+ ('-' [a-z]+)? }
    layout _ = ' '"#;

#[test]
fn the_parts_of_layout_and_tables_have_names() {
    let text = convert(TABLE, "lpeg");
    for name in ["File_inner", "skip_layout", "Name_text", "Expr_level2", "Expr_Add", "Expr_primary", "Expr_operand"] {
        assert_has(&text, &format!("\nrules.{name}"));
    }
    assert_has(&text, "-- All of it.\nrules.File =");
    assert_eq!(text.matches("All of it").count(), 1);
    // Only trees need the start of `File`.
    assert!(!text.contains("trim") && convert(TABLE, "peggy").contains("trimmed(node"));
}

#[test]
fn a_table_is_converted_without_a_warning() {
    assert_eq!(Folder::new(TABLE).run("convert g.nez --to peggy").exits(0, "").err, "");
}

#[test]
fn a_wide_rule_is_split_only_for_peggy() {
    let choice = format!("S = {}", (0..401).map(|n| format!("'{n};'")).collect::<Vec<_>>().join(" / "));
    assert_has(&convert(&choice, "peggy"), "\nS = S_part1 / S_part2 / S_part3\n");
    assert_has(&convert(&format!("S = {}", "[ab] ".repeat(400)), "peggy"), "\nS = S_part1 S_part2\n");
    assert!(!convert(&choice, "lpeg").contains("S_part") && !convert(&choice, "pegtl").contains("S_part"));
}

#[test]
fn unused_rules_are_kept_but_not_unused_copies() {
    let text = convert("S = <if F> <on G A> / A\nA = <if G> 'g' / 'a'\nUnused = <on F S>", "lpeg");
    assert_has(&text, "rules.S = V\"A\"\n");
    assert_has(&text, "rules.Unused = V\"S_F\"\n");
    assert!(!convert("S = <if F> <on G A> / A\nA = <if G> 'g' / 'a'", "lpeg").contains("A_G"));
}

#[test]
fn the_class_after_a_keyword_is_printed_once() {
    let keywords: Vec<_> = (0..40).map(|number| format!("\"word{number}\"")).collect();
    for target in ["peggy", "lpeg", "pegtl"] {
        let text = convert(&format!("S = {}\nlayout _ = ' '", keywords.join(" / ")), target);
        assert!(text.len() < 40_000, "{target}: {} bytes", text.len());
    }
}

#[track_caller]
fn assert_refused(grammar: &str, target: &str, message: &str, place: &str) {
    let run = Folder::new(grammar).run(&format!("convert g.nez --to {target}"));
    assert_eq!(run.exits(1, message).exits(1, place).out, "");
}

#[test]
fn a_bad_grammar_is_not_converted() {
    for target in ["nez", "peggy"] {
        assert_refused("A = Missing", target, "`Missing`", "g.nez:1:5");
    }
    Folder::new(SUM).run("convert g.nez").exits(2, "--to");
    Folder::new(SUM).run("convert g.nez --to yacc").exits(2, "pegtl");
}

#[test]
fn flags_become_symbols_where_a_target_cannot_hold_the_copies() {
    let rule = |n| format!("R{n} = 'a' (<on F{n} R{next}> / R{next}) / '(' R{n} ')'\n", next = n + 1);
    let tests: String = (0..9).map(|n| format!(" <if F{n}>")).collect();
    let grammar = format!("{}R9 ={tests}", (0..9).map(rule).collect::<String>());
    assert_has(&convert(&grammar, "lpeg"), "exists(\"F8\")");
    assert!(!convert(&grammar, "peggy").contains("find("));
}

#[test]
fn flags_beside_symbols_have_a_cap() {
    let rule = |n| format!("R{n} = <on F{n} R{next}> / R{next}\n", next = n + 1);
    let tests: String = (0..30).map(|n| format!(" <if F{n}>")).collect();
    let grammar = format!("{}R30 ={tests}", (0..30).map(rule).collect::<String>());
    assert_refused(&format!("{grammar} <symbol A>\nA = 'a'"), "pegtl", "more than 2048 copies", "g.nez:");
    // Without symbols, the flags are not what is in the way.
    assert_refused(&format!("{grammar} 'b'{{0,10001}}"), "lpeg", "more than 10000 rounds", "g.nez:");
}

#[test]
fn the_limits_of_lpeg_are_located() {
    assert_refused("A = 'a' 'b'{0,10001}", "lpeg", "LPeg cannot count more than 10000 rounds", "g.nez:1:9");
    assert_has(&convert("A = 'b'{0,10001}", "pegtl"), "rep_opt<10001, one<'b'>>");
    assert_refused("A = B\nB = ('b'{5000}){5000}", "lpeg", "LPeg cannot hold a grammar this large", "g.nez:2:1");
    let loops: String = (0..250).map(|n| format!("R{n} = 'a' R{n}?\n")).collect();
    assert_refused(&loops, "lpeg", "LPeg cannot hold more than 249", "g.nez:250:1");
}
