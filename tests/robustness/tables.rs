//! Operator tables, with each optimisation on and off.

cases! {
    a_longer_token_wins_over_a_terminal_that_matches_its_layout: r#"
        S = <operators N <left "--" #Minus> <left ' ' #Apply> <prefix "-" #Neg>>
        token N = { [0-9] }
        layout _ = ' '"# {
        "1 --2" => Tree("[#Binary $left=[# '1'] $op=[#Minus '--'] $right=[# '2']]"),
        "1 -2" => Tree("[#Binary $left=[# '1'] $op=[#Apply ' '] $right=[#Unary $op=[#Neg '-'] $operand=[# '2']]]"),
    }
    the_longest_operator_wins_at_any_level: r#"
        S = <operators { [a-c] } <left '&&' #And> <left '&' #Bit> <prefix '&' #Ref>>"# {
        "a&&b&c" => Tree("[#Binary $left=[# 'a'] $op=[#And '&&'] $right=[#Binary $left=[# 'b'] $op=[#Bit '&'] $right=[# 'c']]]"),
        "a&&" => Error("1:4: expected S, found end of input"),
    }
    a_prefix_of_any_level_can_start_an_operand: r#"
        S = <operators { [a-c] } <prefix '!' #Not> <left '+' #Add> <right '^' #Pow>>"# {
        "a^!b+c" => Spans("0..6 0..1 1..2 2..6 2..3 3..6 3..4 4..5 5..6"),
    }
    a_none_level_takes_one_operator: r#"S = <operators { [a-c] } <left '|' #Or> <none '<' #Less> <left '+' #Add>>"# {
        "a<b+c|a<b" => Match,
        "a<b<c" => At("1:4"),
    }
    no_looser_level_takes_a_second_none_operator: r#"S = <operators { [a-c] } <left '<' #Or> <none '<' #Less>>"# {
        "a<b" => Tree("[#Binary $left=[# 'a'] $op=[#Less '<'] $right=[# 'b']]"),
        "a<b<c" => At("1:4"),
    }
    a_second_none_operator_ends_an_operand_under_a_flag: r#"
        S = <operators { [a-d] } <right {$ ':' <on F $(<operand>)> #Set }> <none '<' #Less>>"# {
        "a:b<c" => Match,
        "a:b<c<d" => At("1:6"),
    }
    an_operator_that_an_operand_leaves_under_a_flag_applies_to_its_node: r#"
        S = <operators { [a-d] }
            <right {$ ':' <on F $(<operand>)> #Set }> <prefix { '!' <on F $(<operand>)> #Not }>
            <none '<' #Less> <left '+' <if !F> #Add>>"# {
        "a:b+c" => Spans("0..5 0..3 0..1 2..3 3..4 4..5"),
        "!b+c" => Spans("0..4 0..2 1..2 2..3 3..4"),
        "!b<c<d" => At("1:5"),
    }
    a_none_operator_applies_to_what_a_tighter_one_has_built: r#"
        S = <operators { [a-d] } <prefix '!' #Not> <none '<' #Less> <left '+' #Add>>"# {
        "!b<c<d" => At("1:5"),
        "a+!b<c<d" => Spans("0..8 0..6 0..1 1..2 2..6 2..3 3..6 3..4 4..5 5..6 6..7 7..8"),
    }
    a_looser_literal_goes_before_a_class_across_a_none_level: r#"
        S = <operators { [a-b] } <postfix '!' #Bang> <none [!?] #Sign>>"# {
        "a!?b" => Spans("0..4 0..2 0..1 1..2 2..3 3..4"),
        "a!!b" => At("1:4"),
    }
    a_failed_alternative_is_undone: r#"
        S = <operators N <postfix "not" #Not> <left "not" "in" #NotIn>>
        word N = { [a-z]+ #N }
        layout _ = ' '"# {
        "a not in b" => Tree("[#Binary $left=[#N 'a'] $op=[#NotIn 'not in'] $right=[#N 'b']]"),
        "a not " => Tree("[#Postfix $operand=[#N 'a'] $op=[#Not 'not']]"),
    }
    an_own_fold_takes_the_operand_of_its_level: r#"
        S = <operators { [a-e] } <right {$test '?' $yes(S) ':' $no(<operand>) #If }>>"# {
        "a?b:c?d:e" => Tree("[#If $test=[# 'a'] $yes=[# 'b'] $no=[#If $test=[# 'c'] $yes=[# 'd'] $no=[# 'e']]]"),
    }
    the_primary_can_describe_an_operand: r#"S = <operators <expect 'a value' { [a-c] }> <left '+' #Add>>"# {
        "a+" => Error("1:3: expected a value, found end of input"),
        "ab" => Error("1:2: expected an operator or end of input, found 'b'"),
    }
}

#[test]
fn long_and_deep_expressions_need_no_large_stack() {
    #[derive(nez::Parser)]
    #[nez(source = r#"
        S = <operators ({ "x" } / "(" S ")") <right "=" #Set> <none "<" #Less> <left "+" #Add> <prefix "-" #Neg>>
        layout _ = ' ' / { '#' #Comment }"#)]
    struct Deep;

    const TIMES: usize = 20_000;
    let test = || {
        for (before, after, nodes) in
            [("x = #", "", 3), ("x + #", "", 3), ("- #", "", 2), ("(#", ")", 0), ("x<(#", ")", 3)]
        {
            let input = [before.repeat(TIMES), "x".into(), after.repeat(TIMES)].concat();
            let tree = Deep::parse_tree(&input).unwrap();
            assert_eq!((tree.walk().count(), tree.trivia().len()), (nodes * TIMES + 1, TIMES), "{before}");
            let unfinished = before.repeat(TIMES);
            assert_eq!(Deep::validate(&unfinished).unwrap_err().offset(), unfinished.len(), "{before}");
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
