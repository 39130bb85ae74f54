//! Publishes each open document's findings. Versions that come while it works are skipped, but for the last.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use lsp_types::notification::{Notification, PublishDiagnostics};
use lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, NumberOrString, PublishDiagnosticsParams};
use nez_compiler::diagnostic::{Diagnostic, Lint, Note, Severity};
use nez_compiler::syntax::{Modifier, Rule};
use nez_runtime::__private::Escaped;

use super::places::identity;
use super::send;
use super::workspace::{Document, View, Workspace};
use crate::output::Shown;

pub(super) struct Checker(Sender<Workspace>);

impl Checker {
    /// The thread ends when this is dropped.
    pub(super) fn start() -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new().stack_size(crate::STACK).spawn(move || run(&receiver))?;
        Ok(Self(sender))
    }

    pub(super) fn check(&self, workspace: Workspace) {
        // The thread ends early only if the client is gone, which the main one finds out for itself.
        let _ = self.0.send(workspace);
    }
}

fn run(receiver: &Receiver<Workspace>) -> io::Result<()> {
    let publish = |params: &PublishDiagnosticsParams| {
        send(lsp_server::Notification::new(PublishDiagnostics::METHOD.into(), params))
    };
    let (mut published, mut next) = (Vec::<PublishDiagnosticsParams>::new(), None);
    while let Some(workspace) = next.take().or_else(|| receiver.recv().ok()) {
        let workspace = receiver.try_iter().last().unwrap_or(workspace);
        for closed in published.extract_if(.., |old| workspace.open.values().all(|it| it.uri != old.uri)) {
            publish(&PublishDiagnosticsParams::new(closed.uri, Vec::new(), None))?;
        }
        let mut documents: Vec<_> = workspace.open.values().collect();
        // The one that is being typed in comes first.
        documents.sort_by_key(|it| published.iter().any(|old| old.uri == it.uri && old.version == Some(it.version)));
        for document in documents {
            let Ok(new) = catch_unwind(AssertUnwindSafe(|| diagnose(&workspace, document))) else { continue };
            next = receiver.try_iter().last();
            if next.is_some() {
                break;
            }
            if !published.contains(&new) {
                publish(&new)?;
                published.retain(|old| old.uri != new.uri);
                published.push(new);
            }
        }
    }
    Ok(())
}

fn diagnose(workspace: &Workspace, document: &Document) -> PublishDiagnosticsParams {
    let view = workspace.view_of(document);
    let diagnostics = findings(workspace, &view).map(|finding| convert(&view, finding)).collect();
    PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, Some(document.version))
}

/// What `nez check` reports. But a file that another imports needs no start rule, and has no unused ones.
pub(super) fn findings<'a>(workspace: &Workspace, view: &View<'a>) -> impl Iterator<Item = &'a Diagnostic> + use<'a> {
    let can_start = |rule: &Rule| rule.parameters.is_empty() && !matches!(rule.modifier, Some((Modifier::Layout, _)));
    // That error stands before the file's first character.
    let lacks_start = !view.index.tree(view.index.main).rules().any(can_start);
    let is_about_start =
        move |it: &Diagnostic| it.lint == Some(Lint::UnusedRule) || lacks_start && it.primary.span.end == 0;
    let all = view.analysis.findings();
    let is_imported = all.iter().any(is_about_start) && {
        let path = identity(&view.index.sources[view.index.main].path);
        workspace.importers().iter().any(|it| it.sources.iter().skip(1).any(|(_, it)| identity(&it.path) == path))
    };
    all.iter().filter(move |it| !(is_imported && is_about_start(it)))
}

/// A finding in an imported file is shown at the import.
pub(super) fn convert(view: &View<'_>, finding: &Diagnostic) -> lsp::Diagnostic {
    let (sources, span) = (&view.index.sources, finding.primary.span);
    let is_imported = span.file != view.index.main;
    let mut message = Escaped(&finding.message).to_string();
    if is_imported {
        let name = Shown(sources[span.file].path.file_name().unwrap_or_default().as_ref());
        message = format!("{name}:{}: {message}", sources.location(span));
    }
    if !finding.primary.text.is_empty() {
        message += &format!(": {}", Escaped(&finding.primary.text));
    }
    for help in &finding.help {
        message +=
            &format!("\nhelp: {}", help.lines().map(|it| Escaped(it).to_string()).collect::<Vec<_>>().join("\n"));
    }
    let related = |Note { span, text }: &Note| {
        let message = if text.is_empty() { "here".into() } else { Escaped(text).to_string() };
        Some(lsp::DiagnosticRelatedInformation { location: view.places.location(*span)?, message })
    };
    let notes = is_imported.then_some(&finding.primary).into_iter().chain(&finding.related);
    let is_needless = matches!(finding.lint, Some(Lint::UnusedRule | Lint::UnreachableAlternative));
    lsp::Diagnostic {
        range: view.places.range(view.index.in_main(span)),
        severity: Some(match finding.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        code: finding.lint.map(|lint| NumberOrString::String(lint.name().into())),
        source: Some("nez".into()),
        message,
        related_information: Some(notes.filter_map(related).collect()),
        tags: (is_needless && !is_imported).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
