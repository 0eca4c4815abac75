//! The runtime's modules use only those that lie beneath them.

use std::{collections::BTreeSet, fs, path::Path};

use flalr_tests::files::in_repository;
use proc_macro2::{TokenStream, TokenTree};

/// Lowest first. Modules that stand together do not use each other.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["tables"],
    &["source"],
    &["tokens"],
    &["tree"],
    &["forest"],
    &["rejection"],
    &["driver"],
    &["contexts", "permutations", "push", "recovery", "value"],
    &["front"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

/// Adds the first name of each path from the crate's root, which is `depth` times `super` away.
fn add_roots(code: TokenStream, depth: usize, roots: &mut BTreeSet<String>) {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let mut supers = 0;
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => {
                let is_module = index > 1 && trees[index - 2].to_string() == "mod";
                add_roots(group.stream(), depth + usize::from(is_module), roots);
            }
            TokenTree::Ident(name) => {
                supers = if name == "super" { supers + 1 } else { 0 };
                match trees.get(index + 3).filter(|_| name == "crate" || supers == depth) {
                    Some(TokenTree::Group(paths)) => {
                        let paths: Vec<TokenTree> = paths.stream().into_iter().collect();
                        let paths = paths.split(|tree| tree.to_string() == ",");
                        roots.extend(paths.filter_map(|path| Some(path.first()?.to_string())));
                    }
                    first => roots.extend(first.map(TokenTree::to_string)),
                }
            }
            _ => {}
        }
    }
}

fn roots_in(path: &Path, depth: usize, roots: &mut BTreeSet<String>) {
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap().map(Result::unwrap) {
            roots_in(&entry.path(), depth + usize::from(entry.file_name() != "mod.rs"), roots);
        }
    } else {
        add_roots(fs::read_to_string(path).unwrap().parse().unwrap(), depth, roots);
    }
}

#[test]
fn imports_point_down() {
    for entry in fs::read_dir(in_repository("flalr-runtime/src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" {
            continue;
        }
        let layer = layer_of(module).unwrap_or_else(|| panic!("`{module}` has no layer"));
        let mut roots = BTreeSet::new();
        roots_in(&path, 1, &mut roots);
        // A re-export at the root has no layer, since it would hide where the item lies.
        roots.retain(|used| used != module && layer_of(used).is_none_or(|other| other >= layer));
        assert!(roots.is_empty(), "`{module}` uses {roots:?}");
    }
}

#[test]
fn every_way_to_name_the_root_is_seen() {
    let code = "use crate::{a::{x, y}, B}; use super::near; use super::super::c::D;
                pub(crate) fn f() { crate::e::g() } mod tests { use super::super::near; }";
    let mut roots = BTreeSet::new();
    add_roots(code.parse().unwrap(), 2, &mut roots);
    assert_eq!(Vec::from_iter(roots), ["B", "a", "c", "e"]);
}
