//! How the parts that never span lines are written.

use nez_compiler::syntax::{
    Case, Class, ClassItem, Example, FlagState, Import, Imported, Name, Repetition, Rule, RuleName, StackOperator,
    SymbolOperator,
};
use nez_runtime::__private::Escaped;

use super::original::Original;
use super::page::Head;

const FENCES: [&str; 3] = ["'''", "\"\"\"", "```"];

/// Adds `c`, with a backslash if it is one of `special`, and as an escape if it cannot be seen.
fn escape(c: char, special: &[char], out: &mut String) {
    if c == '\\' || special.contains(&c) {
        out.push('\\');
    }
    if !c.is_ascii() && c.escape_debug().len() > 1 {
        out.push_str(&format!("\\u{{{:X}}}", u32::from(c)));
    } else {
        out.push_str(&Escaped(c.encode_utf8(&mut [0; 4])).to_string());
    }
}

pub(super) fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    text.chars().for_each(|c| escape(c, &[quote], &mut out));
    out.push(quote);
    out
}

/// `'text'` or `'text'i`
pub fn literal(text: &str, case: Case) -> String {
    let text = quoted(text, '\'');
    match case {
        Case::Exact => text,
        Case::Ignored => text + "i",
        Case::IgnoredInAscii => format!("<ascii {text}i>"),
    }
}

pub(super) fn stack(operator: &StackOperator) -> String {
    match operator {
        StackOperator::Put(text) => format!("<put {}>", quoted(text, '\'')),
        StackOperator::Peek => "<peek>".to_owned(),
        StackOperator::PeekAll => "<peek all>".to_owned(),
        StackOperator::PeekSlice(start, end) => {
            let [start, end] = [Some(*start).filter(|&it| it != 0), *end].map(|it| it.map(|it| it.to_string()));
            format!("<peek {}..{}>", start.unwrap_or_default(), end.unwrap_or_default())
        }
        StackOperator::Pop => "<pop>".to_owned(),
        StackOperator::PopAll => "<pop all>".to_owned(),
        StackOperator::Drop => "<drop>".to_owned(),
    }
}

pub(super) fn class(class: &Class) -> String {
    let mut out = String::from(if class.negated { "[^" } else { "[" });
    for (index, (item, _)) in class.items.iter().enumerate() {
        let special: &[char] = if out == "[" { &[']', '-', '^'] } else { &[']', '-'] };
        match item {
            ClassItem::Range('-', '-') if index + 1 == class.items.len() => out.push('-'),
            ClassItem::Range(low, high) => {
                escape(*low, special, &mut out);
                if low != high {
                    out.push('-');
                    escape(*high, special, &mut out);
                }
            }
            ClassItem::Property(name) => out += &format!("\\p{{{name}}}"),
            ClassItem::NotProperty(name) => out += &format!("\\P{{{name}}}"),
        }
    }
    out + "]"
}

/// The suffix of a repetition, in the form that ends the `written` expression.
pub(super) fn repetition(times: Repetition, written: Option<&str>) -> String {
    let last = written.and_then(|text| text.chars().next_back());
    match (times.min, times.max) {
        (count, _) if last.is_some_and(|c| c.is_ascii_digit()) => format!("*{count}"),
        (0, Some(1)) if last != Some('}') => "?".to_owned(),
        (0, None) if last != Some('}') => "*".to_owned(),
        (1, None) if last != Some('}') => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}

pub(super) fn operator(operator: SymbolOperator) -> &'static str {
    match operator {
        SymbolOperator::Define => "symbol",
        SymbolOperator::Is => "is",
        SymbolOperator::Isa => "isa",
        SymbolOperator::Match => "match",
        SymbolOperator::Exists => "exists",
    }
}

/// `F` or `!F`
pub fn flag(name: &Name, state: FlagState) -> String {
    format!("{}{}", if state == FlagState::Cleared { "!" } else { "" }, name.text)
}

/// `A`, `x.A` or `"while"`
pub fn name(name: &RuleName) -> String {
    rule_name(name, None)
}

pub(super) fn rule_name(name: &RuleName, original: Option<&Original<'_>>) -> String {
    match name {
        RuleName::Plain(name) => name.text.clone(),
        RuleName::Token(name) => original.map_or_else(|| quoted(&name.text, '"'), |it| it.text(name.span).to_owned()),
        RuleName::Imported(file, name) => format!("{}.{}", file.text, name.text),
    }
}

fn rule_names(names: &[RuleName], separator: &str) -> String {
    names.iter().map(name).collect::<Vec<_>>().join(separator)
}

/// What stands before a rule's annotations and its `=`.
pub(super) fn head(rule: &Rule, original: Option<&Original<'_>>) -> Head {
    let mut head =
        [rule.public.map(|_| "public "), rule.inline.map(|_| "inline ")].into_iter().flatten().collect::<String>();
    let modifiers = rule.modifier.map(|(modifier, _)| std::mem::take(&mut head) + modifier.word()).unwrap_or_default();
    head += &rule_name(&rule.name, original);
    if !rule.parameters.is_empty() {
        let parameters: Vec<_> = rule.parameters.iter().map(|name| name.text.as_str()).collect();
        head += &format!("({})", parameters.join(", "));
    }
    Head { modifiers, rest: head }
}

pub(super) fn doc(line: &str) -> String {
    format!("/// {line}").trim_end().to_owned()
}

pub(super) fn import(import: &Import) -> String {
    let rules = match &import.rules {
        Imported::All => "*".to_owned(),
        Imported::Named(names) => rule_names(names, ", "),
        Imported::Under(prefix) => format!("{}.*", prefix.text),
    };
    format!("import {rules} from {}", quoted(&import.path.text, '\''))
}

/// The whole declaration, with fences if the input needs them.
pub fn example(example: &Example) -> String {
    let mut out = format!("example {}{}", example.rejected.map_or("", |_| "!"), rule_names(&example.rules, "&"));
    if let Some(digest) = &example.digest {
        out += &format!(" ~{}", digest.text);
    }
    let input = example.input.text.as_str();
    let looks_like_syntax = input.starts_with(['~', '&']) || FENCES.iter().any(|fence| input.starts_with(fence));
    if input.is_empty() || input.contains('\n') || input.trim() != input || looks_like_syntax {
        let is_free = |fence: &&str| !input.lines().any(|line| line.trim_start().starts_with(fence));
        let fence = FENCES.into_iter().find(is_free).unwrap_or(FENCES[0]);
        out += &format!(" {fence}\n{input}\n{fence}");
    } else {
        out += &format!(" {input}");
    }
    if let Some(tree) = &example.tree {
        out += &format!("\n=> {}", tree.text);
    }
    out
}
