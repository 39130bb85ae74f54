//! The example of `docs/types.md`.

use math::ast::{Add, Atom, Call, Expression, Int, Literal, Mul, Name, Product, Str, Sub};
use nez::Span;

use crate::typed;

nez::include_grammar!(mod math = "tests/api/types/example.nez");

fn show(expression: &Expression<'_>) -> String {
    match expression {
        Expression::Add(add) => format!("(+ {} {})", show(&add.left), show(&add.right)),
        Expression::Sub(sub) => format!("(- {} {})", show(&sub.left), show(&sub.right)),
        Expression::Mul(mul) => format!("(* {} {})", show(&mul.left), show(&mul.right)),
        Expression::Call(call) => {
            format!("({} {})", call.callee.text, call.expressions.iter().map(show).collect::<Vec<_>>().join(" "))
        }
        Expression::Literal(Literal::Int(Int { text, span: _ })) => format!("int:{text}"),
        Expression::Literal(Literal::Str(Str { text, span: _ })) => format!("str:{text}"),
        Expression::Name(Name { text, span: _ }) => format!("name:{text}"),
    }
}

#[test]
fn a_match_on_the_documented_names_is_exhaustive() {
    let tree = typed(math::rules::Expression, r#"(1+x)*f("a",2)-3"#);
    assert_eq!(show(&tree), "(- (* (+ int:1 name:x) (f str:a int:2)) int:3)");
}

#[test]
fn the_types_are_the_documented_ones() {
    variants!(Expression { Add(Box<Add>), Sub(Box<Sub>), Mul(Box<Mul>), Call(Box<Call>), Literal(Literal), Name(Name) });
    variants!(Literal { Int(Int), Str(Str) });
    fields!(Add { left: Expression, right: Expression });
    fields!(Call { callee: Name, expressions: Vec<Expression> });
    fields!(Int { text: &str });
    let product: Product = typed(math::rules::Expression, "(1)+2");
    let atom: Atom = product;
    assert_eq!(atom.span(), Span::new(0, 5));
}

#[test]
fn users_can_build_a_tree_with_from() {
    let int = |text, start| Expression::from(Literal::from(Int { text, span: Span::new(start, start + 1) }));
    let built = Expression::from(Add { left: int("1", 0), right: int("2", 2), span: Span::new(0, 3) });
    assert_eq!(typed(math::rules::Expression, "1+2"), built.clone());
}

#[test]
fn a_forgotten_variant_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/api/ui/forgotten_variant.rs");
}
