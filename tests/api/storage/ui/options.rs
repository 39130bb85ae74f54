macro_rules! formula {
    ($name:ident, $($option:tt)*) => {
        #[derive(nez::Parser)]
        #[nez(source = "Expr = <operators (Number / Name) <left '+' #Add>>  Number = { [0-9] #Number }  Name = { [a-z] #Name }")]
        #[nez($($option)*)]
        struct $name;
    };
}

formula!(Both, owned, arena);
formula!(Twice, no_spans, no_spans);
formula!(Deserialized, arena, derive(serde::Deserialize));
formula!(Unknown, values(Numbr: i64, Expr: i64, BinaryOp: i64, Zebra: i64));
formula!(Again, values(Number: i64, Number: f64));
formula!(Borrowing, owned, values(Name: std::borrow::Cow<'i, str> = nez::unescape));
formula!(NoFunction, values(Name: &'i str));
formula!(NoType, values(Number = parse));
formula!(NoComma, values(Number: i64 Name: String));
formula!(NothingAfter, values(Number: i64 =));

#[derive(nez::Parser)]
#[nez(source = "S = { [0-9] #Digit }", arena, values(Digt: u8))]
struct Derived;

// None of these causes a further error.
fn main() {
    let arena = nez::Arena::new();
    let _ = (both::parse("1"), both::parse_in(&arena, "1"), Derived::parse_in(&arena, "1"));
    let unknown::ast::Number { value, .. } = unknown::parse("1").unwrap();
}
