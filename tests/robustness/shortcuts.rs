//! Grammars at the edge of what an optimisation may do.

cases! {
    an_inner_block_has_its_own_symbol_once_it_defines_one: r#"
        S = <block <symbol N> '(' <block <is N> <symbol N> ':' <match N>> ')' <is N>>   N = [a-z]"# {
        "a(ab:b)a" => Match,
        "a(bb:b)a" => At("1:3"),
        "a(ab:a)a" => At("1:6"),
        "a(ab:b)b" => At("1:8"),
    }
    two_bytes_decide_whether_a_keyword_is_tried: r#"
        S = { ('typeof' / 'v' 'oid'? '!' / 'x'+ '=' / &'do' [a-z]+ '?' / '-') #Sign } / !('if' / 'n' !.) { .+ #Other }"# {
        "typeof" => Tree("[#Sign 'typeof']"),
        "v!" => Tree("[#Sign 'v!']"),
        "void!" => Tree("[#Sign 'void!']"),
        "x=" => Tree("[#Sign 'x=']"),
        "xx=" => Tree("[#Sign 'xx=']"),
        "done?" => Tree("[#Sign 'done?']"),
        "-" => Tree("[#Sign '-']"),
        "t" => Tree("[#Other 't']"),
        "to" => Tree("[#Other 'to']"),
        "no" => Tree("[#Other 'no']"),
        "ié" => Tree("[#Other 'ié']"),
        "n" => At("1:1"),
        "if" => At("1:1"),
    }
    more_first_letters_than_groups_share_them: r#"
        S = { ('ab' / 'bc' / 'cd' / 'de' / 'ef' / 'fg' / 'gh' / 'hi' / 'ij' / 'jk') #Pair } / { [a-z]+ #Other }"# {
        "ab" => Tree("[#Pair 'ab']"),
        "hi" => Tree("[#Pair 'hi']"),
        "jk" => Tree("[#Pair 'jk']"),
        "ai" => Tree("[#Other 'ai']"),
        "hb" => Tree("[#Other 'hb']"),
    }
    a_symbol_that_is_defined_again_replaces_the_first: r#"
        S = <block <symbol N> <is N> <symbol N> (<is N> / '-')*>   N = [a-z]"# {
        "aab-bb" => Match,
        "aab-a" => At("1:5"),
    }
    a_symbol_of_an_alternative_that_fails_is_undone: r#"
        S = <block <symbol N> (<symbol N> '!' / N '?') <is N>>   N = [a-z]"# {
        "ab!b" => Match,
        "ab?a" => Match,
        "ab?b" => At("1:4"),
    }
    a_called_rule_reads_the_symbol_of_its_caller: r#"
        S = <block <symbol N> Inner <is N>>   Inner = '(' (<is N> / S / Inner)* ')'   N = [a-z]"# {
        "a(a(a)b(b)ba)a" => Match,
        "a(b)a" => At("1:4"),
    }
    a_symbol_is_missing_before_its_definition: r#"S = <block (<is N> / '-') <symbol N> S? <is N>>   N = [a-z]"# {
        "-aabba" => Match,
        "aaa" => At("1:1"),
    }
    a_word_that_only_starts_with_the_symbol_is_another: r#"
        S = <block <symbol N> ':' ~<is N> .*>   N = { [a-zé] [a-z0-9é]* }"# {
        "ab:ab" => Match,
        "ab:ab;" => Match,
        "aé:aéü" => Match,
        "ab:ab1" => At("1:4"),
        "ab:abé" => At("1:4"),
        "ab:a" => At("1:4"),
    }
    a_word_of_another_form_is_scanned_in_its_own: r#"
        S = <block <on Long <symbol N>> ':' <is N> .*>   N = <if Long> [a-z0-9]+ / <if !Long> [a-z]+"# {
        "ab:ab1" => Match,
        "a1:a1" => At("1:4"),
    }
    a_name_with_the_ends_and_the_length_of_a_keyword_is_a_name: r#"
        S = { ("while" / "é" / "do" / "end" / $(Name))* #S }   word Name = { [a-zé]+ #Name }   layout _ = ' '"# {
        "while whale é éé do end eod" => Tree("[#S [#Name 'whale'] [#Name 'éé'] [#Name 'eod']]"),
    }
    levels_that_are_copied_into_each_other_keep_their_folds_and_their_errors: r#"
        S       = "async" Name "=>" S / Test !("=" / "=>") / { $target(Chain) "=" $value(S) #Assign }
        Test    = Sum {$test "?" $then(S) ":" $otherwise(S) #Test }?
        Sum     = Operand {$left ("+" #Add / "-" #Sub) $right(Operand) }*
        Operand = { "-" $(Operand) #Negate } / Chain !("!" "!" "!" "!" Name Name Name)
        Chain   = Atom ({$callee "(" ($(S) % ",")? ")" #Call } / {$object "." $(Name) #Member })*
        Atom    = Name / "(" S ")"
        word Name = { [a-z]+ #Name }
        layout _  = ' ' / { '#' #Comment }"# {
        "a" => Tree("[#Name 'a']"),
        "a .b # + -c ? d : e" => Spans("0..19 0..11 0..4 0..1 3..4 9..11 10..11 14..15 18..19"),
        "a.b = f(c # , d)" => Trivia("[#Comment '#']"),
        "(a)  ;" => Error("1:6: expected '(', '.', '+', '-', '?' or end of input, found ';'"),
        "a + b !!!! c d e" => At("1:7"),
    }
    a_call_that_is_handed_back_sees_past_layout_that_a_later_start_has_scanned: r#"
        S     = '-' ('a'+ Short 'y'+ '!' / Long 'y'+ ';') 'z'* '.'
        Short = 'b' "+"? / '(' Short ')'
        Long  = 'a'+ 'b' "+"? / '(' Long ')'
        layout _ = ' '"# {
        format!("-{}b{}+yyyy;{}?", "a".repeat(100), " ".repeat(100), "z".repeat(50)) => At("1:259"),
    }
    a_node_has_all_its_children_at_any_height_of_the_stack: r#"
        S = { $(List)* #S }   List = { '[' $(List / { 'x' })* ']' #List }"# {
        "[][x][xx][xxx][xxxx][xxxxx]" => Spans(
            "0..27 0..2 2..5 3..4 5..9 6..7 7..8 9..14 10..11 11..12 12..13 14..20 15..16 16..17 17..18 18..19 \
             20..27 21..22 22..23 23..24 24..25 25..26"
        ),
        "[x[xxxx]][]".repeat(70) => Match,
    }
}
