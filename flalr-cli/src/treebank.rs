//! The treebank that a subcommand works on.

use std::path::PathBuf;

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
    /// Reads the trees, and says what was passed over.
    pub fn load(&self) -> Result<Treebank, Failure> {
        let treebank = Treebank::load(&self.treebank)?;
        output::warn(treebank.warnings());
        if let [first, others @ ..] = treebank.skipped() {
            let others =
                if others.is_empty() { "" } else { &format!(" and {} more", others.len()) };
            output::note(&format!("skipped what holds no trees: {}{others}", first.display()));
        }
        Ok(treebank)
    }
}
