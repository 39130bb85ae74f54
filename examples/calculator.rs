//! Evaluates arithmetic: `cargo run --example calculator -- "1 + 2 * 3"`.

use std::process::ExitCode;

use math::ast::Expression;

nez::include_grammar!(mod math = "grammars/math.nez");

fn evaluate(expression: &Expression) -> f64 {
    match expression {
        Expression::Add(add) => evaluate(&add.left) + evaluate(&add.right),
        Expression::Sub(sub) => evaluate(&sub.left) - evaluate(&sub.right),
        Expression::Mul(mul) => evaluate(&mul.left) * evaluate(&mul.right),
        Expression::Div(div) => evaluate(&div.left) / evaluate(&div.right),
        Expression::Neg(neg) => -evaluate(&neg.operand),
        Expression::Number(number) => number.text.parse().expect("the grammar allows only decimal numbers"),
    }
}

fn main() -> ExitCode {
    let input = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match math::parse(&input) {
        Ok(expression) => {
            println!("{}", evaluate(&expression));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}\n{}", error.snippet(&input));
            ExitCode::FAILURE
        }
    }
}
