//! The `flalr` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(flalr_cli::run(std::env::args_os()))
}
