//! Small grammars for the places where a target's own operator means something else.

use crate::suite::{Subject, accepting};

/// A name, a grammar, and characters; every short text of those is an input.
const SHORT: &[(&str, &str, &str)] = &[
    ("any", "S = { . } { . }?", "aé😀\u{FEFF}\u{10FFFF}"),
    ("negated", "S = { [^a😀] }+ / { [^é-\\u{FFFF}] #Other }+", "aé😀😁\u{FFFF}"),
    ("astral", "S = ({ [😀-😂] #Face } / { '😃' } / { [a] } / { [😄] })*", "a😁😃😄😅"),
    ("astral_choice", "S = ('😀' / '😄' / A / [\\uFFFF])*\nA = [a😆]", "😀😁😄😆\u{FFFF}"),
    ("nul", "S = ('\\x001' / [\\x002] 'a' / (0x00 / '3') '3' / [^\\x001-3] '2')*", "\u{0}123a"),
    ("around_surrogates", "S = [\\uD7FF-\\uE000]+", "\u{D7FE}\u{D7FF}\u{E000}\u{E001}😀"),
    ("class_signs", "S = [\\]^\\\\-]+ / [^^]", "]^\\-a"),
    ("properties", "S = [\\p{XID_Start}] [\\P{L}]*", "aあ𠀀1😀"),
    ("caseless", "S = 'ks'i / 'ß'i", "K\u{212A}sſẞ"),
    ("mark", "S = 0xFEFF? 'a'* #Root", "a\u{FEFF}"),
    ("empty_rounds", "S = { 'a'? #A }* { 'b'? #B }+ { 'c'? #C }? (('a'?)+ 'c'?)+", "abc"),
    ("empty_rounds_push", "S = (<symbol X>)* <match X> 'b' (<symbol X>)+ <match X>\nX = 'a'?", "ab"),
    ("rounds_that_look_empty", "S = ('a' / &'a')* (&'b' !'b')* (&'b' 'b'?)+", "ab"),
    ("counts", "S = { 'a' }{2} 'a'? / 'b'{1,2} 'b' / { 'c'? }{2,3} 'a'{0} / 'a'{0,2} 'c'{2,} 'b'", "abc"),
    ("large_count", "S = 'a'{0,5000} 'b'{3,1000}", "ab"),
    ("separated", "S = List(N, ',')\nList(X, Y) = { $(X) % Y #List }\nN = { [ab] }", "ab,"),
    ("rollback", "S = <symbol X> (<symbol X> '!' / (<symbol X> '!')? !(<symbol X> '!') .) <is X>\nX = [ab]", "ab!"),
    ("lookahead_pushes", "S = &<symbol X> . <match X> / !<symbol X> !<exists X> .\nX = [ab]", "ab!"),
    ("scopes", "S = <symbol X> <block <symbol X>> <local X !<exists X> <symbol X>? !<isa X>> <is X>\nX = [aé]", "aé"),
    ("isa", "S = <symbol X> <symbol X> (<isa X> / <exists X 'é'> '!') <match X>?\nX = { [aéb] }", "aéb!"),
    ("flags", "S = <on F A> A <on G <on F A>>?\nA = <if F> <if !G> 'a' / <if !F> 'b' / <if G> 'a' <on !F A>", "ab"),
    ("lookahead_trees", "S = { &($a(A) A #T `x`) A* } / &A .\nA = { [ab] #A }", "ab"),
    (
        "dead_links",
        "S = { &A $(B) &(~N #T) $x(<if F> N / 'b' #Lost)? }\nA = <if F> $(N) / .\nB = <if F> N / 'a' #Lost\nN = { . }",
        "ab",
    ),
    ("links", "S = { $a(A*) $(B #Lost) $c('c' #C)? ~(A #Lost)? }\nA = { 'a' }\nB = $b({ 'b' })?", "abc"),
    ("folds", "S = P {$l '+' $r(P) #Add }*\nP = '(' S ')' / { 'a' }", "a+()"),
    (
        "fold_scopes",
        "S = A? Open* Closed? {$x {$y 'd' } }?\nA = $k({ 'a' })\nOpen = {$ 'b' }\nClosed = A? N? {$ 'c' }\nN = { 'n' }",
        "abcdn",
    ),
    ("left_recursion", "E = Add / T\nAdd = { $left(E) '+' $right(T) #Add }\nT = { [ab] }", "ab+"),
    ("root", "S = #Top { 'a' }* ('b' `t`)?", "ab"),
    ("errors", "S = (<recover A .> / <expect 'a b' 'b'>)*\nA = { 'a' }", "abc"),
];

const NAMES: &str = r#"
Start = end class EOF DOMAIN string match accepts kind seq __proto__ constructor _ __ _Pragma _try _mark
        "if" t_if "+" "é" A A_F <on F A> <symbol int> <match int>
end = 'a'  class = 'b'  EOF = 'c'  DOMAIN = 'd'  string = 'e'  match = 'f'  accepts = 'g'  kind = 'h'  seq = 'i'
__proto__ = 'j'  constructor = 'k'  _ = 'l'  __ = 'm'  _Pragma = 'n'  _try = 'o'  _mark = 'p'
"if" = 'q'  t_if = 'r'  "+" = 's'  "é" = 't'  A = <if F> 'w' / 'u'  A_F = 'v'  int = 'x'
"#;

const TEXTS: &str = concat!(
    "/// */ ]] --[[ }} \u{2028} error( \r os.exit() \0 ??/\nStart = { Odd #$$ `}\"\\\\{*/${x}\\u2028\\n` } \"\\\"}\"\n",
    "/// Ends in a backslash \\\nOdd = '\"\\'\\\\]]--??/*/\\x001\\u2028\\x7F}' <symbol X> <exists X '}\"\\x00é'>\n",
    "X = .*4\n\"\\\"}\" = '!'\n",
);

pub fn subjects() -> Vec<Subject> {
    let short = SHORT.iter().map(|(name, text, alphabet)| Subject::on_alphabet(name, text, alphabet));
    let words: Vec<_> = (0..300).map(|n| format!("'w{n};'")).collect();
    let long = [
        ("names", NAMES.to_owned(), "abcdefghijklmnopqrstuvwxx".to_owned()),
        ("texts", TEXTS.to_owned(), "\"'\\]]--??/*/\u{0}1\u{2028}\x7F}}\"\0é!".to_owned()),
        ("wide", format!("S = ({})+", words.join(" / ")), "w0;w150;w299;".to_owned()),
        ("deep", format!("S = {}'b'{}", "{ 'a' ('c' / ".repeat(24), ")? }".repeat(24)), "a".repeat(24) + "b"),
    ];
    accepting(short.chain(long.map(|(name, text, input)| Subject::on_mutants(name, &text, input))))
}
