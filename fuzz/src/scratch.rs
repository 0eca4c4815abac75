//! Keeps the files that a grammar names inside a folder of our own.

use std::{env, fs};

/// Makes the scratch folder the current one, from which the paths in a grammar's text start.
pub fn enter() {
    let folder = env::var_os("FLALR_FUZZ_SCRATCH").expect("set FLALR_FUZZ_SCRATCH to a new folder");
    fs::create_dir_all(&folder).and_then(|()| env::set_current_dir(&folder)).unwrap();
}

/// Whether `.flalr` text can name no file in another folder, not even by an escape.
pub fn is_confined(text: &str) -> bool {
    let has_any = |parts: [&str; 3]| parts.iter().any(|part| text.contains(part));
    !has_any(["import", "splice", "lexicon"]) || !has_any(["/", "\\", ".."])
}
