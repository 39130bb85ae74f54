//! Reads the list of the option `values`. The types and functions in it are left to rustc.

use nez_compiler::collect::CollectVec;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::Conversion;
use crate::rust::storage::Misuse;

const FORM: &str = "write `Struct: Type`, or `Struct: Type = function`";

impl Conversion {
    /// Reads `Int: i64, Str: Cow<'i, str> = nez::unescape`.
    ///
    /// # Errors
    /// At the first item of another form.
    pub fn list(tokens: TokenStream) -> Result<Vec<Self>, Misuse> {
        let tokens = tokens.into_iter().collect_vec();
        let (mut rest, mut list) = (&tokens[..], Vec::new());
        while let [first, after @ ..] = rest {
            let lacking = |at: &TokenTree, what: &str| Misuse::new(at.span(), format!("expected {what}; {FORM}"));
            let TokenTree::Ident(name) = unwrapped(first) else { return Err(lacking(first, "a struct's name")) };
            let (colon, after) = match after {
                [colon, after @ ..] if is_sign(colon, ':') => (colon, after),
                _ => return Err(lacking(after.first().unwrap_or(first), "`:` and a type")),
            };
            let (ty, mut after) = after.split_at(type_length(after));
            if ty.is_empty() {
                return Err(lacking(colon, "a type after this"));
            }
            if let Some(next) = lacking_comma(ty) {
                return Err(Misuse::new(next.span(), "expected `,` before this"));
            }
            let mut function = None;
            if let [equals, code @ ..] = after
                && is_sign(equals, '=')
            {
                let length = function_length(code);
                if length == 0 {
                    return Err(lacking(equals, "a function after this"));
                }
                (function, after) = (Some(code[..length].iter().cloned().collect()), &code[length..]);
            }
            list.push(Self { name, ty: ty.iter().cloned().collect(), function });
            rest = after.get(1..).unwrap_or_default();
        }
        Ok(list)
    }
}

/// `macro_rules!` passes a fragment in a group without delimiters.
fn unwrapped(token: &TokenTree) -> TokenTree {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            match &group.stream().into_iter().collect_vec()[..] {
                [only] => unwrapped(only),
                _ => token.clone(),
            }
        }
        _ => token.clone(),
    }
}

pub(super) fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == sign)
}

/// Whether the token at `index` is the `>` of a `->`.
fn ends_arrow(tokens: &[TokenTree], index: usize) -> bool {
    let is_shaft =
        |it: &TokenTree| matches!(it, TokenTree::Punct(it) if it.as_char() == '-' && it.spacing() == Spacing::Joint);
    is_sign(&tokens[index], '>') && tokens[..index].last().is_some_and(is_shaft)
}

/// How many tokens come before one of which `is_end` holds, outside angle brackets.
fn length_before(tokens: &[TokenTree], is_end: &dyn Fn(usize) -> bool) -> usize {
    let mut depth = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        if depth == 0 && is_end(index) {
            return index;
        }
        if is_sign(token, '<') {
            depth += 1;
        } else if is_sign(token, '>') && !ends_arrow(tokens, index) {
            depth = depth.saturating_sub(1);
        }
    }
    tokens.len()
}

/// The `B` in the type `u8 B: u8`.
fn lacking_comma(ty: &[TokenTree]) -> Option<&TokenTree> {
    let is_colon = |index: usize| ty.get(index).is_some_and(|token| is_sign(token, ':'));
    let name = length_before(ty, &|index| !is_colon(index) && is_colon(index + 1) && !is_colon(index + 2));
    ty.get(name)
}

fn type_length(tokens: &[TokenTree]) -> usize {
    length_before(tokens, &|index| is_sign(&tokens[index], ',') || is_sign(&tokens[index], '='))
}

/// A path or a closure. In an expression, a `<` is a bracket only at its start and after `::`.
fn function_length(tokens: &[TokenTree]) -> usize {
    let bars = tokens.iter().enumerate().filter(|(_, token)| is_sign(token, '|')).map(|(index, _)| index);
    let opening = usize::from(matches!(tokens.first(), Some(TokenTree::Ident(word)) if word == "move"));
    let start = match bars.take(2).collect_vec()[..] {
        [open, close] if open == opening => close + 1,
        _ => 0,
    };
    let mut index = start;
    while index < tokens.len() && !is_sign(&tokens[index], ',') {
        let rest = &tokens[index..];
        index += if is_sign(&rest[0], '<') && (index == start || is_sign(&tokens[index - 1], ':')) {
            length_before(rest, &|at| at > 0)
        } else if ends_arrow(tokens, index) {
            length_before(rest, &|at| matches!(&rest[at], TokenTree::Group(it) if it.delimiter() == Delimiter::Brace))
        } else {
            1
        };
    }
    index
}
