//! Mini's values, and what its operators make of them.

use std::fmt;

use crate::mini::ast::{BinaryOp, UnaryOp};

#[derive(Clone, PartialEq)]
pub(crate) enum Value {
    Nothing,
    Bool(bool),
    Int(i64),
    Float(f64),
    Str(String),
    Array(Vec<Value>),
}

use Value::{Array, Bool, Float, Int, Nothing, Str};

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Nothing => write!(f, "()"),
            Bool(it) => write!(f, "{it}"),
            Int(it) => write!(f, "{it}"),
            Float(it) => write!(f, "{it:?}"),
            Str(it) => write!(f, "{it}"),
            Array(items) => write!(f, "[{}]", items.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")),
        }
    }
}

/// `None` if the operator has no result for this operand.
pub(crate) fn unary(op: UnaryOp, operand: &Value) -> Option<Value> {
    match (op, operand) {
        (UnaryOp::Neg, Int(it)) => it.checked_neg().map(Int),
        (UnaryOp::Neg, Float(it)) => Some(Float(-it)),
        (UnaryOp::Not, Bool(it)) => Some(Bool(!it)),
        _ => None,
    }
}

/// `None` if the operator has no result for these operands.
pub(crate) fn binary(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    let order = match (left, right) {
        (Int(a), Int(b)) => a.partial_cmp(b),
        (Float(a), Float(b)) => a.partial_cmp(b),
        (Str(a), Str(b)) => a.partial_cmp(b),
        _ => None,
    };
    Some(match (op, left, right) {
        (BinaryOp::Equal, ..) => Bool(left == right),
        (BinaryOp::Unequal, ..) => Bool(left != right),
        (BinaryOp::Less, ..) => Bool(order?.is_lt()),
        (BinaryOp::AtMost, ..) => Bool(order?.is_le()),
        (BinaryOp::Greater, ..) => Bool(order?.is_gt()),
        (BinaryOp::AtLeast, ..) => Bool(order?.is_ge()),
        (BinaryOp::Or, Bool(a), Bool(b)) => Bool(*a || *b),
        (BinaryOp::And, Bool(a), Bool(b)) => Bool(*a && *b),
        (BinaryOp::Add, Str(a), Str(b)) => Str(format!("{a}{b}")),
        (_, Int(a), Int(b)) => Int(of_integers(op, *a, *b)?),
        (_, Float(a), Float(b)) => Float(of_floats(op, *a, *b)?),
        _ => return None,
    })
}

fn of_integers(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    match op {
        BinaryOp::BitOr => Some(a | b),
        BinaryOp::BitAnd => Some(a & b),
        BinaryOp::ShiftLeft => a.checked_shl(b.try_into().ok()?),
        BinaryOp::ShiftRight => a.checked_shr(b.try_into().ok()?),
        BinaryOp::Add => a.checked_add(b),
        BinaryOp::Sub => a.checked_sub(b),
        BinaryOp::Mul => a.checked_mul(b),
        BinaryOp::Div => a.checked_div(b),
        BinaryOp::Rem => a.checked_rem(b),
        BinaryOp::Pow => a.checked_pow(b.try_into().ok()?),
        _ => None,
    }
}

fn of_floats(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
    match op {
        BinaryOp::Add => Some(a + b),
        BinaryOp::Sub => Some(a - b),
        BinaryOp::Mul => Some(a * b),
        BinaryOp::Div => Some(a / b),
        BinaryOp::Rem => Some(a % b),
        BinaryOp::Pow => Some(a.powf(b)),
        _ => None,
    }
}

/// Decodes a string's text. `None` if a `\u{…}` is no character.
pub(crate) fn string(mut text: &str) -> Option<Value> {
    let mut decoded = String::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        let (character, rest) = match escape.split_at(1) {
            ("n", rest) => ('\n', rest),
            ("r", rest) => ('\r', rest),
            ("t", rest) => ('\t', rest),
            ("u", rest) => {
                let (digits, rest) = rest[1..].split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest)
            }
            (itself, rest) => (itself.parse().ok()?, rest),
        };
        decoded.extend(plain.chars().chain([character]));
        text = rest;
    }
    Some(Str(decoded + text))
}
