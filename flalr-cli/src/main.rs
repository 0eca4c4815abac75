//! The `flalr` command.

fn main() {}
