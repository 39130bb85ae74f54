//! Requests that offer edits: completion, fixes and formatting.

use std::path::Path;

use lsp_types::{self as lsp, CodeActionKind, CompletionItem, CompletionItemKind as Kind, TextEdit};
use nez_compiler::diagnostic::Diagnostic;
use nez_compiler::source::Span;
use nez_compiler::syntax::{self, Dialect};
use nez_tools::editing::{self, Colour, Edit, Suggestion, Wanted};

use super::workspace::{View, Workspace};
use super::{Answer, checker};
use crate::workbench::is_grammar;

pub(super) fn completion(
    workspace: &Workspace,
    params: lsp::CompletionParams,
) -> Answer<Option<lsp::CompletionResponse>> {
    let (view, place) = workspace.view_at(&params.text_document_position)?;
    let (replaced, wanted) = editing::suggest(view.index, place);
    let mut items = match wanted {
        Wanted::Words(words) => words.into_iter().map(|it| word(&view, it)).collect(),
        Wanted::Entry(folder) => entries(&view.index.sources[place.file].path, &folder),
    };
    // A `.` is more often any character than the start of an imported name.
    if params.context.is_some_and(|it| it.trigger_character.as_deref() == Some(".")) {
        let before = &view.index.sources[place.file].text[..replaced.start];
        let is_prefix = |name: &String| name.split_once('.').is_some_and(|it| before.ends_with(&format!("{}.", it.0)));
        if !view.index.visible(place.file).keys().any(|name| !name.starts_with('"') && is_prefix(name)) {
            items.clear();
        }
    }
    let range = view.places.range(replaced);
    items.iter_mut().for_each(|it| it.text_edit = Some(TextEdit::new(range, it.label.clone()).into()));
    Ok(Some(items.into()))
}

fn word(view: &View<'_>, Suggestion { text, colour, definition }: Suggestion) -> CompletionItem {
    let kind = match colour {
        Colour::Rule => Kind::FUNCTION,
        Colour::Tag => Kind::STRUCT,
        Colour::Label => Kind::FIELD,
        Colour::Keyword => Kind::KEYWORD,
        _ => Kind::VARIABLE,
    };
    let rule = definition.and_then(|name| view.index.tree(name.file).rules().find(|rule| rule.name.span() == name));
    let doc = rule.filter(|rule| !rule.doc.is_empty()).map(|rule| lsp::Documentation::String(rule.doc.join("\n")));
    CompletionItem { label: text, kind: Some(kind), documentation: doc, ..Default::default() }
}

/// The folders and the other grammars in a folder that an import of `file` names.
fn entries(file: &Path, folder: &str) -> Vec<CompletionItem> {
    let entries = file.parent().and_then(|parent| parent.join(folder).read_dir().ok()).into_iter().flatten().flatten();
    let item = |entry: std::fs::DirEntry| {
        let (path, name) = (entry.path(), entry.file_name().into_string().ok().filter(|it| !it.starts_with('.'))?);
        let (label, kind) = if path.is_dir() { (name + "/", Kind::FOLDER) } else { (name, Kind::FILE) };
        let is_offered = kind == Kind::FOLDER || is_grammar(&path) && path != file;
        is_offered.then(|| CompletionItem { label, kind: Some(kind), ..Default::default() })
    };
    let mut items: Vec<_> = entries.filter_map(item).collect();
    items.sort_by(|a, b| a.label.cmp(&b.label));
    items
}

pub(super) fn actions(workspace: &Workspace, params: lsp::CodeActionParams) -> Answer<Option<lsp::CodeActionResponse>> {
    let is_wanted = |kind: &CodeActionKind| *kind == CodeActionKind::QUICKFIX || *kind == CodeActionKind::EMPTY;
    if params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Ok(None);
    }
    let view = workspace.view(&params.text_document.uri)?;
    // Whole lines count, since the cursor is seldom on the very place.
    let is_asked_for = |finding: &&Diagnostic| {
        let (span, asked) = (finding.primary.span, params.range);
        let range = view.places.range(span);
        span.file == view.index.main && range.start.line <= asked.end.line && asked.start.line <= range.end.line
    };
    let mut actions = Vec::new();
    for (finding, fixes) in view.analysis.with_fixes(checker::findings(workspace, &view).filter(is_asked_for)) {
        for (rank, fix) in fixes.into_iter().enumerate() {
            let edits = fix.edits.iter().map(|edit| view.places.edit(edit, view.line_end())).collect();
            actions.push(lsp::CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![checker::convert(&view, finding)]),
                edit: Some(lsp::WorkspaceEdit::new([(view.document.uri.clone(), edits)].into())),
                is_preferred: Some(rank == 0),
                ..Default::default()
            });
        }
    }
    Ok(Some(actions.into_iter().map(Into::into).collect()))
}

/// A file with a syntax error, or in another dialect, stays as it is. That is no failure, since
/// editors format on every save.
pub(super) fn format(workspace: &Workspace, params: lsp::DocumentFormattingParams) -> Answer<Option<Vec<TextEdit>>> {
    let view = workspace.view(&params.text_document.uri)?;
    let (sources, file) = (&view.index.sources, view.index.main);
    let (tree, errors) = syntax::read(sources, file);
    if Dialect::of(&sources[file].path) != Dialect::Nez || !errors.is_empty() {
        return Ok(None);
    }
    let (old, new) = (&sources[file].text, nez_tools::format(sources, file, &tree));
    // The lines at either end that are right are left alone, and so are the marks in them.
    let same = |(a, b): (&str, &str)| (a == b).then_some(a.len());
    let start: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
    let ends = old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev());
    let kept: usize = ends.map_while(same).sum();
    let edit = Edit { span: Span { file, start, end: old.len() - kept }, text: new[start..new.len() - kept].into() };
    Ok(Some(Vec::from_iter((*old != new).then(|| view.places.edit(&edit, view.line_end())))))
}
