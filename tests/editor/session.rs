//! A folder of files with a server in it. A `§` in the first file marks the cursor.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, uri};

pub struct Session {
    pub client: Client,
    /// The URI of the first file, which is open.
    pub uri: String,
    root: PathBuf,
    pub position: Value,
    _folder: TempDir,
}

impl Session {
    pub fn with(files: &[(&str, &str)]) -> Self {
        Self::started_by(Client::start, files)
    }

    pub fn started_by(start: impl FnOnce(&Path) -> Client, files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().expect("a temporary folder");
        let root = folder.path().canonicalize().expect("a path");
        for (name, text) in files {
            fs::create_dir_all(root.join(name).with_file_name("")).expect("a new folder");
            fs::write(root.join(name), text.replace('§', "")).expect("a new file");
        }
        let (name, text) = files[0];
        let position = position_after(text.split('§').next().unwrap_or_default());
        let (mut client, uri) = (start(&root), uri(&root.join(name)));
        client.open(&uri, &text.replace('§', ""));
        Self { client, uri, root, position, _folder: folder }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn uri_of(&self, name: &str) -> String {
        uri(&self.root.join(name))
    }

    pub fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, json!({})).expect("an answer")
    }

    pub fn ask_with(&mut self, method: &str, mut parameters: Value) -> Result<Value, String> {
        parameters["textDocument"] = json!({ "uri": self.uri });
        parameters["position"] = self.position.clone();
        parameters["range"] = json!({ "start": self.position, "end": self.position });
        self.client.request(&format!("textDocument/{method}"), parameters)
    }

    pub fn diagnostics(&mut self, name: &str) -> Value {
        let uri = self.uri_of(name);
        self.client.wait_for(|it| it["uri"] == uri)["diagnostics"].take()
    }

    /// Each location as `file:line:character`, counted from 0.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |it: &Value| {
            let file = it["uri"].as_str().unwrap_or(&self.uri).replace(&self.uri_of(""), "");
            format!("{file}:{}:{}", it["range"]["start"]["line"], it["range"]["start"]["character"])
        };
        list(locations).iter().map(place).collect()
    }

    /// The text of a file after a workspace edit.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let text = fs::read_to_string(self.root.join(name)).expect("a file");
        let mut lines: Vec<Vec<u16>> =
            text.split('\n').map(|it| it.encode_utf16().collect()).collect();
        for edit in list(&edit["changes"][self.uri_of(name)]).iter().rev() {
            let number = |end: &str, field: &str| {
                edit["range"][end][field].as_u64().expect("a number") as usize
            };
            let new = edit["newText"].as_str().expect("text").encode_utf16();
            lines[number("start", "line")]
                .splice(number("start", "character")..number("end", "character"), new);
        }
        lines.iter().map(|it| String::from_utf16_lossy(it)).collect::<Vec<_>>().join("\n")
    }
}

pub fn position_after(text: &str) -> Value {
    let character = text.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
    json!({ "line": text.matches('\n').count(), "character": character })
}

/// The names of a completion that are neither the host's nor keywords, in order.
pub fn own_names(completion: &Value) -> String {
    let items = list(&completion["items"]).iter();
    let own = items.filter(|it| !it["sortText"].to_string().starts_with("\"2"));
    let mut names: Vec<&str> = own.filter_map(|it| it["label"].as_str()).collect();
    names.sort_unstable();
    names.join(" ")
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
