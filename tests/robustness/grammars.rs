//! The small grammars in `grammars/`.

use crate::case::Gives::{At, Error, Match, Root, Tree};
use crate::case::check;

nez::include_grammar!(pub mod csv = "grammars/csv.nez");
nez::include_grammar!(pub mod json = "grammars/json.nez");
nez::include_grammar!(pub mod math = "grammars/math.nez");
nez::include_grammar!(pub mod outline = "grammars/outline.nez");
nez::include_grammar!(pub mod xml = "grammars/xml.nez");

#[test]
fn math_has_the_usual_precedence() {
    let cases = [
        ("8/4/2", Tree("[#Div $left=[#Div $left=[#Number '8'] $right=[#Number '4']] $right=[#Number '2']]")),
        ("(1+2)*3", Tree("[#Mul $left=[#Add $left=[#Number '1'] $right=[#Number '2']] $right=[#Number '3']]")),
        ("1 - -2.5\r\n", Tree("[#Sub $left=[#Number '1'] $right=[#Neg $operand=[#Number '2.5']]]")),
        (" (1)+2", Root("(1)+2")),
        ("(1 + 2", Error("1:7: expected '*', '/', '+', '-' or ')', found end of input")),
        ("1 +\n* 2", Error("2:1: expected Number, '(' or '-', found '*'")),
        ("1.", At("1:3")),
        ("", At("1:1")),
    ];
    check(include_str!("../../grammars/math.nez"), &math::rules::File, &cases);
}

#[test]
fn json_is_strict() {
    let cases = [
        ("\u{FEFF} {\"é\" : [ ] }\r\n", Tree("[#Object [#Member $key=[#String 'é'] $value=[#Array '[ ]']]]")),
        ("[-0.5E+2,true,null]", Tree("[#Array [#Number '-0.5E+2'] [#True 'true'] [#Null 'null']]")),
        (r#""\"\uD834\/""#, Root(r#"\"\uD834\/"#)),
        ("[1,\n 2 3]", Error("2:4: expected ',' or ']', found '3'")),
        ("{\"a\" 1}", Error("1:6: expected ':', found '1'")),
        ("[1,]", At("1:4")),
        ("01", At("1:2")),
        ("1e", At("1:3")),
        ("\"a\tb\"", At("1:3")),
        (r#""\x""#, At("1:3")),
        ("", At("1:1")),
    ];
    check(include_str!("../../grammars/json.nez"), &json::rules::File, &cases);
}

#[test]
fn csv_keeps_empty_and_quoted_fields() {
    let cases = [
        ("", Tree("[#Table '']")),
        (",a\r\n\r\n", Tree("[#Table [#Row [#Plain ''] [#Plain 'a']] [#Row [#Plain '']]]")),
        ("\"a,\n\"\"b\",\"\"", Tree(r#"[#Table [#Row [#Quoted 'a,\n""b'] [#Quoted '']]]"#)),
        ("a\r\"b\r\"\rc\r", Tree(r"[#Table [#Row [#Plain 'a']] [#Row [#Quoted 'b\r']] [#Row [#Plain 'c']]]")),
        ("a\nb\"c", At("2:2")),
        ("\"a\"b", At("1:4")),
        ("\"a\nb", At("2:2")),
    ];
    check(include_str!("../../grammars/csv.nez"), &csv::rules::File, &cases);
}

#[test]
fn xml_checks_closing_tags() {
    let cases = [
        ("<é x='>'/>", Tree("[#Element $name=[#Name 'é'] [#Attribute $name=[#Name 'x'] $value=[#Value '>']]]")),
        ("<a><![CDATA[</a>]]]></a >", Tree("[#Element $name=[#Name 'a'] $content=[#CData '</a>]']]")),
        ("<?xml?><!-- c --><!DOCTYPE a [<!-- ] -->]>\n<a><a/><b><a></a></b></a>\n", Match),
        ("<a>\n<b></a></b>", Error("2:6: expected 'b', found 'a'")),
        ("<a></ab>", Error("1:6: expected 'a', found 'ab'")),
        ("<a><b/></b>", At("1:10")),
        ("<a/><b/>", At("1:5")),
        ("<a x=1/>", At("1:6")),
    ];
    check(include_str!("../../grammars/xml.nez"), &xml::rules::File, &cases);
}

#[test]
fn an_outline_nests_by_indentation() {
    let nested = "[#Outline [#Item $title=[#Title 'a'] [#Item $title=[#Title 'b'] [#Item $title=[#Title 'c']]] \
        [#Item $title=[#Title 'd']]] [#Item $title=[#Title 'e']]]";
    let cases = [
        ("a\n b\n    c\n d\ne", Tree(nested)),
        ("\r\na\r\n\tb\r\n\t\tc\r\n  \r\n\td\r\ne\r\n ", Tree(nested)),
        ("", Tree("[#Outline '']")),
        ("a\n  b\n c", At("3:2")),
        ("a\n\tb\n c", At("3:2")),
        (" a", At("1:2")),
    ];
    check(include_str!("../../grammars/outline.nez"), &outline::rules::File, &cases);
}
