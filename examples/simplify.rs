//! Simplifies an expression with nested patterns.
//!
//! `cargo run --features arena --example simplify -- "(x + 0) * (3 - 2)"`
//!
//! An arena's tree is `Copy`, and patterns go through its references and slices. Without spans,
//! `==` compares content, and a new node needs no place.

use std::fmt;
use std::process::ExitCode;

use algebra::ast::BinaryOp::{Add, Mul, Sub};
use algebra::ast::{Binary, Call, Expr, Int, Name};
use nez::Arena;

#[derive(nez::Parser)]
#[nez(arena, no_spans, values(Int: i64))]
#[nez(source = r#"
    Expr = <operators Atom <left "+" #Add / "-" #Sub> <left "*" #Mul>>
    Atom = Int / { $function(Name) "(" $arguments(Expr) % "," ")" #Call } / Name / "(" Expr ")"

    token  Int  = { [0-9]+ #Int }
    word   Name = { [a-z]+ #Name }
    layout _    = ' '
"#)]
struct Algebra;

const ZERO: Expr = Expr::Int(Int { value: 0 });
const ONE: Expr = Expr::Int(Int { value: 1 });

/// Simplifies the operands first, and then their node.
fn simplify<'a>(arena: &'a Arena, expr: Expr<'a>) -> Expr<'a> {
    rewrite(match expr {
        Expr::Binary(&Binary { left, op, right }) => {
            Expr::Binary(arena.alloc(Binary { left: simplify(arena, left), op, right: simplify(arena, right) }))
        }
        Expr::Call(&Call { function, arguments }) => {
            let arguments = arena.alloc_slice_fill_iter(arguments.iter().map(|&it| simplify(arena, it)));
            Expr::Call(arena.alloc(Call { function, arguments }))
        }
        Expr::Int(_) | Expr::Name(_) => expr,
    })
}

fn rewrite(expr: Expr<'_>) -> Expr<'_> {
    match expr {
        Expr::Binary(&Binary { left: Expr::Int(Int { value: a }), op, right: Expr::Int(Int { value: b }) }) => {
            let value = match op {
                Add => a.checked_add(b),
                Sub => a.checked_sub(b),
                Mul => a.checked_mul(b),
            };
            value.map_or(expr, |value| Expr::Int(Int { value }))
        }
        Expr::Binary(
            Binary { left: same, op: Add | Sub, right: ZERO } | Binary { left: ZERO, op: Add, right: same },
        )
        | Expr::Binary(Binary { left: same, op: Mul, right: ONE } | Binary { left: ONE, op: Mul, right: same })
        | Expr::Call(Call { function: Name { text: "min" | "max" }, arguments: [same] }) => *same,
        Expr::Binary(Binary { left: ZERO, op: Mul, .. } | Binary { op: Mul, right: ZERO, .. }) => ZERO,
        Expr::Binary(Binary { left, op: Sub, right }) if left == right => ZERO,
        Expr::Binary(Binary { left: Expr::Binary(Binary { left, op: Add, right: added }), op: Sub, right })
            if added == right =>
        {
            *left
        }
        _ => expr,
    }
}

impl fmt::Display for Expr<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Binary(Binary { left, op, right }) => write!(f, "({left} {op} {right})"),
            Self::Call(Call { function, arguments }) => {
                let arguments: Vec<_> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{}({})", function.text, arguments.join(", "))
            }
            Self::Int(int) => write!(f, "{}", int.value),
            Self::Name(name) => f.write_str(name.text),
        }
    }
}

fn main() -> ExitCode {
    let (arena, input) = (Arena::new(), std::env::args().skip(1).collect::<Vec<_>>().join(" "));
    match Algebra::parse_in(&arena, &input) {
        Ok(expr) => {
            println!("{}", simplify(&arena, expr));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}\n{}", error.snippet(&input));
            ExitCode::FAILURE
        }
    }
}
