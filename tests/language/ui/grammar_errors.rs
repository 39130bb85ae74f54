// Nothing that uses a broken grammar's module is reported.
#[derive(nez::Parser)]
#[nez(source = "Sum = { $left(Numbr) '+' #Add }\nNumber = ([0-9]")]
struct Math;

use math::ast::{self, Foo, *};

fn left(sum: &Add<'_>, _: Foo, _: ast::Bar) -> u8 {
    match sum.left {
        Sum::Number(number) => number.value,
        math::ast::Other::Variant => 0,
    }
}

fn main() {
    left(&Math::parse("1+").unwrap(), Foo::new(), math::rules::Number.parse("1").unwrap());
}
