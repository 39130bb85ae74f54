//! One request on each connection, with caps on its size and its time.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

use super::gate::Gate;

/// Room for the cookies that other servers on this host have set.
const LARGEST_HEAD: usize = 64 << 10;
pub(super) const LARGEST_BODY: usize = 8 << 20;

const HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
        img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Referrer-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n";

pub(super) struct Head {
    pub(super) method: String,
    pub(super) target: String,
    pub(super) host: Option<String>,
    pub(super) origin: Option<String>,
    length: usize,
}

/// A request that the gate has admitted.
pub(super) struct Request<'a> {
    pub(super) method: &'a str,
    /// After the token.
    pub(super) path: &'a str,
    pub(super) body: &'a [u8],
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Status {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    Timeout = 408,
    Conflict = 409,
    TooLarge = 413,
    Failed = 500,
    Unavailable = 503,
}

pub(super) struct Response {
    status: Status,
    kind: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub(super) fn new(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: Status::Ok, kind, body: body.into() }
    }

    /// The page shows the reason to the user.
    pub(super) fn error(status: Status, reason: impl ToString) -> Self {
        Self { status, kind: "text/plain", body: reason.to_string().into() }
    }
}

impl From<io::Error> for Response {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock => {
                Self::error(Status::Timeout, "the request took too long to arrive")
            }
            _ => Self::error(Status::BadRequest, cause),
        }
    }
}

/// A stream that fails once its time is up, however slowly its bytes trickle.
struct Timed<'a>(&'a TcpStream, Instant);

impl Timed<'_> {
    fn left(&self) -> io::Result<Option<Duration>> {
        let left = self.1.saturating_duration_since(Instant::now());
        if left.is_zero() { Err(io::ErrorKind::TimedOut.into()) } else { Ok(Some(left)) }
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set_read_timeout(self.left()?)?;
        self.0.read(buffer)
    }
}

impl Write for Timed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.set_write_timeout(self.left()?)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn serve(stream: &TcpStream, limit: Duration, gate: &Gate, answer: impl Fn(&Request<'_>) -> Response) {
    let timed = |limit| Timed(stream, Instant::now() + limit);
    let (mut source, mut bytes) = (timed(limit), Vec::new());
    let response = read_head(&mut source, &mut bytes).and_then(|head| {
        let path = gate.admit(&head)?;
        if head.length > LARGEST_BODY {
            let reason = format!("the grammar and the input must be under {} MiB together", LARGEST_BODY >> 20);
            return Err(Response::error(Status::TooLarge, reason));
        }
        let arrived = bytes.len().min(head.length);
        bytes.resize(head.length, 0);
        source.read_exact(&mut bytes[arrived..])?;
        Ok(answer(&Request { method: &head.method, path, body: &bytes }))
    });
    // Browsers open connections that they may never use, and would take an answer for that of their next request.
    if response.is_err() && bytes.is_empty() && source.left().is_err() {
        return;
    }
    let (Ok(Response { status, kind, body }) | Err(Response { status, kind, body })) = response;
    let (code, length) = (status as u16, body.len());
    let head = format!(
        "HTTP/1.1 {code} {status:?}\r\nContent-Type: {kind}; charset=utf-8\r\nContent-Length: {length}\r\n{HEADERS}\r\n"
    );
    // Closing with bytes unread would reset the connection, and lose the answer. If the client is gone, so be it.
    let _ = timed(limit)
        .write_all(&[head.as_bytes(), &body].concat())
        .and_then(|()| stream.shutdown(Shutdown::Write))
        .and_then(|()| io::copy(&mut timed(Duration::from_secs(1)), &mut io::sink()));
}

/// Leaves in `bytes` what has arrived of the body.
fn read_head(source: &mut impl Read, bytes: &mut Vec<u8>) -> Result<Head, Response> {
    let bad = |reason: &str| Response::error(Status::BadRequest, reason);
    loop {
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        if let httparse::Status::Complete(len) = request.parse(bytes).map_err(|error| bad(&error.to_string()))? {
            let header = |name: &str| {
                let mut all = request.headers.iter().filter(|it| it.name.eq_ignore_ascii_case(name));
                let value = all.next().map(|it| String::from_utf8_lossy(it.value).into_owned());
                if all.next().is_some() { Err(bad("a header is repeated")) } else { Ok(value) }
            };
            let length = header("Content-Length")?.map_or(Ok(0), |it| it.parse()).ok();
            let is_plain = header("Transfer-Encoding")?.is_none();
            let head = Head {
                method: request.method.unwrap_or_default().into(),
                target: request.path.unwrap_or_default().into(),
                host: header("Host")?,
                origin: header("Origin")?,
                length: length.filter(|_| is_plain).ok_or_else(|| bad("a body needs a Content-Length"))?,
            };
            bytes.drain(..len);
            return Ok(head);
        }
        if bytes.len() > LARGEST_HEAD {
            return Err(Response::error(Status::TooLarge, "the headers are too large"));
        }
        let mut chunk = [0; 8 << 10];
        match source.read(&mut chunk)? {
            0 => return Err(bad("the request is cut short")),
            len => bytes.extend(&chunk[..len]),
        }
    }
}
