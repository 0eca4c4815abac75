//! What each stack of the GLR gear has cost so far, and the dropping of the dear ones.
//!
//! A vertex costs what its cheapest tree does, and a node what its cheapest path to the bottom of
//! the stack does. These are the inside and forward scores of a Viterbi parser.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use super::windows::Plan;
use crate::{
    base::{Id, IdVec},
    driver::{
        glr::{
            Glr,
            gss::{Edge, Group, Gss, Head, NodeId, ones},
        },
        scheduler::Scheduler,
    },
    forest::sppf::{Content, Packing, Sppf, VertexId},
    source::Source,
    tokens::Place,
    tree::{FlatNode, Label},
};

/// The vertices and nodes of one level may depend on later ones, or on a cycle. So their costs start
/// at 0 and rise in rounds. Stopping early leaves them too low, which never drops a stack that a
/// proof needs.
const MOST_ROUNDS: usize = 16;

/// A longer token may have leapt over many mistakes only to fail, so no stack is dropped for
/// costing more than the one that waits after it.
const NEAR_BYTES: u32 = 256;

/// The cheapest of all stacks.
#[derive(Clone, Copy)]
pub struct Leader {
    pub head: Head,
    /// Whether no other at its place is as cheap.
    pub is_alone: bool,
    /// Whether the leader before it cost as much.
    pub costs_no_more: bool,
}

pub struct Beam<'a> {
    source: &'a Source<'a>,
    plan: Plan,
    costs: Costs,
    /// The heads that wait, and those of them that a short token led to.
    all: Waiting,
    near: Waiting,
    /// The first node of the window.
    first_node: usize,
    /// The cost of the last leader.
    least: u64,
    /// The leader, if it is at the place whose turn it is.
    pub leader: Option<Leader>,
    /// Room to work in.
    head_costs: Vec<u64>,
}

impl<'a> Beam<'a> {
    pub fn new(source: &'a Source<'a>, plan: Plan) -> Self {
        let (costs, all, near, head_costs) = Default::default();
        Self { source, plan, costs, all, near, first_node: 0, least: 0, leader: None, head_costs }
    }

    /// Starts a window on the stack that the plain loop left.
    pub fn open(&mut self, glr: &Glr) {
        self.costs.extend(self.source, glr);
        self.first_node = glr.gss.nodes.len();
    }

    /// Leaves only the leader, and beneath it what is nearly as cheap.
    pub fn close(&mut self, general: &mut Scheduler) {
        general.drop_waiting();
        self.all.0.clear();
        self.near.0.clear();
        self.costs.drop_edges(
            &mut general.glr.gss,
            self.first_node,
            self.plan.margin,
            self.plan.edges,
        );
    }

    /// [`Scheduler::advance`], without the stacks that cost too much.
    pub fn advance(&mut self, general: &mut Scheduler) -> bool {
        let Scheduler { glr, shifts, offers, place, .. } = general;
        let Self { costs, all, near, plan, head_costs, .. } = self;
        if !shifts.is_empty() {
            let first_node = costs.nodes.len();
            costs.extend(self.source, glr);
            costs.drop_edges(&mut glr.gss, first_node, plan.width, plan.edges);
        }
        head_costs.clear();
        for &(offer, head) in shifts.iter() {
            let (cost, to) = (costs.of_edge(&glr.gss, head.edge), offers.tokens[offer].to);
            head_costs.push(cost);
            if cost <= plan.bound && to.offset - place.offset <= NEAR_BYTES {
                near.push(cost, to);
            }
        }
        let most = plan.bound.min(near.least().saturating_add(plan.width));
        let mut of_shifts = head_costs.iter();
        shifts.retain(|&(offer, _)| {
            let cost = of_shifts.next().filter(|&&cost| cost <= most);
            cost.inspect(|&&cost| all.push(cost, offers.tokens[offer].to)).is_some()
        });
        while general.advance() {
            if self.choose_heads(general) {
                return true;
            }
        }
        false
    }

    /// Drops the dear heads of the place that has its turn, and says whether any is left.
    fn choose_heads(&mut self, Scheduler { glr, heads, place, .. }: &mut Scheduler) -> bool {
        let (least, most) = (self.all.least(), self.near.least().saturating_add(self.plan.width));
        self.all.pass(*place);
        self.near.pass(*place);
        self.head_costs.clear();
        heads.retain(|head| {
            let cost = self.costs.of_edge(&glr.gss, head.edge);
            self.head_costs.extend((cost <= most).then_some(cost));
            cost <= most
        });
        let mut cheapest = heads.iter().zip(&self.head_costs).filter(|&(_, &cost)| cost <= least);
        self.leader = cheapest.next().map(|(&head, _)| {
            let edge = self.costs.within(&glr.gss, head.edge, least);
            let is_alone = cheapest.next().is_none() && edge.below.is_one_node();
            let costs_no_more = core::mem::replace(&mut self.least, least) >= least;
            Leader { head: Head { edge, ..head }, is_alone, costs_no_more }
        });
        !heads.is_empty()
    }
}

/// The costs and places of heads. Those of past places go when they come to the top.
#[derive(Default)]
struct Waiting(BinaryHeap<Reverse<(u64, Place)>>);

impl Waiting {
    fn push(&mut self, cost: u64, place: Place) {
        self.0.push(Reverse((cost, place)));
    }

    fn least(&self) -> u64 {
        self.0.peek().map_or(u64::MAX, |&Reverse((cost, _))| cost)
    }

    fn pass(&mut self, place: Place) {
        while self.0.peek().is_some_and(|Reverse((_, at))| *at <= place) {
            self.0.pop();
        }
    }
}

#[derive(Default)]
struct Costs {
    vertices: IdVec<VertexId, u64>,
    nodes: IdVec<NodeId, u64>,
}

impl Costs {
    /// Works out the costs of the vertices and nodes that are new.
    fn extend(&mut self, source: &Source<'_>, Glr { graph, gss, .. }: &Glr) {
        let (first_vertex, first_node) = (self.vertices.len(), self.nodes.len());
        self.vertices.resize(graph.vertices.len(), 0);
        self.nodes.resize(gss.nodes.len(), 0);
        in_rounds(first_vertex..graph.vertices.len(), |vertex| {
            let cost = self.of_vertex(source, graph, vertex);
            core::mem::replace(&mut self.vertices[vertex], cost) != cost
        });
        in_rounds(first_node..gss.nodes.len(), |node| {
            let cost = gss.edges_of(node).iter().map(|&edge| self.of_edge(gss, edge)).min();
            core::mem::replace(&mut self.nodes[node], cost.unwrap_or(0)) != cost.unwrap_or(0)
        });
    }

    #[inline]
    fn of_vertex(&self, source: &Source<'_>, graph: &Sppf, vertex: VertexId) -> u64 {
        let of = |vertex| self.vertices.get(vertex).copied().unwrap_or(0);
        let of_packing = |packing: &Packing| {
            let own = packing.rule().map_or(0, |rule| source.grammar().rules.get(rule).cost);
            own.saturating_add(of(packing.first)).saturating_add(of(packing.rest))
        };
        let of_vertex_leaf = |node: &FlatNode| match node.label() {
            Label::Vertex(vertex) => Some(of(vertex)),
            _ => None,
        };
        match graph.content(vertex) {
            Content::Packed(packings) => packings.iter().map(of_packing).min().unwrap_or(0),
            Content::Flat(nodes) => match nodes[0].label() {
                Label::Token(reading) => source.reading(reading).cost,
                // The plain loop adds only what has degree 1, after the vertices that it took over.
                _ => nodes.iter().map_while(of_vertex_leaf).fold(0, u64::saturating_add),
            },
        }
    }

    /// The cost of the cheapest stack that has `edge` on top.
    #[inline]
    fn of_edge(&self, gss: &Gss, Edge { label, below }: Edge) -> u64 {
        let beneath = gss.nodes_of(below).map(|node| self.nodes[node]).min();
        beneath.unwrap_or(0).saturating_add(self.vertices[label])
    }

    /// `edge` without the nodes by way of which it costs more than `most`.
    fn within(&self, gss: &Gss, Edge { label, below }: Edge, most: u64) -> Edge {
        let is_cheap = |&(_, node): &(u32, NodeId)| {
            self.nodes[node].saturating_add(self.vertices[label]) <= most
        };
        let cheap = ones(below.bits).zip(gss.nodes_of(below)).filter(is_cheap);
        let bits = cheap.fold(0, |bits, (bit, _)| bits | 1 << bit);
        Edge { label, below: Group { bits, ..below } }
    }

    /// From each node since `first_node`, drops the ways down that cost `width` more than its best,
    /// and all but the `most` cheapest.
    fn drop_edges(&self, gss: &mut Gss, first_node: usize, width: u64, most: usize) {
        for node in (first_node..gss.nodes.len()).map(NodeId::new) {
            let edges = gss.edges_of(node);
            if width == u64::MAX || edges.is_empty() || gss.only_edge(node).is_some() {
                continue;
            }
            let least = edges.iter().map(|&edge| self.of_edge(gss, edge)).min().unwrap_or(0);
            let (run, mut kept) = (gss.nodes[node].edges, 0);
            for index in run.indices() {
                let edge = self.within(gss, gss.edges[index as usize], least.saturating_add(width));
                if !edge.below.is_empty() {
                    gss.edges[(run.start + kept) as usize] = edge;
                    kept += 1;
                }
            }
            gss.nodes[node].edges.len = kept;
            if kept as usize > most {
                let mut edges = gss.edges_of(node).to_vec();
                edges.sort_by_key(|&edge| self.of_edge(gss, edge));
                gss.edges[run.start as usize..][..most].copy_from_slice(&edges[..most]);
                gss.nodes[node].edges.len = most as u32;
            }
        }
    }
}

/// Calls `update` for each of `ids` in turn, and again until it says of none that it changed.
#[inline]
fn in_rounds<I: Id>(ids: core::ops::Range<usize>, mut update: impl FnMut(I) -> bool) {
    for _ in 0..MOST_ROUNDS {
        if !ids.clone().fold(false, |has_changed, id| update(I::new(id)) | has_changed) {
            return;
        }
    }
}
