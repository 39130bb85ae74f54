//! The options that shape the typed tree: `owned`, `arena`, `values` and `no_spans`.

mod arena;
mod depth;
mod names;
mod owned;
mod spans;
mod unescape;
mod values;

use std::fmt::Debug;

use nez::__private::one_engine;
use nez::{Arena, ArenaEntryPoint, EntryPoint, Error, Rule};

/// Declares a parser of one small language, with these options.
macro_rules! calls {
    ($name:ident $(, $($option:tt)*)?) => {
        #[derive(nez::Parser)]
        #[nez($($($option)*)?)]
        #[nez(source = r#"
            Expr = <operators Atom <left "+" #Add> <left "*" #Mul> <prefix "-" #Neg>>
            Atom = Int / Str / { $callee(Name) "(" ($arguments(Expr) % ",")? ")" #Call } / Name / "(" Expr ")"
            public Lines = { <recover ($(Expr) ";") ([^;]* ';')>* #Lines }
            token Int  = { [0-9]+ #Int }
            token Str  = '"' { ([^"\\] / '\\' .)* #Str } '"'
            word  Name = { [a-z]+ #Name }
            layout _   = [ \n]
        "#)]
        struct $name;
    };
}
use calls;

/// The typed tree or the error, which must be the same from both engines.
#[track_caller]
fn parsed<'i, E: EntryPoint<Ast<'i>: PartialEq + Debug>>(rule: Rule<E>, input: &'i str) -> Result<E::Ast<'i>, Error> {
    let result = rule.parse(input);
    assert_eq!(result, one_engine::parse_on_machine(rule, input));
    result
}

/// The same in an arena.
#[track_caller]
fn parsed_in<'i, E: ArenaEntryPoint<Ast<'i>: PartialEq + Debug>>(
    rule: Rule<E>,
    arena: &'i Arena,
    input: &'i str,
) -> Result<E::Ast<'i>, Error> {
    let result = rule.parse_in(arena, input);
    assert_eq!(result, one_engine::parse_on_machine_in(rule, arena, input));
    result
}

#[test]
fn what_cannot_work_gets_an_error_at_its_own_token() {
    trybuild::TestCases::new().compile_fail("tests/api/storage/ui/*.rs");
}

#[test]
fn every_dialect_has_every_storage() {
    nez::include_grammar!(mod tbpeg = "tests/dialects/grammars/nodes.tbpeg", start = Triple, allow(warnings));
    nez::include_grammar!(mod tbpeg_owned = "tests/dialects/grammars/nodes.tbpeg", owned, start = Triple, allow(warnings));
    nez::include_grammar!(mod tbpeg_arena = "tests/dialects/grammars/nodes.tbpeg", arena, start = Triple, allow(warnings));
    nez::include_grammar!(mod mouse = "tests/dialects/grammars/calculator.peg");
    nez::include_grammar!(mod mouse_owned = "tests/dialects/grammars/calculator.peg", owned);
    nez::include_grammar!(mod mouse_arena = "tests/dialects/grammars/calculator.peg", arena);
    nez::include_grammar!(mod pest = "tests/dialects/grammars/types.pest");
    nez::include_grammar!(mod pest_owned = "tests/dialects/grammars/types.pest", owned, values(Name: String));
    nez::include_grammar!(mod pest_arena = "tests/dialects/grammars/types.pest", arena);
    let arena = nez::Arena::new();
    // The white space is kept aside, and must not shift the children that are taken by position.
    let text = "use a as b type t = x 'ab{ c }' ; use d";
    let expected = format!("{:?}", pest::parse(text).unwrap());
    assert_eq!(format!("{:?}", pest_owned::parse(text).unwrap()).replace("value: ", "text: "), expected);
    assert_eq!(format!("{:?}", pest_arena::parse_in(&arena, text).unwrap()), expected);
    let expected = format!("{:?}", tbpeg::parse("a 1 b").unwrap());
    assert_eq!(format!("{:?}", tbpeg_owned::parse("a 1 b").unwrap()), expected);
    assert_eq!(format!("{:?}", tbpeg_arena::parse_in(&arena, "a 1 b").unwrap()), expected);
    let expected = format!("{:?}", mouse::parse("1+2").unwrap());
    assert_eq!(format!("{:?}", mouse_owned::parse("1+2").unwrap()), expected);
    assert_eq!(format!("{:?}", mouse_arena::parse_in(&arena, "1+2").unwrap()), expected);
}
