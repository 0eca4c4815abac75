//! Where inputs come from, and how their bytes become text.

mod decoding;
mod lines;

use std::{
    ffi::OsString,
    fmt,
    fs::File,
    io::{self, IsTerminal, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use flalr_gen::{
    Encoding, decode,
    ir::{Cfg, Spelling, SpellingKind},
    pattern::Pattern,
};
pub use lines::Lines;

use self::decoding::Decoding;
use crate::{grammar::GrammarArgs, status::Failure};

/// The arguments that name the inputs.
#[derive(clap::Args)]
pub struct InputArgs {
    /// Texts to parse, each on its own; - or no input at all is standard input
    text: Vec<OsString>,

    /// Parse this whole file as one input; - is standard input. May be repeated
    #[arg(long, value_name = "FILE")]
    file: Vec<PathBuf>,

    /// Parse each line of this file as one input; - is standard input
    #[arg(long, value_name = "FILE")]
    lines: Option<PathBuf>,
}

/// The inputs, not yet read, in the order of their results.
pub struct Sources {
    pub wholes: Vec<Whole>,
    pub lines: Option<PathBuf>,
}

/// What is one input from end to end.
pub enum Whole {
    Argument(OsString),
    File(PathBuf),
}

/// One text to parse.
pub struct Input {
    pub origin: Origin,
    /// The text, unless it is over the limit on an input's size.
    pub text: Option<String>,
}

/// Where an input starts. It displays as `name` or `name:line`.
pub struct Origin {
    /// The file, unless the input is an argument.
    pub file: Option<Arc<str>>,
    /// The line, from 1, if the input is one line of the file.
    pub line: Option<usize>,
}

impl InputArgs {
    pub fn sources(self) -> Result<Sources, Failure> {
        let texts = self.text.into_iter();
        let mut wholes: Vec<_> = texts
            .map(|text| if text == "-" { Whole::File(text.into()) } else { Whole::Argument(text) })
            .chain(self.file.into_iter().map(Whole::File))
            .collect();
        if wholes.is_empty() && self.lines.is_none() {
            if io::stdin().is_terminal() {
                let advice = "give a text, --file FILE, --lines FILE, or `--lines -` to type lines";
                return Err(Failure::Message(format!("there is nothing to parse: {advice}")));
            }
            wholes.push(Whole::File("-".into()));
        }
        Ok(Sources { wholes, lines: self.lines })
    }
}

impl Sources {
    pub fn are_several(&self) -> bool {
        self.wholes.len() > 1 || self.lines.is_some()
    }
}

impl Origin {
    pub fn name(&self) -> &str {
        self.file.as_deref().unwrap_or("<text>")
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        self.line.map_or(Ok(()), |line| write!(f, ":{line}"))
    }
}

/// Reads inputs for one grammar, and never holds more of one than the limit allows.
pub struct Reader {
    max_bytes: usize,
    keeps_line_breaks: bool,
    decoding: Decoding,
}

impl Reader {
    pub fn new(args: &GrammarArgs, grammar: &Cfg, max_bytes: usize) -> Self {
        let mut spellings = grammar.tokens.iter().flat_map(|token| &token.spellings);
        Self {
            max_bytes,
            decoding: Decoding::new(args.encoding(), args.is_json()),
            keeps_line_breaks: spellings.any(mentions_carriage_return),
        }
    }

    /// One for JSON, whose line breaks are kept as they are.
    pub fn of_json(encoding: Option<Encoding>, max_bytes: usize) -> Self {
        Self { max_bytes, decoding: Decoding::new(encoding, true), keeps_line_breaks: true }
    }

    pub fn whole(&self, source: Whole) -> Result<Input, Failure> {
        let (file, text) = match source {
            Whole::Argument(text) => {
                let bytes = text.into_encoded_bytes();
                (None, Some(self.decoding.of_argument().text("<text>", bytes, &[])))
            }
            Whole::File(path) => {
                let opened = Opened::new(&path)?;
                let name = opened.name.clone();
                let bytes = self.read(opened).map_err(|error| unreadable(&name, &error))?;
                let text = bytes.map(|bytes| self.decoding.clone().text(&name, bytes, &[]));
                let text =
                    if self.keeps_line_breaks { text } else { text.map(decode::unify_line_breaks) };
                (Some(name), text)
            }
        };
        Ok(Input { origin: Origin { file, line: None }, text })
    }

    fn read(&self, opened: Opened) -> io::Result<Option<Vec<u8>>> {
        let max_bytes = self.max_bytes as u64;
        let len = opened.len.unwrap_or(0);
        if len > max_bytes {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(len as usize)?;
        opened.bytes.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
        Ok((bytes.len() <= self.max_bytes).then_some(bytes))
    }

    pub fn lines(&self, path: &Path) -> Result<Lines, Failure> {
        Lines::new(Opened::new(path)?, self.max_bytes, self.decoding.clone())
    }
}

/// A grammar that asks for carriage returns wants to see them.
fn mentions_carriage_return(spelling: &Spelling) -> bool {
    match spelling.kind {
        SpellingKind::Pattern => {
            Pattern::new(spelling, false).is_ok_and(|pattern| pattern.names_carriage_return)
        }
        _ => spelling.text.contains('\r'),
    }
}

/// A file or standard input.
struct Opened {
    name: Arc<str>,
    bytes: Box<dyn Read + Send>,
    /// The size, if it is a regular file.
    len: Option<u64>,
    is_typed: bool,
}

impl Opened {
    fn new(path: &Path) -> Result<Self, Failure> {
        if path == "-" {
            let is_typed = io::stdin().is_terminal();
            let bytes = Box::new(io::stdin());
            return Ok(Self { name: "<stdin>".into(), bytes, len: None, is_typed });
        }
        let name: Arc<str> = path.to_string_lossy().into();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let len = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        Ok(Self { name, is_typed: file.is_terminal(), bytes: Box::new(file), len })
    }
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::Message(format!("cannot read {name}: {error}"))
}
