use crate::folder::{Folder, TABLE, row};

fn coverage(grammar: &str) -> String {
    Folder::new(grammar).run("test g.nez --coverage").ok()
}

#[test]
fn tamias_finds_prefix_capture_by_the_reach_rate() {
    let folder = Folder::new("A = Op [a-z]\nOp = '+' / '++'\n").with("one", "+i").with("two", "++i");
    let out = folder.run("test g.nez one two --coverage").exits(1, "two:1:2: error").out;
    assert_eq!((row(&out, "Op"), row(&out, "total")), ("1 2 50%".into(), "2 3 66.6%".into()));
    assert!(out.contains("g.nez:2:12") && out.contains("2 | Op = '+' / '++'\n  |            ^^^^\n"), "{out}");

    folder.write("g.nez", "A = Op [a-z]\nOp = '++' / '+'\n");
    assert_eq!(row(&folder.run("test g.nez one two --min-coverage 100").ok(), "Op"), "2 2 100%");
}

#[test]
fn too_little_coverage_fails() {
    let folder = Folder::new("A = 'a' / 'b'\nexample A a\n");
    folder.run("test g.nez --min-coverage 50").ok();
    folder.run("test g.nez --min-coverage 50.1").exits(1, "the coverage is 50%, and must be 50.1%");
    folder.run("test g.nez --min-coverage 101").exits(2, "from 0 to 100");
}

#[test]
fn nested_choices_count_as_written() {
    let out = coverage("A = ('a' / 'b' / ('c')) ('x' / ) / 'z'\nB = 'b'\nexample A c\nexample A b\n");
    assert_eq!([row(&out, "A"), row(&out, "B")], ["4 7 57.1%", "0 1 0%"]);
}

#[test]
fn a_soft_rule_counts_only_if_it_is_called() {
    let rules = "soft Called = \"a\" / \"b\"\nsoft Free = \"c\" / \"d\"\nword Name = [a-z]+\nlayout _ = ' '\n";
    let out = coverage(&format!("S = Called Name\n{rules}example S a c\n"));
    assert_eq!((row(&out, "Called"), out.contains("Free")), ("1 2 50%".into(), false), "{out}");
}

#[test]
fn a_template_counts_once() {
    let out = coverage(
        "A = Or('a', 'b') Or('c', 'd') Id('e' / 'f') Id('e' / 'f')\nOr(X, Y) = X / Y / 'z'\nId(X) = X\nNo(X) = X / 'n'\n\
         example A adef\n",
    );
    assert_eq!(["A", "Or", "Id", "No"].map(|rule| row(&out, rule)), ["3 5 60%", "2 3 66.6%", "1 1 100%", "0 2 0%"]);
}

#[test]
fn left_recursion_counts_as_written() {
    let direct = "E = { E '+' N #Add } / N\nN = { [0-9] #N }\n";
    assert_eq!(row(&coverage(&format!("{direct}example E 1\n")), "E"), "1 2 50%");
    assert_eq!(row(&coverage(&format!("{direct}example E 1+2\n")), "E"), "2 2 100%");

    let out = coverage(
        "E = Binary / Call / N\nBinary = Add / Sub\nAdd = { $l(E) '+' $r(E) #Add }\nSub = { $l(E) '-' $r(E) #Sub }\n\
         Call = { $f(E) '()' #Call }\nN = { [0-9] #N }\nexample E 1+2+3\n",
    );
    let rows = ["E", "Binary", "Add", "Sub", "Call"].map(|rule| row(&out, rule));
    assert_eq!(rows, ["2 3 66.6%", "1 2 50%", "1 1 100%", "0 1 0%", "0 1 0%"]);
}

#[test]
fn what_no_test_can_run_is_left_out() {
    let grammar =
        "import B from 'lib.nez'\nA = <recover B (Skip / '!')> <def D 'd' / 'e'> <def D 'd' / 'e'>\nSkip = '?' / .\n";
    let folder = Folder::new(format!("{grammar}example A bde\n")).with("lib.nez", "B = 'b'\nC = 'c'\n");
    let out = folder.run("test g.nez --coverage").ok();
    assert_eq!([row(&out, "lib.B"), row(&out, "total")], ["1 1 100%", "4 4 100%"]);
}

#[test]
fn each_alternative_of_a_table_is_covered_by_itself() {
    let inputs = ["1<2", "1+2", "1-2", "-1", "f()"];
    let written = ["\"<\" #Less", "\"+\" #Add", "\"-\" #Sub", "\"-\" #Neg", "{$callee \"(\" \")\" #Call }"];
    for (left_out, alternative) in written.iter().enumerate() {
        let others = inputs.iter().enumerate().filter(|&(index, _)| index != left_out);
        let out = coverage(&others.fold(TABLE.to_owned(), |text, (_, input)| text + "example Expr " + input + "\n"));
        let (line, column) =
            TABLE.lines().zip(1..).find_map(|(text, line)| Some((line, text.find(alternative)? + 1))).unwrap();
        assert!(
            out.contains(&format!("an alternative of `Expr` never matched\n --> g.nez:{line}:{column}\n")),
            "{out}"
        );
        assert_eq!(row(&out, "Expr"), "5 6 83.3%");
    }
}

#[test]
fn an_operator_without_its_operand_is_not_covered() {
    assert_eq!(row(&coverage(&format!("{TABLE}example !Expr 1+\n")), "Expr"), "1 6 16.6%");
}

#[test]
fn layout_and_tokens_count_as_written() {
    let out = coverage(&format!("{TABLE}example Expr 1 + 2\n"));
    let rows = ["Primary", "Int", "Name", "_", "total"].map(|rule| row(&out, rule));
    assert_eq!(rows, ["1 2 50%", "1 1 100%", "0 1 0%", "1 2 50%", "5 12 41.6%"]);

    let out = coverage("A = { $m?('a' / 'b') $(E) %% (',' / ';') #A }\nenum E = 'x' #X / 'y' #Y\nexample A ax,x,\n");
    assert_eq!(["A", "E", "total"].map(|rule| row(&out, rule)), ["3 5 60%", "1 2 50%", "4 7 57.1%"]);
}

#[test]
fn a_keyword_does_not_cover_the_word_rule() {
    let grammar = "A = \"if\" / Name\nword Name = [a-z]+ / '`' [a-z]+ '`'\nexample A if\n";
    assert_eq!(row(&coverage(grammar), "Name"), "0 2 0%");
    assert_eq!(row(&coverage(&format!("{grammar}example A iffy\n")), "Name"), "1 2 50%");
}

#[test]
fn the_parts_of_a_rule_that_no_test_can_run_are_left_out() {
    let grammar = "import B from 'lib.nez'\nA = <recover B Skip>\nSkip = { $m?('!') } E\nE = <operators { . #Any } <left '+' #Add>>\n";
    let folder = Folder::new(format!("{grammar}example A if\n")).with("lib.nez", "B = \"if\"\nword W = [a-z]+ '!'?\n");
    assert_eq!(row(&folder.run("test g.nez --coverage").ok(), "total"), "2 2 100%");
}
