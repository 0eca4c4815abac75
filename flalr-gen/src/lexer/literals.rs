//! The literals as a trie over bytes.
//!
//! Keywords make most of a lexer's states. Determinising them with the patterns would take most of
//! a build script's time, and a trie is deterministic as it stands.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::pattern::unicode_forms;

/// The node of the empty text.
pub const ROOT: usize = 0;

#[derive(Default)]
pub struct Node {
    /// Where each byte leads. The cases of a letter that are not told apart lead to one node.
    pub children: Vec<(u8, usize)>,
    /// The candidates that end here.
    pub matches: Vec<u32>,
}

pub struct Trie {
    pub nodes: Vec<Node>,
    ignores_case: bool,
}

impl Trie {
    pub fn new(ignores_case: bool) -> Self {
        Self { nodes: vec![Node::default()], ignores_case }
    }

    pub fn insert(&mut self, text: &str, candidate: u32) {
        for form in unicode_forms(text) {
            let end = form.chars().fold(ROOT, |node, letter| self.after(node, letter));
            self.add_match(end, candidate);
        }
    }

    /// Adds exactly the words of `phrase`, with the edge `blanks` between them.
    pub fn insert_phrase(&mut self, phrase: &str, blanks: u8, candidate: u32) {
        let mut node = ROOT;
        for word in phrase.split_whitespace() {
            node = if node == ROOT { ROOT } else { self.after_byte(node, blanks) };
            node = word.chars().fold(node, |node, letter| self.after(node, letter));
        }
        self.add_match(node, candidate);
    }

    fn add_match(&mut self, node: usize, candidate: u32) {
        let matches = &mut self.nodes[node].matches;
        if matches.last() != Some(&candidate) {
            matches.push(candidate);
        }
    }

    /// The node that `letter` leads to from `node`, which is made if it is new.
    fn after(&mut self, node: usize, letter: char) -> usize {
        let (parent, last) = self.before_last_byte(node, letter);
        if let Some(known) = self.child(parent, last) {
            return known;
        }
        let target = self.add_node();
        let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
        if self.ignores_case {
            cases.case_fold_simple();
        }
        for case in cases.iter().flat_map(|range| range.start()..=range.end()) {
            let (parent, last) = self.before_last_byte(node, case);
            self.nodes[parent].children.push((last, target));
        }
        target
    }

    /// The last byte of `letter`, and the node that its other bytes lead to.
    fn before_last_byte(&mut self, mut node: usize, letter: char) -> (usize, u8) {
        let mut buffer = [0; 4];
        let bytes = letter.encode_utf8(&mut buffer).as_bytes();
        for &byte in &bytes[..bytes.len() - 1] {
            node = self.after_byte(node, byte);
        }
        (node, bytes[bytes.len() - 1])
    }

    fn after_byte(&mut self, node: usize, byte: u8) -> usize {
        self.child(node, byte).unwrap_or_else(|| {
            let child = self.add_node();
            self.nodes[node].children.push((byte, child));
            child
        })
    }

    fn child(&self, node: usize, byte: u8) -> Option<usize> {
        self.nodes[node].children.iter().find(|child| child.0 == byte).map(|child| child.1)
    }

    fn add_node(&mut self) -> usize {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }
}
