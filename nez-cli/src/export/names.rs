//! Identifiers that all three targets take.

use std::collections::BTreeSet;

use nez_compiler::grammar::{ExprKind, Grammar, Origin, Part, RuleId};

/// The names given out in one exported grammar.
pub(super) struct Names {
    /// Words with white space between them.
    reserved: &'static str,
    taken: BTreeSet<String>,
}

impl Names {
    pub(super) fn without(reserved: &'static str) -> Self {
        Self { reserved, taken: BTreeSet::new() }
    }

    pub(super) fn is_reserved(&self, name: &str) -> bool {
        self.reserved.split_whitespace().any(|word| word == name)
    }

    /// `wish`, with a `_` if it is reserved, and a number if it is taken.
    pub(super) fn claim(&mut self, wish: &str) -> String {
        let mut name = if self.is_reserved(wish) { format!("{wish}_") } else { wish.to_owned() };
        let mut number = 1;
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wish}_{number}");
        }
        name
    }
}

/// `name` in ASCII letters, digits and `_`. Other letters are spelled by their code: `u3042`.
pub(super) fn identifier(name: &str) -> String {
    let spell = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.to_string(),
        _ if c.is_ascii() => "_".to_owned(),
        _ => format!("u{:04X}", u32::from(c)),
    };
    let spelled: String = name.chars().map(spell).collect();
    // C++ compilers own `_Pragma`, `__int128` and the like, and JavaScript owns `__proto__`.
    let owned = matches!(spelled.as_bytes(), [b'_', b'A'..=b'Z', ..] | [b'_', b'_', _, ..]);
    let starts_well = spelled.starts_with(|c: char| !c.is_ascii_digit());
    if starts_well && !owned { spelled } else { format!("r{spelled}") }
}

/// The name for a token rule: `t_while` for `"while"`, and `t_plus_eq` for `"+="`.
pub(super) fn token(text: &str) -> String {
    let mut name = "t".to_owned();
    let mut in_word = false;
    for c in text.chars() {
        let sign = SIGNS.chars().position(|sign| sign == c).and_then(|index| SIGN_NAMES.split(' ').nth(index));
        if sign.is_some() || !in_word {
            name.push('_');
        }
        match sign {
            Some(sign) => name.push_str(sign),
            None => name.push(c),
        }
        in_word = sign.is_none();
    }
    name
}

/// The name for `rule`, which is this `part` of `owner`: `skip_layout`, `Expr_level2`, `Expr_Add`.
pub(super) fn part(grammar: &Grammar, rule: RuleId, owner: RuleId, part: Part) -> String {
    let earlier = grammar.rules[..rule.0].iter().filter(|it| it.origin == Origin::Part(owner, part)).count();
    let tag = grammar[rule].body.descendants().find_map(|expr| match expr.kind {
        ExprKind::Tag(tag) => Some(&grammar.tags[tag.0]),
        _ => None,
    });
    let suffix = match part {
        Part::Layout => return "skip_layout".to_owned(),
        Part::WordBody => "text".to_owned(),
        Part::Level => format!("level{}", earlier + 2),
        Part::Primary => "primary".to_owned(),
        Part::Piece if earlier == 0 => "operand".to_owned(),
        Part::Piece => format!("tail{earlier}"),
        Part::Alternative | Part::Operators | Part::Presence => tag.map_or("operator", String::as_str).to_owned(),
    };
    format!("{}_{suffix}", grammar[owner].converted_name())
}

const SIGNS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
const SIGN_NAMES: &str = "tab lf cr space bang quote hash dollar percent amp apostrophe lparen rparen star plus comma \
    minus dot slash colon semicolon lt eq gt question at lbracket backslash rbracket caret backquote lbrace bar \
    rbrace tilde";
