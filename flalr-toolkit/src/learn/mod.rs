//! Grammars whose degrees are learnt from a treebank.

mod counts;
mod lexicon;
mod marks;
mod phrases;
mod shapes;

use std::fmt;

use flalr_gen::{
    Error, Grammar,
    ir::{Cfg, Symbol},
    write,
};

use self::{
    counts::{Category, Counts, Terminal},
    lexicon::Lexicon,
};
use crate::{BracketTree, Treebank, treebank::ROOT};

/// A probabilistic grammar learnt from a [`Treebank`]. `Display` writes it as a `.flalr` file.
///
/// ```
/// use flalr_toolkit::{EngineParser, Learnt, Treebank};
///
/// let treebank = Treebank::from_text("(S (N dogs) (V bark)) (S (N cats) (V purr))")?;
/// let grammar = Learnt::plain(&treebank)?.grammar()?;
/// let tree = EngineParser::new(&grammar)?.parse_best("cats bark")?;
/// assert_eq!((tree.to_string().as_str(), tree.degree()), ("(S (N cats) (V bark))", 0.25));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Learnt {
    cfg: Cfg,
    trees: usize,
}

impl Learnt {
    /// The grammar that parses new text best. It is learnt from the
    /// [simplified](BracketTree::simplified) trees and guesses the tags of unknown words. Its labels
    /// are split by their parents and its rules are markovised, neither of which shows in trees.
    pub fn new(treebank: &Treebank) -> Result<Self, Error> {
        let trees = with_one_root(treebank.trees().iter().map(BracketTree::simplified))?;
        let (lexicon, mut counts) = (Lexicon::new(&trees), Counts::default());
        trees.iter().for_each(|tree| phrases::count(tree, &lexicon, &mut counts));
        let (mut cfg, mut spellings) = (counts.into_cfg(), lexicon.spellings());
        for tag in cfg.tokens.iter_mut().skip(1).filter(|token| !token.is_literal) {
            tag.spellings = spellings.swap_remove(&*tag.name).unwrap_or_default();
            tag.spellings.sort_by(|one, other| other.degree.total_cmp(&one.degree));
        }
        marks::add_typed(&mut cfg, &trees);
        Ok(Self { cfg, trees: trees.len() })
    }

    /// Bare relative frequency: just the rules of the trees as they are written, each with its
    /// share of the uses of its left side.
    pub fn plain(treebank: &Treebank) -> Result<Self, Error> {
        let trees = with_one_root(treebank.trees().iter().cloned())?;
        let mut counts = Counts::default();
        for tree in &trees {
            for (index, node) in tree.nodes.iter().enumerate().filter(|(_, node)| !node.is_word) {
                let lhs = counts.nonterminal(Category::plain(&node.text));
                let children = tree.children(index).map(|child| &tree.nodes[child]);
                let rhs = children.map(|child| match child.is_word {
                    true => counts.token(Terminal::Word(&child.text)),
                    false => Symbol::Nonterminal(counts.nonterminal(Category::plain(&child.text))),
                });
                let rhs = rhs.collect();
                counts.add(lhs, rhs);
            }
        }
        Ok(Self { cfg: counts.into_cfg(), trees: trees.len() })
    }

    /// The number of trees that it was learnt from: those that have a word.
    pub fn tree_count(&self) -> usize {
        self.trees
    }

    /// The number of its rules.
    pub fn rule_count(&self) -> usize {
        self.cfg.rules.len()
    }

    /// The grammar that its file loads as.
    pub fn grammar(&self) -> Result<Grammar, Error> {
        Grammar::from_text(&self.to_string())
    }
}

impl fmt::Display for Learnt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if self.trees == 1 { "" } else { "s" };
        writeln!(f, "// Learnt by flalr from {} tree{plural}.\n", self.trees)?;
        f.write_str(&write::flalr(&self.cfg))
    }
}

/// The trees that have words, split as input will be. Unless their roots have one label, each is
/// put under [`ROOT`].
fn with_one_root(trees: impl Iterator<Item = BracketTree>) -> Result<Vec<BracketTree>, Error> {
    let trees = trees.map(|tree| tree.with_words_split());
    let mut trees: Vec<_> = trees.filter(|tree| tree.words().next().is_some()).collect();
    let Some(first) = trees.first() else {
        return Err(Error::unlocated("the treebank has no tree with a word to learn from"));
    };
    if trees.iter().any(|tree| tree.nodes[0].text != first.nodes[0].text) {
        for tree in trees.iter_mut().filter(|tree| &*tree.nodes[0].text != ROOT) {
            *tree = tree.under(ROOT);
        }
    }
    Ok(trees)
}
