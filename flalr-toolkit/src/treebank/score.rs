//! Labelled precision and recall of brackets (PARSEVAL).

use std::{collections::HashMap, ops::AddAssign};

use flalr_gen::Error;

use super::{BracketTree, ROOT};

/// The tags of the punctuation whose attachment does not count.
const PUNCTUATION: [&str; 5] = [",", ":", "``", "''", "."];

/// How well parses match gold trees. Scores of sentences add up with `+=`.
///
/// A *bracket* is the label and span of a phrase. As under evalb with Collins's parameters, both
/// trees are [simplified](BracketTree::simplified); tags and a root named `TOP` are not brackets;
/// the words that the gold tree tags as commas, colons, quotes or full stops do not count in spans;
/// and `PRT` equals `ADVP`. Unlike there, a root named `ROOT` is no bracket either, and a sentence
/// with no parse counts against recall.
///
/// ```
/// use flalr_toolkit::{Score, Treebank};
///
/// let trees = Treebank::from_text("(S (NP (N it)) (VP (V rains))) (S (NP (N it)) (V rains))")?;
/// let score = Score::new(&trees.trees()[0], Some(&trees.trees()[1]))?;
/// assert_eq!((score.precision(), score.recall(), score.f1()), (1.0, 2.0 / 3.0, 0.8));
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// The sentences.
    pub sentences: usize,
    /// Those that have no parse.
    pub unparsed: usize,
    /// Those whose parse has just the brackets of the gold tree.
    pub exact: usize,
    /// The brackets of the gold trees.
    pub gold_brackets: usize,
    /// The brackets of the parses.
    pub parsed_brackets: usize,
    /// The brackets that both have.
    pub matched_brackets: usize,
}

impl Score {
    /// The score of one sentence. A `parse` with no words is no parse.
    ///
    /// The parse may cut the text into words differently, but it is an error if the text differs.
    pub fn new(gold: &BracketTree, parse: Option<&BracketTree>) -> Result<Self, Error> {
        let gold = gold.simplified();
        let parse = parse.map(BracketTree::simplified).unwrap_or_default();
        let is_parsed = !parse.nodes.is_empty();
        if is_parsed && !gold.words().flat_map(letters).eq(parse.words().flat_map(letters)) {
            let [gold, parse] = [&gold, &parse].map(|tree| Vec::from_iter(tree.words()).join(" "));
            return Err(Error::unlocated(format!(
                "the gold tree is of {gold:?}, but the parse is of {parse:?}"
            )));
        }
        let (counted, parse) = (counted_words(&gold), rejoined(&parse, &gold));
        let (wanted, found) = (brackets(&gold, &counted), brackets(&parse, &counted));
        let mut unmatched = found.iter().peekable();
        let is_matched = |bracket| {
            while unmatched.next_if(|&other| other < bracket).is_some() {}
            unmatched.next_if_eq(&bracket)
        };
        Ok(Self {
            sentences: 1,
            unparsed: (!is_parsed).into(),
            exact: (is_parsed && wanted == found).into(),
            gold_brackets: wanted.len(),
            parsed_brackets: found.len(),
            matched_brackets: wanted.iter().filter_map(is_matched).count(),
        })
    }

    /// The share of the parses' brackets that are right, from 0 to 1.
    pub fn precision(&self) -> f64 {
        share(self.matched_brackets, self.parsed_brackets)
    }

    /// The share of the gold brackets that were found, from 0 to 1.
    pub fn recall(&self) -> f64 {
        share(self.matched_brackets, self.gold_brackets)
    }

    /// The harmonic mean of precision and recall, from 0 to 1.
    pub fn f1(&self) -> f64 {
        share(2 * self.matched_brackets, self.gold_brackets + self.parsed_brackets)
    }
}

impl AddAssign for Score {
    fn add_assign(&mut self, other: Self) {
        self.sentences += other.sentences;
        self.unparsed += other.unparsed;
        self.exact += other.exact;
        self.gold_brackets += other.gold_brackets;
        self.parsed_brackets += other.parsed_brackets;
        self.matched_brackets += other.matched_brackets;
    }
}

fn share(part: usize, whole: usize) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}

/// A word without its no-break spaces, at which a parser may have split it.
fn letters(word: &str) -> impl Iterator<Item = char> {
    word.chars().filter(|character| !character.is_whitespace())
}

/// For each node and then for the end, how many [`letters`] the words before it have.
fn offsets(tree: &BracketTree) -> Vec<usize> {
    let mut offsets = vec![0];
    for (index, node) in tree.nodes.iter().enumerate() {
        offsets.push(offsets[index] + if node.is_word { letters(&node.text).count() } else { 0 });
    }
    offsets
}

/// `parse` with one word wherever a tag has the pieces of a gold word with a no-break space.
fn rejoined(parse: &BracketTree, gold: &BracketTree) -> BracketTree {
    let (starts, offsets) = (offsets(gold), offsets(parse));
    let words = gold.nodes.iter().enumerate().filter(|(_, node)| node.is_word);
    let spaced: HashMap<_, _> = words
        .filter(|(_, word)| word.text.contains(char::is_whitespace))
        .map(|(index, word)| ((starts[index], starts[index + 1]), &*word.text))
        .collect();
    parse.rewritten(|index, builder| {
        let node = &parse.nodes[index];
        let word = spaced.get(&(offsets[index], offsets[node.end]));
        let is_tag = || parse.children(index).all(|child| parse.nodes[child].is_word);
        let Some(word) = word.filter(|_| !node.is_word && is_tag()) else { return false };
        builder.open(&node.text);
        builder.word(word);
        builder.close();
        true
    })
}

/// The offset of each word that is not punctuation.
fn counted_words(gold: &BracketTree) -> Vec<usize> {
    let is_punctuation = |tag: usize| {
        gold.tagged_word(tag).is_some() && PUNCTUATION.contains(&&*gold.nodes[tag].text)
    };
    let words = (1..gold.nodes.len()).filter(|&index| gold.nodes[index].is_word);
    let offsets = offsets(gold);
    words.filter(|word| !is_punctuation(word - 1)).map(|word| offsets[word]).collect()
}

/// The span in `counted` words and the label of each bracket, sorted.
fn brackets<'a>(tree: &'a BracketTree, counted: &[usize]) -> Vec<(usize, usize, &'a str)> {
    let offsets = offsets(tree);
    let position = |index: usize| counted.partition_point(|&offset| offset < offsets[index]);
    let mut brackets = Vec::new();
    for (index, node) in tree.nodes.iter().enumerate() {
        let label = if &*node.text == "PRT" { "ADVP" } else { &node.text };
        let is_wrapper = index == 0 && matches!(label, ROOT | "TOP");
        let (from, to) = (position(index), position(node.end));
        if !node.is_word && !is_wrapper && tree.tagged_word(index).is_none() && from < to {
            brackets.push((from, to, label));
        }
    }
    brackets.sort_unstable();
    brackets
}
