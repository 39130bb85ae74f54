//! The stack of texts, with each optimisation on and off.

cases! {
    pop_takes_texts_off_in_reverse: "S = <push [a-z]+> ' ' <push [a-z]+> ' ' <pop> <peek> <pop> !<drop>" {
        "ab c cabab" => Match,
        "ab c ab" => Error("1:6: expected 'c', found 'a'"),
    }
    an_empty_stack_is_a_failure: "S = { (<pop> / <peek> / <drop>) #Full / <peek all> <pop all> <peek ..> #Empty }" {
        "" => Tree("[#Empty '']"),
    }
    backtracking_puts_a_popped_text_back: "S = <push 'a'> (<pop> <push 'b'> '!' / !(<drop> '!') 'ab' <pop>)" {
        "aaba" => Match,
        "aabb" => At("1:4"),
    }
    a_block_puts_a_popped_text_back: "S = <put 'a'> <block <drop> <put 'b'> <peek>> <peek>" {
        "ba" => Match,
        "bb" => Error("1:2: expected 'a', found 'b'"),
    }
    all_goes_down_and_a_slice_goes_up: "S = <push [a-z]>+ ' ' <peek all> ' ' <peek ..> ' ' <pop all> <peek all>" {
        "abc cba abc cba" => Match,
        "abc abc" => Error("1:5: expected the text on the stack, found 'a'"),
    }
    indices_count_from_either_end: "S = <push [a-z]>* (':' <peek 1..-1> / ';' <peek -2..> / '=' <peek 2..1> / '<' <peek ..3>)" {
        "abcd:bc" => Match,
        "a:" => Match,
        ":" => At("1:2"),
        "abcd;cd" => Match,
        "a;a" => At("1:3"),
        "ab=" => Match,
        "a=" => At("1:3"),
        "abcd<abc" => Match,
        "ab<ab" => At("1:4"),
    }
    a_round_that_lowers_the_stack_need_not_consume: "S = <push [a-z]>+ ' ' (!<peek> <drop>)* <pop all>" {
        "abcd ba" => Match,
        "abcd " => Match,
        "abcd bb" => At("1:6"),
    }
    a_counted_round_that_lowers_the_stack_stands: "S = <push [a-z]>+ ' ' <drop>{0,2} <peek ..>" {
        "abcd ab" => Match,
        "a " => Match,
    }
    a_round_that_leaves_the_stack_as_high_ends_its_loop: "S = <put 'a'> (<drop> <put 'b'>)* <pop>" {
        "a" => Match,
    }
    the_stack_is_apart_from_other_symbols: "S = <push 'a'> <symbol B> <pop> <match B> !<drop>  B = 'b'" {
        "abab" => Match,
    }
    the_memo_replays_a_pop: "S = <put 'a'> <put 'b'> (P '!' / P '?') <pop>  P = '(' P ')' / <pop>" {
        "((b))?a" => Match,
        "((b))?b" => At("1:7"),
    }
    start_matches_only_before_the_first_character: "S = { (<start> { 'a' #First } / { 'a' #Later })* }" {
        "aa" => Tree("[# [#First 'a'] [#Later 'a']]"),
        "\u{FEFF}a" => Tree("[# [#First 'a']]"),
    }
    ascii_folds_no_other_letter: "S = <ascii 'ké'i>" {
        "Ké" => Match,
        "kÉ" => At("1:1"),
        "\u{212A}é" => At("1:1"),
    }
}
