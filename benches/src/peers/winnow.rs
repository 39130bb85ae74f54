use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_till, take_while};

use super::Value;

type Result<T> = winnow::Result<T, EmptyError>;

pub(crate) fn parse(text: &str) -> Option<Value<'_>> {
    preceded(multispace0, value).parse(text).ok()
}

fn value<'i>(input: &mut &'i str) -> Result<Value<'i>> {
    let member = |input: &mut &'i str| separated_pair(string, (multispace0, ':', multispace0), value).parse_next(input);
    let bare = dispatch! { peek(any);
        '{' => delimited(('{', multispace0), separated(0.., member, (',', multispace0)), '}').map(Value::Object),
        '[' => delimited(('[', multispace0), separated(0.., value, (',', multispace0)), ']').map(Value::Array),
        '"' => string.map(Value::String),
        't' => "true".value(Value::Bool(true)),
        'f' => "false".value(Value::Bool(false)),
        'n' => "null".value(Value::Null),
        _ => number.map(Value::Number),
    };
    terminated(bare, multispace0).parse_next(input)
}

fn string<'i>(input: &mut &'i str) -> Result<&'i str> {
    let plain = take_till(1.., ('"', '\\', '\0'..='\x1F')).void();
    let escape = dispatch! { preceded('\\', any);
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' => empty,
        'u' => take_while(4, |c: char| c.is_ascii_hexdigit()).void(),
        _ => fail,
    };
    delimited('"', repeat::<_, _, (), _, _>(0.., alt((plain, escape))).take(), '"').parse_next(input)
}

fn number<'i>(input: &mut &'i str) -> Result<&'i str> {
    let exponent = (one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1);
    (opt('-'), alt(("0", digit1)), opt(('.', digit1)), opt(exponent)).take().parse_next(input)
}
