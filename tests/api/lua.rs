//! `grammars/lua.nez`. The package `conformance` compares it with `luac`.

use lua::ast::{BinaryOp, Block, Expression, FunctionCall, Number, Statement};
use serde_json::json;

use crate::{Both, repairs, typed};

nez::include_grammar!(mod lua = "grammars/lua.nez", derive(serde::Serialize), deny(warnings));

fn parser() -> Both<impl nez::EntryPoint> {
    Both::new(lua::rules::Chunk, include_str!("../../grammars/lua.nez"))
}

fn statements<'i>(block: &Block<'_>, input: &'i str) -> Vec<&'i str> {
    block.statements.iter().map(|statement| &input[statement.span()]).collect()
}

/// The expression with every operation in parentheses.
fn grouped(expression: &Expression<'_>, input: &str) -> String {
    match expression {
        Expression::Binary(it) => {
            format!("({} {} {})", grouped(&it.left, input), it.op, grouped(&it.right, input))
        }
        Expression::Unary(it) => format!("({} {})", it.op, grouped(&it.operand, input)),
        other => input[other.span()].to_owned(),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (input, expected) in [
        (
            "a or b and c < d | e ~ f & g << h .. i + j * k",
            "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * k))))))))))",
        ),
        (
            "a // b - c .. d >> e & f ~ g | h ~= i and j or k",
            "((((((((((a // b) - c) .. d) >> e) & f) ~ g) | h) ~= i) and j) or k)",
        ),
        ("a - b - c", "((a - b) - c)"),
        ("a .. b .. c", "(a .. (b .. c))"),
        ("-a ^ -b ^ c", "(- (a ^ (- (b ^ c))))"),
        ("not a == #b % ~c", "((not a) == ((# b) % (~ c)))"),
        ("(a + b) * c", "((a + b) * c)"),
    ] {
        assert_eq!(grouped(&typed(lua::rules::Expression, input), input), expected);
    }
}

#[test]
fn every_level_of_operators_shares_one_struct() {
    let Expression::Binary(binary) = typed(lua::rules::Expression, "1 <= 2.") else { panic!() };
    assert_eq!(binary.op, BinaryOp::LessEqual);
    assert!(matches!(binary.left, Expression::Number(Number::Integer(_))));
    assert!(matches!(binary.right, Expression::Number(Number::Float(_))));
}

#[test]
fn parentheses_leave_a_node_only_where_they_cut_values() {
    for (input, cuts) in [("(f())", true), ("((...))", true), ("(a:b'c')", true), ("(a)", false), ("(f().x)", false)] {
        assert_eq!(matches!(typed(lua::rules::Expression, input), Expression::FirstValue(_)), cuts, "{input}");
    }
}

#[test]
fn spans_leave_out_the_layout_around_a_statement() {
    let input = " a = 1 -- one\n;; f ( ) --[[ two ]] do end ";
    assert_eq!(statements(&typed(lua::rules::Chunk, input), input), ["a = 1", "f ( )", "do end"]);
}

#[test]
fn tokens_end_where_the_lexer_of_lua_ends_them() {
    let parser = parser();
    let valid = "a=1 .. 2|a=0xA.8p-1|a=0x1e+1|a=.5e3|a=b[ [[c]] ]|a=[==[]]]=]]==]|--[==x\na=1|a='\\z\n b'|a=b::c::\
                 |endx=nil|local a<const> =1|a=b~~c|a='\\u{0000000041}'|a=\"\\\r\n\"|#!x\nreturn|";
    for input in valid.split('|') {
        assert_eq!(parser.parse(input).err(), None, "{input}");
    }
    let invalid = "a=1..2|a=3x=1|a=0x|a=1e|a=b[[[c]]]|a=[=[]]|--[[ a|a='\n'|a='\\q'|a='\\u{80000000}'|a=b...5\
                   |local a<const>=1|local a<other>|end=1|a.end=1|a==1|é=1|a=1 #b|a={,}|return;;";
    for input in invalid.split('|') {
        assert!(parser.parse(input).is_err(), "{input}");
    }
}

#[test]
fn errors_speak_of_lua_and_not_of_the_grammar() {
    let parser = parser();
    for (input, expected) in [
        ("a = ", "1:5: expected an expression, found end of input"),
        ("local 1", "1:7: expected 'function' or a name, found '1'"),
        ("if 1 = 2 then end", "1:6: expected an operator or 'then', found '='"),
        ("a = {1 2}", "1:8: expected an operator, ',', ';' or '}', found '2'"),
        ("a = '\\q'", "1:7: expected an escape, found 'q'"),
        ("a = [=[ ]]", "1:11: expected a closing long bracket, found end of input"),
        ("a = .b", "1:5: expected an expression, found '.'"),
        ("a = [1]", "1:5: expected an expression, found '['"),
        ("a = 1.5.", "1:8: expected the end of the number, found '.'"),
    ] {
        assert_eq!(parser.error(input), expected);
    }
}

#[test]
fn three_broken_statements_give_three_errors_and_the_tree_of_the_others() {
    let input = "local a = 1\nb = f(1,, 2)\nfunction g()\n  local = 3\n  print(a)\nend\nc = 1 +\nlocal d\n";
    let errors = parser().recover(input).errors;
    assert_eq!(errors.iter().map(|it| (it.line(), it.column())).collect::<Vec<_>>(), [(2, 9), (4, 9), (8, 1)]);
    assert_eq!(repairs(&errors, input), ["-,", "-local = 3", "-+"]);

    let chunk = lua::parse_recovering(input).tree.unwrap();
    let [Statement::Local(_), _, Statement::FunctionDeclaration(g), _, Statement::Local(_)] = &chunk.statements[..]
    else {
        panic!("{chunk:?}")
    };
    assert!(matches!(g.body.block.statements[..], [Statement::FunctionCall(FunctionCall::Call(_))]));
}

#[test]
fn a_broken_statement_gives_one_error_and_spares_its_neighbours() {
    let parser = parser();
    for broken in [
        "if x = 1 then\n if y then z() end\nelse\n return\nend",
        "for i = 1 do\n f('end')\nend",
        "while x\n f()\nend",
        "repeat\n f()\nuntil",
        "function (x)\n -- end\n return x\nend",
        "t = {\n 1\n 2,\n function() end,\n}",
        "print('a'",
        "s = 'unclosed",
        "t.end = 1",
        "x.y",
        ") ] }",
    ] {
        for (before, after) in [("", ""), ("do f(function()\n", "\nend) end")] {
            let input = format!("{before}local first\n{broken}\nlocal last = 1{after}");
            let recovered = parser.recover(&input);
            assert_eq!(recovered.errors.len(), 1, "{input}");
            assert_eq!(
                recovered.tree.unwrap().walk().filter(|node| node.tag() == "Local").count(),
                2,
                "{input}: {:?}",
                repairs(&recovered.errors, &input)
            );
        }
    }
}

#[test]
fn recovery_gets_past_stray_ends_and_broken_returns() {
    let parser = parser();
    for (input, expected) in [
        ("a()\nend\nb()", "-end"),
        ("a = end\nb()", "-end"),
        ("do return 1 + end b()", "-+"),
        ("do a = = 1; b() end", "-="),
        ("return 1\nb()", "+,"),
        ("a()\nif b then c()", "+end"),
    ] {
        let recovered = parser.recover(input);
        assert_eq!((repairs(&recovered.errors, input), recovered.tree.is_some()), (vec![expected.to_owned()], true));
    }
}

#[test]
fn the_tree_serializes() {
    let span = |start, end| json!({ "start": start, "end": end });
    let goto = json!({ "label": { "text": "x", "span": span(5, 6) }, "span": span(0, 6) });
    let expected = json!({ "statements": [{ "Goto": goto }], "last": null, "span": span(0, 6) });
    assert_eq!(serde_json::to_value(typed(lua::rules::Chunk, "goto x")).unwrap(), expected);
}
