use crate::folder::{Folder, TABLE, row};

/// The grammar of section 6 of the Mouse paper.
const NUMBERS: &str = "
Input  = Space Sum !.
Sum    = Number (Plus Number)*
Number = Digits? '.' Digits Space / Digits Space
Plus   = '+' Space
Digits = [0-9]+
Space  = ' '*
";

#[test]
fn mouse_shows_that_the_memo_removes_rescans() {
    let folder = Folder::new(NUMBERS).with("sum", "123 + 4567");
    let (off, on) = (folder.run("profile g.nez sum --memo off").ok(), folder.run("profile g.nez sum --memo on").ok());
    assert_eq!(row(&off, "rule"), "calls matches failures backtracks rescans reuses backtracked longest at");
    assert_eq!(row(&off, "Digits"), "4 4 0 0 2 0 0 0");
    assert_eq!(row(&on, "Digits"), "4 4 0 0 0 2 0 0");
    for table in [off, on] {
        assert_eq!(row(&table, "Number"), "2 2 0 2 0 0 7 4 sum:1:7");
        assert!(table.lines().nth(3).unwrap().starts_with("Number "), "{table}");
    }
}

#[test]
fn sums_over_files_and_counts_rejected_ones() {
    let folder = Folder::new(NUMBERS).with("a", "1").with("b", " 12345 +").with("c", "12");
    let table = folder.run("profile g.nez a b c").exits(1, "b:1:9: error").out;
    assert!(table.starts_with("3 inputs, 11 bytes\n"), "{table}");
    assert_eq!(row(&table, "Number"), "4 3 1 3 0 0 8 5 b:1:2");
    assert_eq!(row(&table, "Sum"), "3 3 0 1 0 0 1 1 b:1:8");
}

#[test]
fn a_table_a_token_and_the_layout_rule_have_one_row_each() {
    let table = Folder::new(TABLE).pipe("profile g.nez", "1 + -x").ok();
    let mut rules: Vec<_> = table.lines().skip(3).filter_map(|line| line.split(' ').next()).collect();
    rules.sort_unstable();
    assert_eq!(rules, ["Expr", "Int", "Name", "Primary", "_", "total"]);
    for (rule, calls) in [("Expr", "1 1 0 "), ("Primary", "2 2 0 "), ("Int", "2 1 1 "), ("Name", "1 1 0 ")] {
        assert!(row(&table, rule).starts_with(calls), "{rule} in\n{table}");
    }
}

#[test]
fn detail_has_the_rows_of_the_mouse_paper() {
    let folder = Folder::new(NUMBERS).with("sum", "123 + 4567");
    let table = |memo| folder.run(&format!("profile g.nez sum --detail --memo {memo}")).ok();
    let (off, on) = (table("off"), table("on"));
    assert_eq!(row(&off, "rule"), "calls matches failures backtracks rescans reuses backtracked mean longest at");
    assert_eq!(row(&off, "  6:10 [0-9]"), "18 14 4 0 9 0 0 0.0 0");
    assert_eq!(row(&on, "  6:10 [0-9]"), "9 7 2 0 0 0 0 0.0 0");
    for table in [off, on] {
        assert_eq!(row(&table, "  4:10 / Digits? '.' Digits Space"), "2 0 2 2 0 0 7 3.5 4 sum:1:7");
        assert_eq!(row(&table, "  4:37 / Digits Space"), "2 2 0 0 0 0 0 0.0 0");
        assert_eq!(row(&table, "Number"), "2 2 0 2 0 0 7 3.5 4 sum:1:7");
        assert!(row(&table, "total").ends_with(" 7 3.5 4"), "{table}");
    }
}

#[test]
fn detail_counts_a_keyword_once_and_shows_the_operators_of_a_table() {
    let grammar = "S = \"if\" Name / Name\nword Name = [a-z]+\nlayout _ = ' '\n";
    let table = Folder::new(grammar).pipe("profile g.nez --detail", "if x").ok();
    assert!(row(&table, "  1:5 \"if\"").starts_with("1 1 0 "), "{table}");
    let table = Folder::new(TABLE).pipe("profile g.nez --detail", "1 + 2 + --x").ok();
    for (part, matches) in [("  4:14 / \"+\" #Add", "2"), ("  4:14 \"+\"", "2"), ("  5:14 / \"-\" #Neg", "2")] {
        assert_eq!(row(&table, part).split(' ').nth(1), Some(matches), "{part} in\n{table}");
    }
}
