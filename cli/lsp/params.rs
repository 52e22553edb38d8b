//! The parameters of incoming messages.
//!
//! The protocol's own parameter types reject a message that lacks any required field, or has an
//! odd value in one that the server never reads. These have only what is read, with defaults.

use std::path::PathBuf;

use gen_lsp_types::{Position, Range, Uri};
use serde::Deserialize;
use serde_json::Value;

use crate::input::{files, uri};

/// The parameters of `didOpen`, `didChange` and `didClose`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentEvent {
    pub(super) text_document: TextDocument,
    #[serde(default)]
    pub(super) content_changes: Vec<ContentChange>,
}

/// The parameters of any request about a document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DocumentRequest {
    pub(super) text_document: TextDocument,
    #[serde(default)]
    pub(super) position: Position,
    #[serde(default)]
    pub(super) range: Range,
    #[serde(default)]
    pub(super) new_name: String,
    #[serde(default)]
    pub(super) context: Value,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct TextDocument {
    pub(super) uri: Uri,
    #[serde(default)]
    pub(super) language_id: String,
    #[serde(default)]
    pub(super) text: String,
    pub(super) version: Option<i64>,
}

/// The protocol's type would read a change with a malformed range as the document's whole text.
#[derive(Deserialize)]
pub(super) struct ContentChange {
    pub(super) range: Option<Range>,
    pub(super) text: String,
}

impl TextDocument {
    pub(super) fn path(&self) -> PathBuf {
        uri::to_path(self.uri.as_ref())
    }
}

/// The folders that the parameters of `initialize` name, in any of the protocol's three ways.
pub(super) fn workspace_folders(params: &Value) -> Vec<PathBuf> {
    let listed = params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
    let uris = listed.chain([&params["rootUri"]]).filter_map(Value::as_str);
    let mut folders: Vec<PathBuf> = uris.map(uri::to_path).collect();
    folders.extend(params["rootPath"].as_str().map(|it| files::canonical(it.as_ref())));
    folders.sort();
    folders.dedup();
    folders
}
