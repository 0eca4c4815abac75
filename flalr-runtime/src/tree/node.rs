//! A view of one node of a tree.

use alloc::vec::Vec;
use core::{fmt, ops::Range};

use super::{
    FlatNode, Label, Rule, Step, brackets,
    flat::{self, children_backwards},
    parents::Parents,
    walk::Walk,
};
use crate::{
    base::EditKind,
    source::Source,
    tables::{END, Symbol},
};

/// A phrase or a token in a [`Tree`](crate::Tree). `Display` writes its subtree in brackets.
///
/// ```
/// let rules = r#"%token Name = r"[a-z]+"; Pair -> Name "=" Name;"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let tree = parser.parse_best("x = yz")?;
/// let value = tree.root().children().last().unwrap();
/// assert_eq!((value.symbol(), value.text(), value.span()), ("Name", "yz", 4..6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    pub(super) source: &'tree Source<'input>,
    pub(super) nodes: &'tree [FlatNode],
    /// Absent for the token that a semiring is shown, which is in many trees.
    pub(super) parents: Option<&'tree Parents>,
    pub(super) index: u32,
    /// Where its parent starts. An empty phrase is placed no earlier.
    pub(super) earliest: u32,
}

impl<'tree, 'input> Node<'tree, 'input> {
    /// The node at `index` of a flat tree.
    #[doc(hidden)]
    #[inline]
    pub fn new(source: &'tree Source<'input>, nodes: &'tree [FlatNode], index: usize) -> Self {
        Self { source, nodes, parents: None, index: index as u32, earliest: 0 }
    }

    /// The name of its nonterminal or token; for a literal, the text in the grammar.
    pub fn symbol(&self) -> &'tree str {
        match self.flat().symbol(self.source) {
            // Only a semiring meets such a leaf.
            END => "%skip",
            symbol => self.source.grammar().name(symbol),
        }
    }

    /// A number for its [`symbol`](Self::symbol), which is quicker to compare and can index a table.
    /// It holds for one grammar: look it up with [`Parser::node_kind`](crate::Parser::node_kind).
    pub fn kind(&self) -> u32 {
        self.symbol_record().kind
    }

    /// Whether it is a token rather than a phrase.
    pub fn is_token(&self) -> bool {
        matches!(self.flat().label(), Label::Token(_))
    }

    /// Whether it is a token that [`Parser::recover`](crate::Parser::recover) inserted. Its span is
    /// then empty, at the end of the token before it.
    pub fn is_missing(&self) -> bool {
        let Label::Token(reading) = self.flat().label() else { return false };
        self.source.mend(reading).is_some_and(|mend| mend.kind == EditKind::Insert)
    }

    /// The text that stands for a token that [`Parser::recover`](crate::Parser::recover) inserted, or
    /// put in place of what was typed: a literal's text, or a short match such as `0`. Actions see it.
    pub fn placeholder(&self) -> Option<&'tree str> {
        let Label::Token(reading) = self.flat().label() else { return None };
        self.source.placeholder(reading)
    }

    /// Whether it is a token that the grammar writes as quoted text.
    pub fn is_literal(&self) -> bool {
        self.symbol_record().is_literal
    }

    /// The rule of a phrase.
    pub fn rule(&self) -> Option<Rule<'tree>> {
        match self.flat().label() {
            Label::Rule(rule) => Some(Rule::new(self.source.grammar(), rule)),
            _ => None,
        }
    }

    /// The degree of its own rule or token, whatever lies below it.
    pub fn own_degree(&self) -> f64 {
        self.flat().degree(self.source)
    }

    /// Its bytes in the input, without the blanks around them. An empty phrase has an empty range
    /// within its parent's.
    pub fn span(&self) -> Range<usize> {
        let span = flat::span(self.nodes, self.index as usize);
        let earliest = self.earliest as usize;
        if span.is_empty() && span.end < earliest { earliest..earliest } else { span }
    }

    /// The input in its [`span`](Self::span).
    pub fn text(&self) -> &'input str {
        self.source.text.get(self.span()).unwrap_or_default()
    }

    /// Its children in reading order. The parts of a group or a repeat stand in its place.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input> {
        let mut children = Vec::new();
        let mut waiting: Vec<Self> = self.all_children_backwards().collect();
        while let Some(child) = waiting.pop() {
            if child.is_hidden() {
                waiting.extend(child.all_children_backwards());
            } else {
                children.push(child);
            }
        }
        children.into_iter()
    }

    /// Enters and leaves this node and every node below it, in reading order, without recursion.
    pub fn walk(&self) -> impl Iterator<Item = Step<'tree, 'input>> + use<'tree, 'input> {
        let root = self.index;
        Walk::new(*self).filter(move |(Step::Enter(node) | Step::Leave(node))| {
            node.index == root || !node.is_hidden()
        })
    }

    pub(super) fn all_children_backwards(self) -> impl Iterator<Item = Self> {
        let earliest = self.span().start as u32;
        children_backwards(self.nodes, self.index as usize).map(move |index| Self {
            index: index as u32,
            earliest,
            ..self
        })
    }

    /// The indices of it and of all below it.
    pub(super) fn subtree(&self) -> Range<usize> {
        let end = self.index as usize + 1;
        end - self.flat().size()..end
    }

    pub(super) fn flat(&self) -> FlatNode {
        self.nodes[self.index as usize]
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.symbol_record().is_hidden
    }

    #[inline]
    fn symbol_record(&self) -> Symbol {
        self.source.grammar().symbols.get(self.flat().symbol(self.source))
    }
}

impl fmt::Display for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        brackets::write(*self, f)
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {:?}", self.symbol(), self.span())
    }
}
