//! Layout, tokens, trivia and words, with each optimisation on and off.

cases! {
    a_failed_token_gives_its_layout_back: r#"S = { "a" ("b" #B / ' ' 'c' #C) }  layout _ = ' '"# {
        " a  b " => Tree("[#B 'a  b']"),
        "a c" => Tree("[#C 'a c']"),
        "a  c" => Error("1:4: expected 'b', found 'c'"),
    }
    a_span_starts_at_whichever_text_comes_first: r#"S = { "(" $(X)* ")" }  X = { '!' / "x" }  layout _ = ' '"# {
        " (! x  x! ) " => Spans("1..11 2..3 4..5 7..8 8..9"),
    }
    an_empty_node_holds_no_layout: r#"S = { "(" $({ "x"* }) ")" }  layout _ = ' '"# {
        "(  )" => Spans("0..4 1..1"),
        "( x x )" => Spans("0..7 2..5"),
    }
    a_root_around_several_nodes_is_trimmed: r#"S = N N  token N = { [0-9] }  layout _ = ' '"# {
        "  1 2 " => Spans("2..5 2..3 4..5"),
    }
    a_fold_starts_at_its_operand: r#"S = ("@" N) {$ "!" }*  token N = { [0-9] }  layout _ = ' '"# {
        " @ 1 ! " => Spans("1..6 3..4"),
    }
    a_fold_of_an_empty_operand_starts_at_its_first_token: r#"S = I {$ "-" #F }*  I = { "c"? #I }  layout _ = ' '"# {
        " -" => Spans("1..2 1..1"),
        " - -" => Spans("1..4 1..2 1..1"),
        " c -" => Spans("1..4 1..2"),
    }
    a_fold_of_an_empty_operand_starts_at_whichever_text_comes_first: r#"
        S = '(' I &"x"? "x"? {$ "-" / ' ' '!' / "+"? } {$ "?" }?
        I = { "c"? }
        layout _ = ' '"# {
        "( x -" => Spans("2..5 2..2"),
        "(  -" => Spans("3..4 3..3"),
        "( !" => Spans("1..3 1..1"),
        "( ?" => Spans("2..3 2..2 2..2"),
    }
    a_fold_of_the_last_of_several_nodes_holds_no_layout: r#"
        S = Two {$ "-" }
        Two = { "a" } { "c"? } "x"
        layout _ = ' '"# {
        "a x -" => Spans("0..5 0..1 2..5 2..2"),
    }
    a_fold_of_an_empty_operand_does_not_search_all_layout_again: r#"
        S = { $(Flat)* }
        Flat = { "c"? } {$ "-" } _
        layout _ = ' ' / { '#' #C }"# {
        "- ".repeat(40_000) => Match,
        " -  - " => Spans("1..6 1..2 1..1 4..5 4..4"),
    }
    a_deep_fold_of_an_empty_operand_does_not_either: r#"S = { "c"? } "(" ~S? ")" {$ "-" }  layout _ = ' '"# {
        " (".repeat(20_000) + &" ) -".repeat(20_000) => Spans("1..120000 1..1"),
    }
    layout_after_an_empty_first_token_is_outer_too: r#"
        S = { W <on F "a"> } / { <symbol W> "b" }
        token W = '*'*
        layout _ = ' ' / <if F> '\n' / <exists W> '\t'"# {
        " \n a" => Spans("3..4"),
        " *\na" => Spans("1..4"),
        " \t b" => Spans("3..4"),
    }
    an_empty_node_lies_within_its_parent: r#"
        S = { '(' $(E) $({ $(E) "x"? }) }
        E = { $({ "c"? `none` }) }
        layout _ = ' '"# {
        "( x" => Spans("0..3 1..1 1..1 2..3 2..2 2..2"),
        "( x" => Tree("[# [# [# 'none']] [# [# [# 'none']]]]"),
    }
    an_empty_node_lies_within_a_root_around_several_nodes: r#"S = { "c"? } { "x" }?  layout _ = ' '"# {
        " x" => Spans("1..2 1..1 1..2"),
    }
    a_keyword_ends_where_a_word_with_escapes_would: r#"
        S = { "if" $(W)? #If } / W
        word W = { Part+ #W }
        Part = [a-z] / '%' [0-9] / 'é'
        layout _ = ' '"# {
        "if" => Tree("[#If 'if']"),
        "if %1" => Tree("[#If [#W '%1']]"),
        "if%1" => Tree("[#W 'if%1']"),
        "ifé" => Tree("[#W 'ifé']"),
        "iffy" => Tree("[#W 'iffy']"),
        "if if" => At("1:4"),
    }
    a_soft_keyword_is_a_word_too: r#"
        S = { "async" "fn" $(W) #Async } / { "TOP"i Free #Top } / W
        soft Free = "async" / "TOP"i
        word W = { [a-zA-Z]+ #W }
        layout _ = ' '"# {
        "async fn async" => Tree("[#Async [#W 'async']]"),
        "async" => Tree("[#W 'async']"),
        "asyncfn" => Tree("[#W 'asyncfn']"),
        "top  async" => Tree("[#Top 'top  async']"),
        "Top" => Tree("[#W 'Top']"),
        "async fn fn" => Error("1:10: expected W, found keyword 'fn'"),
    }
    a_soft_rule_frees_the_keywords_that_it_gives_to_a_template: r#"
        S = Pair("get") / Pair("set") / W
        soft Free = Pair("get")
        Pair(Keyword) = { Keyword "it" #Pair }
        word W = { [a-z]+ #W }
        layout _ = ' '"# {
        "get" => Tree("[#W 'get']"),
        "get it" => Tree("[#Pair 'get it']"),
        "set" => At("1:4"),
        "it" => At("1:1"),
    }
    a_soft_rule_frees_no_keyword_of_a_rule_in_its_left_recursion: r#"
        S = W / '=' Sum
        Sum = Free "+" / "one"
        soft Free = Sum "plus" / "two"
        word W = { [a-z]+ #W }
        layout _ = ' '"# {
        "plus" => Tree("[#W 'plus']"),
        "two" => Tree("[#W 'two']"),
        "=one plus +" => Match,
        "one" => At("1:1"),
    }
    soft_is_a_call_where_a_rule_has_that_name: r#"S = 'a' soft  B = 'b'  soft = 'c'"# {
        "ac" => Match,
    }
    a_keyword_is_no_word_if_a_longer_part_takes_its_letters: r#"
        S = { "ab" '!' #Keyword } / W
        word W = { [a-z] ('b!' / [a-z])* #W }
        layout _ = ' '"# {
        "ab!" => Tree("[#W 'ab!']"),
    }
    options_after_a_token_each_get_their_turn: r#"
        S = { "a" $("." #Dot)* ($("?" #Ask)+ / $("!" #Bang)?) !"=" .* }
        layout _ = ' ' / { '#' #C }"# {
        "a" => Tree("[# 'a']"),
        "a . .? ?" => Tree("[# [#Dot '.'] [#Dot '.'] [#Ask '?'] [#Ask '?']]"),
        "a #!" => Trivia("[#C '#']"),
        "a #x" => Trivia(""),
        "a =" => At("1:3"),
    }
    a_rule_that_folds_can_be_called_with_and_without_an_operand: r#"
        S = { "a" #A } Tail Tail? / Other
        Other = "b" Tail
        Tail = Dot
        Dot = {$ "." #Dot }
        layout _ = ' '"# {
        " a . ." => Spans("1..6 1..4 1..2"),
        " b ." => Tree("[#Dot '.']"),
    }
    a_fold_without_text_of_its_own_spans_its_operand: r#"S = { "a" } Wrap {$ "-" }  Wrap = {$ #W }  layout _ = ' '"# {
        " a -" => Spans("1..4 1..2 1..2"),
    }
    a_symbol_without_text_is_no_part_of_a_span: r#"S = { <symbol Mark> "a" <exists Mark> }  Mark = ''  layout _ = ' '"# {
        "  a " => Spans("2..3"),
    }
    trivia_of_a_direct_call_stands_before_the_next_token: r#"
        S = "a" _ _? "b" _? '!'? "c"?
        layout _ = ' ' / { '#' [0-9] #C }"# {
        "a#1 #2 b" => Before(7, "#1#2"),
        "a#1  b" => Before(5, "#1"),
        "a#1 b" => Before(4, "#1"),
        "a#1 b" => Before(3, ""),
        "a b#1 " => Before(6, "#1"),
        "a b#1!#2c" => Before(5, "#1"),
        "a b#1!#2c" => Before(8, "#2"),
    }
    a_symbol_holds_no_layout: r#"S = <symbol W> "=" <is W>  token W = [a-z]+  layout _ = ' '"# {
        "  ab=   ab" => Match,
        "ab = ba" => At("1:6"),
    }
    a_token_reaches_spaced_holes: r#"
        S = Sum
        Sum = { $(Text / Int) % "+" #Sum }
        token Text = { '`' ('{' $(Sum) Close / [a-z ])* '`' #Text }
        Close = "}"
        token Int = { [0-9]+ #Int }
        layout _ = ' '"# {
        " ` a{ 1 + 2 } ` " => Tree("[#Sum [#Text [#Sum [#Int '1'] [#Int '2']]]]"),
        "1 2" => At("1:3"),
    }
    trivia_is_given_once_despite_backtracking: r#"
        S = { (&(A A) A A "!" / A A "?") #S }
        A = { "(" $(A)? ")" #A }
        layout _ = ' ' / { '#' [0-9] #C }"# {
        "#1 (#2(#3)) #4 () ? #5" => Trivia("[#C '#1'][#C '#2'][#C '#3'][#C '#4'][#C '#5']"),
        "#1 (#2(#3)) #4 () ? #5" => Tree("[#S [#A [#A '(#3)']] [#A '()']]"),
    }
    lookahead_keeps_no_trivia: r#"S = "a" &"b" "b" !.  layout _ = { '#' [0-9] #C }"# {
        "a#1b#2" => Trivia("[#C '#1'][#C '#2']"),
    }
    a_test_before_a_token_sees_no_symbol_of_its_layout: r#"
        S = { <exists W> "b" #Before } / { "b" <exists W> #After }
        token W = [0-9]
        layout _ = '#' <symbol W>"# {
        "#1b" => Tree("[#After 'b']"),
    }
    trivia_is_no_operand: r#"S = N {$ "!" #F }  token N = { [0-9] #N }  layout _ = { '#' #C }"# {
        "#1#!#" => Tree("[#F [#N '1']]"),
    }
    an_unclosed_comment_is_reported_where_it_ends: r#"S = "a" "b"  layout _ = ' ' / '/*' (!'*/' .)* '*/'"# {
        "a /* b" => Error("1:7: expected '*/', found end of input"),
    }
    a_keyword_is_a_whole_word: r#"S = { "let" $(Name) #Let } / Name  word Name = { [a-z]+ #Name }  layout _ = ' '"# {
        "let letter" => Tree("[#Let [#Name 'letter']]"),
        "letter" => Tree("[#Name 'letter']"),
        "let let" => Error("1:5: expected Name, found keyword 'let'"),
    }
    a_word_of_any_form_ends_a_keyword: r#"
        S = { "if" $(Name) #If } / Name
        word Name = { [a-z]+ ('-' [a-z]+)* #Name }
        layout _ = [ -]"# {
        "if-not" => Tree("[#Name 'if-not']"),
        "if--not" => Tree("[#If [#Name 'not']]"),
    }
    a_caseless_keyword_is_reserved_in_any_case: r#"S = { "ask"i $(N) #S }  word N = { [\p{L}]+ #N }  layout _ = ' '"# {
        "AsK asks" => Tree("[#S [#N 'asks']]"),
        "ask aS\u{212A}" => At("1:5"),
    }
    a_token_rule_keeps_a_word_free: r#"S = { "as" $(N) }  "as" = 'as' ![a-z]  word N = { [a-z]+ }  layout _ = ' '"# {
        "as as" => Match,
    }
    without_a_word_rule_a_text_still_ends_at_a_boundary: r#"S = "a" "b" ">" ">"  layout _ = ' '"# {
        "a b>>" => Match,
        "ab>>" => At("1:1"),
    }
    a_list_may_end_with_its_separator: r#"S = { "[" ($(N) %% ",")? "]" }  token N = { [0-9] }  layout _ = ' '"# {
        "[1 , 2 , ]" => Spans("0..10 1..2 5..6"),
        "[,]" => At("1:2"),
        "[1,,]" => At("1:4"),
    }
    line_ends_are_layout_only_inside_brackets: r#"
        S      = { $(Line) (Break $(Line))* '\n'? #File }
        Line   = !' ' ({ "if" $(Value) ":" $(Suite) #If } / Value)
        Suite  = { <block '\n' <symbol Deeper> $(Line) ('\n' <match Deeper> $(Line))*> #Suite }
        Deeper = <match Deeper> ' '+
        Break  = '\n'
        Value  = Name / { "[" <on Inside ($(Value) %% ",")? "]"> #List }
        word Name = { [a-z]+ #Name }
        layout _  = ' ' / <if Inside> '\n' / { '#' [^\n]* #Comment }"# {
        "if a :\n  [b, # one\nc,\n   ]\n  if d:\n    e\n  f\ng\n" => Tree(
            "[#File [#If [#Name 'a'] [#Suite [#List [#Name 'b'] [#Name 'c']] \
             [#If [#Name 'd'] [#Suite [#Name 'e']]] [#Name 'f']]] [#Name 'g']]"
        ),
        "[b, # one\nc] # two" => Trivia("[#Comment '# one'][#Comment '# two']"),
        "if\na:\n  b" => At("1:3"),
        "if a:\nb" => At("2:1"),
        "if a:\n  b\n   c" => At("3:4"),
    }
}
