//! `import * from 'lex.nez'` brings in that file's `layout` and `word` rules as rules to call. They
//! do nothing to the tokens of the importing file.

use std::cell::Cell;
use std::path::Path;

use nez_compiler::diagnostic::{Diagnostic, Lint};
use nez_compiler::grammar::partial::{Answer, Budget, Run};
use nez_compiler::grammar::{ExprKind, Origin, Part, Rule};
use nez_compiler::source::{FileId, Span};
use nez_compiler::syntax::{Declaration, Import, Imported, Modifier, RuleName};

use super::context::{Context, is_lexical};
use super::keyword::STEPS;

pub(super) fn check(context: &Context<'_>) -> Vec<Diagnostic> {
    let (grammar, steps) = (context.grammar, Cell::new(STEPS));
    let mut findings = Vec::new();
    for ((file, _), written) in context.sources.iter().zip(&context.files) {
        for modifier in [Modifier::Layout, Modifier::Word] {
            if written.rules().any(|rule| rule.modifier.is_some_and(|it| it.0 == modifier)) {
                continue;
            }
            findings.extend(written.declarations.iter().find_map(|declaration| {
                let Declaration::Import(import) = declaration else { return None };
                let (id, rule) =
                    grammar.iter().find(|(_, it)| it.modifier == Some(modifier) && brings(context, import, it))?;
                let (name, word) = (&rule.name.text, modifier.word());
                let (token, note, help) = if modifier == Modifier::Layout {
                    let help = format!("give this file a layout of its own: `layout space = {name}`");
                    (unspaced_text(context, file)?, "nothing is skipped before this", help)
                } else {
                    let body = grammar.rules.iter().find(|it| it.origin == Origin::Part(id, Part::WordBody))?;
                    let help = format!("add `word Word = {name}` to this file, and call that in place of `{name}`");
                    (free_word(context, file, body, &steps)?, "this is no keyword", help)
                };
                let message = format!("the imported `{word}` rule `{name}` does not apply to this file");
                Some(
                    Diagnostic::warning(Lint::ImportedLayout, import.span, message)
                        .with_note(token, note)
                        .with_help(help),
                )
            }));
        }
    }
    findings
}

/// Whether `import` brings in `rule` without a prefix.
fn brings(context: &Context<'_>, import: &Import, rule: &Rule) -> bool {
    let folder = context.sources[import.span.file].path.parent().unwrap_or(Path::new(""));
    folder.join(&import.path.text) == context.sources[rule.span.file].path
        && match &import.rules {
            Imported::All => true,
            Imported::Named(names) => {
                names.iter().any(|it| matches!(it, RuleName::Plain(it) if it.text == rule.name.text))
            }
            Imported::Under(_) => false,
        }
}

/// The first `"text"` of `file` that layout would be skipped before, unless the file calls layout by hand.
fn unspaced_text(context: &Context<'_>, file: FileId) -> Option<Span> {
    if context.exprs().any(|expr| expr.span.file == file && matches!(expr.kind, ExprKind::Trivia(..))) {
        return None;
    }
    find_text(context, file, &|_| true)
}

/// The first `"text"` of `file` that `word` matches whole.
fn free_word(context: &Context<'_>, file: FileId, word: &Rule, steps: &Cell<u32>) -> Option<Span> {
    find_text(context, file, &|text| {
        let answer = Run::on_text(context.grammar, std::slice::from_ref(&word.body), text, &mut Budget::new(steps));
        matches!(answer, Answer::Ends(end) if end == text.chars().count())
    })
}

/// The first `"text"` of `file` that passes `test`, stands outside tokens, and has no token rule.
fn find_text(context: &Context<'_>, file: FileId, test: &dyn Fn(&str) -> bool) -> Option<Span> {
    for (id, rule) in context.grammar.iter() {
        if rule.span.file != file || is_lexical(rule) || !context.is_reached[id.0] {
            continue;
        }
        for expr in rule.body.descendants() {
            if let ExprKind::Literal(text) | ExprKind::Caseless(text, _) = &expr.kind
                && expr.span.file == file
                && context.sources.text(expr.span).starts_with('"')
                && test(text)
            {
                return Some(expr.span);
            }
        }
    }
    None
}
