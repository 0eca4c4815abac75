//! How a command ends.

use std::io;

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    /// An input was rejected.
    Rejected = 1,
    /// A grammar, file or flag was bad, or a limit was exceeded.
    Failed = 2,
}

/// Why a command stopped before its end.
#[derive(Debug)]
pub enum Failure {
    Grammar(flalr_gen::Error),
    /// Anything else, in lower case and with no full stop.
    Message(String),
    /// Nobody reads the output any more.
    ClosedPipe,
}

impl From<flalr_gen::Error> for Failure {
    fn from(error: flalr_gen::Error) -> Self {
        Self::Grammar(error)
    }
}

/// For errors in writing the output. An error in reading becomes a message that names the file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}
