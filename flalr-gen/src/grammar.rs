//! A grammar that is loaded at run time.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
    thread,
};

use flalr_runtime::Parser;

use crate::{
    Compiled, Error, Format, Limits, Method, Options, Warning, check, compile, decode,
    diagnostics::{Diagnostic, Sources},
    emit::Interface,
    ir::{Cfg, Place},
    lower::{self, Annotations, Lowered, Origin},
    read,
    syntax::{self, Lexeme},
    typing,
};

/// A checked grammar, which can be compiled into a parser at run time.
///
/// ```
/// let grammar = flalr_gen::Grammar::from_text(r#"Sum -> Sum "+" Sum | "n" | Sum "+" [0.5];"#)?;
/// let parser = grammar.parser()?;
/// assert_eq!(parser.parse("n + n + n")?.count().to_string(), "2");
/// assert_eq!(parser.parse("n +")?.degree(), 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    cfg: Cfg,
    sources: Sources,
    options: Options,
    warnings: Vec<Warning>,
    interface: Arc<Interface>,
    /// That of the first source, if the grammar is just what that says.
    format: Option<Format>,
}

impl Grammar {
    /// Reads a file, in the [`Format`] that its extension names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_with(path, &Options::default())
    }

    /// [`load`](Self::load) with options, which also hold when the grammar is compiled.
    pub fn load_with(path: impl AsRef<Path>, options: &Options) -> Result<Self, Error> {
        let (path, mut sources) = (path.as_ref(), Sources::default());
        let nowhere = Place::default();
        let format = Format::of(path, nowhere).map_err(|fault| Error::new(fault, &sources))?;
        read::file(path, nowhere, options.decoder(), decode::by_flag, &mut sources)
            .map_err(|fault| Error::new(fault, &sources))?;
        let folders = Vec::from_iter(path.parent().map(Path::to_owned));
        Self::read_as(format, &folders, sources, options)
    }

    /// Reads `text` as if the file at `path` held it. It may name only the files in `readable`.
    #[doc(hidden)]
    pub fn load_edited(
        path: &Path,
        text: &str,
        options: &Options,
        readable: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let (format, mut sources) =
            (Format::by_extension(path).unwrap_or_default(), Sources::default());
        sources.readable = Some(readable);
        sources.add(path.display().to_string(), Some(path.into()), Some(text.into()));
        let folders = Vec::from_iter(path.parent().map(Path::to_owned));
        Self::read_as(format, &folders, sources, options)
    }

    /// Reads text in flalr's own language. Paths in it start from the current folder.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        Self::from_text_with("<grammar>", text, Format::Flalr, &Options::default())
    }

    /// Reads text in any format. Messages call it `name`.
    pub fn from_text_with(
        name: &str,
        text: &str,
        format: Format,
        options: &Options,
    ) -> Result<Self, Error> {
        let text = decode::unify_line_breaks(text.trim_start_matches('\u{feff}').into());
        let mut sources = Sources::default();
        sources.add(name.into(), None, Some(text));
        Self::read_as(format, &[], sources, options)
    }

    /// Checks a grammar that a program made, and marks its twins. Its places lie in `sources`.
    #[doc(hidden)]
    pub fn from_cfg(cfg: Cfg, sources: Sources, options: &Options) -> Result<Self, Error> {
        Self::read(sources, options, |_, _| Ok(plain((cfg, Vec::new()))))
    }

    /// Reads the body of a macro, whose paths start from the first of `folders` that has them.
    pub(crate) fn from_lexemes(lexemes: &[Lexeme], folders: &[PathBuf]) -> Result<Self, Error> {
        let mut sources = Sources::default();
        sources.add("grammar!".into(), None, None);
        Self::read(sources, &Options::default(), |sources, options| {
            lower::lower(lexemes, folders, sources, options)
        })
    }

    fn read_as(
        format: Format,
        folders: &[PathBuf],
        sources: Sources,
        options: &Options,
    ) -> Result<Self, Error> {
        let lower = |sources: &mut _, options: &mut _| root(format, folders, sources, options);
        Ok(Self { format: Some(format), ..Self::read(sources, options, lower)? })
    }

    fn read(
        mut sources: Sources,
        options: &Options,
        lower: impl FnOnce(&mut Sources, &mut Options) -> Result<Lowered, Vec<Diagnostic>> + Send,
    ) -> Result<Self, Error> {
        let mut options = options.clone();
        options.limits.nesting = options.limits.nesting.min(Limits::DEEPEST_NESTING);
        let lowered = with_stack_for(options.limits.nesting, || lower(&mut sources, &mut options));
        let doubts = std::mem::take(&mut sources.warnings);
        // A file that was misread is the likely cause of its own faults. One that is in doubt from
        // its first byte, as an empty lexicon is, may also be why a name is missing elsewhere.
        let located = |faults: Vec<Diagnostic>| {
            let is_faulty = |source| faults.iter().any(|fault| fault.place.source == source);
            let causes =
                doubts.iter().filter(|doubt| is_faulty(doubt.place.source) || doubt.place.end == 0);
            let causes: Vec<_> = causes.cloned().collect();
            Error::new([in_order(faults), causes].concat(), &sources)
        };
        let Lowered { mut cfg, annotations, mut warnings } = lowered.map_err(located)?;
        warnings.extend(doubts.iter().cloned());

        let is_borrowed = |id: crate::ir::NonterminalId| {
            let origin = annotations.origins.get(id);
            !matches!(origin, None | Some(Origin::Named { is_imported: false, .. }))
        };
        warnings.extend(check::check(&mut cfg, &options, is_borrowed).map_err(located)?);
        let warnings = in_order(warnings).into_iter().map(|each| Warning::new(each, &sources));
        let interface = Arc::new(Interface {
            starts: cfg.starts.iter().map(|&start| cfg.nonterminals[start].name.clone()).collect(),
            plan: typing::plan(&cfg, &annotations).map_err(located)?,
            state: annotations.state,
            error: annotations.error,
            is_eager: annotations.is_eager,
            external: annotations.external,
            external_arms: annotations.external_arms,
        });
        Ok(Self { cfg, warnings: warnings.collect(), interface, sources, options, format: None })
    }

    /// The same language from any rule, whether or not it is a start symbol. It has no actions.
    pub fn starting_at(&self, name: &str) -> Result<Self, Error> {
        let found = self.cfg.nonterminals.enumerate().find(|(_, rule)| rule.name == name);
        let (start, _) = found
            .ok_or_else(|| Error::unlocated(format!("there is no rule `{name}` to start at")))?;
        let mut cfg = Cfg { starts: vec![start], ..self.cfg.clone() };
        // The conflicts were counted from the grammar's own start symbols.
        cfg.expected_conflicts = None;
        let mut grammar = Self::from_cfg(cfg, self.sources.clone(), &self.options)?;
        grammar.warnings.clone_from(&self.warnings);
        Ok(grammar)
    }

    /// Builds the tables.
    pub fn compile(&self) -> Result<Compiled, Error> {
        self.compile_as(&self.cfg)
    }

    /// Builds tables to parse with, which a yacc file's `%expect` does not prevent.
    #[doc(hidden)]
    pub fn compile_to_parse(&self) -> Result<Compiled, Error> {
        if self.cfg.parses_despite_conflicts && self.cfg.expected_conflicts.is_some() {
            return self.compile_as(&Cfg { expected_conflicts: None, ..self.cfg.clone() });
        }
        self.compile()
    }

    fn compile_as(&self, cfg: &Cfg) -> Result<Compiled, Error> {
        let (tables, more) = compile::compile(cfg, self.method(), &self.options.limits)
            .map_err(|fault| Error::new(fault, &self.sources))?;
        let more = more.into_iter().map(|each| Warning::new(each, &self.sources));
        Ok(Compiled {
            parser: Parser::from_tables(tables),
            warnings: self.warnings.iter().cloned().chain(more).collect(),
            interface: Arc::clone(&self.interface),
            sources: self.sources.clone(),
        })
    }

    /// Builds the tables and returns their parser. It is `compile()?.parser()`, except that a yacc
    /// file's `%expect` is not checked.
    pub fn parser(&self) -> Result<Parser, Error> {
        self.compile_to_parse().map(|compiled| compiled.parser)
    }

    /// What is legal in the grammar but probably not meant, in the order of the text.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How its tables are built: as the options say, or else `%method`, or else by LALR.
    pub fn method(&self) -> Method {
        self.options.method.or(self.cfg.method).unwrap_or_default()
    }

    /// The grammar in flalr's own language, with groups, repeats and imports expanded, and without
    /// actions.
    pub fn to_flalr(&self) -> String {
        crate::write::flalr(&self.cfg)
    }

    /// Its rules and precedences as a file for Bison. Degrees and contexts become comments.
    pub fn to_yacc(&self) -> String {
        crate::write::yacc(&self.cfg)
    }

    /// The same with the model in `text`, which `flalr fit` wrote and messages call `name`. It is
    /// checked when the tables are built.
    #[must_use]
    pub fn with_model(mut self, name: &str, text: &str) -> Self {
        let source = self.sources.add(name.into(), None, Some(text.into()));
        self.cfg.model = Some((text.into(), Place { source, ..Place::default() }));
        self
    }

    /// Its text and format, if it was read from one text that names no other file.
    pub fn source_text(&self) -> Option<(&str, Format)> {
        let mut named = self.sources.iter().skip(1).filter(|source| source.path.is_some());
        Some((self.sources.text(1), self.format?)).filter(|_| named.next().is_none())
    }

    #[doc(hidden)]
    pub fn cfg(&self) -> &Cfg {
        &self.cfg
    }

    #[doc(hidden)]
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The options that it was loaded with, and its own `%limit`s.
    #[doc(hidden)]
    pub fn options(&self) -> &Options {
        &self.options
    }
}

impl FromStr for Grammar {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_text(text)
    }
}

/// Reads the first of `sources`.
fn root(
    format: Format,
    folders: &[PathBuf],
    sources: &mut Sources,
    options: &mut Options,
) -> Result<Lowered, Vec<Diagnostic>> {
    match read::foreign(format, 1, sources, options)? {
        Some(read) => Ok(plain(read)),
        None => lower::lower(&syntax::scan(sources.text(1), 1)?, folders, sources, options),
    }
}

fn plain((cfg, warnings): (Cfg, Vec<Diagnostic>)) -> Lowered {
    Lowered { cfg, annotations: Annotations::default(), warnings }
}

/// Sorts by place. Each instance of a parameterised rule finds the same faults; one is kept.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.place);
    diagnostics.dedup();
    diagnostics
}

/// Reading recurses on the grammar's nesting, so it gets a stack that suits the limit, however
/// small the caller's is. Where there are no threads, it runs on the caller's.
fn with_stack_for<T: Send>(nesting: usize, work: impl FnOnce() -> T + Send) -> T {
    const BASE: usize = 1 << 20;
    const PER_LEVEL: usize = 16 << 10;
    let mut work = Some(work);
    let done = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(BASE + nesting * PER_LEVEL);
        let thread = builder.spawn_scoped(scope, || work.take().map(|work| work())).ok()?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    done.or_else(|| work.map(|work| work())).expect("the work was either done or not started")
}
