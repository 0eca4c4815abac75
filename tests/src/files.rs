//! Where the tests find their files.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// A file or folder of the repository.
pub fn in_repository(path: &str) -> PathBuf {
    existing(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path))
}

/// A file or folder of the public data that lies beside the repository. A test that calls this is
/// `#[ignore = "reads ../shared"]` and has `shared` in its path.
pub fn shared_data(path: &str) -> PathBuf {
    in_repository(&format!("../shared/data/{path}"))
}

/// The files of the JSON conformance suite whose names start with `prefix`, sorted.
pub fn json_conformance(prefix: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(shared_data("json/conformance")).unwrap().map(Result::unwrap);
    let mut paths: Vec<_> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix))
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    paths
}

fn existing(path: PathBuf) -> PathBuf {
    assert!(path.exists(), "{} is missing", path.display());
    path
}
