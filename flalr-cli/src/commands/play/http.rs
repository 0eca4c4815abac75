//! One request a connection, from this machine's own page, within limits of size and time.

use std::{
    io::{self, ErrorKind, Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

const MOST_HEAD_BYTES: usize = 64 << 10;
const MOST_BODY_BYTES: usize = 4 << 20;
/// How many requests may be under way, counting work that outlives its connection.
const MOST_REQUESTS: usize = 64;
const TIME_TO_SEND: Duration = Duration::from_secs(5);
const TIME_TO_ANSWER: Duration = Duration::from_secs(30);
/// How often a connection is checked for a page that has stopped waiting.
const PULSE: Duration = Duration::from_millis(20);

/// The page runs only its own files, so no text that it shows can become code.
const OWN_FILES_ONLY: &str = "default-src 'self'; img-src data:; frame-ancestors 'none'";

pub struct Request {
    pub method: String,
    pub path: String,
    pub body: Vec<u8>,
}

pub struct Response {
    pub status: u16,
    pub media_type: &'static str,
    /// The Content-Security-Policy.
    pub policy: &'static str,
    pub body: String,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<String>) -> Self {
        Self { status: 200, media_type, policy: OWN_FILES_ONLY, body: body.into() }
    }

    pub fn refusal(status: u16, message: impl Into<String>) -> Self {
        Self { status, ..Self::ok("text/plain", message) }
    }

    fn write(&self, stream: &mut TcpStream) -> io::Result<()> {
        let Self { status, media_type, policy, body } = self;
        let head = format!(
            "HTTP/1.1 {status} \r\nContent-Type: {media_type}; charset=utf-8\r\n\
             Content-Length: {}\r\nContent-Security-Policy: {policy}\r\n\
             X-Content-Type-Options: nosniff\r\nCache-Control: no-store\r\n\
             Connection: close\r\n\r\n",
            body.len()
        );
        stream.set_write_timeout(Some(TIME_TO_SEND))?;
        stream.write_all((head + body).as_bytes())
    }
}

/// Answers requests for ever. The flag that `respond` gets is raised once nobody waits for it.
pub fn serve<F>(listener: &TcpListener, port: u16, respond: F)
where
    F: Fn(Request, Arc<AtomicBool>) -> Response + Send + Sync + 'static,
{
    let respond = Arc::new(respond);
    for mut stream in listener.incoming().flatten() {
        if Arc::strong_count(&respond) > MOST_REQUESTS {
            let _ = Response::refusal(503, "too many requests are under way").write(&mut stream);
            continue;
        }
        let respond = Arc::clone(&respond);
        // A connection that fails concerns only its client.
        thread::spawn(move || -> io::Result<()> {
            let response = match read(&mut stream, port) {
                Ok(request) => {
                    let respond = Arc::clone(&respond);
                    wait_for(&stream, move |flag| respond(request, flag))?
                }
                Err(refusal) => refusal,
            };
            response.write(&mut stream)?;
            // Closing on unread bytes would reset the connection, and lose the response.
            stream.shutdown(Shutdown::Write)?;
            let deadline = Instant::now() + TIME_TO_SEND;
            while receive(&mut stream, &mut Vec::new(), deadline).is_ok() {}
            Ok(())
        });
    }
}

fn read(stream: &mut TcpStream, port: u16) -> Result<Request, Response> {
    let (mut bytes, deadline) = (Vec::new(), Instant::now() + TIME_TO_SEND);
    let (mut request, body) = loop {
        receive(stream, &mut bytes, deadline)?;
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut head = httparse::Request::new(&mut headers);
        let malformed = |error| Response::refusal(400, format!("the request is bad: {error}"));
        match head.parse(&bytes).map_err(malformed)? {
            httparse::Status::Complete(start) => {
                let (method, path) =
                    (head.method.unwrap_or("").into(), head.path.unwrap_or("").into());
                let end = start + admit(head.headers, port)?;
                break (Request { method, path, body: Vec::new() }, start..end);
            }
            httparse::Status::Partial if bytes.len() > MOST_HEAD_BYTES => {
                return Err(Response::refusal(431, "the request's headers are too large"));
            }
            httparse::Status::Partial => {}
        }
    };
    while bytes.len() < body.end {
        receive(stream, &mut bytes, deadline)?;
    }
    request.body = bytes[body].into();
    Ok(request)
}

/// The length of the body, if the request is one to answer.
///
/// Another site can make a browser call this port: by its own name, if that resolves here, or by
/// ours. The first shows in `Host`, and the second in `Origin`.
fn admit(headers: &[httparse::Header], port: u16) -> Result<usize, Response> {
    let values = |name: &'static str| {
        let named = headers.iter().filter(move |header| header.name.eq_ignore_ascii_case(name));
        named.map(|header| str::from_utf8(header.value).unwrap_or(""))
    };
    let is_own = |host: &str| {
        let (name, its_port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && its_port == port.to_string()
    };
    let is_own_origin = |origin: &str| origin.strip_prefix("http://").is_some_and(is_own);
    if values("host").count() != 1
        || !values("host").all(is_own)
        || !values("origin").all(is_own_origin)
    {
        return Err(Response::refusal(403, "the playground answers only its own page"));
    }
    let length = values("content-length").next().map_or(Ok(0), str::parse::<u64>);
    match length.ok().filter(|_| values("transfer-encoding").next().is_none()) {
        None => Err(Response::refusal(411, "the request must give its length")),
        Some(length) if length <= MOST_BODY_BYTES as u64 => Ok(length as usize),
        Some(_) => {
            let most = MOST_BODY_BYTES >> 20;
            let message = format!("the playground takes up to {most} MiB; use `flalr parse`");
            Err(Response::refusal(413, message))
        }
    }
}

fn receive(stream: &mut TcpStream, bytes: &mut Vec<u8>, deadline: Instant) -> Result<(), Response> {
    let mut buffer = [0; 16 << 10];
    // A timeout of zero is an error too.
    let timed = stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())));
    match timed.and_then(|()| stream.read(&mut buffer)) {
        Ok(0) => Err(Response::refusal(400, "the request was cut short")),
        Ok(length) => {
            bytes.extend(&buffer[..length]);
            Ok(())
        }
        Err(_) => Err(Response::refusal(408, "the request took too long to arrive")),
    }
}

/// Runs `work` until it ends, its time is up, or the client hangs up, which is how a new keystroke
/// cancels the old parse.
fn wait_for(
    stream: &TcpStream,
    work: impl FnOnce(Arc<AtomicBool>) -> Response + Send + 'static,
) -> io::Result<Response> {
    let (is_cancelled, (sender, receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let (flag, deadline) = (Arc::clone(&is_cancelled), Instant::now() + TIME_TO_ANSWER);
    stream.set_nonblocking(true)?;
    thread::spawn(move || sender.send(work(flag)).is_ok());
    let is_waiting = || match stream.peek(&mut [0]) {
        Ok(length) => length > 0,
        Err(error) => error.kind() == ErrorKind::WouldBlock,
    };
    let response = loop {
        match receiver.recv_timeout(PULSE) {
            Ok(response) => break response,
            Err(RecvTimeoutError::Disconnected) => {
                break Response::refusal(500, "flalr failed on this; the terminal says where");
            }
            Err(RecvTimeoutError::Timeout) if is_waiting() && Instant::now() < deadline => {}
            Err(RecvTimeoutError::Timeout) => {
                let most = TIME_TO_ANSWER.as_secs();
                break Response::refusal(503, format!("there was no answer in {most} seconds"));
            }
        }
    };
    is_cancelled.store(true, Ordering::Relaxed);
    stream.set_nonblocking(false)?;
    Ok(response)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hanging_up_cancels_the_work() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap();
        let (sender, flags) = mpsc::channel();
        thread::spawn(move || {
            serve(&listener, address.port(), move |_, flag| {
                while !flag.load(Ordering::Relaxed) {
                    sender.send(false).unwrap();
                    thread::sleep(PULSE);
                }
                sender.send(true).unwrap();
                Response::ok("text/plain", "")
            });
        });
        let mut client = TcpStream::connect(address).unwrap();
        write!(client, "GET / HTTP/1.1\r\nHost: {address}\r\n\r\n").unwrap();
        assert!(flags.iter().take(5).all(|is_cancelled| !is_cancelled));
        drop(client);
        // Far fewer pulses than fit in the time to answer, which also cancels.
        assert!(flags.iter().take(500).any(|is_cancelled| is_cancelled));
    }
}
