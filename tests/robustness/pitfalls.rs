//! Kinds of case on which parser generators go wrong.

use std::path::Path;

// Optimisations that change the language
cases! {
    a_scan_stops_at_its_terminator_or_the_end: "S = { (!'-->' .)* #Text } '-->'?" {
        "a--" => Root("a--"), "é--->" => Root("é-"),
        format!("{}-->", "-x".repeat(20)) => Root("-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x-x"),
    }
    a_shared_prefix_gives_back_its_layout: "S = { Item (' ' Item)* #S }  Item = { 'k' ' '* ':' #Key } / { 'k' #Word }" {
        "k k  : k" => Tree("[#S [#Word 'k'] [#Key 'k  :'] [#Word 'k']]"),
    }
    a_shared_prefix_keeps_each_alternatives_label: "S = { $a(N) '+' #A } / { $b(N) '-' #B } / N  N = { [0-9] #N }" {
        "1+" => Tree("[#A $a=[#N '1']]"), "1-" => Tree("[#B $b=[#N '1']]"), "1" => Tree("[#N '1']"),
    }
    alternatives_may_share_a_first_byte_and_not_a_character: "S = { 'è' #Grave / 'é' #Acute / [à-ü] #Other / 'e' #E }" {
        "é" => Tree("[#Acute 'é']"), "ü" => Tree("[#Other 'ü']"), "ý" => At("1:1"),
    }
    keywords_keep_their_order: "S = { ('int' / 'in' / 'into' / 'if') #K } .*" {
        "into" => Root("int"), "inn" => Root("in"), "i" => At("1:1"),
    }
    the_end_of_input_can_be_refused: "S = 'a' !(';' / !.) .?" {
        "ab" => Match, "a" => At("1:2"), "a;" => At("1:2"),
    }
    the_end_of_input_is_in_no_class: r"S = 'a' (';' / !.) / 'b' [^x] / 'c' ![^x]" {
        "a" => Match, "a;" => Match, "b" => At("1:2"), "b\0" => Match, "c" => Match,
    }
    a_loop_gives_nothing_back: "S = ([0-9] '.')* [0-9] '.' / 'x'* 'x'" {
        "1.2." => At("1:5"), "xx" => At("1:3"),
    }
    a_round_that_matches_nothing_ends_the_loop: "S = (&'b' / .)* 'b'" {
        "aab" => Match, "abb" => At("1:3"),
    }
    a_large_bound_is_counted: "S = [0-9]{2,70000}" {
        "7".repeat(70_000) => Match, "7".repeat(70_001) => At("1:70001"),
    }
}

// State that outlives a failure
cases! {
    a_failed_alternative_leaves_no_symbol: "S = <symbol W> (<symbol W> ';')? . <is W>  W = [a-z]" {
        "aba" => Match, "abb" => At("1:3"),
    }
    a_failed_alternative_leaves_no_tag_or_text: "S = { #Plain (Mark '!' / .) }  Mark = . #Marked `m`" {
        "a" => Tree("[#Plain 'a']"), "a!" => Tree("[#Marked 'm']"),
    }
    a_failed_round_undoes_its_folds: "S = N ({$x '.' #Dot } {$y '.' #Dot } ',')* '.'*  N = { 'n' #N }" {
        "n.." => Tree("[#N 'n']"), "n..,.." => Tree("[#Dot $y=[#Dot $x=[#N 'n']]]"),
    }
    the_memo_tells_symbols_apart: "S = <symbol W> W P '.' / W <symbol W> P '!'
        P = '[' P ']' / { <is W> #Same } / { W #Other }  W = [a-z]" {
        "ab[[a]]!" => Tree("[#Other 'a']"), "ab[[b]]!" => Tree("[#Same 'b']"),
    }
    the_memo_replays_tags_and_symbols: "S = { P '.' / P '!' <is W> }  P = '[' P ']' / <symbol W> #Deep  W = [a-z]" {
        "[[a]]!a" => Tree("[#Deep '[[a]]!a']"), "[[a]]!b" => At("1:7"),
    }
    the_memo_keeps_no_label: "S = { $a(P) '.' #A } / { '' P '!' #B }  P = { '[' $in(P)? ']' #P }" {
        "[[]]!" => Tree("[#B [#P $in=[#P '[]']]]"),
    }
    the_memo_tells_flags_apart: "S = <on F P> '.' / P '!'  P = '[' P ']' / { <if F> #On } / { #Off }" {
        "[[]]!" => Tree("[#Off '']"),
    }
}

// Types
cases! {
    names_may_be_keywords_and_standard_types: "S = { $fn(match) $crate(Vec) $text(String)? $(Span)* #Self }
        match = { 'm' #Option }  Vec = { 'v' #Box }  String = { 's' #Result }  Span = { '<' $(S) '>' #Span }" {
        "mvs<mv>" => Tree("[#Self $fn=[#Option 'm'] $crate=[#Box 'v'] $text=[#Result 's'] \
            [#Span [#Self $fn=[#Option 'm'] $crate=[#Box 'v']]]]"),
    }
    a_node_may_hold_only_its_own_kind: "S = { 's' $(S)? #Next }" {
        "ss" => Tree("[#Next [#Next 's']]"),
    }
}

// Time
cases! {
    unclosed_nesting_is_not_exponential: "S = '/*' (S / !'*/' .)* '*/'" {
        "/* ".repeat(100) => At("1:301"),
    }
    nested_alternatives_with_one_prefix_are_not_exponential: "S = { A '?' S ':' S #If } / { A '=' S #Set } / A
        A = '[' S ']' / { 'x' #X }" {
        format!("{}x{}", "[".repeat(2000), "]".repeat(2000)) => Tree("[#X 'x']"),
        format!("{}x", "[".repeat(2000)) => At("1:2002"),
    }
}

// Errors
cases! {
    columns_count_characters: "S = [^;]*" {
        "😀é;" => At("1:3"), "日\r\n本;" => At("2:2"), "\u{FEFF}a;" => At("1:2"),
    }
    an_error_is_at_the_farthest_failure: "S = Call / 'f'  Call = 'f' '(' [0-9] ')'" {
        "f(1]" => Error("1:4: expected ')', found ']'"),
    }
    layout_and_one_more_letter_are_not_listed: r"S = { '(' _ Word (';' _ Word)* ')' #S }
        Word = { [a-z]+ #Word } _  _ = [ \n]*" {
        "(a;\nb c)" => Error("2:3: expected ';' or ')', found 'c'"), "(ab" => Error("1:4: expected ';' or ')', found end of input"),
        "(a; 1" => Error("1:5: expected Word, found '1'"),
    }
}

#[test]
fn bad_grammars_are_refused_with_a_place() {
    for (grammar, word) in [
        (r"S = 'a' [\uD800]", "D800"),
        (r"S = 'a' '\u{110000}'", "110000"),
        ("S = &'a' 'b'* T 'c' / 'd'\nT = S", "left"),
        ("S = S", "left"),
    ] {
        let message = crate::engines::load(Path::new("bad.nez"), grammar).unwrap_err();
        assert!(message.contains("bad.nez:") && message.contains(word), "{message}");
    }
}
