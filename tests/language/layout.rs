//! Modifiers, the layout of imported files and of arguments, and the trivia of a tree.

use crate::support::{grammar, parses};

#[test]
fn a_modifier_is_a_call_where_a_rule_has_its_name() {
    grammar!(G, "S = { A #S }  A = 'a' token  B = 'b'  token = 't'");
    parses!(g::rules::S, "at" => "[#S 'at']", "a" => None);
}

#[test]
fn an_argument_skips_the_layout_of_the_place_where_it_is_written() {
    grammar!(G, r#"S = { Two("+") T #S }  token T = Two("-")  Two(X) = X X  layout _ = ' '"#);
    parses!(g::rules::S, " + + --" => "[#S '+ + --']", "++ - -" => None);
}

#[test]
fn each_file_has_its_own_layout() {
    nez::include_grammar!(mod g = "tests/language/files/spaced.nez", deny(warnings));
    parses!(g::rules::Call, " f (_1_,_2_) " => "[#Call [#Pair '1_,_2']]", "f(1 ,2)" => None, "f_(1,2)" => None);
}

#[test]
fn trivia_is_found_by_the_token_after_it() {
    const SOURCE: &str = r#"S = { $({ "x" })* }  layout _ = ' ' / { '#' [0-9] #Note }"#;
    grammar!(G, r#"S = { $({ "x" })* }  layout _ = ' ' / { '#' [0-9] #Note }"#);
    let input = "#1 #2 x x #3x #4";
    let machine = nez::Grammar::from_source(SOURCE).unwrap();
    for tree in [G::parse_tree(input).unwrap(), machine.parse_tree(input).unwrap()] {
        let before = |offset| tree.trivia_before(offset).map(|node| node.text()).collect::<String>();
        let starts = tree.root().children().map(|node| node.span().range().start);
        assert_eq!(starts.chain([input.len()]).map(before).collect::<Vec<_>>(), ["#1#2", "", "#3", "#4"]);
        assert_eq!(tree.trivia().len(), 4);
    }
}

#[test]
fn the_layout_rule_is_never_the_start_rule() {
    grammar!(G, r#"layout _ = ' '  S = { "a" #S }"#);
    assert_eq!(G::parse_tree(" a ").unwrap().to_string(), "[#S 'a']");
}
