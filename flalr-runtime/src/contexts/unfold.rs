//! Flat subtrees to vertices, so that the passes meet only packings and tokens.

use alloc::vec::Vec;

use crate::{
    base::Limit,
    forest::sppf::{Content, Sppf},
    source::Source,
    tree::Label,
};

/// Gives each node of a flat subtree a vertex of its own. The vertices that were there keep their
/// numbers and their trees.
pub fn unfold(source: &Source<'_>, graph: &mut Sppf) -> Result<(), Limit> {
    let mut orphans = Vec::new();
    for vertex in graph.vertices.ids() {
        let Content::Flat(nodes) = graph.content(vertex) else { continue };
        if let [node] = nodes
            && let Label::Token(_) = node.label()
        {
            continue;
        }
        let root = graph.vertices[vertex].packings.start;
        for index in root + 1 - nodes.len() as u32..=root {
            let node = graph.flat[index as usize];
            let unfolded = match node.rule() {
                None => graph.wrap(index, node.end()),
                Some(rule) => {
                    let first = orphans.len() - source.grammar().rules.get(rule).rhs.len as usize;
                    graph.add_phrase(rule, orphans.drain(first..), node.end())
                }
            };
            orphans.push(unfolded);
        }
        let unfolded = orphans.pop().expect("a subtree has a root");
        graph.vertices[vertex].packings = graph.vertices[unfolded].packings;
        source.settings().check(graph.bytes())?;
    }
    Ok(())
}
