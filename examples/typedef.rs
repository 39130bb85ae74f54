//! In C, `T * x;` declares a pointer if `T` names a type, and multiplies otherwise. The symbol
//! table tells the two apart while parsing, and forgets a `typedef` at the end of its block.
//!
//! `cargo run --example typedef -- "typedef int T; T * x; y * x;"`

use std::process::ExitCode;

use c::ast::Statement;

#[derive(nez::Parser)]
#[nez(source = r#"
    File      = { _ $(Statement)* #File }
    Statement = Block / Typedef / Declaration / Product

    Block       = { '{' _ <block $(Statement)*> '}' _ #Block }
    Typedef     = { "typedef" Type <symbol Name> _ ';' _ #Typedef }
    Declaration = { Type ('*' _)* Name _ ';' _ #Declaration }
    Product     = { $left(Name) _ '*' _ $right(Name) _ ';' _ #Product }

    Type = "int" / ~<isa Name> _
    Name = !("int" / "typedef") { [A-Za-z_] NamePart* #Name }

    "int"     = 'int' !NamePart _
    "typedef" = 'typedef' !NamePart _
    NamePart  = [A-Za-z0-9_]
    _         = [ \t\r\n]*
"#)]
struct C;

fn describe(statement: &Statement<'_>) {
    match statement {
        Statement::Block(block) => block.statements.iter().for_each(describe),
        Statement::Typedef(typedef) => println!("names the type {}", typedef.name.text),
        Statement::Declaration(declaration) => println!("declares {}", declaration.name.text),
        Statement::Product(product) => println!("multiplies {} by {}", product.left.text, product.right.text),
    }
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "{ typedef int T; T * x; } T * x;".to_owned());
    match C::parse(&text) {
        Ok(file) => file.statements.iter().for_each(describe),
        Err(error) => {
            eprintln!("{error}\n{}", error.snippet(&text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
