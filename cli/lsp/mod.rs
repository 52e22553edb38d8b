//! `purview lsp`: the language server, over standard input and output.

mod diagnostics;
mod hover;
mod programs;
mod rename;
mod requests;

use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use purview::editor::Range;
use serde::Deserialize;
use serde_json::{Value, json};

use self::diagnostics::Published;
use self::programs::Programs;
use crate::arguments::Lsp;
use crate::{Failure, Verdict, uri};

/// The answer to a request that could not be carried out.
struct Refusal(ErrorCode, String);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct DocumentEvent {
    text_document: Document,
    #[serde(default)]
    content_changes: Vec<Change>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document {
    uri: String,
    #[serde(default)]
    language_id: String,
    #[serde(default)]
    text: String,
    version: Option<i64>,
}

#[derive(Deserialize)]
struct Change {
    range: Option<Range>,
    text: String,
}

pub(crate) fn serve(arguments: Lsp) -> Result<Verdict, Failure> {
    let (connection, threads) = Connection::stdio();
    let verdict = converse(&connection, arguments);
    drop(connection);
    // After a failure the reader may still be waiting for input.
    if !matches!(verdict, Err(_) | Ok(Verdict::HasErrors)) {
        threads.join().map_err(lost)?;
    }
    verdict
}

fn converse(connection: &Connection, arguments: Lsp) -> Result<Verdict, Failure> {
    let (id, parameters) = connection.initialize_start().map_err(lost)?;
    connection.initialize_finish(id, introduction()).map_err(lost)?;
    let mut programs = Programs::new(arguments.common, folders(&parameters));
    let (mut published, mut is_stale) = (Published::default(), false);
    let send = |message: Message| connection.sender.send(message).map_err(lost);
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request).map_err(lost)? => {
                return Ok(Verdict::Sound);
            }
            Message::Request(request) => send(Message::Response(
                match requests::answer(&mut programs, &request.method, request.params) {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err(Refusal(code, why)) => Response::new_err(request.id, code as i32, why),
                },
            ))?,
            Message::Notification(it) if it.method == "exit" => break,
            Message::Notification(it) => is_stale |= take_note(&mut programs, it),
            Message::Response(_) => {}
        }
        // Edits that have piled up cost one analysis.
        if connection.receiver.is_empty() && std::mem::take(&mut is_stale) {
            published.update(&mut programs).into_iter().try_for_each(|it| send(it.into()))?;
        }
    }
    // The protocol asks for status 1 when the client never said `shutdown`.
    Ok(Verdict::HasErrors)
}

/// Returns whether the diagnostics may have changed.
fn take_note(programs: &mut Programs, Notification { method, params }: Notification) -> bool {
    if method.starts_with("workspace/didChange") || method == "textDocument/didSave" {
        programs.forget();
        return true;
    }
    let Ok(DocumentEvent { text_document: document, content_changes }) =
        DocumentEvent::deserialize(params)
    else {
        return false;
    };
    match &*method {
        "textDocument/didOpen" => programs.open(document),
        "textDocument/didClose" => programs.close(&document.uri),
        "textDocument/didChange" => programs.edit(&document, |text| {
            for Change { range, text: new } in content_changes {
                let bytes = range.map(|it| [it.start, it.end].map(|it| it.offset_in(text)));
                let [start, end] = bytes.unwrap_or([0, text.len()]);
                text.replace_range(start.min(end)..end, &new);
            }
        }),
        _ => return false,
    }
    true
}

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "purview", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": 2, "save": true },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "documentSymbolProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "renameProvider": { "prepareProvider": true },
        },
    })
}

fn folders(parameters: &Value) -> Vec<PathBuf> {
    let listed =
        parameters["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
    let uris = listed.chain([&parameters["rootUri"]]).filter_map(Value::as_str);
    let mut folders: Vec<PathBuf> = uris.map(uri::to_path).collect();
    folders.sort();
    folders.dedup();
    folders
}

fn lost(error: impl std::fmt::Display) -> Failure {
    Failure(format!("the editor does not follow the protocol: {error}"))
}
