//! The tokens of a `grammar!` call as lexemes.

use proc_macro2::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use super::{Gap, Kind, Lexeme};
use crate::ir::Place;

/// The body of a macro call. Its places are positions in `lexemes`.
#[derive(Default)]
pub struct MacroBody {
    pub lexemes: Vec<Lexeme>,
    /// The token behind each lexeme; for a bracket, its whole group.
    tokens: Vec<TokenTree>,
}

impl MacroBody {
    /// The body is the first source that is read.
    pub const SOURCE: u32 = 1;

    pub fn new(stream: TokenStream) -> Self {
        let mut body = Self::default();
        let mut open = vec![(without_docs(stream).into_iter(), None::<Group>)];
        while let Some((rest, _)) = open.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) => {
                    let inner = without_docs(group.stream());
                    let is_bare = group.delimiter() == Delimiter::None && inner.len() == 1;
                    if !is_bare {
                        body.push(Kind::Open, brackets(&group).0.into(), group.clone().into());
                    }
                    open.push((inner.into_iter(), (!is_bare).then_some(group)));
                }
                Some(token @ TokenTree::Ident(_)) => body.push_leaf(Kind::Identifier, token),
                Some(token @ TokenTree::Literal(_)) => body.push_leaf(Kind::Literal, token),
                Some(token @ TokenTree::Punct(_)) => body.push_leaf(Kind::Punctuation, token),
                None => {
                    if let Some((_, Some(group))) = open.pop() {
                        body.push(Kind::Close, brackets(&group).1.into(), group.into());
                    }
                }
            }
        }
        body
    }

    /// The user's token at the start of `place`, if that lies in the body.
    pub fn token(&self, place: Place) -> Option<&TokenTree> {
        self.tokens.get(place.start as usize).filter(|_| place.source == Self::SOURCE)
    }

    /// The spans of the first and last tokens of `place`, if it lies in the body.
    pub fn spans(&self, place: Place) -> Option<(Span, Span)> {
        let span = |index: u32| match self.token(Place { start: index, ..place })? {
            TokenTree::Group(group) if self.lexemes[index as usize].kind == Kind::Open => {
                Some(group.span_open())
            }
            TokenTree::Group(group) => Some(group.span_close()),
            token => Some(token.span()),
        };
        Some((span(place.start)?, span(place.end.saturating_sub(1).max(place.start))?))
    }

    fn push_leaf(&mut self, kind: Kind, token: TokenTree) {
        self.push(kind, token.to_string(), token);
    }

    fn push(&mut self, kind: Kind, text: String, token: TokenTree) {
        let gap = match self.tokens.last() {
            Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint => Gap::None,
            _ => Gap::Space,
        };
        let place = Place::new(Self::SOURCE, self.tokens.len()..self.tokens.len() + 1);
        self.lexemes.push(Lexeme { kind, text, gap, place });
        self.tokens.push(token);
    }
}

fn brackets(group: &Group) -> (&'static str, &'static str) {
    match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::None => ("", ""),
    }
}

/// A doc comment reaches a macro as `#[doc = …]` or `#![doc = …]`, and is a comment all the same.
fn without_docs(stream: TokenStream) -> Vec<TokenTree> {
    let is =
        |token: &TokenTree, wanted| matches!(token, TokenTree::Punct(p) if p.as_char() == wanted);
    let mut kept = Vec::new();
    for token in stream {
        let is_doc = matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket
            && matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(name)) if name == "doc"));
        match kept.as_slice() {
            [.., hash] if is_doc && is(hash, '#') => kept.truncate(kept.len() - 1),
            [.., hash, bang] if is_doc && is(hash, '#') && is(bang, '!') => {
                kept.truncate(kept.len() - 2);
            }
            _ => kept.push(token),
        }
    }
    kept
}
