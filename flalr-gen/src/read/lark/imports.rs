//! Gathers the definitions of a file and of what it imports, under the names that Lark gives them.

use std::path::Path;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{
    ast::{Definition, Expr, Import, Mode},
    parse::parse,
};
use crate::{
    Options, decode,
    diagnostics::{Diagnostic, Sources},
    read,
};

pub type Definitions = IndexMap<String, Definition>;

/// The files that are built in. After each terminal, a comment has its `length`.
const LIBRARY: [(&str, &str); 2] = [
    ("common.lark", include_str!("common.lark")),
    ("unicode.lark", "WS_INLINE: /[ \\t\\xa0]+/ // 10\nWS: /[ \\t\\xa0\\f\\r\\n]+/ // 13\n"),
];

pub struct Loader<'a> {
    sources: &'a mut Sources,
    options: &'a Options,
    /// The files whose imports are being read.
    chain: Vec<u32>,
}

impl<'a> Loader<'a> {
    pub fn new(sources: &'a mut Sources, options: &'a Options) -> Self {
        Self { sources, options, chain: Vec::new() }
    }

    /// The definitions of a file, the imported ones first, and what it ignores.
    pub fn load(&mut self, source: u32) -> Result<(Definitions, Vec<Expr>), Diagnostic> {
        let file = parse(self.sources.text(source), source, self.options.limits.nesting)?;
        let mut definitions = Definitions::new();
        self.chain.push(source);
        for import in &file.imports {
            for definition in self.import(import, source)? {
                add(&mut definitions, definition, Mode::Define)?;
            }
        }
        self.chain.pop();
        for (definition, mode) in file.definitions {
            add(&mut definitions, definition, mode)?;
        }
        Ok((definitions, file.ignored))
    }

    fn import(&mut self, import: &Import, importer: u32) -> Result<Vec<Definition>, Diagnostic> {
        let source = self.open(import, importer)?;
        let (mut definitions, _) = self.load(source)?;
        if self.sources.get(source).is_some_and(|built_in| built_in.path.is_none()) {
            for definition in definitions.values_mut() {
                let line =
                    self.sources.text(source)[definition.place.start as usize..].lines().next();
                definition.length = line.and_then(|line| line.rsplit(' ').next()?.parse().ok());
            }
        }
        let mut waiting = Vec::new();
        for (name, _, place) in &import.names {
            if !definitions.contains_key(name) {
                let message = format!("`{}` does not define `{name}`", import.path.join("."));
                return Err(Diagnostic::new(*place, message));
            }
            waiting.push(name.clone());
        }
        let mut needed = FxHashSet::default();
        while let Some(name) = waiting.pop() {
            if let Some(definition) = definitions.get_mut(&name).filter(|_| needed.insert(name)) {
                for alternative in &mut definition.alternatives {
                    alternative.visit_names(&mut |name| waiting.push(name.clone()));
                }
            }
        }
        let prefix = import.path.join("__");
        let mut rename = |name: &mut String| {
            let asked = import.names.iter().rfind(|(there, ..)| there == name);
            *name = match (asked, name.strip_prefix('_')) {
                (Some((_, here, _)), _) => here.clone(),
                (None, Some(rest)) => format!("_{prefix}__{rest}"),
                (None, None) => format!("{prefix}__{name}"),
            };
        };
        let mut kept = Vec::from_iter(definitions.into_values());
        kept.retain(|definition| needed.contains(&definition.name));
        for Definition { name, parameters, alternatives, .. } in &mut kept {
            parameters.iter_mut().chain([name]).for_each(&mut rename);
            alternatives.iter_mut().for_each(|it| it.visit_names(&mut rename));
        }
        Ok(kept)
    }

    fn open(&mut self, import: &Import, importer: u32) -> Result<u32, Diagnostic> {
        let name = import.path.join("/") + ".lark";
        let listed = self.options.lark.import_paths.iter().map(|folder| folder.join(&name));
        let listed = { listed }.find(|path| path.is_file());
        let built_in = LIBRARY.iter().find(|it| it.0 == name && !import.is_relative);
        if let (Some((_, text)), None) = (built_in, &listed) {
            return Ok(self.sources.add(name, None, Some((*text).into())));
        }
        let path_of = |source| self.sources.get(source)?.path.as_deref();
        let folder = path_of(importer).and_then(Path::parent).unwrap_or(Path::new(""));
        let path = listed.unwrap_or_else(|| folder.join(name));
        let limit = self.options.limits.nesting;
        if self.chain.len() > limit || self.chain.iter().any(|&it| path_of(it) == Some(&path)) {
            let message = format!("the imports form a cycle, or nest past the limit of {limit}");
            return Err(Diagnostic::new(import.place, message));
        }
        let read =
            read::file(&path, import.place, self.options.decoder(), decode::by_flag, self.sources);
        read.map_err(|fault| {
            fault.help(
                "of Lark's library only `common` and `unicode` are built in; \
                 put any other file beside the one that imports it, or in an import path",
            )
        })
    }
}

fn add(all: &mut Definitions, mut new: Definition, mode: Mode) -> Result<(), Diagnostic> {
    match (all.get_mut(&new.name), mode) {
        (None, Mode::Define) | (Some(_), Mode::Override) => drop(all.insert(new.name.clone(), new)),
        (Some(old), Mode::Extend) => {
            new.alternatives.append(&mut old.alternatives);
            (old.alternatives, old.length) = (new.alternatives, None);
        }
        (Some(old), Mode::Define) => {
            return Err(Diagnostic::new(new.place, format!("`{}` is defined twice", new.name))
                .label(old.place, "first here")
                .help("use `%override` or `%extend`"));
        }
        (None, _) => {
            let message = format!("there is no `{}` to override or extend", new.name);
            return Err(Diagnostic::new(new.place, message));
        }
    }
    Ok(())
}
