//! The language server. This thread answers requests in order, and `checker` publishes diagnostics
//! from another, so that no answer waits for the lints.

mod assist;
mod checker;
mod hover;
mod navigate;
mod outline;
mod places;
mod rename;
mod server;
mod workspace;

use std::io::{self, IsTerminal};

use lsp_server::{ErrorCode, Message, Response};
use lsp_types::notification::{Exit, Notification};
use lsp_types::request::{Initialize, Request, Shutdown};

use self::server::Server;
use crate::failure::{Failure, Result};
use crate::input::Decoding;
use crate::workbench::Settings;

/// Why a request has no result.
struct Refusal(ErrorCode, String);

type Answer<T> = Result<T, Refusal>;

/// A reason that the user should read.
impl From<String> for Refusal {
    fn from(reason: String) -> Self {
        Self(ErrorCode::RequestFailed, reason)
    }
}

enum State {
    New,
    Running(Box<Server>),
    ShutDown,
}

/// Runs until the client says `exit`, or closes standard input.
pub(crate) fn serve(settings: &Settings, decoding: Decoding) -> Result {
    if io::stdin().is_terminal() {
        eprintln!("waiting for an editor on standard input; Ctrl-C stops");
    }
    let (mut input, mut state) = (io::stdin().lock(), State::New);
    let unreadable = |cause| Failure::usage(format!("cannot read the editor's message: {cause}"));
    while let Some(message) = Message::read(&mut input).map_err(unreadable)? {
        match (message, &mut state) {
            (Message::Request(request), state) => {
                let id = request.id.clone();
                send(match answer(state, request, settings, decoding) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
                })?;
            }
            (Message::Notification(it), State::ShutDown) if it.method == Exit::METHOD => break,
            (Message::Notification(it), _) if it.method == Exit::METHOD => {
                return Err(Failure::rejected("error: the editor said `exit` before `shutdown`".into()));
            }
            (Message::Notification(notification), State::Running(server)) => server.note(notification)?,
            _ => {}
        }
    }
    Ok(())
}

fn answer(
    state: &mut State,
    request: lsp_server::Request,
    settings: &Settings,
    decoding: Decoding,
) -> Answer<serde_json::Value> {
    match (&*state, request.method.as_str()) {
        (State::New, Initialize::METHOD) => server::reply::<Initialize>(request, |params| {
            *state = State::Running(Box::new(Server::new(&params, settings, decoding)?));
            Ok(server::introduction())
        }),
        (State::New, _) => Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
        (State::Running(_), Shutdown::METHOD) => {
            *state = State::ShutDown;
            Ok(serde_json::Value::Null)
        }
        (State::Running(server), _) => server.answer(request),
        (State::ShutDown, _) => Err(Refusal(ErrorCode::InvalidRequest, "the server has shut down".into())),
    }
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}
