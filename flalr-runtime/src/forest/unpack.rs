//! One tree out of a forest.

use alloc::{sync::Arc, vec, vec::Vec};

use super::sppf::{Content, Sppf, VertexId};
use crate::{
    source::{Skip, Source},
    tables::END,
    tree::{FlatBuilder, FlatNode, Label, Tree},
};

enum Task<'a> {
    Vertex(VertexId),
    Flat(&'a [FlatNode]),
    Rule(u32),
}

/// The tree under `root` that takes packing `choose(vertex)` at each *fork*, a vertex with more
/// than one. Forks are asked about in preorder.
/// It gives up on a tree of more than about `most_nodes`.
pub fn unpack<'input>(
    source: &Arc<Source<'input>>,
    graph: &Sppf,
    root: VertexId,
    most_nodes: usize,
    mut choose: impl FnMut(VertexId) -> u32,
) -> Option<Tree<'input>> {
    let (grammar, mut tree, mut skipped) = (source.grammar(), FlatBuilder::default(), Vec::new());
    let readings = &source.tables().lexer.readings;
    // Only the tables have the readings of skips, and those come after the tokens' own.
    let is_skip =
        |it| (grammar.token_count..readings.len()).contains(&it) && readings.get(it).token == END;
    let mut tasks = vec![Task::Vertex(root)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Rule(_) if tree.len() >= most_nodes => return None,
            Task::Rule(rule) => tree.rule(rule, grammar.rules.get(rule).rhs.len),
            Task::Vertex(vertex) => match graph.content(vertex) {
                Content::Flat(nodes) => tasks.push(Task::Flat(nodes)),
                Content::Packed(packings) => {
                    let choice = if packings.len() == 1 { 0 } else { choose(vertex) };
                    let packing = packings[choice as usize];
                    if let Some(rule) = packing.rule() {
                        tasks.push(Task::Rule(rule));
                    }
                    tasks.extend(packing.children().rev().map(Task::Vertex));
                }
            },
            Task::Flat(nodes) => {
                for (index, &node) in nodes.iter().enumerate() {
                    match node.label() {
                        Label::Token(reading) if is_skip(reading) => {
                            skipped.push(Skip {
                                reading,
                                start: node.token_span().start as u32,
                                end: node.end(),
                            });
                        }
                        Label::Token(_) => tree.token(node),
                        Label::Rule(rule) => tree.rule(rule, grammar.rules.get(rule).rhs.len),
                        Label::Vertex(vertex) => {
                            tasks.extend([Task::Flat(&nodes[index + 1..]), Task::Vertex(vertex)]);
                            break;
                        }
                    }
                }
            }
        }
    }
    let mut source = Arc::clone(source);
    if !skipped.is_empty() {
        Arc::make_mut(&mut source).skipped = skipped;
    }
    Some(Tree::new(source, tree.finish()))
}
