//! Rules with contexts, read as conditions on the nodes of a tree (Peters and Ritchie).
//!
//! The driver parses with contexts ignored. What it finds is then cut down to the *admissible*
//! trees, in which every node satisfies a rule, and each node is given the best rule that it
//! satisfies. Nothing after that needs to know about contexts.
//!
//! Walk round a tree from the left, and keep as the *state* the prefixes of left contexts that end
//! where you stand. A token replaces the state by what it extends. Opening a phrase changes
//! nothing, and closing one adds what it extends of the state at its opening. A node has a left
//! context if the whole of it is in the state when the node opens. So a tree has exactly one run,
//! and a forest can be intersected with this automaton without counting any tree twice.
//! Right contexts are the mirror image, and take a second pass.

mod judge;
mod masks;
mod sets;
mod single;
mod split;
mod unfold;
mod unmet;

pub use unmet::{Culprit, find_culprit};

use self::judge::{Judge, Side};
use crate::{
    base::Limit,
    forest::{
        admission::{Enforcer, Refusal, Rooted, Terms, UnmetContext},
        sppf::{Sppf, Vertex, VertexId},
        ties,
    },
    source::Source,
    tables::Link,
};

/// What the tables of a grammar with contexts hold.
pub const LINK: Link =
    Link(&Enforcer { admit_tree: single::admit, admit_forest, settle_ties: ties::settle_variants });

/// The admissible trees under `root`, each once, or `None` if there are none.
///
/// Only the new root and what it reaches mean anything in the new graph. `graph` keeps its trees
/// and the numbers of its vertices.
pub fn admissible(
    source: &Source<'_>,
    graph: &mut Sppf,
    root: VertexId,
    cutoff: f64,
) -> Result<Option<Rooted>, Limit> {
    let mut judge = Judge::new(source.grammar(), cutoff);
    let mut admitted = refine(source, &mut judge, graph, root)?;
    for packing in admitted.iter_mut().flat_map(|(graph, _)| &mut graph.packings) {
        packing.rule = judge.best_rule(packing.rule);
    }
    Ok(admitted)
}

fn admit_forest(
    source: &Source<'_>,
    mut graph: Sppf,
    root: VertexId,
    terms: Terms,
) -> Result<Rooted, Refusal> {
    if !has_contexts(source, &graph) {
        return Ok((graph, root));
    }
    match admissible(source, &mut graph, root, terms.cutoff).map_err(Refusal::Limit)? {
        Some(admitted) => Ok(admitted),
        None if !terms.explains => Err(Refusal::Unmet(None)),
        None => {
            let culprit = find_culprit(source, &mut graph, root, terms.cutoff);
            let explain = |culprit| UnmetContext::new(source, &culprit, terms.cutoff);
            Err(Refusal::Unmet(culprit.map_err(Refusal::Limit)?.map(explain)))
        }
    }
}

/// Whether any rule in `graph` needs a context.
fn has_contexts(source: &Source<'_>, graph: &Sppf) -> bool {
    let twins_of = &source.grammar().contexts.twins_of;
    let packed = graph.packings.iter().map(|packing| packing.rule);
    let flat = graph.flat.iter().filter_map(|node| node.rule());
    packed.chain(flat).any(|rule| rule < twins_of.len() && twins_of.get(rule).len > 0)
}

/// The forest split by the contexts on both sides, with the judge's labels in place of rules.
fn refine(
    source: &Source<'_>,
    judge: &mut Judge<'_>,
    graph: &mut Sppf,
    root: VertexId,
) -> Result<Option<Rooted>, Limit> {
    unfold::unfold(source, graph)?;
    // A root that nothing refers to has nothing after it, so it is never split.
    let Vertex { packings, end } = graph.vertices[root];
    let root = graph.add_vertex(packings, end);
    let contexts = &source.grammar().contexts;
    if contexts.left.extensions.is_empty() {
        return split::split(source, judge, Side::Right, (graph, root), 0);
    }
    match split::split(source, judge, Side::Left, (graph, root), 0)? {
        Some((half, root)) if !contexts.right.extensions.is_empty() => {
            split::split(source, judge, Side::Right, (&half, root), graph.bytes())
        }
        whole => Ok(whole),
    }
}
