//! Decides which symbol each name, character and string stands for, and how input spells it.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    parse::File,
    scan::{Kind, Lexeme, unquote},
};
use crate::{
    check::did_you_mean,
    decode::composed,
    diagnostics::Diagnostic,
    ir::{Cfg, Nonterminal, NonterminalId, Precedence, Symbol, Token, TokenId},
};

/// The tokens that need no declaration.
const PREDEFINED: [&str; 3] = ["error", "YYEOF", "YYUNDEF"];

pub(super) struct Symbols<'a> {
    pub(super) cfg: Cfg,
    by_key: FxHashMap<Cow<'a, str>, Symbol>,
    /// The token that each alias, as written, stands for.
    aliases: FxHashMap<&'a str, Lexeme<'a>>,
    /// The texts of the literal tokens.
    literals: FxHashSet<String>,
}

/// What tells symbols apart: a character by its value, anything else as it is written.
fn key<'a>(symbol: Lexeme<'a>) -> Cow<'a, str> {
    match (symbol.kind, symbol.text) {
        (Kind::Character, quoted) => format!("'{}'", unquote(quoted)).into(),
        (_, "YYerror") => "error".into(),
        (_, text) => composed(text),
    }
}

/// The word of input for a quoted token. A word holds no blank, so those are written as escapes.
fn word(quoted: &str) -> String {
    let mut word = String::new();
    for character in unquote(quoted).chars() {
        match character {
            ' ' => word.push_str("\\x20"),
            _ if character.is_whitespace() || character.is_control() => {
                word.extend(character.escape_default());
            }
            _ => word.push(character),
        }
    }
    composed(&word).into()
}

impl<'a> Symbols<'a> {
    /// Declares the tokens and nonterminals of `file`.
    pub(super) fn new(file: &File<'a>, faults: &mut Vec<Diagnostic>) -> Self {
        let mut symbols = Self {
            cfg: Cfg {
                is_words: true,
                counts_duplicates: true,
                parses_despite_conflicts: true,
                ..Cfg::empty()
            },
            by_key: FxHashMap::default(),
            aliases: FxHashMap::default(),
            literals: FxHashSet::default(),
        };
        let mut aliased = FxHashSet::default();
        let mut aliases = Vec::new();
        for (token, alias) in file.tokens.iter().filter_map(|it| Some((it.symbol, it.alias?))) {
            if !symbols.aliases.contains_key(alias.text) && aliased.insert(key(token)) {
                symbols.aliases.insert(alias.text, token);
                aliases.push(alias);
            }
        }
        for declaration in &file.tokens {
            let id = symbols.token(declaration.symbol);
            if declaration.is_end {
                symbols.cfg.end_alias = Some(id);
            }
            let Some(level) = declaration.level else { continue };
            let precedence =
                Precedence { level: level as u32, associativity: file.levels[level].0 };
            if let Some(first) = symbols.cfg.tokens[id].precedence.replace(precedence) {
                let message = format!("`{}` is given a precedence twice", declaration.symbol.text);
                let fault =
                    Diagnostic::new(declaration.symbol.place, message).help("keep one of them");
                faults.push(fault.label(file.levels[first.level as usize].1, "first given here"));
            }
        }
        aliases.into_iter().for_each(|alias| symbols.spell_by_alias(alias));
        for name in file.rules.iter().map(|rule| rule.lhs).chain(file.nonterminals.iter().copied())
        {
            faults.extend(symbols.nonterminal(name).err());
        }
        symbols
    }

    /// Lets the input write a token as its alias too, if that is one word and names no other token.
    fn spell_by_alias(&mut self, alias: Lexeme<'a>) {
        let (id, text) = (self.token(alias), composed(&unquote(alias.text)).into_owned());
        let is_taken = self.by_key.contains_key(text.as_str()) || self.literals.contains(&text);
        if !text.is_empty() && text == word(alias.text) && !is_taken {
            self.cfg.tokens[id].spellings.extend(Token::literal(&text, alias.place).spellings);
        }
    }

    /// The token that `symbol` stands for, which is declared if it is new.
    fn token(&mut self, symbol: Lexeme<'a>) -> TokenId {
        let symbol = self.aliases.get(symbol.text).copied().unwrap_or(symbol);
        let key = key(symbol);
        if let Some(&Symbol::Token(id)) = self.by_key.get(&key) {
            return id;
        }
        let token = if symbol.kind == Kind::Name {
            Token { is_literal: false, ..Token::literal(&key, symbol.place) }
        } else {
            // `'+'` and `"+"` are different tokens, so the later keeps its quotes in its name.
            let word = Some(word(symbol.text)).filter(|word| !word.is_empty());
            let token = Token::literal(word.as_deref().unwrap_or(symbol.text), symbol.place);
            match self.literals.insert(token.name.clone()) {
                true => token,
                false => Token { name: composed(symbol.text).into(), is_literal: false, ..token },
            }
        };
        let id = self.cfg.tokens.push(token);
        if key == "YYEOF" {
            self.cfg.end_alias.get_or_insert(id);
        }
        self.by_key.insert(key, Symbol::Token(id));
        id
    }

    /// The nonterminal called `name`, which is declared if it is new.
    pub(super) fn nonterminal(&mut self, name: Lexeme<'a>) -> Result<NonterminalId, Diagnostic> {
        match self.find(name) {
            Some(Symbol::Nonterminal(id)) => Ok(id),
            Some(Symbol::Token(id)) => {
                Err(Diagnostic::new(name.place, format!("`{}` is a token", name.text))
                    .label(self.cfg.tokens[id].place, "declared here")
                    .help("only a nonterminal can have rules or be the start symbol"))
            }
            None => {
                let nonterminal = Nonterminal {
                    name: composed(name.text).into(),
                    place: name.place,
                    ..Nonterminal::default()
                };
                let id = self.cfg.nonterminals.push(nonterminal);
                self.by_key.insert(key(name), Symbol::Nonterminal(id));
                Ok(id)
            }
        }
    }

    /// The precedence of the token after a `%prec`, which declares it if nothing else does.
    pub(super) fn precedence(
        &mut self,
        symbol: Lexeme<'a>,
    ) -> Result<Option<Precedence>, Diagnostic> {
        match self.find(symbol).unwrap_or_else(|| Symbol::Token(self.token(symbol))) {
            Symbol::Token(id) => Ok(self.cfg.tokens[id].precedence),
            Symbol::Nonterminal(_) => {
                Err(Diagnostic::new(symbol.place, format!("`{}` is not a token", symbol.text))
                    .help("`%prec` takes a token of a precedence declaration"))
            }
        }
    }

    /// What `symbol` stands for, unless it is a name that nothing defines.
    pub(super) fn find(&mut self, symbol: Lexeme<'a>) -> Option<Symbol> {
        let key = key(symbol);
        let needs_no_declaration = symbol.kind != Kind::Name || PREDEFINED.contains(&&*key);
        let known = self.by_key.get(&key).copied();
        known.or_else(|| needs_no_declaration.then(|| Symbol::Token(self.token(symbol))))
    }

    pub(super) fn undefined(&self, name: Lexeme) -> Diagnostic {
        let tokens = self.cfg.tokens.iter().filter(|token| !token.is_literal).map(|it| &*it.name);
        let names = tokens.chain(self.cfg.nonterminals.iter().map(|it| &*it.name));
        let help = did_you_mean(name.text, names, "");
        Diagnostic::new(name.place, format!("`{}` is not defined", name.text))
            .help(help.unwrap_or_else(|| "give it a rule, or declare it with `%token`".to_owned()))
    }
}
