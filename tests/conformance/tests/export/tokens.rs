//! Grammars with layout, words and operator tables.

use std::collections::BTreeMap;

use conformance::small::{SETS, Verdict};

use crate::random::Random;
use crate::suite::{Subject, accepting};

/// `#` is a comment that builds a node.
const LAYOUT: &str = "\nlayout _ = ' ' / { '#' #Comment }";

/// A name, a grammar that gets [`LAYOUT`], and characters; every short text of those is an input.
const SHORT: &[(&str, &str, &str)] = &[
    ("trivia", r#"S = { $(A) $more?("b") ~_? #S } {$ "!" #Bang }*  A = { "a" #A }"#, "a b#!"),
    ("empty_nodes", r#"S = { { "a"? #A } { "b"* #B } { #C } #S }"#, "ab #"),
    ("root", r#"S = { "-" }* "!"? #Root"#, "-! #"),
    ("root_token", "token S = { 'a' ' '? 'b' }", "ab #"),
    ("root_called", r#"S = { "(" S? ")" }"#, "() #"),
    ("end", r#"S = { "-"+ !. #Last } / { "-" "+" }"#, "-+ #"),
    ("either_start", r#"S = { (' ' '!' / "-") "+"? #A }+"#, "-+! "),
    ("lead_in_rule", r#"S = { L "!"? }  L = { <block (' ' '+' / "-")*> #L }"#, "-+! "),
    ("lead_dropped", r#"S = { ~(' ' '+' / { "-" }) &{ "!"? } "!"? }"#, "-+! "),
    ("linked_ahead", r#"S = { &($a("-") { "+" }?) "-" "+"* }"#, "-+ #"),
    ("lone_fold", r#"S = {$ "-"? #F } ("+"? { "!" }) {$ "-"* #G }"#, "-+! "),
    ("symbols", r#"S = <symbol X> "=" (<is X> / '=' <isa X> / '!' <match X>)  X = ' ' '!' / "-"?"#, "-=! "),
    ("flags", r#"S = { A <on F A> }  A = { (<if F> "-" / <if !F> "+")* }"#, "-+ #"),
    ("no_word_rule", r#"S = { ("a" / "ab"i / "é")+ }"#, "aB é"),
    ("keywords", r#"S = ({ "ab" #K } / { "b"i #C } / W)*  word W = { [a-bB]+ #W }"#, "abB "),
    ("other_words", r#"S = ({ "a" #K } / { "a-b"i #C } / W / "-")*  word W = { [aAb] ('-' [ab])? }"#, "aAb- "),
    ("wide_cases", r#"S = ({ "ké"i #K } / W)*  word W = { ![ #] . 'é'i? }"#, "k\u{212A}éÉ "),
    ("signs_in_words", r#"S = ({ "{/" #K } / { "\\😀" #L } / W)*  word W = { [{\\] [/😀]? }"#, "{/\\😀 "),
    ("spaced_word", r#"S = ({ "a" #K } / W)*  word W = { Sign [ab]+ }  Sign = "-"?"#, "ab- "),
    ("holes", r#"S = T  token T = { '<' (S / 'a')* '>' }"#, "<>a "),
    (
        "table",
        r#"S = <operators N <right "=" #Set> <none "<" #Less> <prefix "-" #Neg> <left "-" #Sub / "<<" #Shift>>
           token N = { '1' }"#,
        "1<-=",
    ),
    (
        "table_folds",
        r#"S = <operators N <postfix "!" #Bang> <left {$f $x(<operand>) #Apply }> <postfix {$f "(" #Open }>>
           token N = { '1' }"#,
        "1!( ",
    ),
    ("lists", r#"S = { ($(K) %% ",")? }  enum K = "+" #Plus / "-" #Minus"#, "+-, "),
];

/// Its names are those that an export would give to hidden rules and to support code.
const NAMES: &str = r#"
S = { skip_layout* S_inner? _trim? _untrim? E? }
skip_layout = "a"
S_inner = "b"
_trim = "c"
_untrim = "d"
E = <operators E_primary <left "+" #operand / "-" #operand>>
token E_primary = { [0-9] }
"#;

pub fn subjects() -> Vec<Subject> {
    let short =
        SHORT.iter().map(|(name, text, alphabet)| Subject::on_alphabet(name, &format!("{text}{LAYOUT}"), alphabet));
    let long = [
        ("names", format!("{NAMES}{LAYOUT}"), " a a b c d 1 + 2 - 3 ".to_owned()),
        (
            "deep",
            format!("S = {}\"+\"{}{LAYOUT}", "{ (' !' / ".repeat(16), ")? \"-\"? }".repeat(16)),
            " # + - -".into(),
        ),
        ("nullable_layout", "S = { \"a\"* }\nlayout _ = ' '*".into(), " a  a ".into()),
        ("words_alone", "S = (\"if\" / W / ' ')*\nword W = { [a-z]+ }".into(), "if iffy if".into()),
    ];
    accepting(short.chain(long.map(|(name, text, input)| Subject::on_mutants(name, &text, input))))
}

/// The grammars of `tokens-and-operators.jsonl`, with their inputs and mutants of those.
pub fn shared_subjects() -> Vec<Subject> {
    let set = SETS.iter().find(|set| set.file == "tokens-and-operators.jsonl").unwrap();
    let mut subjects = BTreeMap::new();
    for (index, case) in set.cases().iter().enumerate() {
        // The trees of the long inputs nest deeper than a native stack allows.
        if case.result != Verdict::BadGrammar && case.input().len() < 500 {
            let subject = || Subject::new(&format!("case{index}"), &case.grammar);
            let mut alone = subject();
            alone.add(case.input());
            assert_eq!(alone.trees()[0].is_some(), case.result == Verdict::Accept, "{}", case.name);
            subjects.entry(case.grammar.clone()).or_insert_with(subject).add(case.input());
        }
    }
    subjects.values_mut().for_each(|subject| subject.mutate(&mut Random::new(1)));
    subjects.into_values().collect()
}
