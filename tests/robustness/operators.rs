//! What each operator means.

// Matching
cases! {
    literals_match_their_text: r"S = 'a' '' 0x42 U+3042 '\t\x41\u00e9\u{1F600}\q'" {
        "aBあ\tAé😀q" => Match, "aBい" => At("1:3"), "" => Error("1:1: expected S, found end of input"),
    }
    double_quotes_call_a_token_or_are_a_literal: r#"S = "if" "x"  "if" = 'if' ![a-z] ' '*"# {
        "if  x" => Match, "ifx" => At("1:1"), "if y" => Error("1:4: expected 'x', found 'y'"),
    }
    classes_match_one_character: "S = [-a-c] [^a-z] [α-ω-] ." {
        "-日-😀" => Match, "bAβ\n" => Match, "ba" => At("1:2"), "bAβ" => At("1:4"),
    }
    one_leading_byte_order_mark_is_skipped: "S = { 'a' #A }" {
        "\u{FEFF}a" => Tree("[#A 'a']"), "\u{FEFF}\u{FEFF}a" => At("1:1"),
    }
    a_choice_is_ordered_and_may_have_an_empty_alternative: "S = ('a' / 'ab' / ) 'c'" {
        "ac" => Match, "c" => Match, "abc" => At("1:2"),
    }
    options_and_loops_are_greedy: "S = 'a'? 'b'* 'c'+ 'd'*2" {
        "cdd" => Match, "abbccdd" => Match, "aac" => At("1:2"), "abd" => At("1:3"), "cd" => At("1:3"), "cddd" => At("1:4"),
    }
    predicates_consume_nothing: "S = &'a' !'ab' . . !." {
        "ac" => Match, "ab" => At("1:1"), "ba" => At("1:1"), "acc" => Error("1:3: expected end of input, found 'c'"),
    }
    an_empty_round_is_undone: "S = { { 'a'? #A }* ';' { 'b'? #B }+ ';' { #C }? #S }" {
        ";;" => Tree("[#S [#B ''] [#C '']]"), "a;bb;" => Tree("[#S [#A 'a'] [#B 'b'] [#B 'b'] [#C '']]"),
    }
}

// Trees
cases! {
    a_node_holds_linked_and_unlinked_nodes: "S = { A $(A) $x(A) @A #S }  A = { . #A }" {
        "1234" => Tree("[#S [#A '1'] [#A '2'] $x=[#A '3'] [#A '4']]"),
    }
    the_last_tag_and_text_win_also_from_a_call: "S = { #A `one` ('b' Mark)? }  Mark = :B `two`" {
        "" => Tree("[#A 'one']"), "b" => Tree("[#B 'two']"),
    }
    a_link_takes_any_number_of_nodes: "S = { $x(A*) #S }  A = { 'a' #A }" {
        "" => Tree("[#S '']"), "aa" => Tree("[#S $x=[#A 'a'] $x=[#A 'a']]"),
    }
    only_a_label_overrides_a_label: "S = { $y($x(A)) $($x(A)) #S }  A = { . #A }" {
        "12" => Tree("[#S $y=[#A '1'] $x=[#A '2']]"),
    }
    a_link_drops_stray_tags_and_texts: "S = { #S $(A? #T `t`) }  A = { 'a' #A }" {
        "" => Tree("[#S '']"), "a" => Tree("[#S [#A 'a']]"),
    }
    a_link_without_a_node_makes_one: "S = { $x([a-z]+ #Word) $('!') #S }" {
        "hi!" => Tree("[#S $x=[#Word 'hi'] [# '!']]"),
    }
    a_fold_leans_left: "S = N {$l '-' $r(N) #Sub }*  N = { [0-9] #N }" {
        "1" => Tree("[#N '1']"), "1-2-3" => Tree("[#Sub $l=[#Sub $l=[#N '1'] $r=[#N '2']] $r=[#N '3']]"),
    }
    a_fold_takes_the_last_node_if_any: "S = { N* {@ '!' #F } #S }  N = { [0-9] #N }" {
        "!" => Tree("[#S [#F '!']]"), "12!" => Tree("[#S [#N '1'] [#F [#N '2']]]"),
    }
    a_fold_starts_where_its_operand_was_begun: "S = ' '* ('(' N ')' / N) {$ '+' N #Add }*  N = { [0-9] #N }" {
        " (1)+2" => Root("(1)+2"), " (1)+2+3" => Root("(1)+2+3"), " (1)" => Root("1"),
    }
    a_fold_of_a_node_from_ahead_starts_no_later_than_it_stands: "S = &($(A) . $(A)) {$ . #F } .*  A = { . #A }" {
        "123" => Spans("0..3 0..1 0..1 2..3"),
    }
    only_a_rule_that_builds_a_node_starts_a_scope: "S = N (Open / Closed)  N = { [0-9] #N }
        Open = {$ '!' #F }  Closed = N? {$ '?' #G }" {
        "1!" => Tree("[#F [#N '1']]"), "1?" => Tree("[# [#N '1'] [#G '?']]"),
    }
    a_fold_cannot_reach_out_of_a_link_or_a_fold: "S = N $({$ 'a' #A })? {$ {$ 'b' #B } #C }  N = { [0-9] #N }" {
        "1b" => Tree("[#C [#N '1'] [#B 'b']]"), "1ab" => Tree("[# [#N '1'] [#C [#A 'a'] [#B 'b']]]"),
    }
    a_tilde_drops_nodes_tags_and_texts: "S = { #S ~($(A) A #T `t`) }  A = { . #A }" {
        "12" => Tree("[#S '12']"),
    }
    a_lookahead_keeps_links_and_tags: "S = { &(A $x(A) #T) !($(A) #U 'z') . . }  A = { . #A }" {
        "12" => Tree("[#T $x=[#A '2']]"),
    }
    the_root_is_made_unless_one_node_is_left: "S = A* #S  A = { . #A }" {
        "" => Tree("[#S '']"), "1" => Tree("[#A '1']"), "12" => Tree("[#S [#A '1'] [#A '2']]"),
    }
    the_printed_form_escapes_text: "S = { .* #T }" {
        "\\'\n\r\t\"" => Tree(r#"[#T '\\\'\n\r\t"']"#),
    }
}

// Symbols and flags
cases! {
    is_wants_the_latest_symbol_and_isa_any: "S = (<symbol W> ' ')* ('=' <is W> / '~' <isa W>)  W = [a-z]+" {
        "a b =b" => Match, "a b ~a" => Match, "a b ~c" => At("1:6"), "=a" => At("1:2"),
        "a b =bc" => Error("1:6: expected 'b', found 'bc'"),
    }
    symbol_operators_keep_their_nodes: "S = { <symbol W> <is W> <isa W> <match W> #S }  W = { . #W }" {
        "aaaa" => Tree("[#S [#W 'a'] [#W 'a'] [#W 'a']]"),
    }
    match_is_a_literal_and_empty_without_a_symbol: "S = <symbol W>? ':' <match W> 'z'  W = [a-z]+" {
        "ab:abz" => Match, ":z" => Match, "ab:az" => At("1:4"),
    }
    exists_consumes_nothing: "S = <symbol W>* { <exists W 'x'> #X / <exists W> #Some / #None }  W = [a-z]" {
        "" => Tree("[#None '']"), "a" => Tree("[#Some '']"), "xa" => Tree("[#X '']"),
    }
    a_block_drops_its_symbols: "S = <symbol W> <block <symbol W> <is W>> <is W>  W = [a-z]" {
        "abba" => Match, "abbb" => At("1:4"),
    }
    local_hides_one_kind: "S = <symbol W> <symbol D> <local W !<exists W> <is D> <symbol W> <isa W>> <is W>
        W = [a-z]  D = [0-9]" {
        "a11bba" => Match, "a11baa" => At("1:5"),
    }
    def_defines_a_rule_and_a_symbol: "S = <def W [a-z]+> ' ' W ' ' <is W>" {
        "ab c ab" => Match, "ab c c" => At("1:6"),
    }
    a_lookahead_keeps_symbols_and_a_refusal_does_not: "S = &<symbol W> . !(<symbol W> '!') . <is W>  W = [a-z]" {
        "aba" => Match, "abb" => At("1:3"),
    }
    a_flag_holds_in_all_that_is_called: "S = { A <on F A <on !F A> A> A #S }  A = B  B = { <if F> #On / <if !F> #Off }" {
        "" => Tree("[#S [#Off ''] [#On ''] [#Off ''] [#On ''] [#Off '']]"),
    }
}

// Extensions
cases! {
    bounds_count_rounds: "S = 'a'{2} 'b'{1,2} 'c'{2,} { 'd' #D }{0}" {
        "aabcc" => Tree("[# 'aabcc']"), "aabbcccc" => Match, "ab" => At("1:2"), "aabbb" => At("1:5"), "aabc" => At("1:5"),
    }
    a_separator_binds_tighter_than_a_sequence: "S = { '[' $(N) % ',' ']' #L }  N = { [0-9] #N }" {
        "[1,2]" => Tree("[#L [#N '1'] [#N '2']]"), "[1,]" => Error("1:4: expected N, found ']'"),
    }
    case_folding_is_simple_and_unicode: "S = 'straße'i ' ' 'σk'i" {
        "STRAẞE ς\u{212A}" => Match, "STRASSE σk" => At("1:1"),
    }
    classes_take_unicode_properties: r"S = [\p{XID_Start}_] [\P{L}] [\p{Greek}] [^\p{Nd}]" {
        "日1βx" => Match, "_é" => At("1:2"), "_1b" => At("1:3"), "_1β٣" => At("1:4"),
    }
    a_template_works_as_if_written_in_place: "S = N Then('+', #Add) Then('*', #Mul)  N = { [0-9] #N }
        Then(Op, Mark) = {$ Op N Mark }*" {
        "1+2*3" => Tree("[#Mul [#Add [#N '1'] [#N '2']] [#N '3']]"),
    }
    left_recursion_leans_left: "S = { $f(S) '()' #Call } / Dot / N  Dot = { $of(S) '.' $(N) #Dot }  N = { [a-z] #N }" {
        "a.b()" => Tree("[#Call $f=[#Dot $of=[#N 'a'] [#N 'b']]]"), "a().b" => Root("a().b"), "a." => At("1:3"),
    }
    expect_speaks_only_at_its_own_start: "S = '=' <expect 'a pair' '(' [0-9] ')'>" {
        "=x" => Error("1:2: expected a pair, found 'x'"), "=(x" => Error("1:3: expected [0-9], found 'x'"),
    }
    recover_can_fail_though_its_skip_cannot: "S = <recover 'a' .*> / 'b'" {
        "b" => Match,
    }
    recover_does_nothing_in_a_normal_parse: "S = { <recover A ((!';' .)* ';')>* #S }  A = { 'a;' #A }" {
        "a;" => Tree("[#S [#A 'a;']]"), "a;x;" => At("1:3"),
    }
}
