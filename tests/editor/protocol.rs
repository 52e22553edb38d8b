//! The server's lifecycle, malformed messages, and messages that pile up.

use std::path::Path;

use rstest::rstest;
use serde_json::{Value, json};

use crate::client::Client;
use crate::session::Session;

const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const NOT_INITIALIZED: i32 = -32002;
const CANCELLED: i32 = -32800;

fn framed(body: impl AsRef<[u8]>) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat()
}

fn message(method: &str, parameters: Value) -> Vec<u8> {
    framed(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }).to_string())
}

#[test]
fn requests_are_refused_before_initialize_and_after_shutdown() {
    let mut client = Client::spawn();
    let code =
        |client: &mut Client, method| client.exchange(method, json!({}))["error"]["code"].take();
    client.open("untitled:early.cj", "integer n = lost");
    assert_eq!(code(&mut client, "shutdown"), NOT_INITIALIZED);
    client.initialize(Path::new("/absent"), json!({}));
    assert_eq!(code(&mut client, "initialize"), INVALID_REQUEST);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    client.open("untitled:late.cj", "integer n = lost");
    assert_eq!(code(&mut client, "textDocument/hover"), INVALID_REQUEST);
    assert_eq!(code(&mut client, "shutdown"), INVALID_REQUEST);
    assert_eq!(client.exit(), Some(0));
}

#[test]
fn exit_without_shutdown_is_status_one() {
    assert_eq!(Client::spawn().exit(), Some(1));
    assert_eq!(Client::start(Path::new("/absent")).exit(), Some(1));
}

#[rstest]
#[case(b"{\"id\": 7, ", PARSE_ERROR, Value::Null)]
#[case(b"", PARSE_ERROR, Value::Null)]
#[case(b"\"\xFF\"", PARSE_ERROR, Value::Null)]
#[case(b"[]", INVALID_REQUEST, Value::Null)]
#[case(br#"{"method": 3}"#, INVALID_REQUEST, Value::Null)]
#[case(br#"{"id": "a"}"#, INVALID_REQUEST, json!("a"))]
#[case(br#"{"id": 0.5, "method": "shutdown"}"#, INVALID_REQUEST, json!(0.5))]
#[case(br#"{"id": [], "method": "shutdown"}"#, INVALID_REQUEST, Value::Null)]
fn a_malformed_message_is_answered_and_the_server_goes_on(
    #[case] body: &[u8],
    #[case] code: i32,
    #[case] id: Value,
) {
    let mut client = Client::start(Path::new("/absent"));
    client.write(&framed(body));
    let response = client.receive();
    assert_eq!((&response["error"]["code"], response.get("id")), (&code.into(), Some(&id)));
    assert_eq!(client.shut_down(), Some(0));
}

#[rstest]
fn a_stream_without_lengths_ends_the_server(
    #[values("Content-Length: many\r\n\r\n", "Content-Type: text\r\n\r\n", "hello\r\n")] head: &str,
) {
    let mut client = Client::spawn();
    client.write(head.as_bytes());
    assert_eq!(client.status(), Some(2));
}

#[test]
fn edits_in_one_write_are_analysed_once() {
    let mut session = Session::with(&[("a.cj", "integer n")]);
    session.diagnostics("a.cj");
    // Few enough bytes for any pipe to deliver at once.
    let edit = |version| {
        let document = json!({ "uri": session.uri, "version": version });
        let changes = json!([{ "text": format!("integer n = lost{version}") }]);
        message(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        )
    };
    let edits: Vec<u8> = (1..=12).flat_map(edit).collect();
    session.client.write(&edits);
    assert_eq!(session.client.receive()["params"]["version"], 12);
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_worked_on() {
    let mut client = Client::start(Path::new("/absent"));
    // The first request keeps the server busy while the cancellation arrives.
    let source: String = (0..3000).map(|it| format!("integer number{it} = {it}\n")).collect();
    client.open("untitled:a.cj", &source);
    let request = |id: i32| {
        let parameters = json!({ "textDocument": { "uri": "untitled:a.cj" } });
        let method = "textDocument/documentSymbol";
        framed(json!({ "id": id, "method": method, "params": parameters }).to_string())
    };
    client
        .write(&[request(8), request(9), message("$/cancelRequest", json!({ "id": 9 }))].concat());
    let mut incoming =
        std::iter::repeat_with(|| client.receive()).filter(|it| it["id"].is_number());
    assert!(incoming.next().unwrap()["result"].is_array());
    assert_eq!(incoming.next().unwrap()["error"]["code"], CANCELLED);
}

#[rstest]
fn a_document_keeps_its_uri_until_its_diagnostics_are_cleared(
    #[values("file:///c%3A/absent.cj", "file://Host/é/a.cj", "untitled:Untitled 1", "no URI")]
    uri: &str,
) {
    let mut client = Client::start(Path::new("/absent"));
    let document = json!({ "uri": uri, "languageId": "vjass", "text": "integer n = lost" });
    for (method, count) in [("textDocument/didOpen", 1), ("textDocument/didClose", 0)] {
        client.notify(method, json!({ "textDocument": document }));
        let published = client.receive()["params"].take();
        assert_eq!(published["uri"], uri);
        assert_eq!(published["diagnostics"].as_array().map(Vec::len), Some(count));
    }
}
