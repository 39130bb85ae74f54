//! How text is cut into rules, terminals and examples.

use crate::support::{errors, grammar, loaded, parses};

#[test]
fn escapes_and_codes_name_characters() {
    grammar!(G, r"S = { '\x41\u0042\u{1F600}\q\e' 0x43 U+3042 [\]\-] [a-] [-z] [^a-y] `\t` #T }");
    parses!(g::rules::S, "AB😀q\x1BCあ]--z" => r"[#T '\t']", "AB😀q\x1BCあ]--y" => None);
}

#[test]
fn old_spellings_mean_the_new_ones() {
    grammar!(G, "inline S [note] = N {@ '+' @N :Add }*; N = { <def D [0-9]> <def D [0-9]>? :N$ }");
    parses!(g::rules::S, "1+23" => "[#Add [#N$ '1'] [#N$ '23']]");
}

#[test]
fn a_space_tells_a_fold_from_a_link() {
    grammar!(G, "public Fold = N {$l (N) #F }  public Link = N {$l(N) #L }  N = { . #N }");
    parses!(g::rules::Fold, "ab" => "[#F $l=[#N 'a'] [#N 'b']]");
    parses!(g::rules::Link, "ab" => "[# [#N 'a'] [#L $l=[#N 'b']]]");
}

#[test]
fn layout_may_stand_before_the_label_of_a_fold() {
    grammar!(
        G,
        "public Paper = N { $left '+' $right(N) #Add } *  public Group = N { /* c */\n $ ('+' / '-') N #F }
         public Link = N { $l(N) #L }  public Old = N { @ N #L }  N = { [0-9] #N }"
    );
    parses!(g::rules::Paper, "1+2" => "[#Add $left=[#N '1'] $right=[#N '2']]");
    parses!(g::rules::Group, "1-2" => "[#F [#N '1'] [#N '2']]");
    parses!(g::rules::Link, "12" => "[# [#N '1'] [#L $l=[#N '2']]]");
    parses!(g::rules::Old, "12" => "[# [#N '1'] [#L [#N '2']]]");
}

#[test]
fn lines_may_end_in_cr() {
    grammar!(Comment, "// sums\rS = { [0-9]+ #N }\r");
    parses!(comment::rules::S, "12" => "[#N '12']");
    grammar!(Alternative, "S = { 'a' // or\r / 'b' #B }\r");
    parses!(alternative::rules::S, "b" => "[#B 'b']");
    grammar!(Unended, "S = B // then\rB = { 'b' #B }");
    parses!(unended::rules::S, "b" => "[#B 'b']");
    grammar!(Mixed, "// sums\rS = { [0-9]+ #N }\n");
    parses!(mixed::rules::S, "12" => "[#N '12']");

    let (_, grammar) = loaded("import B from 'b'\rS = B\r\n--- b\n/// Of B.\rB = 'b'\r");
    assert!(grammar.rules.iter().any(|rule| rule.doc == ["Of B."]));
}

#[test]
fn errors_are_the_same_with_cr_line_ends() {
    for text in ["// a\nA = B\nB = ('b'\n", "A = 'a'\nB = C", "A = 'a\nB = 'b'\n", "A = B // b\nB = 'b' |\n"] {
        assert_eq!(errors(&text.replace('\n', "\r")), errors(text));
    }
}

#[test]
fn a_cr_that_ends_no_line_is_itself() {
    grammar!(OneLine, "S = { 'a\rb' [\r] #S }");
    parses!(one_line::rules::S, "a\rb\r" => r"[#S 'a\rb\r']");
    grammar!(Lines, "S = { 'a\rb' #S } // or\r / 'c'\n");
    parses!(lines::rules::S, "a\rb" => r"[#S 'a\rb']", "c" => None);
    grammar!(Comment, "S = { 'a' #S } // not\rcode");
    parses!(comment::rules::S, "a" => "[#S 'a']");
    for text in ["A = .* example A a\rb", "A = .*\nexample A a\rb\n", "A = .*\r\nexample A a\rb\r\n"] {
        assert_eq!(loaded(text).1.examples[0].written.input.text, "a\rb");
    }
}

#[test]
fn a_bracket_or_dot_after_a_plain_rule_starts_a_new_item() {
    grammar!(G, "S = { A('b')* A.A A{0x62} #S }  A = 'a'");
    parses!(g::rules::S, "abba-aab" => "[#S [# 'b']]", "ababa-aab" => None);
}

#[test]
fn a_quoted_name_is_a_token_rule_or_else_a_literal() {
    grammar!(G, r#"S = { "if" "x" #S }  "if" = 'if' ' '+"#);
    parses!(g::rules::S, "if  x" => "[#S 'if  x']", "ifx" => None);
}

#[test]
fn only_doc_lines_before_a_rule_are_its_doc() {
    let (_, grammar) = loaded("/// One.\n///  Two.\nA = B /// trailing\n//// rule\n// plain\n/// Of B.\nB = 'b'");
    assert_eq!(grammar.rules[0].doc, ["One.", " Two."]);
    assert_eq!(grammar.rules[1].doc, ["Of B."]);
}

#[test]
fn examples_are_cut_by_the_line() {
    let text = "A = .*\nexample A x // y \nexample\u{3000}!A&B ~1f'''\n a\n '''\n''' \n=> [#T\n ']']\n\
                example A ~1\nexample A ```\n```\nformat #A[*] `'`\n";
    for text in [text.to_string(), format!("\u{FEFF}{}", text.replace('\n', "\r\n")), text.replace('\n', "\r")] {
        let (_, grammar) = loaded(&text);
        let inputs: Vec<_> = grammar.examples.iter().map(|example| &example.written.input.text).collect();
        assert_eq!(inputs, ["x // y ", " a\n '''", "~1", ""]);
        let second = &grammar.examples[1];
        assert_eq!(second.rules.iter().map(|(_, rule)| rule.is_some()).collect::<Vec<_>>(), [true, false]);
        assert!(second.written.rejected.is_some());
        assert_eq!(second.written.digest.as_ref().unwrap().text, "1f");
        assert_eq!(second.written.tree.as_ref().unwrap().text, "[#T\n ']']");
    }
}

#[test]
fn every_grammar_in_the_reference_loads_and_passes_its_examples() {
    let blocks: Vec<_> = include_str!("../../docs/language.md").split("```nez\n").skip(1).collect();
    assert!(blocks.len() > 5);
    for block in blocks {
        let (sources, grammar) = loaded(&block.split("\n```").next().unwrap().replace("\n// --- ", "\n--- "));
        assert_eq!(nez_lints::check(&sources, &grammar), [], "in:\n{block}");
    }
}
