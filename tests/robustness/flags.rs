//! Flags that are tested as the parse runs. `Many` has too many to copy rules for, and so `F` and `G` are among those.

cases! {
    a_flag_is_put_back_after_a_match_and_after_a_failure: r#"
        S = (<on F X '!'> / <on G X '?'> / X) X
        X = { <if F> 'x' #F / <if G> 'x' #G / <if !F> <if !G> 'x' #None }
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "x!x" => Tree("[# [#F 'x'] [#None 'x']]"),
        "x?x" => Tree("[# [#G 'x'] [#None 'x']]"),
        "xx" => Tree("[# [#None 'x'] [#None 'x']]"),
        "x!y" => At("1:3"),
    }
    a_result_is_remembered_for_each_setting: r#"
        S = <on F X '!'> / <on G X '?'> / X
        X = '(' S ')' / { <if F> <if G> 'x' #Both / 'x' #Other }
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "(x?)!" => Tree("[#Both 'x']"),
        "(x?)?" => Tree("[#Other 'x']"),
        "(".repeat(3000) + "x!" + &")".repeat(2999) + ")?" => Tree("[#Both 'x']"),
        "(".repeat(3000) + "x" + &")".repeat(2999) => At("1:6001"),
    }
    a_flag_keeps_the_symbols_that_are_defined_under_it: r#"
        S = <on F Define> <on !F '=' <if !F> <match W>>
        Define = <if F> <symbol W>
        W = [a-z]+
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "ab=ab" => Match,
        "ab=ac" => At("1:4"),
    }
    an_error_far_in_is_found_under_the_flags_around_it: r#"
        S = { <on F "{" Item* "}"> Item* }
        Item = { "(" Item* ")" #Group } / { "yield" <if F> #Yield } / { "x" #X }
        layout _ = ' '
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "{".to_owned() + &"(yield x)".repeat(200) + "} (x) yield" => At("1:1813"),
        "{".to_owned() + &"(yield x)".repeat(200) + "(yield }" => At("1:1809"),
    }
    a_flag_around_one_bracket_hides_no_pair: r#"
        S = "(" <on F X ")"> / <on F <on G "[" X Y>> "]"
        X = <if F> "x"+
        Y = <if G> "y"
        layout _ = ' '
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "(x x)" => Match,
        "[x y]" => Match,
        " (x x" => Note(1, "this '(' is still open"),
        "[x y" => Note(0, "this '[' is still open"),
    }
    layout_sees_the_flags_of_its_token: r#"
        S = "a" <on F "b"> "c"
        layout _ = ' ' / <if F> '\n'
        Many = <if F> <if G> <if H> <if I> <if J> <if K> <if L> <if M> <if N> <if O> <if P>"# {
        "a\nb c" => Match,
        "a b\nc" => At("1:4"),
    }
}
