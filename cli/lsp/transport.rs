//! Reads the editor's messages into a queue, and recovers from malformed ones.
//!
//! The channel of `lsp_server` is unbuffered, so it cannot tell whether more messages are waiting.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::mpsc::{self, Receiver};

use gen_lsp_types::LspNotificationMethod;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use serde::Deserialize;
use serde_json::{Value, json};

use super::RequestError;
use crate::FatalError;
use crate::output::terminal;

pub(super) enum Incoming {
    Request(Request),
    Notification(Notification),
    /// The editor's response to one of the server's requests.
    Response,
    /// An invalid message, with its `id`, or null if it has none.
    Malformed(Value, RequestError),
}

pub(super) struct Inbox {
    /// Each message comes with a flag for whether the next one has begun to arrive.
    receiver: Receiver<io::Result<(Incoming, bool)>>,
    queue: VecDeque<io::Result<(Incoming, bool)>>,
    expects_more: bool,
}

impl Inbox {
    pub(super) fn open() -> Result<Self, FatalError> {
        let (sender, receiver) = mpsc::channel();
        let read_all = move || {
            let mut input = BufReader::with_capacity(1 << 16, io::stdin());
            while let Some(body) = read_body(&mut input).transpose() {
                let (has_failed, has_more) =
                    (body.is_err(), !input.buffer().trim_ascii().is_empty());
                if sender.send(body.map(|it| (parse(&it), has_more))).is_err() || has_failed {
                    break;
                }
            }
        };
        (std::thread::Builder::new().spawn(read_all))
            .map_err(|error| FatalError(format!("cannot start a thread: {error}")))?;
        Ok(Self { receiver, queue: VecDeque::new(), expects_more: false })
    }

    /// Waits for a message. Returns `None` if the editor has closed the stream.
    pub(super) fn receive(&mut self) -> Result<Option<Incoming>, FatalError> {
        let next = self.queue.pop_front().or_else(|| self.receiver.recv().ok()).transpose();
        // After a broken header, the start of the next message is unknown.
        let protocol_error =
            |error| FatalError(format!("the editor does not follow the protocol: {error}"));
        let Some((message, has_more)) = next.map_err(protocol_error)? else { return Ok(None) };
        self.expects_more = has_more;
        Ok(Some(message))
    }

    pub(super) fn is_empty(&mut self) -> bool {
        self.queue.extend(self.receiver.try_iter());
        self.queue.is_empty() && !self.expects_more
    }

    /// Whether a cancellation of this request is in the queue.
    pub(super) fn is_canceled(&mut self, id: &RequestId) -> bool {
        self.queue.extend(self.receiver.try_iter());
        self.queue.iter().flatten().any(|(message, _)| {
            matches!(message, Incoming::Notification(it)
                if it.method == LspNotificationMethod::CancelRequest.as_str() && it.params["id"] == json!(id))
        })
    }
}

pub(super) fn send(message: impl Into<Message>) -> Result<(), FatalError> {
    (message.into().write(&mut io::stdout().lock()))
        .map_err(|error| FatalError(format!("cannot write to the editor: {error}")))
}

/// Sends an error response. It is built by hand because `lsp_server` cannot express a null `id`.
pub(super) fn send_error(
    id: &Value,
    RequestError(code, reason): RequestError,
) -> Result<(), FatalError> {
    let error = json!({ "code": code as i32, "message": reason });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    terminal::print(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}

fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut has_header) = (None, false);
    for line in input.by_ref().lines() {
        let line = line?;
        if let Some((name, value)) = line.split_once(':') {
            has_header = true;
            if name.eq_ignore_ascii_case("Content-Length") {
                length = value.trim().parse::<u64>().ok();
            }
        } else if !line.is_empty() {
            return Err(io::Error::other("a header line has no colon"));
        } else if has_header {
            break;
        }
    }
    if !has_header {
        return Ok(None);
    }
    let length =
        length.ok_or_else(|| io::Error::other("a message has no valid `Content-Length`"))?;
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? as u64 != length {
        return Err(io::Error::other("a message is shorter than its `Content-Length`"));
    }
    Ok(Some(body))
}

fn parse(body: &[u8]) -> Incoming {
    let message: Value = match serde_json::from_slice(body) {
        Ok(message) => message,
        Err(error) => {
            let response =
                RequestError(ErrorCode::ParseError, format!("this is not JSON: {error}"));
            return Incoming::Malformed(Value::Null, response);
        }
    };
    let id = message.get("id").cloned();
    let is_response = message.get("result").or(message.get("error")).is_some();
    let parsed = match id {
        _ if is_response && message.get("method").is_none() => Ok(Incoming::Response),
        Some(_) => Request::deserialize(message).map(Incoming::Request),
        None => Notification::deserialize(message).map(Incoming::Notification),
    };
    parsed.unwrap_or_else(|error| {
        let id = id.filter(|it| it.is_number() || it.is_string()).unwrap_or_default();
        let reason = format!("this is neither a request nor a notification: {error}");
        Incoming::Malformed(id, RequestError(ErrorCode::InvalidRequest, reason))
    })
}
