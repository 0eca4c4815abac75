//! Strongly connected components.

use super::Groups;

/// The strongly connected components of a graph.
///
/// This is Tarjan's algorithm on an explicit stack. petgraph's recurses, and a chain of rules is
/// as deep as the grammar is long.
pub struct Components {
    /// Each node's component.
    numbers: Vec<u32>,
    /// The nodes, a component at a time.
    order: Vec<u32>,
}

const UNSEEN: u32 = 0;
const OPEN: u32 = u32::MAX;

impl Components {
    /// The components of `graph`.
    pub fn new(graph: &Groups<u32>) -> Self {
        let node_count = graph.key_count();
        let mut numbers = vec![OPEN; node_count];
        let mut order = Vec::with_capacity(node_count);
        // The least depth in `open` that a node is known to reach; `u32::MAX` once it is closed.
        let mut lowest = vec![UNSEEN; node_count];
        let mut open = Vec::new();
        let mut path = Vec::new();
        for root in 0..node_count as u32 {
            let mut entering = (lowest[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    lowest[node as usize] = open.len() as u32;
                    path.push((node, open.len() as u32, graph.get(node)));
                }
                let Some((node, depth, successors)) = path.last_mut() else { break };
                let mut low = lowest[*node as usize];
                while let [successor, rest @ ..] = *successors {
                    if lowest[*successor as usize] == UNSEEN {
                        entering = Some(*successor);
                        break;
                    }
                    low = low.min(lowest[*successor as usize]);
                    *successors = rest;
                }
                lowest[*node as usize] = low;
                if entering.is_none() {
                    if low == *depth {
                        for member in open.drain(low as usize - 1..) {
                            numbers[member as usize] = *node;
                            lowest[member as usize] = u32::MAX;
                            order.push(member);
                        }
                    }
                    path.pop();
                }
            }
        }
        Self { numbers, order }
    }

    /// A number that `node` shares with just the nodes of its component.
    pub(super) fn of(&self, node: u32) -> u32 {
        self.numbers[node as usize]
    }

    /// The components, each after all that it has an edge to.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.of(a) == self.of(b))
    }
}
