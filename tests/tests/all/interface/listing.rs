//! A crate's public items as Rust, without bodies or documentation, in an order that moving code
//! between files does not change.

use std::collections::BTreeMap;

use syn::{
    Attribute, Fields, FnArg, ImplItem, Item, ItemImpl, ItemStruct, Pat, Signature, TraitItem,
    Type, parse_quote,
};

use super::modules::{Crate, Segments, has, is_shown};

/// The members of each `impl`, by its heading.
type Impls = BTreeMap<String, Vec<String>>;

pub fn of(krate: &Crate) -> String {
    let exports = krate.exports();
    let mut impls = BTreeMap::<Segments, Impls>::new();
    let mut sections = Vec::new();
    for (module, items) in &krate.modules {
        for item in items {
            match item {
                Item::Impl(block) if !has(&block.attrs, "doc", "hidden") => {
                    let parties = parties(krate, module, block);
                    if !parties.is_empty()
                        && parties.iter().all(|party| exports.values().any(|path| path == party))
                    {
                        add(impls.entry(parties[0].clone()).or_default(), block);
                    }
                }
                Item::Macro(it)
                    if is_marked(&it.attrs, "macro_export") && !has(&it.attrs, "doc", "hidden") =>
                {
                    let matcher = it.mac.tokens.clone().into_iter().next().unwrap();
                    let name = it.ident.as_ref().unwrap();
                    sections.push(format!("macro_rules! {name} {matcher}\n"));
                }
                _ => {}
            }
        }
    }
    for (name, path) in &exports {
        assert_eq!(Some(name), path.last(), "the listing cannot show a renamed export");
        let mut section = declaration(krate.definition(path).clone());
        for (heading, mut members) in impls.remove(path).unwrap_or_default() {
            members.sort();
            section += &match members.concat() {
                body if body.is_empty() => format!("{heading};\n"),
                body => format!("{heading} {{\n{body}}}\n"),
            };
        }
        sections.push(section);
    }
    sections.join("\n")
}

/// The type and the trait of `block`, as far as this crate defines them.
fn parties(krate: &Crate, module: &[String], block: &ItemImpl) -> Vec<Segments> {
    let subject = match &*block.self_ty {
        Type::Reference(reference) => &reference.elem,
        other => other,
    };
    let subject = if let Type::Path(subject) = subject { Some(&subject.path) } else { None };
    let paths = subject.into_iter().chain(block.trait_.as_ref().map(|(path, _)| path));
    let resolve = |path: &syn::Path| {
        let segments = path.segments.iter().map(|segment| segment.ident.to_string());
        krate.resolve(module, &Vec::from_iter(segments))
    };
    paths.filter_map(resolve).collect()
}

fn add(impls: &mut Impls, block: &ItemImpl) {
    let with = |items| print(Item::Impl(ItemImpl { attrs: Vec::new(), items, ..block.clone() }));
    let heading = with(Vec::new()).trim_end().trim_end_matches([';', '{', '}']).trim().to_owned();
    let members = block.items.iter().cloned().filter_map(|mut member| {
        match &mut member {
            ImplItem::Fn(function) if is_shown(&function.vis, &function.attrs) => {
                strip(&mut function.attrs);
                without_mut(&mut function.sig);
                function.block.stmts.clear();
            }
            ImplItem::Const(it) if is_shown(&it.vis, &it.attrs) => strip(&mut it.attrs),
            ImplItem::Type(it) => strip(&mut it.attrs),
            _ => return None,
        }
        let printed = with(vec![member]);
        Some(printed.split_once("{\n").unwrap().1.strip_suffix("}\n").unwrap().to_owned())
    });
    let members: Vec<_> = members.collect();
    if block.trait_.is_some() || !members.is_empty() {
        impls.entry(heading).or_default().extend(members);
    }
}

fn declaration(mut item: Item) -> String {
    match &mut item {
        Item::Struct(structure) => return structure_of(structure),
        Item::Enum(it) => {
            assert!(is_marked(&it.attrs, "non_exhaustive"), "enum {} could not grow", it.ident);
            strip(&mut it.attrs);
            for variant in &mut it.variants {
                strip(&mut variant.attrs);
                variant.fields.iter_mut().for_each(|field| strip(&mut field.attrs));
            }
        }
        Item::Trait(it) => {
            strip(&mut it.attrs);
            it.items.iter_mut().for_each(|member| match member {
                TraitItem::Fn(function) => strip(&mut function.attrs),
                TraitItem::Type(associated) => strip(&mut associated.attrs),
                _ => {}
            });
        }
        Item::Fn(function) => {
            strip(&mut function.attrs);
            without_mut(&mut function.sig);
            function.block.stmts.clear();
        }
        _ => {}
    }
    print(item)
}

/// Fields that users cannot see are written as `..`.
fn structure_of(structure: &mut ItemStruct) -> String {
    strip(&mut structure.attrs);
    let shown = structure.fields.iter().filter(|field| is_shown(&field.vis, &field.attrs));
    let mut shown: Vec<_> = shown.cloned().collect();
    shown.iter_mut().for_each(|field| strip(&mut field.attrs));
    let is_opaque = shown.len() < structure.fields.len();
    let can_grow = is_opaque || is_marked(&structure.attrs, "non_exhaustive");
    assert!(shown.is_empty() || can_grow, "struct {} could not grow", structure.ident);
    if is_opaque {
        structure.fields = Fields::Named(parse_quote!({ #(#shown,)* rest: Unseen }));
    } else {
        structure.fields.iter_mut().for_each(|field| strip(&mut field.attrs));
    }
    let printed = print(Item::Struct(structure.clone()));
    printed.replace("{\n    rest: Unseen,\n}", "{ .. }").replace("rest: Unseen,", "..")
}

fn is_marked(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

/// Keeps the attributes that a user's code can depend on.
fn strip(attributes: &mut Vec<Attribute>) {
    let kept = ["cfg", "deprecated", "derive", "non_exhaustive", "proc_macro"];
    attributes.retain(|attribute| kept.iter().any(|name| attribute.path().is_ident(name)));
}

/// Whether a parameter is `mut` concerns only the body.
fn without_mut(signature: &mut Signature) {
    for parameter in &mut signature.inputs {
        match parameter {
            FnArg::Receiver(receiver) => receiver.mutability = None,
            FnArg::Typed(typed) => {
                if let Pat::Ident(name) = &mut *typed.pat {
                    name.mutability = None;
                }
            }
        }
    }
}

fn print(item: Item) -> String {
    prettyplease::unparse(&parse_quote!(#item)).replace(" {}\n", ";\n")
}
