//! Running the command.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Stdio},
    time::Duration,
};

use serde_json::Value;
use tempfile::TempDir;

/// Sums, with a graded mistake that has a message.
pub const SUMS: &str = r#"
    %token n = r"[0-9]+";
    E -> E "+" E | "(" E ")" | "(" E [0.4, "unclosed bracket"] | n;"#;

/// Names, literals and messages that would be markup if they were not escaped. It has a conflict.
pub const HOSTILE: &str = r#"
    %token control = r"[\x01\x{ffff}]+";
    S -> S S | "</script><script>" | @"<b>\"\\" | control;
    @"<b>\"\\" -> "\"" "\\" "&amp;" [0.5, "<img src=x onerror=alert(1)>"] | "<!--";"#;

/// An empty folder to run the command in.
pub struct Folder(TempDir);

/// What a run of the command did.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder that has `grammar` as `g.flalr`.
    pub fn with_grammar(grammar: &str) -> Self {
        Self::new().with("g.flalr", grammar)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command with all three streams piped. `words` is split at blanks, and `texts` are not.
    pub fn command(&self, words: &str, texts: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flalr"));
        command.current_dir(self.0.path()).args(words.split_whitespace()).args(texts);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, words: &str, texts: &[&str]) -> Run {
        Run::of(self.command(words, texts), "")
    }

    pub fn pipe(&self, words: &str, stdin: impl Into<Vec<u8>>) -> Run {
        Run::of(self.command(words, &[]), stdin)
    }
}

/// Runs the command where it needs no files.
pub fn flalr(words: &str, texts: &[&str]) -> Run {
    Folder::new().run(words, texts)
}

impl Run {
    pub fn of(command: Command, stdin: impl Into<Vec<u8>>) -> Self {
        let mut command = assert_cmd::Command::from_std(command);
        let output = command.write_stdin(stdin).timeout(Duration::from_secs(300)).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        Self { status: output.status.code().expect("it was killed"), stdout, stderr }
    }

    /// Asserts the exit status.
    #[track_caller]
    pub fn ends(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that the command failed with no results, and said `message`.
    #[track_caller]
    pub fn fails(self, message: &str) {
        assert!(self.stderr.contains(message), "{message:?} is not in {}", self.stderr);
        assert_eq!(self.ends(2).stdout, "");
    }

    /// Each line of the output as JSON.
    pub fn objects(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each line.
    pub fn column(&self, field: &str) -> Vec<Value> {
        self.objects().iter().map(|object| object[field].clone()).collect()
    }

    /// The only line of the output as JSON.
    #[track_caller]
    pub fn object(&self) -> Value {
        let [object] = self.objects().try_into().unwrap();
        object
    }
}

#[track_caller]
pub fn assert_close(found: &Value, wanted: f64) {
    let found = found.as_f64().unwrap();
    assert!((found - wanted).abs() <= 1e-8 * wanted.abs(), "found {found}, wanted {wanted}");
}
