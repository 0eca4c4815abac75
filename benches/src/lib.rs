//! Measures flalr beside other parsers. To add a benchmark, see [`benchmarks`].

pub mod benchmarks;
pub mod harness;
pub mod inputs;
pub mod publish;

use std::path::Path;

/// The `benches` folder.
pub fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The root of flalr's repository.
pub fn repository() -> &'static Path {
    home().parent().expect("benches is inside the repository")
}
