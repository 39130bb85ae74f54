//! Automatic recovery.

use crate::{Both, repairs};

grammar!(
    Blocks = r#"
    File      = { $(Statement)* #File }
    Statement = { "let" $(Name) "=" $(Value) ";" #Let } / { "{" $(Statement)* "}" #Block }
    Value     = Name / { "nil" #Nil } / { "[" ($(Value) % ",")? "]" #List }
    word Name = { [a-zé]+ #Name }
    layout _  = [ \n] / { '#' [^\n]* #Comment }
"#
);

fn blocks() -> Both<impl nez::EntryPoint> {
    Both::new(blocks::rules::File, Blocks::SOURCE)
}

/// The repairs, and the texts of the tree's names.
fn recover(input: &str) -> (Vec<String>, String) {
    let recovered = blocks().recover(input);
    assert_eq!(recovered.errors[0].to_string(), blocks().error(input));
    let tree = recovered.tree.expect(input);
    let names = tree.walk().filter(|node| ["Name", "Nil"].contains(&node.tag())).map(|node| node.text());
    (repairs(&recovered.errors, input), names.collect::<Vec<_>>().join(" "))
}

#[test]
fn one_token_is_inserted_deleted_or_replaced() {
    for (input, repair, names) in [
        ("let a b; let c = d;", "+=", "a b c d"),
        ("let a = b let c = d;", "+;", "a b c d"),
        ("a = b; let c = d;", "+let", "a b c d"),
        ("let é = = b; let c = d;", "-=", "é b c d"),
        ("let a = b; ¿ let c = d;", "-¿", "a b c d"),
        ("let a = [b; c]; let d = e;", "-; +,", "a b c d e"),
        ("{ let a = [[b", "+] ] ; }", "a b"),
    ] {
        assert_eq!(recover(input), (vec![repair.to_owned()], names.to_owned()), "{input}");
    }
}

#[test]
fn no_node_is_invented_so_the_smallest_round_is_dropped() {
    for (input, repair, names) in [
        ("let a = b; let c = ; let d = e;", "-let c = ;", "a b d e"),
        ("{ let a = b; let = [c, [d]]; let e = f; }", "-let = [c, [d]];", "a b e f"),
    ] {
        assert_eq!(recover(input), (vec![repair.to_owned()], names.to_owned()), "{input}");
    }
}

#[test]
fn a_token_that_has_failed_does_not_let_a_node_be_invented() {
    grammar!(Late = r#"S = { "ac"? [ab] #Class } / { "a" #Token }  layout _ = ' '"#, allow(unmarked_token));
    let recovered = Both::new(late::rules::S, Late::SOURCE).recover("");
    assert_eq!((recovered.tree, repairs(&recovered.errors, "")), (None, vec![String::new()]));
}

#[test]
fn the_first_item_of_a_list_is_dropped_as_a_round_is() {
    grammar!(
        Lists = r#"
        File  = { $(Entry)+ #File }
        Entry = { $(Name) ":" "{" $(Pair) % "," "}" ";" #Entry }
        Pair  = { $(Name) "=" $(Name) #Pair }
        word Name = { [a-z]+ #Name }
        layout _  = ' '
    "#
    );
    for (input, repair) in
        [("a: { b = , c = d };", "-b = ,"), ("a: ; b: { c = d };", "-a: ;"), ("a: { b = c } ? ? ;", "-? ?")]
    {
        assert_eq!(repairs(&Both::new(lists::rules::File, Lists::SOURCE).recover(input).errors, input), [repair]);
    }
}

#[test]
fn rubbish_where_a_round_starts_does_not_take_the_outer_round_with_it() {
    grammar!(
        Sums = r#"
        File = { $(If)* #File }
        If   = { "if" $(Name) ("+" $(Name))* "{" $(If)* "}" #If }
        word Name = { [a-z]+ #Name }
        layout _  = ' '
    "#
    );
    let input = "if a ? ? { if b {} }";
    assert_eq!(repairs(&Both::new(sums::rules::File, Sums::SOURCE).recover(input).errors, input), ["-? ?"]);
}

#[test]
fn spans_and_trivia_are_those_of_the_input() {
    let input = "let a b; # one\n? let c = [d e]; # two\n";
    let recovered = blocks().recover(input);
    let tree = recovered.tree.unwrap();
    assert_eq!(tree.root().children().map(|it| it.text()).collect::<Vec<_>>(), ["let a b;", "let c = [d e];"]);
    assert_eq!(tree.trivia().map(|it| it.text()).collect::<Vec<_>>(), ["# one", "# two"]);
    assert_eq!(tree.consumed(), input.len());
}

#[test]
fn each_of_many_errors_is_reported_once() {
    let input = "let a = b; let c d;\n".repeat(2000);
    let recovered = blocks().recover(&input);
    assert!(recovered.errors.iter().map(nez::Error::offset).eq((0..2000).map(|line| line * 20 + 17)));
    assert_eq!(recovered.tree.unwrap().root().children().len(), 4000);
}

#[test]
fn many_open_brackets_do_not_use_up_the_work() {
    let input = "let a = [b;\n".repeat(1500);
    let recovered = blocks().recover(&input);
    assert_eq!((recovered.errors.len(), recovered.tree.unwrap().root().children().len()), (1500, 1500));
}

#[test]
fn once_the_work_is_spent_the_rest_is_skipped() {
    let input = "{ let a = b; ? \n".repeat(6000);
    let recovered = blocks::rules::File.parse_tree_recovering(&input);
    assert!(recovered == blocks().1.parse_tree_recovering(&input));
    let (count, last) = (recovered.errors.len(), recovered.errors.last().unwrap());
    assert_eq!(last.skipped().unwrap().range(), last.offset()..input.len());
    assert!(count > 100 && recovered.tree.unwrap().walk().filter(|node| node.tag() == "Let").count() == count);
}

#[test]
fn any_number_of_blocks_is_closed_at_the_end() {
    let input = "{ let a = b;".repeat(3000) + "let c = " + &"[".repeat(700);
    let recovered = blocks::rules::File.parse_tree_recovering(&input);
    assert_eq!(recovered, blocks().1.parse_tree_recovering(&input));
    assert_eq!(repairs(&recovered.errors, &input), [format!("+{};{}", "] ".repeat(700), " }".repeat(3000))]);
    assert_eq!(recovered.tree.unwrap().walk().filter(|node| node.tag() == "Let").count(), 3001);
}

#[test]
fn rubbish_ends_with_a_tree() {
    for input in ["? ] let".repeat(300), "}".repeat(3000), "let a = [".repeat(500)] {
        let recovered = blocks().recover(&input);
        assert!(recovered.tree.is_some() && !recovered.errors.is_empty(), "{}", &input[..20]);
    }
}

#[test]
fn many_comments_that_are_never_closed_are_skipped_in_linear_time() {
    grammar!(Words = r#"S = { $(Name)* #S }  word Name = { [a-z]+ #Name }  layout _ = ' ' / '/*' (!'*/' .)* '*/'"#);
    let input = "a ".to_owned() + &"/* b ".repeat(40_000);
    let recovered = Both::new(words::rules::S, Words::SOURCE).recover(&input);
    assert_eq!(repairs(&recovered.errors, &input), [format!("-{}", &input[2..])]);
    assert_eq!(recovered.tree.unwrap().to_string(), "[#S [#Name 'a']]");
}

#[test]
fn without_a_repair_there_is_no_tree() {
    grammar!(Pair = r#"S = { $(Name) "=" $(Name) #S }  word Name = { [a-z]+ #Name }  layout _ = ' '"#);
    let recovered = Both::new(pair::rules::S, Pair::SOURCE).recover("a =");
    assert_eq!((recovered.tree, recovered.errors.len()), (None, 1));
}

#[test]
fn an_insertion_that_a_later_repair_skips_is_told_as_that_skip() {
    grammar!(
        Moves = r#"
        S = { $(Move)* #S }   Move = { "move" "[" ($(Name) % ",") "]" $to(Int) ";" #Move }
        word Name = { [a-z]+ #Name }   token Int = { [0-9] #Int }   layout _ = ' '"#
    );
    let broken = "move [a b, c, d, e, f, g, h, i, j];";
    let input = format!("{broken} move [k] 1;");
    let recovered = Both::new(moves::rules::S, Moves::SOURCE).recover(&input);
    assert_eq!(repairs(&recovered.errors, &input), [format!("-{broken}"), format!("-{broken}")]);
    assert_eq!(recovered.tree.unwrap().root().children().len(), 1);
}
