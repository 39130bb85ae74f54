//! What the server can do, and which function does it.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::ErrorCode;
use lsp_types::notification::{self as told, Notification};
use lsp_types::request::{self as asked, Request};
use lsp_types::{self as lsp, InitializeParams, MarkupKind, OneOf};
use nez_compiler::syntax::Dialect;
use serde_json::{Value, json};

use super::checker::Checker;
use super::places::mend_uris;
use super::workspace::Workspace;
use super::{Answer, Refusal, assist, hover, navigate, outline, rename, send};
use crate::input::Decoding;
use crate::workbench::Settings;

pub(super) struct Server {
    workspace: Workspace,
    checker: Checker,
    markup: MarkupKind,
    can_watch_files: bool,
}

pub(super) fn introduction() -> lsp::InitializeResult {
    let sync = lsp::TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(lsp::TextDocumentSyncKind::FULL),
        save: Some(lsp::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let triggers = ["#", "$", "<", "."].map(String::from).into();
    let tokens = lsp::SemanticTokensOptions {
        legend: outline::legend(),
        full: Some(lsp::SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let rename = lsp::RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
    let capabilities = lsp::ServerCapabilities {
        position_encoding: Some(lsp::PositionEncodingKind::UTF16),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(lsp::CompletionOptions { trigger_characters: Some(triggers), ..Default::default() }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(rename)),
        semantic_tokens_provider: Some(tokens.into()),
        ..Default::default()
    };
    let server_info = Some(lsp::ServerInfo { name: "nez".into(), version: Some(env!("CARGO_PKG_VERSION").into()) });
    lsp::InitializeResult { capabilities, server_info }
}

/// Reads a request's parameters, and writes its result. A panic ends only that request.
pub(super) fn reply<R: Request>(
    mut request: lsp_server::Request,
    handle: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    mend_uris(&mut request.params);
    let params = serde_json::from_value(request.params);
    let params = params.map_err(|error| Refusal(ErrorCode::InvalidParams, error.to_string()))?;
    let internal = |reason: String| Refusal(ErrorCode::InternalError, reason);
    let result = catch_unwind(AssertUnwindSafe(|| handle(params)));
    let result = result.map_err(|_| internal("nez has panicked; the server's log says where".into()))?;
    serde_json::to_value(result?).map_err(|error| internal(error.to_string()))
}

fn params<N: Notification>(notification: &mut lsp_server::Notification) -> Option<N::Params> {
    let mut value = (notification.method == N::METHOD).then(|| notification.params.take())?;
    mend_uris(&mut value);
    serde_json::from_value(value).inspect_err(|error| eprintln!("error: {}: {error}", N::METHOD)).ok()
}

impl Server {
    pub(super) fn new(params: &InitializeParams, settings: &Settings, decoding: Decoding) -> Answer<Self> {
        #[allow(deprecated, reason = "older clients send only this")]
        let folders = params.workspace_folders.iter().flatten().map(|it| &it.uri).chain(&params.root_uri);
        let client = &params.capabilities;
        let formats = client.text_document.as_ref().and_then(|it| it.hover.as_ref()?.content_format.as_ref());
        let has_markdown = formats.is_some_and(|formats| formats.contains(&MarkupKind::Markdown));
        let watching = client.workspace.as_ref().and_then(|it| it.did_change_watched_files?.dynamic_registration);
        Ok(Self {
            workspace: Workspace::new(folders, settings, decoding),
            checker: Checker::start().map_err(|cause| format!("cannot start a thread: {cause}"))?,
            markup: if has_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
            can_watch_files: watching == Some(true),
        })
    }

    pub(super) fn answer(&self, request: lsp_server::Request) -> Answer<Value> {
        let workspace = &self.workspace;
        macro_rules! route {
            ($($method:ident => $handler:expr,)*) => {
                match request.method.as_str() {
                    $(asked::$method::METHOD => reply::<asked::$method>(request, |it| $handler(workspace, it)),)*
                    other => Err(Refusal(ErrorCode::MethodNotFound, format!("there is no method `{other}`"))),
                }
            };
        }
        route! {
            HoverRequest => |workspace, params| hover::hover(workspace, params, self.markup.clone()),
            GotoDefinition => navigate::definition,
            References => navigate::references,
            DocumentHighlightRequest => navigate::highlights,
            PrepareRenameRequest => rename::prepare,
            Rename => rename::rename,
            DocumentSymbolRequest => outline::symbols,
            SemanticTokensFullRequest => outline::tokens,
            Completion => assist::completion,
            CodeActionRequest => assist::actions,
            Formatting => assist::format,
        }
    }

    pub(super) fn note(&mut self, mut notification: lsp_server::Notification) -> io::Result<()> {
        let it = &mut notification;
        if let Some(lsp::DidOpenTextDocumentParams { text_document }) = params::<told::DidOpenTextDocument>(it) {
            self.workspace.set(text_document.uri, text_document.version, &text_document.text);
            self.workspace.forget_disk();
        } else if let Some(change) = params::<told::DidChangeTextDocument>(it) {
            let Some(last) = change.content_changes.last() else { return Ok(()) };
            self.workspace.set(change.text_document.uri, change.text_document.version, &last.text);
        } else if let Some(closed) = params::<told::DidCloseTextDocument>(it) {
            self.workspace.close(&closed.text_document.uri);
            self.workspace.forget_disk();
        } else if matches!(it.method.as_str(), told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD)
        {
            self.workspace.forget_disk();
        } else if it.method == told::Initialized::METHOD && self.can_watch_files {
            return watch_files();
        } else {
            return Ok(());
        }
        self.checker.check(self.workspace.clone());
        Ok(())
    }
}

/// Asks the client to tell of changes to grammars that are not open.
fn watch_files() -> io::Result<()> {
    let watchers: Vec<_> =
        Dialect::EXTENSIONS.iter().map(|it| json!({ "globPattern": format!("**/*.{it}") })).collect();
    let (id, method) = ("grammars".to_owned(), told::DidChangeWatchedFiles::METHOD.into());
    let registration =
        lsp::Registration { id: id.clone(), method, register_options: Some(json!({ "watchers": watchers })) };
    let params = lsp::RegistrationParams { registrations: vec![registration] };
    send(lsp_server::Request::new(id.into(), asked::RegisterCapability::METHOD.into(), params))
}
