//! The translations as people read them. Every other test checks that they give the same trees.

use crate::subject::{check, convert, read};

/// The blocks of a page of the manual that are in `language`.
pub(crate) fn blocks(path: &str, language: &str) -> Vec<String> {
    let page = read(path);
    page.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

#[test]
fn the_manual_shows_the_tested_grammars_and_their_translation() {
    let grammar = read("tests/dialects/grammars/tree_rules.tbpeg");
    assert_eq!(blocks("docs/dialects.md", "nez")[0], convert("a.tbpeg", &grammar));
    assert_eq!(blocks("docs/dialects.md", "tbpeg")[0], grammar);
    assert_eq!(blocks("docs/dialects.md", "peg")[0], read("tests/dialects/grammars/sums.peg"));
}

#[test]
fn a_mouse_grammar_keeps_its_layout() {
    let expected = "\
Input  = Space (&. <recover Sum Skip>)+ !.
Sum    = { Number (Plus Number)* End #sum }
Skip   = (!End .)+ End
Number = <expect 'a number' { Digits Space #number }>
Plus   = '+' Space
Digits = [0-9]+
Space  = ' '*
End    = ';' Space / !.
";
    assert_eq!(convert("a.peg", &read("tests/dialects/grammars/sums.peg")), expected);
}

#[test]
fn comments_right_above_a_rule_become_its_doc() {
    let text = "// A banner.\n\n//-----\n// The start.\nA = B ; // Not about B.\nB = \"b\" ;";
    assert_eq!(convert("a.peg", text), "/// The start.\nA = B\n\nB = 'b'\n");
}

#[test]
fn the_start_rule_of_a_tbpeg_comes_first() {
    let start = |text| convert("a.TBPEG", text).split_whitespace().next().unwrap().to_owned();
    assert_eq!(start(r#"A <- "a"  Grammar <- A  B <- A"#), "Grammar");
    assert_eq!(start(r#"Spacing <- Blank+  Blank <- " "  A <= B B  B <- "b" / "(" A ")""#), "A");
    assert_eq!(start(r#"C <- "c"  B <- C / "(" A ")"  A <= B+"#), "A");
}

#[test]
fn generated_names_avoid_the_grammars_own() {
    let text = convert("a.tbpeg", "A <= Text Char [a]+ ([b] [c])* AItem  Text <= \"t\"  Char <= \"c\"  AItem <= \"i\"");
    for tag in ["#Str ", "#Character ", "#AItem2 "] {
        assert!(text.contains(tag), "no {tag} in {text}");
    }
}

#[test]
fn lints_are_about_what_was_written() {
    let headlines =
        |text| check("a.tbpeg", text).iter().map(|it| it.lines().next().unwrap().to_owned()).collect::<Vec<_>>();
    assert_eq!(headlines("A <- [a-z]+ % [+-]"), [""; 0]);
    assert_eq!(headlines("A <- [a] Pair  Pair <- [b] [c]"), [""; 0]);
    let unused = headlines("Grammar <- [a]  Line <- Point Point  Point <- [0-9] [0-9]");
    assert!(matches!(&unused[..], [line, point] if line.contains("`Line`") && point.contains("`Point`")), "{unused:?}");
    // The paper's own example has this fault.
    let captured = headlines(r#"Expression <- Identifier / (Identifier "," Identifier)  Identifier <- [a-z]+"#);
    assert!(matches!(&captured[..], [only] if only.contains("prefix_capture")), "{captured:?}");
}

#[test]
fn cr_line_ends_change_nothing() {
    for name in ["matching.tbpeg", "storage.tbpeg", "nodes.tbpeg", "notation.peg", "sums.peg"] {
        let text = read(&format!("tests/dialects/grammars/{name}"));
        assert_eq!(convert(name, &text.replace('\n', "\r")), convert(name, &text));
    }
}
