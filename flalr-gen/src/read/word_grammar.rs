//! Gathers the rules of a format that has only nonterminals and words.

use std::{borrow::Cow, collections::HashMap};

use flalr_runtime::Algebra;

use crate::{
    decode::composed,
    ir::{Cfg, Nonterminal, NonterminalId, Place, Rule, Symbol, Token, TokenId},
};

pub struct WordGrammar<'a> {
    pub cfg: Cfg,
    nonterminals: HashMap<Cow<'a, str>, NonterminalId>,
    words: HashMap<Cow<'a, str>, TokenId>,
}

impl<'a> WordGrammar<'a> {
    pub fn new(algebra: Algebra) -> Self {
        let cfg = Cfg { algebra, is_words: true, ..Cfg::empty() };
        Self { cfg, nonterminals: HashMap::new(), words: HashMap::new() }
    }

    pub fn find(&self, name: &str) -> Option<NonterminalId> {
        self.nonterminals.get(&*composed(name)).copied()
    }

    pub fn nonterminal(&mut self, name: &'a str, place: Place) -> NonterminalId {
        *self.nonterminals.entry(composed(name)).or_insert_with_key(|name| {
            self.cfg.nonterminals.push(Nonterminal {
                name: name.to_string(),
                place,
                ..Default::default()
            })
        })
    }

    pub fn word(&mut self, text: &'a str, place: Place) -> Symbol {
        let token = self.words.entry(composed(text)).or_insert_with_key(|text| {
            let mut token = Token::literal(text, place);
            // NLTK takes `''` for a word that no input has.
            token.spellings.retain(|spelling| !spelling.text.is_empty());
            self.cfg.tokens.push(token)
        });
        Symbol::Token(*token)
    }

    /// The grammar, which starts at `start` or else with its first rule.
    pub fn finish(mut self, start: Option<NonterminalId>) -> Cfg {
        let first = self.cfg.rules.first().map(|rule: &Rule| rule.lhs);
        self.cfg.starts.extend(start.or(first));
        self.cfg
    }
}
