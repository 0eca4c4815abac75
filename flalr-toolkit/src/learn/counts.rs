//! Rules with the number of their uses, on their way to being a grammar.

use flalr_gen::ir::{Cfg, Nonterminal, NonterminalId, Place, Rule, Symbol, Token, TokenId};
use flalr_runtime::Algebra;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

pub type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

/// Who a nonterminal is. Trees show only its label.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Category<'a> {
    pub label: &'a str,
    /// What sets it apart from the others of that label.
    pub marks: String,
    pub is_hidden: bool,
}

impl<'a> Category<'a> {
    pub fn plain(label: &'a str) -> Self {
        Self { label, marks: String::new(), is_hidden: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Terminal<'a> {
    Word(&'a str),
    /// A token that has the tag's words as its spellings.
    Tag(&'a str),
}

/// Everything is kept in the order met, so the first category is the start symbol.
#[derive(Default)]
pub struct Counts<'a> {
    categories: IndexSet<Category<'a>, FxBuildHasher>,
    terminals: IndexSet<Terminal<'a>, FxBuildHasher>,
    rules: Map<(NonterminalId, Vec<Symbol>), f64>,
}

impl<'a> Counts<'a> {
    pub fn nonterminal(&mut self, category: Category<'a>) -> NonterminalId {
        NonterminalId(self.categories.insert_full(category).0 as u32)
    }

    pub fn token(&mut self, terminal: Terminal<'a>) -> Symbol {
        // The end marker comes first.
        Symbol::Token(TokenId(self.terminals.insert_full(terminal).0 as u32 + 1))
    }

    pub fn add(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>) {
        *self.rules.entry((lhs, rhs)).or_default() += 1.0;
    }

    /// The grammar in which each rule has its relative frequency, the commonest first. Its tags
    /// have no spellings yet.
    pub fn into_cfg(self) -> Cfg {
        let mut cfg = Cfg { is_words: true, algebra: Algebra::Product, ..Cfg::empty() };
        cfg.starts.push(NonterminalId(0));
        for terminal in self.terminals {
            cfg.tokens.push(match terminal {
                Terminal::Word(word) => Token::literal(word, Place::default()),
                Terminal::Tag(tag) => Token { name: tag.into(), ..Token::default() },
            });
        }
        let mut totals = vec![0.0; self.categories.len()];
        for Category { label, marks, is_hidden } in self.categories {
            let (name, label) = (format!("{label}{marks}"), Some(label.into()));
            cfg.nonterminals.push(Nonterminal { name, label, is_hidden, ..Nonterminal::default() });
        }
        let mut rules: Vec<_> = self.rules.into_iter().collect();
        rules.sort_by(|((a, _), a_count), ((b, _), b_count)| {
            a.cmp(b).then(b_count.total_cmp(a_count))
        });
        rules.iter().for_each(|((lhs, _), count)| totals[lhs.0 as usize] += count);
        for ((lhs, rhs), count) in rules {
            let degree = count / totals[lhs.0 as usize];
            cfg.rules.push(Rule { degree, ..Rule::new(lhs, rhs, Place::default()) });
        }
        cfg
    }
}
