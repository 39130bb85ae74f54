//! `<aside e>`, and nodes that are dropped, with each optimisation on and off.

cases! {
    an_aside_is_a_child_of_the_innermost_node_around_it: "
        S = { _ $x(A _ A) _ #S }  A = { 'a' _ 'b' #A }  _ = <aside { [0-9] #C }*>" {
        "abab" => Tree("[#S $x=[#A 'ab'] $x=[#A 'ab']]"),
        "1a23b4ab5" => Tree("[#S [#C '1'] $x=[#A [#C '2'] [#C '3']] [#C '4'] $x=[#A 'ab'] [#C '5']]"),
        "1abab" => Trivia(""),
    }
    an_aside_beside_the_only_node_needs_a_root: "S = <aside { '#' #C }>? { 'a' #A }" {
        "a" => Tree("[#A 'a']"),
        "#a" => Tree("[# [#C '#'] [#A 'a']]"),
    }
    asides_nest: "S = { C #S }  C = <aside { '(' ({ 'x' C? #X } / C)* ')' #C }>" {
        "(()x())" => Tree("[#S [#C [#C '()'] [#X [#C '()']]]]"),
    }
    an_empty_node_keeps_its_side_of_an_aside: "S = { { #A } <aside { '#' #C }> { #B } #S }" {
        "#" => Tree("[#S [#A ''] [#C '#'] [#B '']]"),
    }
    empty_nodes_of_an_aside_stay_with_its_text: "S = { { 'a' #A } <aside { #C } '#' { #D } { #E }> { 'b' #B } #S }" {
        "a#b" => Tree("[#S [#A 'a'] [#C ''] [#D ''] [#E ''] [#B 'b']]"),
    }
    an_aside_may_stand_between_the_nodes_of_another: "S = { <aside { 'a' #A } N { 'b' N #B } N> #S }  N = <aside { '#' #N }>" {
        "a#b##" => Tree("[#S [#A 'a'] [#N '#'] [#B [#N '#']] [#N '#']]"),
    }
    a_fold_passes_over_an_aside: "S = { 'a' #A } <aside { '#' #C }> {$x '!' `text` #F }" {
        "a#!" => Tree("[#F $x=[#A 'a'] [#C '#']]"),
    }
    backtracking_and_lookahead_drop_an_aside: "S = { &C (C '!' / C '?' / '#') #S }  C = <aside { '#' #C }>" {
        "#?" => Tree("[#S [#C '#']]"),
        "#" => Tree("[#S '#']"),
    }
    a_rule_builds_its_nodes_only_where_they_are_kept: "
        S = { ~P !(P '!') P #S }  P = { L {$ '+' L #Sum }* #P }  L = { [a-z] #L }" {
        "a+bc" => Tree("[#S [#P [#L 'c']]]"),
        "ab!" => At("1:2"),
    }
}

#[test]
fn the_typed_tree_has_no_aside() {
    #[derive(nez::Parser)]
    #[nez(source = "Pair = { Word <aside Note>? '=' Word #Pair }  Word = { [a-z]+ #Word }  Note = { '?' #Note }")]
    struct Pairs;

    let pairs::ast::Pair { word: [key, value], span: _ } = Pairs::parse("a?=b").unwrap();
    assert_eq!((key.text, value.text), ("a", "b"));
}
