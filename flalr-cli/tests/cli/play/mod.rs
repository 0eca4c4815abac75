//! `flalr play`: its server over HTTP, and its page in a browser.

mod browser;
mod page;
mod server;

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::Child,
};

use serde_json::Value;

use crate::support::Folder;

/// A program that listens on the loopback address until this is dropped.
struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn play(folder: &Folder, arguments: &str) -> Self {
        let process = folder.command(&format!("play --no-open {arguments}"), &[]).spawn().unwrap();
        Self::of(process, "http://127.0.0.1:")
    }

    /// The program prints its port after `lead`.
    fn of(process: Child, lead: &str) -> Self {
        let mut server = Self { process, port: 0 };
        let mut lines = BufReader::new(server.process.stdout.as_mut().unwrap()).lines();
        let rest = lines.find_map(|line| Some(line.unwrap().split_once(lead)?.1.to_owned()));
        server.port =
            rest.expect("it prints its port").trim_end_matches(['/', '.']).parse().unwrap();
        server
    }

    fn host(&self) -> String {
        format!("127.0.0.1:{}", self.port)
    }

    /// The status and the body of the response to `request`.
    fn send(&self, request: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(self.host()).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut reader = BufReader::new(stream);
        let head = reader.by_ref().lines().map(Result::unwrap).take_while(|line| !line.is_empty());
        let head = Vec::from_iter(head.map(|line| line.to_lowercase()));
        let length = head.iter().find_map(|line| line.strip_prefix("content-length:")).unwrap();
        let mut body = String::new();
        reader.take(length.trim().parse().unwrap()).read_to_string(&mut body).unwrap();
        (head[0].split(' ').nth(1).unwrap().parse().unwrap(), body)
    }

    fn request(&self, method: &str, path: &str, body: &str) -> (u16, String) {
        let (host, length) = (self.host(), body.len());
        self.send(&format!(
            "{method} {path} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length}\r\n\r\n{body}"
        ))
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let (status, answer) = self.request("POST", path, &body.to_string());
        assert_eq!(status, 200, "{path}: {answer}");
        serde_json::from_str(&answer).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
