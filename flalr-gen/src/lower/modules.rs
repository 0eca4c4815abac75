//! Reads the files that a grammar names.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use crate::{
    Options,
    decode::{self, Decoder},
    diagnostics::{Diagnostic, Sources},
    read::{self, Format, identity, lexicon},
    syntax::{
        self, Lexeme,
        ast::{File, Import, Lexicon, Word},
    },
    write,
};

/// The module that the user gave.
pub const ROOT: usize = 0;

/// One grammar file, with what it names.
#[derive(Default)]
pub struct Module {
    pub file: File,
    /// What goes before its names, such as `other::`.
    pub prefix: String,
    pub is_spliced: bool,
    pub imports: HashMap<String, usize>,
    pub lexicon: Vec<lexicon::Entry>,
    /// The text that the root's `%model` names.
    pub model: Option<String>,
}

/// The root and all that it imports. A file that is imported twice is one module.
pub fn load(
    lexemes: &[Lexeme],
    folders: &[PathBuf],
    sources: &mut Sources,
    options: &Options,
) -> Result<Vec<Module>, Vec<Diagnostic>> {
    let root = sources.iter().next().and_then(|source| source.path.as_deref());
    let chain = vec![root.map(|path| (identity(path), path.into())).unwrap_or_default()];
    let mut loader =
        Loader { sources, options, modules: Vec::new(), loaded: HashMap::new(), chain };
    loader.add(lexemes, folders, String::new(), false)?;
    Ok(loader.modules)
}

struct Loader<'a> {
    sources: &'a mut Sources,
    options: &'a Options,
    modules: Vec<Module>,
    loaded: HashMap<(PathBuf, bool), usize>,
    /// The files whose imports are being read: the identity of each, and its path as given.
    chain: Vec<(PathBuf, PathBuf)>,
}

impl Loader<'_> {
    fn add(
        &mut self,
        lexemes: &[Lexeme],
        folders: &[PathBuf],
        prefix: String,
        is_spliced: bool,
    ) -> Result<usize, Vec<Diagnostic>> {
        let file = syntax::parse(lexemes, self.options)?;
        let mut module = Box::new(Module { file, prefix, is_spliced, ..Module::default() });
        let index = self.modules.len();
        self.modules.push(Module::default());
        for import in &module.file.imports {
            let imported = self.import(import, folders, &module)?;
            let Word { text: alias, place } = &import.alias;
            if module.imports.insert(alias.clone(), imported).is_some() {
                let message = format!("two imports are called `{alias}`");
                return Err(Diagnostic::new(*place, message).help("rename one of them").into());
            }
        }
        for Lexicon { path, encoding } in &module.file.lexicons {
            let decoder = encoding.map_or(self.options.decoder(), Decoder::Exactly);
            let naming = |name: &str| format!("`%lexicon \"…\" encoding \"{name}\";`");
            let source = self.read(&find(path, folders), path, decoder, naming)?;
            let (entries, doubts) = lexicon::read(self.sources.text(source), source)?;
            module.lexicon.extend(entries);
            self.sources.warnings.extend(doubts);
        }
        if let Some((path, _)) =
            module.file.model.as_ref().filter(|_| index == ROOT && !self.options.ignores_model)
        {
            let source =
                self.read(&find(path, folders), path, self.options.decoder(), decode::by_flag)?;
            module.model = Some(self.sources.text(source).into());
        }
        self.modules[index] = *module;
        Ok(index)
    }

    fn import(
        &mut self,
        import: &Import,
        folders: &[PathBuf],
        importer: &Module,
    ) -> Result<usize, Vec<Diagnostic>> {
        let path = find(&import.path, folders);
        let is_spliced = import.is_spliced || importer.is_spliced;
        let key = (identity(&path), is_spliced);
        self.check_chain(&key.0, &path, &import.path)?;
        if let Some(&index) = self.loaded.get(&key) {
            return Ok(index);
        }
        let lexemes = self.scan(&path, &import.path)?;
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        let prefix = format!("{}{}::", importer.prefix, import.alias.text);
        self.chain.push((key.0.clone(), path));
        let index = self.add(&lexemes, &[folder], prefix, is_spliced)?;
        self.chain.pop();
        self.loaded.insert(key, index);
        Ok(index)
    }

    fn check_chain(&self, identity: &Path, path: &Path, written: &Word) -> Result<(), Diagnostic> {
        if let Some(first) = self.chain.iter().position(|(earlier, _)| earlier == identity) {
            let paths = self.chain[first..].iter().map(|(_, path)| path.as_path()).chain([path]);
            let paths: Vec<_> = paths.map(|path| path.display().to_string()).collect();
            let message = format!("the imports form a cycle: {}", paths.join(" -> "));
            return Err(Diagnostic::new(written.place, message)
                .help("put rules that need each other in one file, or pass one as a parameter"));
        }
        let limit = self.options.limits.nesting;
        if self.chain.len() > limit {
            let message = format!("imports are nested past the limit of {limit} levels");
            return Err(Diagnostic::new(written.place, message)
                .help("merge some of the files, or raise the limit with `--max-nesting` or `Limits::nesting`"));
        }
        Ok(())
    }

    /// A file of another format is imported as its translation.
    fn scan(&mut self, path: &Path, written: &Word) -> Result<Vec<Lexeme>, Vec<Diagnostic>> {
        let format = Format::of(path, written.place)?;
        let mut source = self.read(path, written, self.options.decoder(), decode::by_flag)?;
        let foreign = read::foreign(format, source, self.sources, self.options)?;
        if let Some((cfg, warnings)) = foreign {
            self.sources.warnings.extend(warnings);
            let name = format!("{} (as .flalr)", path.display());
            source = self.sources.add(name, None, Some(write::flalr(&cfg)));
        }
        Ok(syntax::scan(self.sources.text(source), source)?)
    }

    fn read(
        &mut self,
        path: &Path,
        written: &Word,
        decoder: Decoder,
        naming: fn(&str) -> String,
    ) -> Result<u32, Diagnostic> {
        read::file(path, written.place, decoder, naming, self.sources)
            .map_err(|fault| fault.help("a path starts from the folder of the file that names it"))
    }
}

/// The path in the first folder that has it, or else in the first folder.
fn find(path: &Word, folders: &[PathBuf]) -> PathBuf {
    let mut candidates = folders.iter().map(|folder| folder.join(&path.text));
    let found = candidates.clone().find(|candidate| candidate.exists());
    found.or_else(|| candidates.next()).unwrap_or_else(|| path.text.as_str().into())
}
