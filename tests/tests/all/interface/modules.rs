//! A crate's modules, and what the names in them refer to.

use std::{collections::BTreeMap, fs, path::Path};

use syn::{Attribute, Item, UseTree, Visibility};

/// The segments of a path. That of a module or a definition starts at the root of the crate.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Vec<Item>>,
}

impl Crate {
    pub fn read(root: &Path) -> Self {
        let mut this = Self::default();
        this.add(Vec::new(), items(&fs::read_to_string(root).unwrap()), root.parent().unwrap());
        this
    }

    pub fn from_source(source: &str) -> Self {
        let mut this = Self::default();
        this.add(Vec::new(), items(source), Path::new(""));
        this
    }

    fn add(&mut self, module: Segments, own: Vec<Item>, folder: &Path) {
        for item in &own {
            let Item::Mod(child) = item else { continue };
            if has(&child.attrs, "cfg", "test") {
                continue;
            }
            let folder = folder.join(child.ident.to_string());
            let inner = child.content.clone().map(|(_, inner)| inner).unwrap_or_else(|| {
                let source = fs::read_to_string(folder.with_extension("rs"));
                items(&source.or_else(|_| fs::read_to_string(folder.join("mod.rs"))).unwrap())
            });
            self.add(joined(&module, &child.ident), inner, &folder);
        }
        self.modules.insert(module, own);
    }

    /// The definitions that the root exports, by their names there.
    pub fn exports(&self) -> BTreeMap<String, Segments> {
        let mut exports = BTreeMap::new();
        for item in &self.modules[&Segments::new()] {
            if let Item::Use(import) = item
                && is_shown(&import.vis, &import.attrs)
            {
                // What comes from the runtime is in the runtime's listing.
                let all = imports(&import.tree, &[]).into_iter();
                for (name, path) in all.filter(|(_, path)| path[0] != "flalr_runtime") {
                    exports.insert(name, self.resolve(&[], &path).expect("an item of this crate"));
                }
            } else if let Some((name, visibility, attributes)) = defined(item)
                && is_shown(visibility, attributes)
            {
                assert!(!matches!(item, Item::Mod(_)), "the listing cannot show module {name}");
                exports.insert(name.to_string(), joined(&[], name));
            }
        }
        exports
    }

    /// The definition that `path` names in `module`, if it is in this crate.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Option<Segments> {
        path.iter().try_fold(module.to_vec(), |module, name| match name.as_str() {
            "crate" => Some(Vec::new()),
            "self" => Some(module),
            "super" => Some(module.split_last()?.1.to_vec()),
            _ => self.look_up(&module, name),
        })
    }

    fn look_up(&self, module: &[String], name: &str) -> Option<Segments> {
        let items = self.modules.get(module)?;
        if items.iter().filter_map(defined).any(|(defined, ..)| defined == name) {
            return Some(joined(module, name));
        }
        let mut imported = items.iter().flat_map(|item| match item {
            Item::Use(import) => imports(&import.tree, &[]),
            _ => Vec::new(),
        });
        imported.find_map(|(known, path)| match known.as_str() {
            _ if path[0] == name => None,
            "*" => self.resolve(module, &joined(&path, name)),
            _ if known == name => self.resolve(module, &path),
            _ => None,
        })
    }

    pub fn definition(&self, path: &[String]) -> &Item {
        let (name, module) = path.split_last().unwrap();
        let is_it = |item: &&Item| defined(item).is_some_and(|(defined, ..)| defined == name);
        self.modules[module].iter().find(is_it).unwrap()
    }
}

pub fn is_shown(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !has(attributes, "doc", "hidden")
}

/// Whether one of `attributes` is `#[name(argument)]`.
pub fn has(attributes: &[Attribute], name: &str, argument: &str) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident(name) && list.tokens.to_string() == argument)
}

fn items(source: &str) -> Vec<Item> {
    syn::parse_file(source).unwrap().items
}

fn joined(path: &[String], name: impl ToString) -> Segments {
    [path, &[name.to_string()]].concat()
}

fn defined(item: &Item) -> Option<(&syn::Ident, &Visibility, &[Attribute])> {
    Some(match item {
        Item::Const(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Enum(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Fn(item) => (&item.sig.ident, &item.vis, &item.attrs),
        Item::Mod(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Static(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Struct(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Trait(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Type(item) => (&item.ident, &item.vis, &item.attrs),
        _ => return None,
    })
}

/// Each name that a `use` brings in, with its path. A glob has the name `*`.
fn imports(tree: &UseTree, prefix: &[String]) -> Vec<(String, Segments)> {
    match tree {
        UseTree::Path(step) => imports(&step.tree, &joined(prefix, &step.ident)),
        UseTree::Name(last) => vec![(last.ident.to_string(), joined(prefix, &last.ident))],
        UseTree::Rename(last) => vec![(last.rename.to_string(), joined(prefix, &last.ident))],
        UseTree::Group(group) => group.items.iter().flat_map(|it| imports(it, prefix)).collect(),
        UseTree::Glob(_) => vec![("*".into(), prefix.to_vec())],
    }
}
