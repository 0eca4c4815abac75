//! Generates parsers from a build script.

use std::{
    collections::HashMap,
    env, fs, io,
    path::{Path, PathBuf},
};

use crate::{Error, Grammar, Method, Options, diagnostics::Sources};

/// Generates parsers in `build.rs`, for `flalr_runtime::include_grammar!` to include.
///
/// ```no_run
/// fn main() -> Result<(), flalr_gen::Error> {
///     flalr_gen::Builder::new().grammar("src/calc.flalr").build()
/// }
/// ```
///
/// Cargo runs the script again only when a grammar, an import or a lexicon changes.
#[derive(Clone, Debug, Default)]
#[must_use = "nothing is generated until `build` is called"]
pub struct Builder {
    grammars: Vec<PathBuf>,
    options: Options,
    method: Option<Method>,
    out_dir: Option<PathBuf>,
}

impl Builder {
    /// A builder with no grammars.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar in any [`Format`](crate::Format). It is included by the name of its file,
    /// without the extension.
    pub fn grammar(mut self, path: impl AsRef<Path>) -> Self {
        self.grammars.push(path.as_ref().into());
        self
    }

    /// Builds the tables of every grammar by `method`, whatever its `%method` says.
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Sets how every grammar is read and compiled.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Writes `NAME.flalr.rs` into `folder` rather than into Cargo's `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().into());
        self
    }

    /// Generates each parser, and passes each grammar's warnings on to Cargo.
    pub fn build(&self) -> Result<(), Error> {
        let options =
            Options { method: self.method.or(self.options.method), ..self.options.clone() };
        for (grammar, output) in self.grammars.iter().zip(self.outputs()?) {
            let compiled = Grammar::load_with(grammar, &options)
                .and_then(|grammar| grammar.compile())
                .inspect_err(|error| watch(error.sources()))?;
            watch(&compiled.sources);
            for warning in compiled.warnings() {
                let text = warning.to_string();
                let text = text.strip_prefix("warning: ").unwrap_or(&text);
                text.lines().for_each(|line| println!("cargo::warning={line}"));
            }
            write_if_changed(&output, &compiled.to_rust()).map_err(|error| {
                Error::unlocated(format!("cannot write {}: {error}", output.display()))
            })?;
        }
        Ok(())
    }

    /// Where each grammar's parser goes.
    fn outputs(&self) -> Result<Vec<PathBuf>, Error> {
        if self.grammars.is_empty() {
            return Err(Error::unlocated("there is no grammar to build: call `Builder::grammar`"));
        }
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error::unlocated(
                "OUT_DIR is not set: run this from build.rs, or call `Builder::out_dir`",
            )
        })?;
        let mut named = HashMap::new();
        let output = |path: &PathBuf| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            match named.insert(name.clone(), path.clone()) {
                Some(other) if other != *path => Err(Error::unlocated(format!(
                    "{} and {} would both be included as \"{name}\": rename one of them",
                    other.display(),
                    path.display(),
                ))),
                _ => Ok(folder.join(format!("{name}.flalr.rs"))),
            }
        };
        self.grammars.iter().map(output).collect()
    }
}

fn watch(sources: &Sources) {
    for path in sources.iter().filter_map(|source| source.path.as_ref()) {
        println!("cargo::rerun-if-changed={}", path.display());
    }
}

/// Leaves an equal file alone, so that its time does not cause a rebuild, and never leaves half of
/// a new one.
fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let draft = path.with_extension("new");
    fs::write(&draft, text)?;
    fs::rename(draft, path)
}
