//! `%lexer dynamic`, and what can be said only under it.

use super::{
    expand::{Expanded, Expander, Scope},
    modules::ROOT,
    precedence::Holder,
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Dynamic, Indentation, Place, Symbol, Token, TokenId},
    syntax::ast::{self, Lexer, Term},
};

impl<'a> Expander<'a> {
    /// The root's settings, if it asks for the dynamic lexer.
    pub fn dynamic(&mut self, root: &Scope) -> Expanded<Option<Dynamic>> {
        let names = self.names;
        let file = &names.modules[ROOT].file;
        let Some((Lexer::Dynamic, place)) = file.lexer else {
            return match (&file.keywords, &file.indentation) {
                (Some((_, place)), _) => Err(needs_dynamic("`%keywords`", *place)),
                (_, Some((_, place))) => Err(needs_dynamic("`%indentation`", *place)),
                _ => Ok(None),
            };
        };
        if let Some(words) = file.words {
            return Err(refusal("%words", words, place).help(
                "remove `%words`, and keep literals from ending inside a word with `%keywords`",
            ));
        }
        if let Some((_, external)) = file.external {
            return Err(refusal("%extern", external, place)
                .help("your own lexer already splits the text: remove one of the two"));
        }
        let declared = names.modules.iter().flat_map(|module| &module.file.tokens);
        let declared = declared.filter(|token| token.is_literal).map(|token| {
            self.token(Holder::Literal(names.literal(&token.name.text)), token.name.place)
        });
        Ok(Some(Dynamic {
            declared: declared.collect(),
            keywords: (file.keywords.as_ref())
                .map(|(name, _)| self.spelt_token(name, "`%keywords`", root))
                .transpose()?,
            indentation: (file.indentation.as_ref())
                .map(|(indentation, _)| self.indentation(indentation, root))
                .transpose()?,
            place,
        }))
    }

    /// The token `~inner`.
    pub fn tight(&mut self, inner: &'a Term, place: Place, scope: &Scope) -> Expanded<TokenId> {
        if self.cfg.dynamic.is_none() {
            return Err(needs_dynamic("`~`", place));
        }
        let loose = self.spelt_token(inner, "`~`", scope)?;
        let tokens = &mut self.cfg.tokens;
        Ok(*self.tight_tokens.entry(loose).or_insert_with(|| {
            tokens.push(Token { loose: Some(loose), place, ..tokens[loose].clone() })
        }))
    }

    fn indentation(&mut self, of: &'a ast::Indentation, root: &Scope) -> Expanded<Indentation> {
        let mut tokens = Vec::new();
        for name in &of.names {
            let item = self.names.find(ROOT, &[], name).expect("the directive declares its names");
            let token = self.token(Holder::Token(item), name.place);
            if tokens.contains(&token) || !self.cfg.tokens[token].spellings.is_empty() {
                let message = format!("`{}` already stands for something else", name.text);
                return Err(Diagnostic::new(name.place, message)
                    .help("`%indentation` declares its three tokens itself: choose new names"));
            }
            tokens.push(token);
        }
        for term in of.brackets.as_flattened() {
            let token = self.spelt_token(term, "a bracket", root)?;
            let mut alike = tokens.iter().enumerate().filter(|(_, other)| **other == token);
            // Two openers may share a closer, but no token can both open and close.
            if alike.any(|(index, _)| index % 2 != tokens.len() % 2) {
                return Err(Diagnostic::new(term.place, "this token both opens and closes")
                    .help("list each opener with its closer, as in `except \"(\" \")\"`"));
            }
            tokens.push(token);
        }
        let brackets = tokens[3..].as_chunks().0.to_vec();
        Ok(Indentation { newline: tokens[0], indent: tokens[1], dedent: tokens[2], brackets })
    }

    /// The token that `term` names, without any `~`. `user` needs one that text can match.
    fn spelt_token(&mut self, term: &'a Term, user: &str, scope: &Scope) -> Expanded<TokenId> {
        let symbol = self.term(term, scope)?;
        let name = self.cfg.describe(symbol);
        let Symbol::Token(token) = symbol else {
            let message = format!("{user} needs a token, but `{name}` is a rule");
            return Err(Diagnostic::new(term.place, message).help(match user {
                "`~`" => "put the `~` before the first token of each of its alternatives",
                _ => "name a token that `%token` declares",
            }));
        };
        if self.cfg.tokens[token].spellings.is_empty() {
            let message =
                format!("{user} needs a token that text can match, but `{name}` has no spelling");
            return Err(Diagnostic::new(term.place, message)
                .help(format!("name another, or give it one: `%token {name} = r\"…\";`")));
        }
        Ok(self.cfg.tokens[token].loose.unwrap_or(token))
    }
}

fn needs_dynamic(feature: &str, place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("{feature} needs the dynamic lexer"))
        .help("add `%lexer dynamic;` to the grammar, or to the one that imports it")
}

fn refusal(directive: &str, place: Place, dynamic: Place) -> Diagnostic {
    Diagnostic::new(place, format!("`{directive}` does not go with `%lexer dynamic`"))
        .label(dynamic, "the dynamic lexer is chosen here")
}
