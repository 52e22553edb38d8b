//! Speaks the Language Server Protocol with a real `purview lsp`.

use std::io::{BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

/// Turns a message that never comes into a failure. It is not a measure of speed.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    answers: Receiver<Message>,
    /// The notifications that have come in and were not asked for yet.
    notes: Vec<Notification>,
    sent: i32,
}

pub fn uri(path: &Path) -> String {
    let path = path.to_string_lossy().replace(r"\\?\", "/").replace('\\', "/");
    let escaped = percent_encoding::utf8_percent_encode(&path, percent_encoding::CONTROLS);
    format!("file://{}", escaped.to_string().replace(' ', "%20"))
}

impl Client {
    pub fn start(folder: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_purview"));
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("purview starts");
        let mut output = BufReader::new(server.stdout.take().expect("a pipe"));
        let (sender, answers) = mpsc::channel();
        std::thread::spawn(move || {
            let mut messages =
                std::iter::from_fn(|| Message::read(&mut output).expect("a message"));
            messages.try_for_each(|it| sender.send(it).ok())
        });
        let mut client = Self { server, answers, notes: Vec::new(), sent: 0 };
        let parameters = json!({ "capabilities": {}, "rootUri": uri(folder) });
        client.request("initialize", parameters).expect("an introduction");
        client.notify("initialized", json!({}));
        client
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    /// An error is its message.
    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.sent += 1;
        self.send(Request::new(self.sent.into(), method.into(), parameters).into());
        loop {
            match self.receive() {
                Message::Notification(note) => self.notes.push(note),
                answer => {
                    let mut answer = json!(answer);
                    let error = answer["error"]["message"].as_str().map(String::from);
                    return error.map_or_else(|| Ok(answer["result"].take()), Err);
                }
            }
        }
    }

    /// The parameters of the next notification for which `is_wanted` holds.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.notes.iter().position(|it| is_wanted(&it.params)) {
                return self.notes.remove(index).params;
            } else if let Message::Notification(note) = self.receive() {
                self.notes.push(note);
            }
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    /// Replaces some characters of a line, and gives the diagnostics that follow.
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

    /// Gives the exit status.
    pub fn shut_down(mut self) -> Option<i32> {
        self.request("shutdown", Value::Null).expect("an answer");
        self.notify("exit", Value::Null);
        self.server.wait().expect("purview ends").code()
    }

    fn send(&mut self, message: Message) {
        let input = self.server.stdin.as_mut().expect("a pipe");
        message.write(input).and_then(|()| input.flush()).expect("purview listens");
    }

    fn receive(&mut self) -> Message {
        self.answers.recv_timeout(PATIENCE).expect("purview goes on")
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}
