//! Counts, separators, case, properties, templates and imports.

use nez_compiler::grammar::Origin;

use crate::support::{grammar, loaded, parses};

#[test]
fn counts_bound_a_loop() {
    grammar!(G, "S = { 'a'{2} 'b'{1,2} 'c'{2,} 'd'*2 #S }");
    parses!(g::rules::S, "aabbcccdd" => "[#S 'aabbcccdd']", "abccdd" => None, "aabbbccdd" => None, "aabcdd" => None);
}

#[test]
fn a_separator_binds_between_suffixes_and_sequences() {
    grammar!(G, "S = { '[' $x([a-z])+ % ',' ']' #S }");
    parses!(g::rules::S, "[ab,c]" => "[#S $x=[# 'a'] $x=[# 'b'] $x=[# 'c']]", "[a,]" => None, "[]" => None);
}

#[test]
fn case_is_ignored_by_simple_folding() {
    grammar!(G, "S = { 'kσß1'i #S }");
    parses!(g::rules::S, "\u{212A}ςẞ1" => "[#S '\u{212A}ςẞ1']", "KΣß1" => "[#S 'KΣß1']", "kσss1" => None);
}

#[test]
fn properties_name_categories_and_scripts() {
    grammar!(G, r"S = { [\p{XID_Start}_] [\p{Greek}-] [\P{L}] [^\p{Nd}] #S }");
    parses!(g::rules::S, "éλ1x" => "[#S 'éλ1x']", "_- x" => "[#S '_- x']", "éa1x" => None, "éλxx" => None, "éλ1٣" => None);
}

#[test]
fn a_fold_or_tag_in_a_template_works_as_if_written_at_the_use() {
    grammar!(
        G,
        "Chain(Op, X) = {$l Op $r(X) }*
         Op(Sign, Tag) = Sign Tag
         S = P Chain(Op('+', #Add) / Op('-', #Sub), P)
         P = N Chain(Op('*', #Mul), N)
         N = { [0-9] #N }"
    );
    parses!(g::rules::S, "1-2*3" => "[#Sub $l=[#N '1'] $r=[#Mul $l=[#N '2'] $r=[#N '3']]]");
}

#[test]
fn templates_recurse_and_name_symbols() {
    grammar!(G, "S = { Nest(W) #S }  Nest(X) = <block <symbol X> '(' Nest(X)? ')' <is X>>  W = [a-z]");
    parses!(g::rules::S, "a(b()b)a" => "[#S 'a(b()b)a']", "a(b()a)b" => None);
}

#[test]
fn equal_uses_of_a_template_share_a_rule() {
    let (_, grammar) = loaded("S = List(A, ',') List( A,',' ) List(A, ';')  List(X, S) = X % S  A = 'a'");
    let instances = grammar.rules.iter().filter(|rule| matches!(rule.origin, Origin::Instance(_)));
    assert_eq!(instances.map(|rule| &rule.name.text).collect::<Vec<_>>(), ["ListA", "ListA"]);
}

#[test]
fn imported_rules_keep_calling_their_own_file() {
    nez::include_grammar!(mod g = "tests/language/files/imports.nez", entries(numbers.Number), deny(warnings));
    parses!(g::rules::Line, "x,ab=12" => "[#Line [#Word 'x'] [#Word 'ab'] [#Number '12']]", "x=x" => None);
    parses!(g::rules::Number, "7" => "[#Number '7']");
}

#[test]
fn a_file_imported_twice_is_read_once() {
    let (_, grammar) = loaded(
        "import * from 'a'\nimport B from 'b'\nS = A B\n--- a\nimport B from './b'\nA = B\n--- b\nB = .\n--- ./b\nB = .",
    );
    assert_eq!(grammar.rules.iter().map(|rule| &rule.name.text).collect::<Vec<_>>(), ["S", "A", "B"]);
}

#[test]
fn a_warning_in_an_imported_file_points_at_the_import() {
    let (sources, grammar) = loaded("import Op from 'a'\nS = Op\n--- a\nOp = '+' / '++'");
    let [finding] = &nez_lints::check(&sources, &grammar)[..] else { panic!("expected one warning") };
    assert_eq!(sources.text(finding.primary.span), "'++'");
    assert_eq!(finding.related.last().map(|note| sources.text(note.span)), Some("'a'"));
}
