//! `purview lsp`: the language server, over standard input and output.

mod capabilities;
mod convert;
mod diagnostics;
mod hover;
mod markup;
mod params;
mod programs;
mod rename;
mod requests;
mod semantic_tokens;
mod structure;
mod transport;
mod typing;

use gen_lsp_types::{LspNotificationMethod, LspRequestMethod};
use lsp_server::{ErrorCode, Notification, Request, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use self::capabilities::Capabilities;
use self::diagnostics::Published;
use self::params::{ContentChange, DocumentEvent};
use self::programs::Programs;
use self::transport::{Inbox, Incoming, send, send_error};
use crate::arguments::Lsp;
use crate::{FatalError, Status};

/// The code and message of an error response.
struct RequestError(ErrorCode, String);

/// Runs the server. The protocol asks for status 1 when the editor exits without `shutdown`.
pub(crate) fn serve(arguments: Lsp) -> Result<Status, FatalError> {
    let mut inbox = Inbox::open()?;
    let early = (ErrorCode::ServerNotInitialized, "`initialize` must come first");
    let Some(initialize) = reject_until(&mut inbox, Some(LspRequestMethod::Initialize), early)?
    else {
        return Ok(Status::HasErrors);
    };
    let client = Capabilities::new(&initialize.params["capabilities"]);
    send(Response::new_ok(initialize.id, client.initialize_result()))?;
    let programs = Programs::new(arguments.common, params::workspace_folders(&initialize.params));
    let Some(shutdown) = main_loop(&mut inbox, programs, client)? else {
        return Ok(Status::HasErrors);
    };
    send(Response::new_ok(shutdown.id, Value::Null))?;
    reject_until(&mut inbox, None, (ErrorCode::InvalidRequest, "the server has shut down"))?;
    Ok(Status::Success)
}

/// Rejects requests until one has the method `awaited`. Returns `None` if the editor exits first.
fn reject_until(
    inbox: &mut Inbox,
    awaited: Option<LspRequestMethod>,
    (code, reason): (ErrorCode, &str),
) -> Result<Option<Request>, FatalError> {
    while let Some(message) = inbox.receive()? {
        match message {
            Incoming::Request(it) if Some(it.method.as_str().into()) == awaited => {
                return Ok(Some(it));
            }
            Incoming::Request(it) => send_error(&json!(it.id), RequestError(code, reason.into()))?,
            Incoming::Malformed(id, error) => send_error(&id, error)?,
            Incoming::Notification(it) if it.method == LspNotificationMethod::Exit.as_str() => {
                break;
            }
            Incoming::Notification(_) | Incoming::Response => {}
        }
    }
    Ok(None)
}

/// Returns the `shutdown` request, or `None` if the editor exits without one.
fn main_loop(
    inbox: &mut Inbox,
    mut programs: Programs,
    client: Capabilities,
) -> Result<Option<Request>, FatalError> {
    let (mut published, mut is_stale) = (Published::default(), false);
    let mut watch_request = client.watch_request();
    while let Some(message) = inbox.receive()? {
        if !matches!(message, Incoming::Notification(_)) {
            is_stale |= programs.invalidate_if_changed();
        }
        match message {
            Incoming::Request(it) if it.method == LspRequestMethod::Shutdown.as_str() => {
                return Ok(Some(it));
            }
            Incoming::Request(it) if inbox.is_canceled(&it.id) => {
                let error = RequestError(ErrorCode::RequestCanceled, "cancelled".into());
                send_error(&json!(it.id), error)?;
            }
            Incoming::Request(Request { id, method, params }) => {
                let method = LspRequestMethod::from(method.as_str());
                if method == LspRequestMethod::TextDocumentRename {
                    // Fingerprints miss some changes, and all new files.
                    programs.invalidate();
                    is_stale = true;
                }
                match requests::handle(&mut programs, client, method, params) {
                    Ok(result) => send(Response::new_ok(id, result))?,
                    Err(error) => send_error(&json!(id), error)?,
                }
            }
            Incoming::Notification(it) => match it.method.as_str().into() {
                LspNotificationMethod::Exit => break,
                LspNotificationMethod::Initialized => watch_request.take().map_or(Ok(()), send)?,
                // An edited program is read again anyway, so its files need no look.
                _ => {
                    is_stale |=
                        handle_notification(&mut programs, it) | programs.invalidate_if_changed()
                }
            },
            Incoming::Malformed(id, error) => send_error(&id, error)?,
            Incoming::Response => {}
        }
        // Waiting until the queue is empty means that queued edits are analyzed only once.
        if inbox.is_empty() && std::mem::take(&mut is_stale) {
            published.update(&mut programs, client).into_iter().try_for_each(send)?;
            programs.forget_outdated();
        }
    }
    Ok(None)
}

/// Returns whether the diagnostics may have changed.
fn handle_notification(
    programs: &mut Programs,
    Notification { method, params }: Notification,
) -> bool {
    let method = LspNotificationMethod::from(method.as_str());
    if method.as_str().starts_with("workspace/didChange")
        || method == LspNotificationMethod::TextDocumentDidSave
    {
        programs.invalidate();
        return true;
    }
    let Ok(DocumentEvent { text_document: document, content_changes }) =
        DocumentEvent::deserialize(params)
    else {
        return false;
    };
    match method {
        LspNotificationMethod::TextDocumentDidOpen => programs.open(document),
        LspNotificationMethod::TextDocumentDidClose => programs.close(&document),
        LspNotificationMethod::TextDocumentDidChange => programs.edit(&document, |text| {
            for ContentChange { range, text: new } in content_changes {
                let offset = |it| convert::from_position(it).offset_in(text);
                let [start, end] =
                    range.map_or([0, text.len()], |it| [it.start, it.end].map(offset));
                text.replace_range(start.min(end)..end, &new);
            }
        }),
        _ => return false,
    }
    true
}
