//! Gathers the rules of a format that has only nonterminals and words.

use std::{borrow::Cow, collections::HashMap};

use flalr_runtime::Algebra;

use super::Degrees;
use crate::{
    decode::composed,
    ir::{Cfg, Nonterminal, NonterminalId, Place, Rule, Symbol, Token, TokenId},
};

pub struct WordGrammar<'a> {
    pub cfg: Cfg,
    nonterminals: HashMap<Cow<'a, str>, NonterminalId>,
    words: HashMap<String, TokenId>,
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

    pub fn word(&mut self, text: &str, place: Place) -> Symbol {
        let token = self.words.entry(composed(text).into_owned()).or_insert_with_key(|text| {
            let mut token = Token::literal(text, place);
            // NLTK takes `''` for a word that no input has.
            token.spellings.retain(|spelling| !spelling.text.is_empty());
            self.cfg.tokens.push(token)
        });
        Symbol::Token(*token)
    }

    /// The grammar, which starts at `start` or else with its first rule.
    pub fn finish(mut self, start: Option<NonterminalId>, degrees: Option<Degrees>) -> Cfg {
        if degrees == Some(Degrees::Weights) {
            self.add_up_repeated_rules();
        }
        let first = self.cfg.rules.first().map(|rule: &Rule| rule.lhs);
        self.cfg.starts.extend(start.or(first));
        self.cfg
    }

    /// Weights are counts, so a rule that is listed twice was seen that much more often.
    fn add_up_repeated_rules(&mut self) {
        let (mut positions, mut rules) = (HashMap::new(), Vec::<Rule>::new());
        for rule in self.cfg.rules.iter() {
            let position = *positions.entry((rule.lhs, &rule.rhs)).or_insert(rules.len());
            match rules.get_mut(position) {
                Some(first) => first.degree = (first.degree + rule.degree).min(f64::MAX),
                None => rules.push(rule.clone()),
            }
        }
        self.cfg.rules = rules.into();
    }
}
