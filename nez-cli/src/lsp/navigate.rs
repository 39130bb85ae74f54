//! Definitions and references.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{self as lsp, DocumentHighlightKind, Location};
use nez_compiler::source::Span;
use nez_tools::editing::{Index, Occurrence, Role, Symbol};

use super::Answer;
use super::places::{Places, identity};
use super::workspace::{View, Workspace};

pub(super) fn definition(
    workspace: &Workspace,
    params: lsp::GotoDefinitionParams,
) -> Answer<Option<lsp::GotoDefinitionResponse>> {
    let (view, place) = workspace.view_at(&params.text_document_position_params)?;
    let Some(name) = view.name_at(place) else { return Ok(None) };
    let spans = match name.symbol {
        Symbol::Rule(span) | Symbol::Parameter(span) | Symbol::Prefix(span) => vec![span],
        Symbol::File(file) => vec![Span { file, start: 0, end: 0 }],
        _ => view.index.same_as(name).filter(|it| it.role == Role::Definition).map(|it| it.span).collect(),
    };
    Ok(Some(spans.into_iter().filter_map(|span| view.places.location(span)).collect::<Vec<_>>().into()))
}

pub(super) fn highlights(
    workspace: &Workspace,
    params: lsp::DocumentHighlightParams,
) -> Answer<Option<Vec<lsp::DocumentHighlight>>> {
    let (view, place) = workspace.view_at(&params.text_document_position_params)?;
    let highlight = |it: &Occurrence| {
        let kind = if it.role == Role::Definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
        lsp::DocumentHighlight { range: view.places.range(it.span), kind: Some(kind) }
    };
    let same = view.name_at(place).map(|name| view.index.same_as(name).filter(|it| it.span.file == place.file));
    Ok(same.map(|same| same.map(highlight).collect()))
}

pub(super) fn references(workspace: &Workspace, params: lsp::ReferenceParams) -> Answer<Option<Vec<Location>>> {
    let workspace = workspace.fresh();
    let (view, place) = workspace.view_at(&params.text_document_position)?;
    let Some(name) = view.name_at(place) else { return Ok(None) };
    let importers = workspace.importers();
    let all = locations(&workspace, &namesakes(&view, name, &importers));
    Ok(Some(
        all.into_iter().filter(|it| params.context.include_declaration || it.1 == Role::Use).map(|it| it.0).collect(),
    ))
}

/// A name's place, which is the same in every grammar that has its file.
type Place = (PathBuf, usize);

fn places<'a>(
    index: &Index,
    names: impl Iterator<Item = &'a Occurrence>,
) -> impl Iterator<Item = (Place, &'a Occurrence)> {
    let paths: BTreeMap<_, _> = index.sources.iter().map(|(file, source)| (file, identity(&source.path))).collect();
    names.map(move |it| ((paths[&it.span.file].clone(), it.span.start), it))
}

/// The name in its own grammar, and in each of `others` that shares a place of it with one of those.
pub(super) fn namesakes<'a>(
    view: &View<'a>,
    name: &'a Occurrence,
    others: &'a [Index],
) -> Vec<(&'a Index, &'a Occurrence)> {
    let (mut found, mut left, mut done) = (vec![(view.index, name)], Vec::from_iter(others), 0);
    while let Some(&(index, name)) = found.get(done) {
        let known: BTreeMap<_, _> = places(index, index.same_as(name)).collect();
        let text = index.text(name.span);
        left.retain(|&other| {
            let alike = other.occurrences().iter().filter(|it| other.text(it.span) == text);
            let shared = places(other, alike).find(|(place, _)| known.contains_key(place));
            found.extend(shared.as_ref().map(|&(_, name)| (other, name)));
            shared.is_none()
        });
        done += 1;
    }
    found
}

/// Each place of those names once, by file and in order.
pub(super) fn locations(workspace: &Workspace, names: &[(&Index, &Occurrence)]) -> Vec<(Location, Role)> {
    let mut all = BTreeMap::new();
    for &(index, name) in names {
        let converter = Places::new(&index.sources, workspace);
        for (place, it) in places(index, index.same_as(name)) {
            all.extend(converter.location(it.span).map(|location| (place, (location, it.role))));
        }
    }
    all.into_values().collect()
}
