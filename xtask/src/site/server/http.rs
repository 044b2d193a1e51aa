//! One request and one reply on each connection.
//!
//! This uses a bare parser because tiny_http, the usual small server, can leave a
//! connection unserved when a browser opens several at once.

use std::io;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

/// Bytes in a request, head and body together.
const MOST_BYTES: u64 = 1 << 16;

pub struct Request {
    pub method: String,
    pub target: String,
    pub host: String,
    pub origin: Option<String>,
    pub body: Vec<u8>,
}

pub struct Reply {
    status: u16,
    extension: String,
    body: Vec<u8>,
    /// Whether the browser may keep it.
    pub is_lasting: bool,
}

impl Reply {
    pub fn new(status: u16, extension: &str, body: impl Into<Vec<u8>>) -> Self {
        Self { status, extension: extension.to_owned(), body: body.into(), is_lasting: false }
    }
}

pub fn exchange(mut stream: TcpStream, answer: impl FnOnce(&Request) -> Reply) -> io::Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(30)))?;
    let request = read((&stream).take(MOST_BYTES))?;
    let unreadable =
        || Reply::new(400, "txt", "This request is malformed, or past the limit of 64 KiB.");
    let Reply { status, extension, body, is_lasting } =
        request.as_ref().map_or_else(unreadable, answer);
    let head = format!(
        "HTTP/1.1 {status} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: close\r\n\
         Cache-Control: {}\r\nX-Content-Type-Options: nosniff\r\n\r\n",
        if status == 200 { "OK" } else { "Refused" },
        media_type(&extension),
        body.len(),
        if is_lasting { "max-age=3600" } else { "no-store" },
    );
    let wants_body = request.is_none_or(|request| request.method != "HEAD");
    stream.write_all(&[head.as_bytes(), if wants_body { &body } else { &[] }].concat())
}

fn read(mut stream: impl Read) -> io::Result<Option<Request>> {
    let mut bytes = vec![];
    let mut piece = [0; 4096];
    while let count @ 1.. = stream.read(&mut piece)? {
        bytes.extend(&piece[..count]);
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        let Ok(status) = head.parse(&bytes) else { break };
        let httparse::Status::Complete(start) = status else { continue };
        let header = |name: &str| {
            let found = head.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
            found.map(|header| String::from_utf8_lossy(header.value).into_owned())
        };
        let length = header("Content-Length").and_then(|length| length.parse().ok()).unwrap_or(0);
        if let Some(body) = bytes[start..].get(..length) {
            return Ok(Some(Request {
                method: head.method.unwrap_or_default().to_owned(),
                target: head.path.unwrap_or_default().to_owned(),
                host: header("Host").unwrap_or_default(),
                origin: header("Origin"),
                body: body.to_vec(),
            }));
        }
    }
    Ok(None)
}

fn media_type(extension: &str) -> String {
    let found = mime_guess::from_ext(extension).first_or_octet_stream();
    let charset = if found.type_() == mime_guess::mime::TEXT { "; charset=utf-8" } else { "" };
    format!("{found}{charset}")
}
