//! Classes, Unicode properties and caseless literals as sets of characters.

use std::sync::OnceLock;

use nez_runtime::__private::Escaped;
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

use super::ExprKind;
use crate::char_set::CharSet;
use crate::collect::CollectVec;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Class, ClassItem};

pub(super) fn caseless(text: &str) -> ExprKind {
    let cases = |c| {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        set_of(&class)
    };
    in_any_case(text, text.chars().map(cases).collect_vec())
}

pub(super) fn caseless_in_ascii(text: &str) -> ExprKind {
    let cases = |c: char| CharSet::of(c.to_ascii_lowercase()).union(&CharSet::of(c.to_ascii_uppercase()));
    in_any_case(text, text.chars().map(cases).collect_vec())
}

/// `sets` has the cases of each character of `text`.
fn in_any_case(text: &str, sets: Vec<CharSet>) -> ExprKind {
    if sets.iter().all(|set| set.single().is_some()) {
        ExprKind::Literal(text.into())
    } else {
        ExprKind::Caseless(text.into(), sets)
    }
}

pub(super) fn class(class: &Class, errors: &mut Vec<Diagnostic>) -> ExprKind {
    let mut ranges = Vec::new();
    let mut shown = String::from(if class.negated { "[^" } else { "[" });
    for (index, (item, span)) in class.items.iter().enumerate() {
        let (name, letter) = match item {
            ClassItem::Property(name) => (name, 'p'),
            ClassItem::NotProperty(name) => (name, 'P'),
            &ClassItem::Range(low, high) => {
                ranges.push((low, high));
                shown += &match (low, index) {
                    ('^', 0) => show_range("\\^".into(), low, high),
                    ('-', _) if low == high && (index == 0 || index + 1 == class.items.len()) => "-".into(),
                    _ => show_range(show(low), low, high),
                };
                continue;
            }
        };
        shown += &format!("\\{letter}{{{name}}}");
        match property(letter, name) {
            Some(set) => ranges.extend(set.ranges()),
            None => errors.push(
                Diagnostic::error(*span, format!("unknown Unicode property `{name}`"))
                    .with_help("name a category (`Lu`), a script (`Greek`) or a binary property (`XID_Start`)"),
            ),
        }
    }
    let set = CharSet::new(ranges);
    ExprKind::Class(if class.negated { set.complement() } else { set }, shown + "]")
}

/// The characters that can go on an identifier.
pub(super) fn word_parts() -> CharSet {
    static SET: OnceLock<CharSet> = OnceLock::new();
    SET.get_or_init(|| property('p', "XID_Continue").unwrap_or_default()).clone()
}

fn show_range(first: String, low: char, high: char) -> String {
    if low == high { first } else { format!("{first}-{}", show(high)) }
}

fn show(c: char) -> String {
    if matches!(c, '\\' | ']' | '-') { format!("\\{c}") } else { Escaped(c.encode_utf8(&mut [0; 4])).to_string() }
}

fn property(letter: char, name: &str) -> Option<CharSet> {
    if !name.chars().all(|c| c.is_ascii_alphanumeric() || " _-=:&.".contains(c)) {
        return None;
    }
    Some(match regex_syntax::parse(&format!("\\{letter}{{{name}}}")).ok()?.kind() {
        HirKind::Class(hir::Class::Unicode(class)) => set_of(class),
        HirKind::Literal(only) => CharSet::of(std::str::from_utf8(&only.0).ok()?.chars().next()?),
        _ => CharSet::default(),
    })
}

fn set_of(class: &ClassUnicode) -> CharSet {
    CharSet::new(class.iter().map(|range| (range.start(), range.end())))
}
