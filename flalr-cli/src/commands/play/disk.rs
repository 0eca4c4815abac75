//! The grammar that the command was given, as it now is on disk.

use std::{
    fs,
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
    time::SystemTime,
};

use flalr_gen::{Encoding, Error, Grammar, Options};
use serde_json::{Value, json};

use crate::{grammar::builtin, status::Failure};

pub struct Given {
    pub path: PathBuf,
    pub options: Options,
    latest: Mutex<Snapshot>,
}

#[derive(Default)]
struct Snapshot {
    /// Counts the changes.
    version: u64,
    text: String,
    /// The grammar and what it imports.
    files: Vec<Stamp>,
    /// A faulty grammar may lack a file, which has no stamp to watch.
    is_faulty: bool,
}

#[derive(PartialEq)]
struct Stamp {
    path: PathBuf,
    time_and_size: Option<(SystemTime, u64)>,
}

impl Stamp {
    fn of(path: PathBuf) -> Self {
        let metadata = fs::metadata(&path).ok();
        Self { path, time_and_size: metadata.and_then(|it| Some((it.modified().ok()?, it.len()))) }
    }
}

impl Given {
    /// A faulty grammar opens, to be mended in the page. One that cannot be read does not.
    pub fn open(path: PathBuf, encoding: Option<Encoding>) -> Result<Self, Failure> {
        let mut options = Options::new();
        options.encoding = encoding;
        let given = Self { path, options, latest: Mutex::default() };
        match builtin(&given.path)? {
            Some(text) => given.latest().text = text.into(),
            None => given.reload(&mut given.latest())?,
        }
        Ok(given)
    }

    /// The files that the saved grammar names, which are all that an edit of it may name.
    pub fn files(&self) -> Vec<PathBuf> {
        self.latest().files.iter().map(|it| it.path.clone()).collect()
    }

    /// The name and the text, unless the page has them at `version`.
    pub fn news(&self, version: &Value) -> Value {
        let mut latest = self.latest();
        if latest.is_faulty || latest.files.iter().any(|it| Stamp::of(it.path.clone()) != *it) {
            // While an editor saves, the file may be gone for a moment. The old text stands.
            let _ = self.reload(&mut latest);
        }
        if *version == latest.version {
            return json!({ "version": version });
        }
        let name = self.path.display().to_string();
        json!({ "version": latest.version, "name": name, "text": latest.text })
    }

    fn reload(&self, latest: &mut Snapshot) -> Result<(), Error> {
        // Stamped first, so that a change while it is being read is seen the next time.
        let root = Stamp::of(self.path.clone());
        let loaded = Grammar::load_with(&self.path, &self.options);
        let sources = loaded.as_ref().map_or_else(Error::sources, Grammar::sources);
        let Some(text) = sources.get(1).map(|source| source.as_str()) else {
            return loaded.map(drop);
        };
        let imports = sources.iter().skip(1).filter_map(|source| source.path.clone());
        let files = Vec::from_iter([root].into_iter().chain(imports.map(Stamp::of)));
        let version = latest.version + u64::from(files != latest.files || text != latest.text);
        *latest = Snapshot { version, text: text.into(), files, is_faulty: loaded.is_err() };
        Ok(())
    }

    fn latest(&self) -> MutexGuard<'_, Snapshot> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
