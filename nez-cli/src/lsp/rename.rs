//! Renames a name in every grammar that has it.

use lsp_types::{self as lsp, Location, TextEdit, WorkspaceEdit};
use nez_tools::editing::{self, Symbol};

use super::workspace::Workspace;
use super::{Answer, navigate};

pub(super) fn prepare(
    workspace: &Workspace,
    params: lsp::TextDocumentPositionParams,
) -> Answer<Option<lsp::PrepareRenameResponse>> {
    let (view, place) = workspace.view_at(&params)?;
    let Some(name) = view.name_at(place) else { return Ok(None) };
    editing::check_renamable(view.index, name)?;
    Ok(Some(lsp::PrepareRenameResponse::Range(view.places.range(name.span))))
}

pub(super) fn rename(workspace: &Workspace, params: lsp::RenameParams) -> Answer<Option<WorkspaceEdit>> {
    // An edit for an older text of a file would damage it.
    let workspace = workspace.fresh();
    let (view, place) = workspace.view_at(&params.text_document_position)?;
    let name = view.name_at(place).ok_or("there is no name here".to_owned())?;
    let new = match name.symbol {
        Symbol::Tag(_) => params.new_name.trim_start_matches('#'),
        Symbol::Label(_) => params.new_name.trim_start_matches('$'),
        _ => &params.new_name,
    };
    let importers = workspace.importers();
    let names = navigate::namesakes(&view, name, &importers);
    names.iter().try_for_each(|&(index, name)| editing::check_new_name(index, name, new))?;
    let locations = navigate::locations(&workspace, &names);
    let files = locations.chunk_by(|a, b| a.0.uri == b.0.uri).map(|file| {
        let edit = |(Location { range, .. }, _): &_| TextEdit::new(*range, new.into());
        (file[0].0.uri.clone(), file.iter().map(edit).collect())
    });
    Ok(Some(WorkspaceEdit::new(files.collect())))
}
