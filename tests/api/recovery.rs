//! `<recover>` and the recovering parses.

use crate::{Both, messages, skipped, typed};

grammar!(
    Sums = "
    File = { <recover $(Item) ([^;}]* ';')>* #File }
    Item = Sum / Group
    Group = { '{' <recover $(Item) ([^;}]* ';')>* '}' #Group }
    Sum  = { $(Int) ('+' $(Int))* ';' #Sum }
    Int  = { [0-9]+ #Int }
"
);

fn sums() -> Both<impl nez::EntryPoint> {
    Both::new(sums::rules::File, Sums::SOURCE)
}

#[test]
fn a_valid_input_has_its_tree_and_no_error() {
    let recovered = sums().recover("1+2;{3;}");
    assert_eq!((recovered.tree, recovered.errors), (sums().parse("1+2;{3;}").ok(), vec![]));
}

#[test]
fn a_normal_parse_stops_at_the_first_error() {
    assert_eq!(sums().error("1+;2+;"), "1:3: expected Int, found ';'");
}

#[test]
fn each_error_is_the_farthest_failure_of_its_part_and_has_the_skipped_span() {
    let input = "1+;2;3+4é;5;";
    let recovered = sums().recover(input);
    assert_eq!(recovered.tree.unwrap().to_string(), "[#File [#Sum [#Int '2']] [#Sum [#Int '5']]]");
    assert_eq!(messages(&recovered.errors), ["1:3: expected Int, found ';'", "1:9: expected '+' or ';', found 'é'"]);
    assert_eq!(skipped(&recovered.errors, input), [Some("1+;"), Some("3+4é;")]);
}

#[test]
fn without_a_tree_an_error_has_its_longest_skip() {
    grammar!(Twice = "S = <recover 'a' (. .)> '!' 'z' / <recover 'a' .> . '!' 'y'");
    let recovered = Both::new(twice::rules::S, Twice::SOURCE).recover("xx!?");
    assert_eq!((recovered.tree, skipped(&recovered.errors, "xx!?")), (None, vec![Some("xx"), None]));
}

#[test]
fn the_innermost_recover_takes_an_error() {
    let input = "{1;{+;2;}}3;";
    let recovered = sums().recover(input);
    let tree = "[#File [#Group [#Sum [#Int '1']] [#Group [#Sum [#Int '2']]]] [#Sum [#Int '3']]]";
    assert_eq!(recovered.tree.unwrap().to_string(), tree);
    assert_eq!(skipped(&recovered.errors, input), [Some("+;")]);
}

#[test]
fn an_error_that_nothing_skips_comes_last_and_leaves_no_tree() {
    let input = "+;1;2+";
    let recovered = sums().recover(input);
    assert_eq!(recovered.tree, None);
    assert_eq!(skipped(&recovered.errors, input), [Some("+;"), None]);
    assert_eq!(recovered.errors[1].to_string(), "1:7: expected Int, found end of input");
}

#[test]
fn every_one_of_many_errors_is_reported() {
    let input = "1+;2;".repeat(5000);
    let recovered = sums().recover(&input);
    assert!(recovered.errors.iter().map(nez::Error::offset).eq((0..5000).map(|round| round * 5 + 2)));
    assert_eq!(recovered.tree.unwrap().root().children().len(), 5000);
}

#[test]
fn backtracking_undoes_a_recorded_error() {
    grammar!(Undo = "S = { (<recover 'a' 'x'> '!' / 'x?') <recover 'b' 'y'> #S }");
    let recovered = Both::new(undo::rules::S, Undo::SOURCE).recover("x?y");
    assert_eq!(messages(&recovered.errors), ["1:3: expected 'b', found 'y'"]);
    assert!(recovered.tree.is_some());
}

#[test]
fn a_skip_must_consume_something() {
    grammar!(Stuck = "S = { <recover 'a' 'x'*> 'b' #S }");
    let parser = Both::new(stuck::rules::S, Stuck::SOURCE);
    assert_eq!(parser.recover("b").tree, None);
    assert_eq!(skipped(&parser.recover("xxb").errors, "xxb"), [Some("xx")]);
}

#[test]
fn a_recovered_child_is_optional() {
    grammar!(Pair = "P = { <recover $key({ [a-z] #Key }) [^=]+> '=' $value({ [0-9] #Value }) #Pair }");
    assert_eq!(typed(pair::rules::P, "a=1").key.unwrap().text, "a");
    let pair = Pair::parse_recovering("?=1").tree.unwrap();
    assert_eq!((pair.key, pair.value.text), (None, "1"));
}

#[test]
fn without_recover_there_is_the_one_error_of_a_normal_parse() {
    grammar!(Plain = "S = 'a' 'b'");
    let recovered = Both::new(plain::rules::S, Plain::SOURCE).recover("ac");
    assert_eq!((recovered.tree, messages(&recovered.errors)), (None, vec!["1:2: expected 'b', found 'c'".into()]));
}

#[test]
fn a_skip_starts_after_layout_though_a_bare_terminal_could_stand_before_it() {
    grammar!(
        Mixed = r#"S = { <recover $({ "a" ";" / '@' }) ([^;]* ';'?)>* #S }  layout _ = ' ' / { '#;' #Note }"#,
        allow(warnings)
    );
    let input = " #; a 1; #; b; a; ";
    let recovered = Both::new(mixed::rules::S, Mixed::SOURCE).recover(input);
    assert_eq!(skipped(&recovered.errors, input), [Some("a 1;"), Some("b;")]);
    let tree = recovered.tree.unwrap();
    assert_eq!((&input[tree.root().span()], tree.trivia().len()), ("a 1; #; b; a;", 2));
}

#[test]
fn it_leaves_alone_what_a_later_loop_accepts() {
    grammar!(Parts = "S = { <recover $({ 'a;' #A }) Skip>* <recover $({ 'b;' #B }) Skip>* #S }  Skip = [^;]+ ';'");
    let recovered = Both::new(parts::rules::S, Parts::SOURCE).recover("a;b;?;b;");
    assert_eq!(recovered.tree.unwrap().to_string(), "[#S [#A 'a;'] [#B 'b;'] [#B 'b;']]");
    assert_eq!(skipped(&recovered.errors, "a;b;?;b;"), [Some("?;")]);
}

#[test]
fn the_leftovers_of_an_error_are_part_of_it() {
    grammar!(Calls = "S = { <recover $({ [a-z] ('(' [0-9] ')')? #Call }) [^a-z]+>* #S }");
    let recovered = Both::new(calls::rules::S, Calls::SOURCE).recover("f(1)g(12)h");
    assert_eq!(messages(&recovered.errors), ["1:8: expected ')', found '2'"]);
    assert_eq!(recovered.tree.unwrap().to_string(), "[#S [#Call 'f(1)'] [#Call 'g'] [#Call 'h']]");
}

#[test]
fn the_first_error_is_reported_though_its_skip_leads_to_an_earlier_one() {
    grammar!(Nested = r#"S = { <recover $({ '(' <recover ('"' [^"]* '"') [^;)]+> ')' #P }) ([^;]* ';')>* #S }"#);
    let recovered = Both::new(nested::rules::S, Nested::SOURCE).recover("(\"a;");
    assert!(recovered.tree.is_some());
    assert_eq!(messages(&recovered.errors).last().unwrap(), "1:5: expected '\"', found end of input");
}

#[test]
fn the_manuals_example_recovers() {
    grammar!(
        Words = "Program   = { <recover ($(Statement) ';') ([^;]* ';')>* #Program }
Statement = <expect 'a statement' { [a-z]+ #Word }>"
    );
    assert!(include_str!("../../docs/language.md").replace('\r', "").contains(Words::SOURCE));
    let recovered = Both::new(words::rules::Program, Words::SOURCE).recover("go;st0p;ok;");
    assert_eq!(recovered.tree.unwrap().to_string(), "[#Program [#Word 'go'] [#Word 'ok']]");
    assert_eq!(messages(&recovered.errors), ["1:6: expected ';', found '0'"]);
}

#[test]
fn the_engines_agree_on_more_errors_than_the_work_allows_for() {
    let input = "{1+;".repeat(1500) + &"2+2;+;}".repeat(1500);
    let recovered = sums::rules::File.parse_tree_recovering(&input);
    assert!(recovered == sums().1.parse_tree_recovering(&input));
    assert_eq!(recovered.errors.len(), 3000);
}
