//! The phrase rules of the refined grammar.
//!
//! A bare treebank grammar forgets where a phrase stands, and knows only the very right sides that
//! it has seen. So each label is split by its parent's (Johnson, "PCFG models of linguistic tree
//! representations") and by a little of its shape, and each right side is a Markov chain of hidden
//! rules (Klein and Manning, "Accurate unlexicalized parsing").

use flalr_gen::ir::Symbol;

use super::{
    counts::{Category, Counts, Terminal},
    lexicon::Lexicon,
};
use crate::BracketTree;

/// Counts the rules of `tree`, which is simplified.
pub fn count<'a>(tree: &'a BracketTree, lexicon: &Lexicon<'a>, counts: &mut Counts<'a>) {
    let mut pending = vec![(0, Category::plain(&tree.nodes[0].text))];
    while let Some((index, category)) = pending.pop() {
        let mut lhs = counts.nonterminal(category.clone());
        let mut children = Vec::new();
        for child in tree.children(index) {
            let label = &*tree.nodes[child].text;
            let symbol = match tree.tagged_word(child) {
                _ if tree.nodes[child].is_word => counts.token(Terminal::Word(label)),
                Some(_) if !lexicon.is_closed(label) => counts.token(Terminal::Tag(label)),
                _ => {
                    let category = refined(tree, child, category.label);
                    pending.push((child, category.clone()));
                    Symbol::Nonterminal(counts.nonterminal(category))
                }
            };
            children.push((symbol, label));
        }
        // From the right, each child is chosen knowing only the one after it.
        while children.len() > 2
            && let Some((last, label)) = children.pop()
        {
            let marks = format!("{}..{label}", category.marks);
            let before = counts.nonterminal(Category { marks, is_hidden: true, ..category });
            counts.add(lhs, vec![Symbol::Nonterminal(before), last]);
            lhs = before;
        }
        counts.add(lhs, children.into_iter().map(|(symbol, _)| symbol).collect());
    }
}

/// The category of the node at `index`. The marks that name Penn labels do nothing for other sets.
fn refined<'a>(tree: &'a BracketTree, index: usize, parent: &str) -> Category<'a> {
    let label_of = |index: usize| &*tree.nodes[index].text;
    let is_tag = |index| tree.tagged_word(index).is_some();
    let (label, children) = (label_of(index), tree.children(index));
    let shapes = [
        (label == "NP" && children.clone().all(is_tag)).then_some("base"),
        (children.clone().count() == 1 && !is_tag(index + 1)).then_some("unary"),
        (label == "VP").then(|| verb_form(tree, index)).flatten(),
        (children.last().map(label_of) == Some("POS")).then_some("possessive"),
    ];
    let shapes = shapes.into_iter().flatten().filter(|_| !is_tag(index));
    let marks = shapes.fold(format!("^{parent}"), |marks, shape| marks + "-" + shape);
    Category { label, marks, is_hidden: false }
}

/// The tag of the verb that heads the phrase at `index`, with all finite ones alike.
fn verb_form(tree: &BracketTree, index: usize) -> Option<&str> {
    /// How many phrases down to look, as through a coordination.
    const DEPTH: usize = 4;
    let is_verbal = |&child: &usize| {
        let node = &tree.nodes[child];
        !node.is_word && (node.text.starts_with('V') || matches!(&*node.text, "MD" | "TO"))
    };
    let heads = std::iter::successors(Some(index), |&head| tree.children(head).find(is_verbal));
    let verb = heads.take(DEPTH + 1).find(|&head| tree.tagged_word(head).is_some())?;
    Some(match &*tree.nodes[verb].text {
        "VBZ" | "VBD" | "VBP" | "MD" => "finite",
        other => other,
    })
}
