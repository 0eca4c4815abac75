//! A tree of labels and words.

use std::fmt;

use flalr_runtime::{Step, Tree};

/// The label of the trace of a word that was moved or left out.
const TRACE: &str = "-NONE-";
/// The label of markup from the source document, in MASC and Switchboard.
const MARKUP: &str = "CODE";

/// A tree from a [`Treebank`](crate::Treebank), or a parse to compare with one.
///
/// `Display` writes it in brackets on one line. Nothing about it recurses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BracketTree {
    /// In preorder.
    pub(crate) nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The label or the word.
    pub text: Box<str>,
    pub is_word: bool,
    /// The index after its last descendant.
    pub end: usize,
}

impl BracketTree {
    /// Its words in reading order.
    pub fn words(&self) -> impl Iterator<Item = &str> + Clone {
        self.nodes.iter().filter(|node| node.is_word).map(|node| &*node.text)
    }

    /// The tree without its traces (`-NONE-`) and markup (`CODE`), the phrases that then have no
    /// words, and the function tags and indices of its labels: `NP-SBJ-1` becomes `NP`.
    #[must_use]
    pub fn simplified(&self) -> Self {
        let mut builder = Builder::default();
        let (mut index, mut ends) = (0, Vec::new());
        while let Some(node) = self.nodes.get(index) {
            index += 1;
            if node.is_word {
                builder.word(&node.text);
            } else if matches!(category(&node.text), TRACE | MARKUP) {
                index = node.end;
            } else {
                builder.open(category(&node.text));
                ends.push(node.end);
            }
            while ends.pop_if(|end| *end == index).is_some() {
                builder.close_or_drop();
            }
        }
        builder.take()
    }

    /// The indices of the children of the node at `index`.
    pub(crate) fn children(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        let within = move |child: usize| (child < self.nodes[index].end).then_some(child);
        std::iter::successors(within(index + 1), move |&child| within(self.nodes[child].end))
    }

    /// The word under the node at `index`, if that node is its tag: it has no other child.
    pub(crate) fn tagged_word(&self, index: usize) -> Option<&str> {
        let child = self.nodes.get(index + 1).filter(|_| self.nodes[index].end == index + 2)?;
        child.is_word.then_some(&child.text)
    }

    /// The tree with each word cut at the wide blanks in it, as word input is.
    pub(crate) fn with_words_split(&self) -> Self {
        self.rewritten(|index, builder| {
            let node = &self.nodes[index];
            if node.is_word {
                node.text.split_whitespace().for_each(|piece| builder.word(piece));
            }
            node.is_word
        })
    }

    /// A copy in which `replace` builds what stands for each subtree of which it says true.
    pub(crate) fn rewritten(&self, replace: impl Fn(usize, &mut Builder) -> bool) -> Self {
        let mut builder = Builder::default();
        let (mut index, mut ends) = (0, Vec::new());
        while let Some(node) = self.nodes.get(index) {
            if replace(index, &mut builder) {
                index = node.end;
            } else if node.is_word {
                builder.word(&node.text);
                index += 1;
            } else {
                builder.open(&node.text);
                ends.push(node.end);
                index += 1;
            }
            while ends.pop_if(|end| *end == index).is_some() {
                builder.close();
            }
        }
        builder.take()
    }

    /// The tree under a new root.
    pub(crate) fn under(&self, label: &str) -> Self {
        let root = Node { text: label.into(), is_word: false, end: self.nodes.len() + 1 };
        let below = self.nodes.iter().map(|node| Node { end: node.end + 1, ..node.clone() });
        Self { nodes: [root].into_iter().chain(below).collect() }
    }
}

/// `label` without what follows a `-` or `=`. One that starts with a dash, as `-LRB-`, keeps both.
fn category(label: &str) -> &str {
    match label.find(['-', '=']) {
        Some(0) | None => label,
        Some(end) => &label[..end],
    }
}

/// The tree that `parse` displays as.
impl From<&Tree<'_>> for BracketTree {
    fn from(parse: &Tree<'_>) -> Self {
        let mut builder = Builder::default();
        for step in parse.walk() {
            match step {
                Step::Enter(node) => {
                    if !node.is_literal() {
                        builder.open(node.symbol());
                    }
                    if node.is_token() {
                        builder.word(node.text());
                    }
                }
                Step::Leave(node) if node.is_literal() => {}
                Step::Leave(_) => builder.close(),
                _ => {}
            }
        }
        builder.take()
    }
}

impl fmt::Display for BracketTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut ends = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let blank = if index == 0 { "" } else { " " };
            let bracket = if node.is_word { "" } else { "(" };
            write!(f, "{blank}{bracket}{}", node.text)?;
            ends.extend((!node.is_word).then_some(node.end));
            while ends.pop_if(|end| *end == index + 1).is_some() {
                f.write_str(")")?;
            }
        }
        if self.nodes.is_empty() { f.write_str("()") } else { Ok(()) }
    }
}

/// Builds a tree from its brackets and words in reading order.
#[derive(Default)]
pub struct Builder {
    nodes: Vec<Node>,
    open: Vec<usize>,
}

impl Builder {
    pub fn open(&mut self, label: &str) {
        self.open.push(self.nodes.len());
        self.nodes.push(Node { text: label.into(), is_word: false, end: 0 });
    }

    pub fn word(&mut self, word: &str) {
        self.nodes.push(Node { text: word.into(), is_word: true, end: self.nodes.len() + 1 });
    }

    pub fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.nodes[index].end = self.nodes.len();
        }
    }

    /// Closes the innermost phrase, or drops it if it has no children.
    fn close_or_drop(&mut self) {
        match self.open.pop_if(|index| *index + 1 == self.nodes.len()) {
            Some(_) => _ = self.nodes.pop(),
            None => self.close(),
        }
    }

    /// The label of the outermost phrase, while that is open.
    pub fn root(&self) -> Option<&str> {
        self.open.first().map(|&index| &*self.nodes[index].text)
    }

    pub fn take(&mut self) -> BracketTree {
        BracketTree { nodes: std::mem::take(&mut self.nodes) }
    }
}
