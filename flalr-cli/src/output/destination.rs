//! Standard output, or a file that is replaced only when the new one is whole.

use std::{
    ffi::OsString,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use anstream::{AutoStream, ColorChoice};
use flalr_gen::Format;
use tempfile::TempPath;

use crate::status::Failure;

/// The flag that says where results go.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file, which is replaced only when the new one is whole; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Where results go. Without [`Output::finish`], a file stays as it was.
pub struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// The draft that is being written, and the file that it will replace.
    draft: Option<(TempPath, PathBuf)>,
    is_coloured: bool,
}

impl OutputArgs {
    pub fn open(&self) -> Result<Output, Failure> {
        match self.output.as_deref() {
            Some(path) if path != "-" => {
                Output::file(path).map_err(|error| unwritable(path, &error))
            }
            _ => Ok(Output::stdout()),
        }
    }

    /// Opens the output for a grammar in `format`, and says so if it could not be read back.
    pub fn open_for(&self, format: Format) -> Result<Output, Failure> {
        if let Some(path) = &self.output
            && ![Some(format), Some(Format::Flalr)].contains(&Format::by_extension(path))
        {
            let extension = if format == Format::Yacc { "y" } else { "flalr" };
            let (path, better) = (path.display(), path.with_extension(extension));
            super::note(&format!(
                "the extension of {path} is that of another format; to use it, name it {}",
                better.display()
            ));
        }
        self.open()
    }
}

impl Output {
    pub fn stdout() -> Self {
        let is_coloured = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        Self { is_coloured, ..Self::new(io::stdout().lock()) }
    }

    fn new(writer: impl Write + 'static) -> Self {
        let writer = BufWriter::with_capacity(1 << 16, Box::new(writer) as Box<dyn Write>);
        Self { writer, draft: None, is_coloured: false }
    }

    fn file(path: &Path) -> io::Result<Self> {
        let target = match follow_links(path)? {
            Target::Descriptor(number) if number == "1" => {
                return Ok(Self::new(io::stdout().lock()));
            }
            Target::Descriptor(number) if number == "2" => return Ok(Self::new(io::stderr())),
            Target::Descriptor(_) => return File::options().append(true).open(path).map(Self::new),
            Target::Path(target) => target,
        };
        let existing = fs::metadata(&target).ok();
        if let Some(existing) = &existing {
            // Renaming would get round a file's being read-only, so it is opened first.
            let file = File::options().write(true).open(&target)?;
            if !existing.is_file() {
                // A device or a pipe is written to, never replaced.
                return Ok(Self::new(file));
            }
        }
        let (file, draft) = tempfile::Builder::new()
            .prefix(".flalr")
            .make_in(target.parent().unwrap_or(&target), |draft| File::create_new(draft))?
            .into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { draft: Some((draft, target)), ..Self::new(file) })
    }

    /// Whether this is a terminal whose user wants colours.
    pub fn is_coloured(&self) -> bool {
        self.is_coloured
    }

    /// Flushes, and puts a file in its place.
    pub fn finish(mut self) -> Result<(), Failure> {
        self.writer.flush()?;
        drop(self.writer);
        let Some((draft, target)) = self.draft else { return Ok(()) };
        draft.persist(&target).map_err(|failure| unwritable(&target, &failure.error))
    }
}

/// What a path finally names.
enum Target {
    /// A file that this process has open, as `/dev/stdout` is. Others write to it too.
    Descriptor(OsString),
    /// A path that is no symbolic link, and need not exist.
    Path(PathBuf),
}

fn follow_links(path: &Path) -> io::Result<Target> {
    const MOST_LINKS: usize = 40;
    let descriptors = fs::canonicalize("/dev/fd").ok();
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Ok(Target::Path(path));
        };
        if descriptors.is_some() && fs::canonicalize(folder).ok() == descriptors {
            return Ok(Target::Descriptor(name.into()));
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Target::Path(path)),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Message(format!("cannot write {}: {error}", path.display()))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
