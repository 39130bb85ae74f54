//! The types of operator tables, and of grammars with layout.

use crate::typed;

grammar!(
    Calc = r#"
    Expr = <operators Primary
        <right   "=" #Assign>
        <right   {$test "?" $yes(Expr) ":" $no(<operand>) #Conditional }>
        <left    "||" #Or>
        <none    "==" #Equal / "<" #Less>
        <left    "+" #Add / "-" #Sub>
        <prefix  "-" #Neg / "!" #Not>
        <right   "**" #Pow>
        <postfix {$callee "(" ($arguments(Expr) %% ",")? ")" #Call } / "'" #Prime>
    >
    Primary = Int / Name / { "(" $(Expr) ")" #Paren }
    token  Int  = { [0-9]+ #Int }
    word   Name = { [a-z]+ #Name }
    layout _    = ' ' / { '/*' (!'*/' .)* '*/' #Comment }
    "#,
    visitors,
    derive(Eq, Hash, serde::Serialize, serde::Deserialize)
);

#[test]
fn every_operand_has_the_one_enum_of_the_table() {
    use calc::ast::*;
    variants!(Expr {
        Binary(Box<Binary>),
        Conditional(Box<Conditional>),
        Unary(Box<Unary>),
        Call(Box<Call>),
        Postfix(Box<Postfix>),
        Int(Int),
        Name(Name),
        Paren(Box<Paren>),
    });
    fields!(Binary { left: Expr, op: BinaryOp, right: Expr });
    fields!(Unary { op: UnaryOp, operand: Expr });
    fields!(Postfix { operand: Expr, op: PostfixOp });
    fields!(Conditional { test: Expr, yes: Expr, no: Expr });
    fields!(Call { callee: Expr, arguments: Vec<Expr> });
    fields!(Paren { expr: Expr });

    fn show(expr: &Expr<'_>) -> String {
        match expr {
            Expr::Binary(it) => format!("({} {} {})", show(&it.left), it.op, show(&it.right)),
            Expr::Conditional(it) => format!("({} ? {} : {})", show(&it.test), show(&it.yes), show(&it.no)),
            Expr::Unary(it) => format!("({}{})", it.op, show(&it.operand)),
            Expr::Call(it) => format!("{}/{}", show(&it.callee), it.arguments.len()),
            Expr::Postfix(it) => format!("({}{})", show(&it.operand), it.op),
            Expr::Int(Int { text, .. }) | Expr::Name(Name { text, .. }) => (*text).to_owned(),
            Expr::Paren(it) => show(&it.expr),
        }
    }
    let expr = typed(calc::rules::Expr, " a = b < 1 ? -2 ** x' /* c */ : f(1, 2,) - (3 - 4) ");
    assert_eq!(show(&expr), "(a = ((b < 1) ? (-(2 ** (x'))) : (f/2 - (3 - 4))))");
}

#[test]
fn operators_stand_in_their_written_order() {
    use calc::ast::BinaryOp::*;
    assert_eq!([Assign, Or, Equal, Less, Add, Sub, Pow].map(|op| op as usize), [0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn variants_stand_in_the_order_of_the_table_and_then_of_its_primary() {
    grammar!(
        G = "E = <operators P <left '+' #Add> <prefix '-' #Neg>>  P = B / A / { 'c' #C }  A = { 'a' #A }  B = { 'b' #B }",
        derive(Eq, PartialOrd, Ord)
    );
    assert!(["a+a", "-a", "b", "a", "c"].map(|input| typed(g::rules::E, input)).is_sorted());
}

#[test]
fn the_table_names_its_enum_whatever_else_calls_it() {
    grammar!(
        G = "
        S = { $a(Value) $b(Value) $c(Value) $d(Value) $e(Value) #S }
        Value = E ';'
        E = <operators P <left '+' #Add>>
        P = { [0-9] #Int } / '(' Value ')'
    "
    );
    assert!(std::any::type_name_of_val(&typed(g::rules::S, "1;2;3;4;(5;)+6;").e).contains("::E"));
}

#[test]
fn the_table_keeps_its_name_beside_a_tag_of_that_name() {
    grammar!(G = "Line = { $(Expr) ';' #Expr }  Expr = <operators { [0-9] #Int } <left '+' #Add>>");
    use g::ast::*;
    fields!(LineExpr { expr: Expr });
    assert!(matches!(typed(g::rules::Line, "1;").expr, Expr::Int(_)));
}

#[test]
fn enums_nest_in_that_of_a_table_but_not_the_primarys_own() {
    grammar!(
        G = "
        S = E / { '!' $(Literal) $(P) #Other }
        E = <operators P <left '+' #Add>>
        P = Literal / { 'x' #Name }
        Literal = { '1' #Int } / { 's' #Str }
    "
    );
    use g::ast::*;
    variants!(E { Binary(Box<Binary>), Literal(Literal), Name(Name) });
    variants!(P { Name(Name), Literal(Literal) });
    variants!(S { Other(Box<Other>), E(E) });
    assert!(matches!(typed(g::rules::S, "s"), S::E(E::Literal(Literal::Str(_)))));
}

#[test]
fn several_tables_name_their_structs_after_themselves() {
    grammar!(
        G = "
        S = { $(Expr) ':' $(Type) #S }
        Expr = <operators Name <left '+' #Add>>
        Type = <operators Name <left '+' #Add / '|' #Union> <prefix '&' #Ref>>
        Name = { [a-z] #Name }
    "
    );
    use g::ast::*;
    fields!(ExprBinary { left: Expr, op: ExprBinaryOp, right: Expr });
    fields!(TypeBinary { left: Type, op: TypeBinaryOp, right: Type });
    fields!(Unary { op: UnaryOp, operand: Type });
    assert!(matches!(typed(g::rules::S, "a+b:&c|d").r#type, Type::TypeBinary(it) if it.op == TypeBinaryOp::Union));
}

#[test]
fn a_table_can_be_the_right_operand_of_left_recursion() {
    grammar!(
        G = "
        List = { $left(List) ',' $right(E) #Pair } / E
        E = <operators { [0-9] #Int } <none '<' #Less> <left '+' #Add>>
    "
    );
    use g::ast::*;
    fields!(Pair { left: List, right: E });
    assert!(matches!(typed(g::rules::List, "1,2<3+4"), List::Pair(pair) if pair.right.span() == nez::Span::new(2, 7)));
}

#[test]
fn a_visitor_meets_operators_between_their_operands() {
    use calc::ast::{BinaryOp, Int};
    use calc::visit::Visit;
    use calc::visit_mut::VisitMut;

    struct Texts(String);
    impl Visit<'_, '_> for Texts {
        fn visit_int(&mut self, node: &Int<'_>) {
            self.0 += node.text;
        }
        fn visit_binary_op(&mut self, node: &BinaryOp) {
            self.0 += node.as_str();
        }
    }
    struct Subtract;
    impl VisitMut<'_> for Subtract {
        fn visit_binary_op_mut(&mut self, node: &mut BinaryOp) {
            *node = BinaryOp::Sub;
        }
    }
    let (mut expr, mut texts) = (typed(calc::rules::Expr, "1 + 2 ** 3"), Texts(String::new()));
    texts.visit_expr(&expr);
    Subtract.visit_expr_mut(&mut expr);
    texts.visit_expr(&expr);
    assert_eq!(texts.0, "1+2**31-2-3");
}

#[test]
fn serde_writes_an_operator_as_its_name() {
    let expr = typed(calc::rules::Expr, "1 + -2");
    let json = serde_json::to_string(&expr).unwrap();
    assert!(json.contains(r#""op":"Add""#), "{json}");
    assert_eq!(serde_json::from_str::<calc::ast::Expr<'_>>(&json).unwrap(), expr);
}
