//! Errors and warnings, and text that is safe to show on a terminal.

use std::{fmt, io::Write};

use anstyle::AnsiColor;
use flalr_gen::{Error, Warning};
use flalr_report::model::is_unprintable;

/// More warnings than this would bury the results.
const WARNINGS_SHOWN: usize = 10;

/// Displays text with its unprintable characters escaped as in Rust.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some((at, character)) = rest.char_indices().find(|&(_, c)| is_unprintable(c)) {
            write!(f, "{}{}", &rest[..at], character.escape_default())?;
            rest = &rest[at + character.len_utf8()..];
        }
        f.write_str(rest)
    }
}

pub fn error(message: &str) {
    let style = AnsiColor::BrightRed.on_default().bold();
    to_stderr(format_args!("{style}error{style:#}: {}", Printable(message)));
}

pub fn warning(message: &str) {
    let style = AnsiColor::Yellow.on_default().bold();
    to_stderr(format_args!("{style}warning{style:#}: {}", Printable(message)));
}

/// Says something that is neither a result nor a fault.
pub fn note(message: &str) {
    to_stderr(format_args!("{}", Printable(message)));
}

pub fn grammar_error(error: &Error) {
    to_stderr(format_args!("{}", error.to_ansi()));
}

/// Shows the first few of a grammar's warnings.
pub fn warn(warnings: &[Warning]) {
    for warning in warnings.iter().take(WARNINGS_SHOWN) {
        to_stderr(format_args!("{}\n", warning.to_ansi()));
    }
    if warnings.len() > WARNINGS_SHOWN {
        let others = warnings.len() - WARNINGS_SHOWN;
        to_stderr(format_args!("and {others} more warnings; `flalr check` shows them all\n"));
    }
}

/// The stream drops the colours where they are not wanted.
fn to_stderr(line: fmt::Arguments) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{line}");
}
