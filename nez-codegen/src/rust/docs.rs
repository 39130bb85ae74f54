//! Doc comments that quote the grammar. Its text stays text: never a link, HTML or a doctest.

use std::collections::HashSet;

use nez_compiler::collect::CollectVec;
use nez_compiler::grammar::Rule;
use nez_compiler::source::Sources;
use nez_runtime::__private::Escaped;
use proc_macro2::TokenStream;
use quote::quote;

const MAX_RULES: usize = 3;
const MAX_LINES: usize = 30;
const MAX_COLUMNS: usize = 200;

/// One line of our own.
pub(super) fn line(text: &str) -> TokenStream {
    let text = if text.is_empty() { String::new() } else { format!(" {text}") };
    quote!(#[doc = #text])
}

/// A word of the grammar, as inline code.
pub(super) fn code(word: &str) -> String {
    if word.is_empty() || word.contains('`') { prose(word) } else { format!("`{}`", Escaped(word)) }
}

/// The first rule's `///` text, or else `summary`, and then the rules' source.
pub(super) fn of_rules(summary: &str, rules: &mut dyn Iterator<Item = &Rule>, sources: &Sources) -> TokenStream {
    // The uses of a template, and the parts of a left-recursive rule, are rules with one source.
    let mut quoted = HashSet::new();
    let rules = rules.filter(|rule| quoted.insert(sources.text(rule.span))).take(MAX_RULES).collect_vec();
    let mut lines = rules.iter().take(1).flat_map(|rule| &rule.doc).map(|text| prose(text)).collect_vec();
    if lines.iter().all(String::is_empty) {
        lines = vec![summary.to_owned()];
    }
    let mut source = Vec::new();
    for rule in rules {
        let mut text = sources.text(rule.span).lines().map(quoted_line);
        source.extend(text.by_ref().take(MAX_LINES));
        source.extend(text.next().map(|_| "…".to_owned()));
    }
    let longest_run = source.iter().flat_map(|text| text.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    if !source.is_empty() {
        lines.extend([String::new(), format!("{fence}text")]);
        lines.append(&mut source);
        lines.push(fence);
    }
    let lines = lines.iter().map(|text| line(text));
    quote!(#(#lines)*)
}

/// A line of a rule, cut short: each of the rule's types repeats it.
fn quoted_line(text: &str) -> String {
    let (kept, mark) = text.char_indices().nth(MAX_COLUMNS).map_or((text, ""), |(at, _)| (&text[..at], "…"));
    format!("{}{mark}", Escaped(&kept.replace('\t', "    ")))
}

/// Escapes all Markdown but simple `code` spans.
pub fn prose(text: &str) -> String {
    let text = Escaped(text.replace('\t', " ").trim()).to_string();
    let pieces = text.split('`').collect_vec();
    let has_spans = pieces.len() % 2 == 1 && !text.contains("``");
    let escape = |piece: &str| {
        let mut out = String::new();
        for (at, c) in piece.char_indices() {
            let starts_block =
                "-+=".contains(c) && at == 0 || ".)".contains(c) && piece[..at].bytes().all(|it| it.is_ascii_digit());
            if starts_block || "\\`*_[]<>#&~|".contains(c) || piece[at..].starts_with("://") {
                out.push('\\');
            }
            out.push(c);
        }
        out
    };
    if !has_spans {
        return escape(&text);
    }
    pieces
        .iter()
        .enumerate()
        .map(|(at, piece)| if at % 2 == 1 { format!("`{piece}`") } else { escape(piece) })
        .collect()
}
