//! The precedence declarations of all modules, as one ladder.

use std::collections::HashMap;

use super::{
    literal::Literal,
    names::{ItemId, Names},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Place, Precedence},
    syntax::ast::{Term, TermKind},
};

/// Something that can have a precedence.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder<'a> {
    Literal(Literal<'a>),
    Pattern(&'a str),
    Token(ItemId),
    /// `!`
    Error,
    /// A name of this module that serves only for `%prec`.
    Marker(usize, &'a str),
}

impl<'a> Holder<'a> {
    pub fn of(term: &'a Term, module: usize, names: &Names<'a>) -> Result<Self, Diagnostic> {
        let holder = match &term.kind {
            TermKind::Literal(text) => Some(Self::Literal(names.literal(text))),
            TermKind::Pattern(text) => Some(Self::Pattern(text)),
            TermKind::Error => Some(Self::Error),
            TermKind::Name { modules, name, arguments } if arguments.is_empty() => {
                match names.find(module, modules, name) {
                    Some(item) => names.item(item).is_token().then_some(Self::Token(item)),
                    None => modules.is_empty().then_some(Self::Marker(module, &name.text)),
                }
            }
            _ => None,
        };
        holder.ok_or_else(|| {
            Diagnostic::new(term.place, "only a token can have a precedence")
                .help("name a token or a literal, or make up a name for `%prec` to use")
        })
    }
}

#[derive(Default)]
pub struct Precedences<'a> {
    pub levels: Vec<Place>,
    declared: HashMap<Holder<'a>, (Precedence, Place)>,
}

impl<'a> Precedences<'a> {
    /// The root's levels come last, so that its word on a shared literal stands.
    pub fn new(names: &Names<'a>, warnings: &mut Vec<Diagnostic>) -> Result<Self, Diagnostic> {
        let mut all = Self::default();
        for (index, module) in names.modules.iter().enumerate().rev() {
            for declaration in &module.file.levels {
                let level = all.levels.len() as u32;
                let precedence = Precedence { level, associativity: declaration.associativity };
                all.levels.push(declaration.place);
                for term in &declaration.members {
                    let holder = Holder::of(term, index, names)?;
                    let Some((_, first)) = all.declared.insert(holder, (precedence, term.place))
                    else {
                        continue;
                    };
                    let twice = Diagnostic::new(term.place, "this token has two precedences")
                        .label(first, "the other is given here");
                    if first.source == term.place.source {
                        return Err(twice.help("keep one of them"));
                    }
                    warnings.push(twice.help("this one holds for the rules of both files"));
                }
            }
        }
        Ok(all)
    }

    pub fn get(&self, holder: Holder<'a>) -> Option<Precedence> {
        self.declared.get(&holder).map(|&(precedence, _)| precedence)
    }
}
