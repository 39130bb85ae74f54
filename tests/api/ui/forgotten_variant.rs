#[derive(nez::Parser)]
#[nez(source = "Literal = { [0-9]+ #Int } / { [a-z]+ #Word }")]
struct Tokens;

use tokens::ast::Literal;

fn main() {
    match Tokens::parse("1").unwrap() {
        Literal::Int(_) => {}
    }
}
