//! What a rule, a tag and a label are said to be.

use super::client::Client;
use crate::folder::{Folder, SUM, TABLE};

const ADD: &str =
    "```rust\npub struct Add<'i> {\n    pub left: Sum<'i>,\n    pub right: Int<'i>,\n    pub span: Span,\n}\n```";

fn hover(client: &mut Client, marked: &str) -> String {
    client.ask("hover", marked)["contents"]["value"].as_str().unwrap().into()
}

#[test]
fn a_rule_shows_its_doc_and_both_of_its_types() {
    let mut client = Client::with(&SUM.replace("Int =", "/// A whole number.\nInt ="));
    let expected = "```nez\nInt = { [0-9]+ #Int }\n```\n\nA whole number.\n\n```text\nInt = Int[Empty]\n```\n\n\
        ```rust\npub struct Int<'i> {\n    pub text: &'i str,\n    pub span: Span,\n}\n```";
    assert_eq!(hover(&mut client, "= I^nt"), expected);
    assert!(hover(&mut client, "^Sum").contains("pub enum Sum<'i> {"));
}

#[test]
fn a_tag_shows_its_struct_and_a_label_its_field() {
    let mut client = Client::with(SUM);
    assert_eq!(
        hover(&mut client, "^#Add"),
        format!("```nez\n#Add\n```\n\n```text\nAdd[$left=Sum, $right=Int]\n```\n\n{ADD}")
    );
    let expected = format!("```nez\n$right\n```\n\n```text\n$right=Int\n```\n\nThe field `right` of `Add`:\n\n{ADD}");
    assert_eq!(hover(&mut client, "$ri^ght"), expected);
}

#[test]
fn an_operator_shows_its_variant() {
    let text = hover(&mut Client::with(TABLE), "#S^ub");
    assert!(text.contains("The variant `Sub` of `BinaryOp`:\n\n```rust\npub enum BinaryOp {"), "{text}");
}

#[test]
fn a_label_shows_the_struct_of_its_own_rule() {
    let text = hover(&mut Client::with("A = { $x(B) #A }\nB = { 'b' $x(C) #B }\nC = { 'c' #C }\n"), "$^x(C)");
    assert!(text.contains("pub struct B<") && !text.contains("pub struct A<"), "{text}");
}

#[test]
fn a_rule_without_a_type_says_so() {
    let mut client = Client::with("A = { Two #A }\nTwo = B B\nB = { D #B }\nD = [0-9]\n");
    assert!(hover(&mut client, "{ ^D").ends_with("It leaves no node, and has no Rust type."));
    assert!(hover(&mut client, "{ ^Two").contains("It has no Rust type of its own"));
}

#[test]
fn the_nodes_of_the_layout_rule_are_said_to_be_trivia() {
    let mut client = Client::with("A = { \"a\" #A }\nlayout _ = ' ' / { ';' #Comment }\n");
    assert!(hover(&mut client, "^_ =").ends_with("its nodes are trivia, which `Tree::trivia` gives."));
}

#[test]
fn a_doc_keeps_its_items_and_samples_apart() {
    let text =
        hover(&mut Client::with("/// One of\n/// - a\n/// - b\n/// ```c\n/// a\n///  <b>\n/// ```\nA = [ab]"), "^A =");
    assert!(text.contains("One of\n\n\\- a\n\n\\- b\n\n```text\na\n <b>\n```\n"), "{text}");
}

#[test]
fn flags_choose_the_shape_of_the_types() {
    let mut client = Client::start(Folder::new(""), "--owned --no-spans --values Int:i64");
    client.set("g.nez", SUM);
    assert!(hover(&mut client, "#I^nt").ends_with("pub struct Int {\n    pub value: i64,\n}\n```"));
}

#[test]
fn a_half_written_file_keeps_its_last_types() {
    let mut client = Client::with(SUM);
    client.diagnostics("g.nez", 0);
    client.set("g.nez", &format!("New = ( Sum\n{SUM}"));
    assert!(
        hover(&mut client, "#A^dd")
            .ends_with(&format!("{ADD}\n\nThese types are from the last version without errors."))
    );
    assert!(hover(&mut client, "( S^um").contains("pub enum Sum<'i> {"));
}

#[test]
fn a_file_that_was_never_whole_has_the_types_of_its_sound_rules() {
    let mut client = Client::with(&format!("{SUM}New = ( Sum\nT(X) = X Gone\n\"+\" = [\n"));
    assert!(
        hover(&mut client, "#A^dd").ends_with(&format!("{ADD}\n\nThese types leave out the rules that have errors."))
    );
}

#[test]
fn the_grammar_stays_text() {
    let text = hover(&mut Client::with("/// <img src=x> [a](b) \u{1B}\nA = '```' '\u{202E}'\n"), "^A =");
    assert!(
        text.starts_with("````nez\nA = '```' '\\u{202E}'\n````\n\n\\<img src=x\\> \\[a\\](b) \\\\u{1B}\n"),
        "{text}"
    );
}
