//! The graph-structured stack after each step of a parse. `page/stacks.js` draws it.
//!
//! A finished node never changes, so the nodes are listed once and each step names its own.

use flalr_report::model::Decimal;
use flalr_runtime::{
    Limit, Parser,
    base::{Id, IdVec, real::Real},
    driver::{
        glr::{
            Glr,
            gss::{Edge, NodeId},
        },
        prefix::grade_new_vertices,
        scheduler::Scheduler,
        watch::watch,
    },
    forest::sppf::{Content, VertexId},
    source::Source,
    tables::END,
    tokens::Input,
};
use serde_json::{Value, json};

const MOST_STEPS: usize = 300;
const MOST_EDGES: usize = 20_000;

#[derive(Default)]
struct Recorder {
    /// The best degree of each phrase.
    phrase_degrees: IdVec<VertexId, Real>,
    /// The best degree of the stacks under each node: that of all their phrases together.
    stack_degrees: IdVec<NodeId, Real>,
    nodes: Vec<Value>,
    steps: Vec<Value>,
}

pub fn steps(parser: &Parser, text: &str) -> Result<Value, Limit> {
    let (mut recorder, mut is_whole) = (Recorder::default(), true);
    watch(Input::from_text(parser.setup(), text)?, |source, scheduler| {
        is_whole = recorder.steps.len() < MOST_STEPS && scheduler.glr.gss.edges.len() < MOST_EDGES;
        if is_whole {
            recorder.record(source, scheduler);
        }
        is_whole
    })?;
    Ok(json!({ "nodes": recorder.nodes, "steps": recorder.steps, "is_whole": is_whole }))
}

impl Recorder {
    fn record(&mut self, source: &Source, scheduler: &Scheduler) {
        let Scheduler { glr, shifts, offers, .. } = scheduler;
        grade_new_vertices(&glr.graph, source, &mut self.phrase_degrees);
        let made = Vec::from_iter((self.nodes.len()..glr.gss.nodes.len()).map(NodeId::new));
        self.stack_degrees.resize(glr.gss.nodes.len(), Real::ZERO);
        // An empty phrase joins two nodes of one step, in either order.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &made {
                let degree = self.degree(source, glr, glr.gss.edges_of(node));
                has_changed |= std::mem::replace(&mut self.stack_degrees[node], degree) != degree;
            }
        }
        for &node in &made {
            let node = self.node(source, glr, glr.gss.nodes[node].state, glr.gss.edges_of(node));
            self.nodes.push(node);
        }

        // Stacks that shift into one state at one place are one node from the next step on.
        let mut heads = Vec::from_iter(scheduler.waiting());
        heads.extend(shifts.iter().map(|&(offer, head)| (offers.tokens[offer].to, head)));
        heads.sort_unstable();
        let heads = heads.chunk_by(|a, b| (a.0, a.1.state) == (b.0, b.1.state)).map(|same| {
            let edges = Vec::from_iter(same.iter().map(|(_, head)| head.edge));
            self.node(source, glr, same[0].1.state, &edges)
        });
        let shifts_end = |node: &&NodeId| {
            source.tables().automaton.shift(glr.gss.nodes[**node].state, END).is_some()
        };
        let accepting = made.iter().filter(shifts_end).filter(|_| !offers.ends.is_empty());
        let shifted = shifts.iter().map(|&(offer, _)| offers.tokens[offer]);
        let mut shifted = Vec::from_iter(shifted.map(|offer| [offer.start, offer.end]));
        shifted.sort_unstable();
        shifted.dedup();
        let step = json!({
            "made": Value::from_iter(made.iter().map(|node| node.0)),
            "accepting": Value::from_iter(accepting.map(|node| node.0)),
            "heads": Value::from_iter(heads),
            "shifted": shifted,
        });
        self.steps.push(step);
    }

    fn degree(&self, source: &Source, glr: &Glr, edges: &[Edge]) -> Real {
        let through = |edge: &Edge| {
            let below = glr.gss.nodes_of(edge.below).map(|node| self.stack_degrees[node]);
            let below = below.fold(Real::ZERO, Real::max);
            source.settings().algebra.join(below, self.phrase_degrees[edge.label])
        };
        edges.iter().map(through).reduce(Real::max).unwrap_or(Real::ONE)
    }

    fn node(&self, source: &Source, glr: &Glr, state: u32, edges: &[Edge]) -> Value {
        let links = edges.iter().flat_map(|edge| {
            let (symbol, rules) = phrase(source, glr, edge.label);
            let degree = shown(self.phrase_degrees[edge.label]);
            let link = move |below: NodeId| {
                json!({ "below": below.0, "symbol": symbol, "rules": rules, "degree": degree })
            };
            glr.gss.nodes_of(edge.below).map(link)
        });
        let degree = shown(self.degree(source, glr, edges));
        json!({ "state": state, "degree": degree, "edges": Value::from_iter(links) })
    }
}

/// The name of a vertex's symbol, and the rule of each way to make it. A token has none.
fn phrase<'a>(source: &'a Source, glr: &Glr, vertex: VertexId) -> (&'a str, Vec<u32>) {
    let grammar = source.grammar();
    match glr.graph.content(vertex) {
        Content::Flat(nodes) => (grammar.name(nodes[nodes.len() - 1].symbol(source)), Vec::new()),
        Content::Packed(ways) => match ways[0].rule() {
            Some(rule) => {
                let rules = ways.iter().map(|way| way.rule);
                (grammar.name(grammar.rules.get(rule).lhs), rules.collect())
            }
            // A token, with what was skipped before it.
            None => phrase(source, glr, ways[0].rest),
        },
    }
}

fn shown(degree: Real) -> String {
    Decimal::from_log(degree.ln()).to_string()
}
