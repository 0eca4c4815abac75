//! One tree out of a forest.

use alloc::{sync::Arc, vec::Vec};

use super::sppf::{Content, Sppf, VertexId};
use crate::{
    base::Id,
    source::{Skip, Source},
    tables::END,
    tree::{FlatBuilder, FlatNode, Label, Tree},
};

enum Task<'a> {
    Vertex(VertexId),
    Flat(&'a [FlatNode]),
    /// A subtree with no vertex and no skip in it.
    Whole(&'a [FlatNode]),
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
    let (grammar, mut skipped) = (source.grammar(), Vec::new());
    let mut tree = FlatBuilder::with_capacity(graph.ranked_size.unwrap_or(0));
    let readings = &source.tables().lexer.readings;
    // Only the tables have the readings of skips, and those come after the tokens' own.
    let is_skip =
        |it| (grammar.token_count..readings.len()).contains(&it) && readings.get(it).token == END;
    // The next task is kept out of the list, which halves the traffic through it.
    let (mut tasks, mut next) = (Vec::new(), Some(Task::Vertex(root)));
    while let Some(task) = next.take().or_else(|| tasks.pop()) {
        let nodes = match task {
            Task::Rule(_) if tree.len() >= most_nodes => return None,
            Task::Rule(rule) => {
                tree.rule(rule, grammar.rules.get(rule).rhs.len);
                continue;
            }
            Task::Whole(nodes) => {
                tree.subtree(nodes);
                continue;
            }
            Task::Flat(nodes) => nodes,
            Task::Vertex(vertex) => match graph.content(vertex) {
                Content::Flat(nodes @ [_, _, ..]) if graph.has_settled_flats => {
                    split_settled(nodes, &mut tasks);
                    continue;
                }
                Content::Flat(nodes) => nodes,
                Content::Packed(packings) => {
                    let choice = if packings.len() == 1 { 0 } else { choose(vertex) };
                    let packing = packings[choice as usize];
                    if let Some(rule) = packing.rule() {
                        tasks.push(Task::Rule(rule));
                    }
                    if packing.rest.is_some() {
                        tasks.push(Task::Vertex(packing.rest));
                    }
                    next = packing.first.is_some().then_some(Task::Vertex(packing.first));
                    continue;
                }
            },
        };
        for (index, &node) in nodes.iter().enumerate() {
            match node.label() {
                Label::Token(reading) if is_skip(reading) => {
                    let (start, end) = (node.token_span().start as u32, node.end());
                    skipped.push(Skip { reading, start, end });
                }
                Label::Token(_) => tree.token(node),
                Label::Rule(rule) => tree.rule(rule, grammar.rules.get(rule).rhs.len),
                Label::Vertex(vertex) => {
                    tasks.push(Task::Flat(&nodes[index + 1..]));
                    next = Some(Task::Vertex(vertex));
                    break;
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

/// Adds the tasks for a subtree that has vertices only at its start, so that most of it is copied.
fn split_settled<'a>(nodes: &'a [FlatNode], tasks: &mut Vec<Task<'a>>) {
    let vertices = nodes.iter().take_while(|node| matches!(node.label(), Label::Vertex(_))).count();
    let mut end = nodes.len();
    while end > vertices {
        let root = nodes[end - 1];
        match root.rule().filter(|_| end - root.size() < vertices) {
            Some(rule) => {
                tasks.push(Task::Rule(rule));
                end -= 1;
            }
            None => {
                tasks.push(Task::Whole(&nodes[end - root.size()..end]));
                end -= root.size();
            }
        }
    }
    tasks.push(Task::Flat(&nodes[..vertices]));
}
