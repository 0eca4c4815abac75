//! Trees in brackets, as the Penn Treebank and its followers write them.

mod read;
mod score;
mod tree;

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use flalr_gen::{
    Encoding, Error, Warning,
    decode::{self, Decoded, Decoder},
    diagnostics::Sources,
};

pub use self::{score::Score, tree::BracketTree};

/// The label of a root that has none.
pub const ROOT: &str = "ROOT";

/// Trees read from bracketed text, in order.
///
/// A tree may take any number of lines. An outer bracket with no label is read as `ROOT`.
///
/// ```
/// let treebank = flalr_toolkit::Treebank::from_text("( (S (NP-SBJ (PRP It)) (VP (VBZ rains))))")?;
/// let tree = treebank.trees()[0].simplified();
/// assert_eq!(tree.to_string(), "(ROOT (S (NP (PRP It)) (VP (VBZ rains))))");
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Treebank {
    trees: Vec<BracketTree>,
    skipped: Vec<PathBuf>,
    warnings: Vec<Warning>,
}

impl Treebank {
    /// Reads files, and the files anywhere under folders in the order of their names.
    pub fn load(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        Self::read(paths, Decoder::Guessing)
    }

    /// [`load`](Self::load) for files in `encoding`. One with a byte-order mark keeps its own.
    pub fn load_encoded(
        paths: impl IntoIterator<Item: AsRef<Path>>,
        encoding: Encoding,
    ) -> Result<Self, Error> {
        Self::read(paths, Decoder::Exactly(encoding))
    }

    fn read(paths: impl IntoIterator<Item: AsRef<Path>>, decoder: Decoder) -> Result<Self, Error> {
        let mut treebank = Self::default();
        for path in paths {
            let path = path.as_ref();
            if path.is_dir() {
                treebank.add_folder(path, decoder)?;
            } else {
                treebank.add_file(path, decoder.read(path).map_err(unreadable(path))?)?;
            }
        }
        Ok(treebank)
    }

    /// Reads text.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        let mut treebank = Self::default();
        let mut sources = Sources::default();
        let source = sources.add("<treebank>".into(), None, Some(decode::decode(text.into())));
        treebank.add(&sources, source)?;
        Ok(treebank)
    }

    /// The trees, as they were written, with their accents composed.
    pub fn trees(&self) -> &[BracketTree] {
        &self.trees
    }

    /// The files in folders that were passed over because they do not start with a tree. Those
    /// whose names start with a dot are not even listed.
    pub fn skipped(&self) -> &[PathBuf] {
        &self.skipped
    }

    /// Doubts about how the files were decoded.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn add_file(&mut self, path: &Path, file: Decoded) -> Result<(), Error> {
        let mut sources = Sources::default();
        let file = file.checked().map_err(unreadable(path))?;
        let (source, doubt) = file.add_to(&mut sources, path, decode::by_flag);
        self.warnings.extend(doubt.map(|doubt| Warning::new(doubt, &sources)));
        self.add(&sources, source)
    }

    fn add(&mut self, sources: &Sources, source: u32) -> Result<(), Error> {
        if let Some(large) = sources.iter().find(|each| u32::try_from(each.as_str().len()).is_err())
        {
            let name = &large.name;
            return Err(Error::unlocated(format!("{name} has 4 GiB or more; split it into files")));
        }
        let trees = read::trees(sources.text(source), source);
        self.trees.extend(trees.map_err(|fault| Error::new(fault, sources))?);
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, decoder: Decoder) -> Result<(), Error> {
        let (mut pending, mut entered) = (vec![folder.to_owned()], HashSet::new());
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                // A symbolic link may lead back up.
                if entered.insert(fs::canonicalize(&path).map_err(unreadable(&path))?) {
                    pending.extend(entries(&path).map_err(unreadable(&path))?.into_iter().rev());
                }
                continue;
            }
            let file = path.is_file().then(|| decoder.read(&path)).transpose();
            match file.map_err(unreadable(&path))?.filter(|file| read::starts_with_tree(&file.text))
            {
                Some(file) => self.add_file(&path, file)?,
                None => self.skipped.push(path),
            }
        }
        Ok(())
    }
}

impl FromIterator<BracketTree> for Treebank {
    fn from_iter<T: IntoIterator<Item = BracketTree>>(trees: T) -> Self {
        Self { trees: trees.into_iter().collect(), ..Self::default() }
    }
}

/// What `folder` holds, sorted, without what is hidden.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    Ok(entries.iter().map(fs::DirEntry::path).collect())
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::unlocated(format!("cannot read {}: {error}", path.display()))
}
