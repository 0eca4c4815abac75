//! Every admissible tree of a grammar with contexts.
//!
//! A grammar is a cyclic forest of all its trees, with a vertex for each symbol. So what cuts the
//! forest of an input down to its admissible trees does the same for the whole language.

use flalr_runtime::{
    Limit, Limits, Parser,
    contexts::admissible,
    forest::sppf::{Packing, Sppf, VertexId},
    source::Source,
    tables::{NONE, Run, Tables},
    tree::FlatNode,
};

use super::{Analysis, Groups};
use crate::{
    ir::{Cfg, Symbol},
    pack,
};

/// The admissible trees of all inputs. In place of an end, each vertex has the
/// [number](Cfg::number) of its symbol, or [`NONE`] if it is a tail.
pub struct AdmissibleTrees {
    /// The forest.
    pub graph: Sppf,
    /// For each start symbol, its vertex if it has a tree. Nothing else refers to these.
    pub starts: Vec<Option<VertexId>>,
}

impl AdmissibleTrees {
    /// Finds them in about `max_bytes` of memory, which bounds the time too.
    pub fn new(cfg: &Cfg, max_bytes: usize) -> Result<Self, Limit> {
        let analysis = Analysis::new(cfg);
        let tables = Tables { grammar: pack::grammar(cfg, &analysis), ..Tables::default() };
        let mut limits = Limits::default();
        limits.forest_bytes = max_bytes;
        let mut source = Source::new(Parser::from_tables(tables).limits(limits).setup(), "");
        let (mut graph, mut root) = all_trees(cfg, &analysis, &mut source);
        if !source.grammar().contexts.is_empty() {
            match admissible(&source, &mut graph, root, 0.0)? {
                Some(admitted) => (graph, root) = admitted,
                None => return Ok(Self { graph, starts: vec![None; cfg.starts.len()] }),
            }
        }
        let packings = graph.packings_of(root);
        let vertex_of = |symbol: u32| {
            let mut vertices = packings.iter().map(|packing| packing.first);
            vertices.find(|&vertex| graph.vertices[vertex].end == symbol)
        };
        let starts = source.grammar().starts.iter().map(vertex_of).collect();
        Ok(Self { graph, starts })
    }
}

/// The trees with contexts ignored, under a root that has a packing for each start symbol.
fn all_trees(cfg: &Cfg, analysis: &Analysis, source: &mut Source<'_>) -> (Sppf, VertexId) {
    let mut graph = Sppf::default();
    for token in cfg.tokens.ids() {
        graph.flat.push(FlatNode::token(source.add_reading(token.0, 1.0), 0, 0));
        graph.wrap(token.0, token.0);
    }
    let symbols = cfg.nonterminals.ids().map(|id| cfg.number(Symbol::Nonterminal(id)));
    symbols.clone().for_each(|symbol| _ = graph.add_vertex(Run::default(), symbol));
    let usable = cfg.rules.enumerate().filter(|&(id, _)| analysis.reach[id] > 0.0);
    let packings = usable.map(|(id, rule)| {
        (
            rule.lhs.0,
            graph.pack(id.0, rule.rhs.iter().map(|&symbol| VertexId(cfg.number(symbol))), NONE),
        )
    });
    let packings: Vec<_> = packings.collect();
    let packings = Groups::new(cfg.nonterminals.len(), packings.iter().copied());
    let mut starts = Vec::new();
    for (id, symbol) in cfg.nonterminals.ids().zip(symbols) {
        if !packings.get(id.0).is_empty() {
            let copy = graph.add_packed(packings.get(id.0).iter().copied(), symbol);
            graph.vertices[VertexId(symbol)] = graph.vertices[copy];
            let as_start = Packing::tail(copy, VertexId::NONE);
            starts.extend(cfg.starts.contains(&id).then_some(as_start));
        }
    }
    let root = graph.add_packed(starts, NONE);
    (graph, root)
}
