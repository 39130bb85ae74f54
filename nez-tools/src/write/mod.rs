//! Writes a syntax tree as `.nez` text.
//!
//! Both ways of writing share one layout: `=` lined up within a paragraph, each `/` under the
//! `=` or bracket that opens its choice, and lines of at most 100 columns where that can be done.

mod expr;
mod layout;
mod original;
mod page;
mod remarks;
pub mod spell;

use nez_compiler::source::{FileId, Sources};
use nez_compiler::syntax::{self, Declaration, Dialect, Expr, File, Rule};

use self::expr::Builder;
use self::layout::{Doc, Writer};
use self::original::Original;
use self::page::{Page, Spacing};
use self::remarks::Remarks;

/// Writes any tree, whatever notation it was read from. It never looks at a span, so `///` lines
/// are the only comments that it keeps. Parentheses stand where precedence needs them.
pub fn print(file: &File) -> String {
    print_with(file, Remarks::default())
}

/// Writes a file without errors, in any dialect, as `.nez`.
pub fn convert(sources: &Sources, id: FileId) -> String {
    let file = syntax::read_for_printing(sources, id);
    match Dialect::of(&sources[id].path) {
        Dialect::Nez => format(sources, id, &file),
        Dialect::Pest => print_with(&file, Remarks::new(&sources[id].text, &file)),
        // Their readers have made doc comments of the comments above a rule.
        Dialect::Tbpeg | Dialect::Mouse => print(&file),
    }
}

fn print_with(file: &File, mut remarks: Remarks) -> String {
    let mut page = Page::default();
    remarks::write(&remarks.header, Spacing::Paragraph, |spacing, line| page.text(spacing, line));
    let mut previous = None;
    for (index, declaration) in file.declarations.iter().enumerate() {
        let mut space = |stands_alone: bool| {
            let kind = std::mem::discriminant(declaration);
            let joins = previous.replace((kind, stands_alone)) == Some((kind, false)) && !stands_alone;
            if joins { Spacing::NextLine } else { Spacing::Paragraph }
        };
        match declaration {
            Declaration::Rule(rule) => {
                let head = spell::head(rule, None);
                let body = ended(Builder::default().body(rule), rule, file.declarations.get(index + 1));
                let spacing = space(!rule.doc.is_empty() || !Page::fits_one_line(&head, &body));
                let around = remarks.take(rule.span);
                let mut spacing = remarks::write(&around.above, spacing, |spacing, line| page.text(spacing, line));
                for line in rule.doc.iter().flat_map(|doc| doc.split(['\n', '\r'])) {
                    page.text(std::mem::replace(&mut spacing, Spacing::NextLine), spell::doc(line));
                }
                page.rule(spacing, head, body);
                if let Some(remark) = around.beside {
                    page.comment(Spacing::SameLine, &remark);
                }
            }
            Declaration::Import(import) => page.text(space(false), spell::import(import)),
            Declaration::Example(example) => {
                let text = spell::example(example);
                page.text(space(text.contains('\n')), text);
            }
            Declaration::Format(_) => {}
        }
    }
    remarks::write(&remarks.footer, Spacing::Paragraph, |spacing, line| page.text(spacing, line));
    page.finish()
}

/// Writes one expression, as [`print()`] would.
pub fn print_expr(expr: &Expr) -> String {
    let mut out = Writer::default();
    out.doc(&Builder::default().alone(expr), 0);
    out.finish()
}

/// Lays out a `.nez` file that was read without errors. Comments, examples, spellings,
/// parentheses, paragraphs and the line breaks between the parts of a rule all stay.
pub fn format(sources: &Sources, id: FileId, file: &File) -> String {
    let mut page = Page::default();
    let mut original = Original::new(&sources[id].text, &file.comments);
    for (index, declaration) in file.declarations.iter().enumerate() {
        let span = match declaration {
            Declaration::Rule(rule) => rule.span,
            Declaration::Import(import) => import.span,
            Declaration::Example(example) => example.span,
            Declaration::Format(span) => *span,
        };
        write_comments(&mut original, span.start, &mut page);
        let spacing = original.advance(span.start);
        match declaration {
            Declaration::Rule(rule) => {
                let annotations = rule.annotations.iter().map(|&span| format!(" {}", sources.text(span)));
                let mut head = spell::head(rule, Some(&original));
                head.rest.extend(annotations);
                let hangs = original.starts_line(original.next_start(rule.body.span.start));
                let body = ended(Builder::keeping(&mut original).body(rule), rule, file.declarations.get(index + 1));
                if hangs { page.hanging_rule(spacing, head, body) } else { page.rule(spacing, head, body) }
            }
            Declaration::Import(import) if !original.has_comment_before(span.end) => {
                page.text(spacing, spell::import(import));
            }
            _ => {
                while original.comment_before(span.end).is_some() {}
                page.text(spacing, sources.text(span).to_owned());
            }
        }
        original.advance(span.end);
    }
    write_comments(&mut original, usize::MAX, &mut page);
    page.finish()
}

/// Adds `;` to a template's body if the modifier that comes next would be read as its parameter.
fn ended(body: Doc, rule: &Rule, next: Option<&Declaration>) -> Doc {
    match next {
        Some(Declaration::Rule(Rule { public: None, inline: None, modifier: Some((modifier, _)), .. }))
            if rule.parameters.iter().any(|parameter| parameter.text == modifier.word()) =>
        {
            Doc::around("", body, ";")
        }
        _ => body,
    }
}

fn write_comments(original: &mut Original<'_>, end: usize, page: &mut Page) {
    while let Some((spacing, comment)) = original.comment_before(end) {
        page.comment(spacing, comment);
    }
}
