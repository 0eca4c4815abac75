//! The treebank that a subcommand works on.

use std::path::PathBuf;

use flalr_gen::Encoding;
use flalr_toolkit::Treebank;

use crate::{output, status::Failure};

/// The arguments that name a treebank.
#[derive(clap::Args)]
pub struct TreebankArgs {
    /// Files of trees in brackets, or folders of them
    #[arg(required = true)]
    treebank: Vec<PathBuf>,
}

impl TreebankArgs {
    pub fn load(&self, encoding: Option<Encoding>) -> Result<Treebank, Failure> {
        load(&self.treebank, encoding)
    }
}

/// Reads the trees, and says what was passed over.
pub fn load(paths: &[PathBuf], encoding: Option<Encoding>) -> Result<Treebank, Failure> {
    let treebank = match encoding {
        Some(encoding) => Treebank::load_encoded(paths, encoding)?,
        None => Treebank::load(paths)?,
    };
    output::warn(treebank.warnings());
    if let [first, others @ ..] = treebank.skipped() {
        let others = if others.is_empty() { "" } else { &format!(" and {} more", others.len()) };
        output::note(&format!("skipped what holds no trees: {}{others}", first.display()));
    }
    Ok(treebank)
}
