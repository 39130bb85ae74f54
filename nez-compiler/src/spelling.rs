//! Turns a grammar's words into Rust identifiers.

use std::collections::HashSet;

use crate::collect::CollectVec;

/// The keywords, strict and reserved, of every edition.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final fn \
    for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try type \
    typeof unsafe unsized use virtual where while yield";

/// `word` as an identifier: raw if it is a keyword, and with `_` for what Rust refuses.
pub fn identifier(word: &str) -> String {
    let name: String = word.chars().map(|c| if unicode_ident::is_xid_continue(c) { c } else { '_' }).collect();
    match name.as_str() {
        "" | "_" | "self" | "Self" | "super" | "crate" => format!("{name:_<1}_"),
        _ if !name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c)) => format!("_{name}"),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => format!("r#{name}"),
        _ => name,
    }
}

/// The `wanted` identifiers, with a number from 2 up after each that is taken or came earlier.
pub fn unique(wanted: Vec<String>, taken: &mut HashSet<String>) -> Vec<String> {
    let free = wanted.iter().map(|name| taken.insert(name.clone())).collect_vec();
    let mut numbered = |name: &str| {
        let mut number = 2;
        loop {
            let candidate = format!("{}{number}", name.trim_start_matches("r#"));
            if taken.insert(candidate.clone()) {
                return candidate;
            }
            number += 1;
        }
    };
    wanted.into_iter().zip(free).map(|(name, free)| if free { name } else { numbered(&name) }).collect_vec()
}

/// The name of a field that holds many of `word`.
pub fn plural(word: &str) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    match word.strip_suffix('y') {
        Some(stem) if !stem.is_empty() && !stem.ends_with(['a', 'e', 'i', 'o', 'u']) => format!("{stem}ies"),
        _ if word == "child" || word.ends_with("_child") => format!("{word}ren"),
        _ if ends(&["ss", "us", "is", "as", "x", "z", "ch", "sh"]) => format!("{word}es"),
        _ if word.len() > 1 && ends(&["s"]) => word.to_owned(),
        _ => format!("{word}s"),
    }
}
