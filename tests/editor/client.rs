//! Speaks the Language Server Protocol with a real `purview lsp`.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

/// Turns a message that never comes into a failure. It is not a measure of speed.
const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    incoming: Receiver<Value>,
    /// Notifications and requests from the server that no test has waited for yet.
    pending: Vec<Value>,
    sent: i32,
}

pub fn uri(path: &Path) -> String {
    let path = path.to_string_lossy().replace(r"\\?\", "/").replace('\\', "/");
    let escaped = percent_encoding::utf8_percent_encode(&path, percent_encoding::CONTROLS);
    format!("file://{}", escaped.to_string().replace(' ', "%20"))
}

impl Client {
    /// Starts a server, as an editor that supports every optional feature except watching files.
    pub fn start(folder: &Path) -> Self {
        let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        let signatures = json!({
            "documentationFormat": ["markdown"],
            "parameterInformation": { "labelOffsetSupport": true },
        });
        let document = json!({
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "completion": { "completionItemKind": { "valueSet": Vec::from_iter(1..=25) } },
            "signatureHelp": { "signatureInformation": signatures },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "codeAction": { "isPreferredSupport": true, "codeActionLiteralSupport": kinds },
            "rename": { "prepareSupport": true },
        });
        let mut client = Self::spawn();
        client.initialize(folder, json!({ "textDocument": document }));
        client
    }

    pub fn spawn() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_purview"));
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("purview starts");
        let mut output = BufReader::new(server.stdout.take().expect("a pipe"));
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        Self { server, incoming, pending: Vec::new(), sent: 0 }
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, folder: &Path, capabilities: Value) -> Value {
        let parameters = json!({ "capabilities": capabilities, "rootUri": uri(folder) });
        let mut result = self.request("initialize", parameters).expect("an introduction");
        self.notify("initialized", json!({}));
        result["capabilities"].take()
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    /// Returns the result, or the message of an error response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        let mut response = self.exchange(method, parameters);
        let error = response["error"]["message"].as_str().map(String::from);
        error.map_or_else(|| Ok(response["result"].take()), Err)
    }

    /// Returns the whole response.
    pub fn exchange(&mut self, method: &str, parameters: Value) -> Value {
        self.sent += 1;
        self.send(Request::new(self.sent.into(), method.into(), parameters).into());
        loop {
            match self.receive() {
                message if message.get("method").is_some() => self.pending.push(message),
                response => return response,
            }
        }
    }

    /// The parameters of the next notification or request for which `is_wanted` holds.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.pending.iter().position(|it| is_wanted(&it["params"])) {
                return self.pending.remove(index)["params"].take();
            }
            let message = self.receive();
            self.pending.push(message);
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces some characters of a line, and returns the diagnostics that follow.
    pub fn edit(
        &mut self,
        uri: &str,
        version: i32,
        [line, from, to]: [u32; 3],
        text: &str,
    ) -> Value {
        let [start, end] = [from, to].map(|it| json!({ "line": line, "character": it }));
        let changes = json!([{ "range": { "start": start, "end": end }, "text": text }]);
        let document = json!({ "uri": uri, "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
        self.wait_for(|it| it["uri"] == uri && it["version"] == version)["diagnostics"].take()
    }

    /// Returns the exit status.
    pub fn shut_down(mut self) -> Option<i32> {
        self.request("shutdown", Value::Null).expect("an answer");
        self.exit()
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.status()
    }

    pub fn status(mut self) -> Option<i32> {
        self.server.wait().expect("purview ends").code()
    }

    /// Sends raw bytes in a single write.
    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("a pipe").write_all(bytes).expect("purview listens");
    }

    pub fn receive(&mut self) -> Value {
        self.incoming.recv_timeout(TIMEOUT).expect("purview goes on")
    }

    fn send(&mut self, message: Message) {
        let mut bytes = Vec::new();
        message.write(&mut bytes).expect("JSON");
        self.write(&bytes);
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let head: Vec<String> =
        output.lines().map_while(|it| it.ok().filter(|it| !it.is_empty())).collect();
    let length = head.first()?.strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}
