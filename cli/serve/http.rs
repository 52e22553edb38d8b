//! A minimal HTTP server: one request per connection, with limits on size and time.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_SIZE: usize = 32 << 10;
const MAX_BODY_SIZE: usize = 256 << 10;
/// The time allowed for reading a whole request, and again for each write.
const TIMEOUT: Duration = Duration::from_secs(5);

pub(super) struct Request {
    pub(super) method: String,
    pub(super) path: String,
    pub(super) host: Option<String>,
    pub(super) origin: Option<String>,
    pub(super) body: Vec<u8>,
}

pub(super) struct Response {
    status: u16,
    media_type: &'static str,
    body: String,
    /// The value of the `Allow` header.
    allowed_methods: Option<&'static str>,
}

/// Reads from a stream, and fails once the deadline has passed.
struct DeadlineReader<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl Response {
    pub(super) fn ok(media_type: &'static str, body: String) -> Self {
        Self { status: 200, media_type, body, allowed_methods: None }
    }

    pub(super) fn error(status: u16, reason: &str) -> Self {
        Self { status, media_type: "text/plain", body: reason.into(), allowed_methods: None }
    }

    pub(super) fn method_not_allowed(allowed_methods: &'static str) -> Self {
        Self {
            allowed_methods: Some(allowed_methods),
            ..Self::error(405, "this method is not allowed for this path")
        }
    }
}

pub(super) fn handle_connection(mut stream: TcpStream, respond: impl FnOnce(&Request) -> Response) {
    let mut reader = DeadlineReader { stream: &stream, deadline: Instant::now() + TIMEOUT };
    let mut bytes = Vec::new();
    let Ok(request) = read(&mut reader, &mut bytes) else { return };
    let (deadline, is_complete) = (reader.deadline, request.is_ok());
    let Response { status, media_type, body, allowed_methods } =
        request.map_or_else(|it| it, |it| respond(&it));
    let response = format!(
        "HTTP/1.1 {status} {}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n\
        Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nX-Frame-Options: DENY\r\n\
        {}Connection: close\r\n\r\n{}",
        if status == 200 { "OK" } else { "Refused" },
        body.len(),
        allowed_methods.map(|it| format!("Allow: {it}\r\n")).unwrap_or_default(),
        if bytes.starts_with(b"HEAD ") { "" } else { &body },
    );
    // If the browser has gone, there is no one to tell.
    let _ = stream
        .set_write_timeout(Some(TIMEOUT))
        .and_then(|()| stream.write_all(response.as_bytes()));
    if !is_complete && stream.shutdown(Shutdown::Write).is_ok() {
        // Closing on unread bytes would reset the connection, and lose the error response.
        let _ = io::copy(&mut DeadlineReader { stream: &stream, deadline }, &mut io::sink());
    }
}

/// Reads a request, or returns the error response for it. The head is left in `bytes`.
fn read(reader: &mut impl Read, bytes: &mut Vec<u8>) -> io::Result<Result<Request, Response>> {
    let (mut request, head, length) = loop {
        let mut chunk = [0; 8192];
        match reader.read(&mut chunk)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => bytes.extend(&chunk[..count]),
        }
        match parse(bytes) {
            Ok(Some(parsed)) => break parsed,
            Ok(None) => {}
            Err(error) => return Ok(Err(error)),
        }
    };
    request.body = bytes.split_off(head);
    let read = request.body.len().min(length);
    request.body.resize(length, 0);
    reader.read_exact(&mut request.body[read..])?;
    Ok(Ok(request))
}

/// Returns the request with the lengths of its head and body, or `None` if the head is incomplete.
fn parse(bytes: &[u8]) -> Result<Option<(Request, usize, usize)>, Response> {
    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut parsed = httparse::Request::new(&mut headers);
    let head = match parsed.parse(bytes) {
        Ok(httparse::Status::Complete(head)) => head,
        Ok(_) if bytes.len() > MAX_HEAD_SIZE => {
            return Err(Response::error(431, "the headers are too long"));
        }
        Ok(_) => return Ok(None),
        Err(httparse::Error::TooManyHeaders) => {
            return Err(Response::error(431, "there are too many headers"));
        }
        Err(error) => return Err(Response::error(400, &error.to_string())),
    };
    // The values of a repeated header are joined, so they cannot match an allowed value.
    let header = |name: &str| {
        let values = parsed.headers.iter().filter(|it| it.name.eq_ignore_ascii_case(name));
        values
            .map(|it| String::from_utf8_lossy(it.value).into_owned())
            .reduce(|one, other| one + "," + &other)
    };
    if header("Transfer-Encoding").is_some() {
        return Err(Response::error(411, "a request body needs a `Content-Length`"));
    }
    let length = header("Content-Length").unwrap_or_else(|| "0".into());
    if length.is_empty() || !length.bytes().all(|it| it.is_ascii_digit()) {
        return Err(Response::error(400, "`Content-Length` is not a valid number"));
    }
    let length = length.parse().ok().filter(|it| *it <= MAX_BODY_SIZE);
    let too_large = format!("the playground accepts programs of up to {} KiB", MAX_BODY_SIZE >> 10);
    let request = Request {
        method: parsed.method.unwrap_or_default().into(),
        path: parsed.path.unwrap_or_default().into(),
        host: header("Host"),
        origin: header("Origin"),
        body: Vec::new(),
    };
    Ok(Some((request, head, length.ok_or_else(|| Response::error(413, &too_large))?)))
}

impl Read for DeadlineReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // After the deadline the timeout is zero, which `set_read_timeout` rejects with an error.
        self.stream
            .set_read_timeout(Some(self.deadline.saturating_duration_since(Instant::now())))?;
        self.stream.read(buffer)
    }
}
