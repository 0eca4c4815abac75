//! The encoding of the files that a subcommand reads.

use flalr_gen::{Encoding, Error};

/// The flag that names it.
#[derive(clap::Args)]
pub struct EncodingArgs {
    /// The encoding of input files and treebanks, and of grammars and lexicons that are not UTF-8,
    /// such as windows-1251, gbk or shift_jis [default: UTF-8, else windows-1252]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<Encoding>,
}

fn encoding(name: &str) -> Result<Encoding, String> {
    name.parse().map_err(|error: Error| error.message().into())
}
