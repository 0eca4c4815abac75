//! Files of Lua, Python and TOML. Those that are not UTF-8 are left out.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::harness::Bench;

/// The texts of the files that have `extension`, in `folder` and below it.
pub fn all_under(folder: &Path, extension: &str) -> Result<Vec<String>> {
    texts(folder, extension, true)
}

/// The folder of luarocks: the one among the data, or else the one that Debian installs.
pub fn luarocks(bench: &Bench) -> Result<PathBuf> {
    let installed = PathBuf::from("/usr/share/lua/5.1/luarocks");
    bench
        .data("lua/luarocks")
        .or_else(|missing| installed.exists().then_some(installed).ok_or(missing))
}

/// The modules of the standard library of `python3` that are in no package.
pub fn python_modules() -> Result<Vec<String>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let output = Command::new("python3").args(["-c", script]).output()?;
    ensure!(output.status.success(), "python3 does not say where its standard library is");
    texts(Path::new(String::from_utf8(output.stdout)?.trim_end()), "py", false)
}

fn texts(folder: &Path, extension: &str, descends: bool) -> Result<Vec<String>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Result<Vec<_>>>()?;
    paths.sort();
    let mut all = Vec::new();
    for path in paths {
        if descends && path.is_dir() {
            all.extend(texts(&path, extension, true)?);
        } else if path.extension().is_some_and(|it| it == extension) {
            all.extend(String::from_utf8(fs::read(path)?));
        }
    }
    Ok(all)
}
