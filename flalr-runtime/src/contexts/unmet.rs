//! Which phrase to blame when contexts alone reject an input.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::{
    judge::{Judge, twins_on},
    refine,
};
use crate::{
    base::{IdVec, Limit, cost::cost, quoted::Quoted},
    forest::{
        admission::UnmetContext,
        order::Order,
        sppf::{Content, Packing, Sppf, VertexId},
    },
    source::Source,
    tables::NONE,
};

/// How many contexts a message lists.
const MAX_LISTED: usize = 6;
/// How many characters of the phrase a message quotes.
const MAX_QUOTED: usize = 40;

impl UnmetContext {
    #[doc(hidden)]
    pub fn new(source: &Source<'_>, culprit: &Culprit, cutoff: f64) -> Self {
        let grammar = source.grammar();
        let twins = twins_on(grammar, culprit.rule, cutoff);
        let contexts: Vec<String> =
            twins.map(|twin| twin.text.of(&grammar.strings).into()).collect();
        let symbol = grammar.name(culprit.shown_symbol);
        let is_part = grammar.rules.get(culprit.rule).lhs != culprit.shown_symbol;
        let text = source.text.get(culprit.span.clone()).unwrap_or_default();
        let quoted = match text.char_indices().nth(MAX_QUOTED) {
            Some((cut, _)) => format!(" {}…", Quoted(&text[..cut])),
            None if text.is_empty() => String::new(),
            None => format!(" {}", Quoted(text)),
        };
        let empty = if culprit.span.is_empty() && !source.text.is_empty() { "empty " } else { "" };
        let mut message = match is_part {
            true => format!("the {empty}part{quoted} of {symbol} lacks the context "),
            false => format!("the {empty}{symbol}{quoted} lacks the context "),
        };
        let listed = contexts.iter().take(MAX_LISTED).map(|context| format!("`{context}`"));
        let more = contexts.get(MAX_LISTED..).filter(|more| !more.is_empty());
        let listed: Vec<_> =
            listed.chain(more.map(|more| format!("{} more", more.len()))).collect();
        message += &listed.join(" or ");
        Self { symbol: symbol.into(), span: culprit.span.clone(), contexts, message }
    }
}

/// A node that satisfies no rule.
#[derive(Clone, Debug)]
pub struct Culprit {
    /// A rule with its sides.
    pub rule: u32,
    /// Its bytes.
    pub span: Range<usize>,
    /// The symbol of the nearest node that a tree shows: this one, or one around it.
    pub shown_symbol: u32,
    /// The [end](crate::forest::sppf::Vertex::end) of that node.
    pub shown_end: u32,
}

/// The tree of a vertex that is closest to being admissible.
#[derive(Clone, Copy)]
struct Closest {
    /// How many of its nodes satisfy no rule, and then its cost.
    distance: (u64, u64),
    packing: Packing,
    /// Its bytes, if it has a token.
    span: Option<(u32, u32)>,
}

impl Closest {
    const LEAF: Packing = Packing::tail(VertexId::NONE, VertexId::NONE);
    const ABSENT: Self = Self { distance: (0, 0), packing: Self::LEAF, span: None };
}

/// The first node that satisfies no rule, in the tree under `root` that has the fewest of them.
/// Any other tree might blame a phrase that is only a misreading.
pub fn find_culprit(
    source: &Source<'_>,
    graph: &mut Sppf,
    root: VertexId,
    cutoff: f64,
) -> Result<Option<Culprit>, Limit> {
    let mut judge = Judge::new(source.grammar(), cutoff);
    judge.is_lenient = true;
    let Some((graph, root)) = refine(source, &mut judge, graph, root)? else { return Ok(None) };
    let closest = closest_trees(source, &judge, &graph, root);
    let of = |vertex: VertexId| closest.get(vertex).copied().flatten().unwrap_or(Closest::ABSENT);
    let (mut vertex, mut shown, mut position) = (root, None, 0);
    while of(vertex).distance.0 > 0 {
        let Closest { packing: Packing { rule: label, first, rest }, span, .. } = of(vertex);
        position = span.map_or(position, |(start, _)| start);
        if label != NONE {
            let own = (judge.symbol(label), graph.vertices[vertex].end);
            let is_hidden = source.grammar().symbols.get(own.0).is_hidden;
            let (shown_symbol, shown_end) =
                *shown.insert(shown.filter(|_| is_hidden).unwrap_or(own));
            if judge.is_unmet(label) {
                let span = position as usize..span.map_or(position, |(_, end)| end) as usize;
                return Ok(Some(Culprit {
                    rule: judge.best_rule(label),
                    span,
                    shown_symbol,
                    shown_end,
                }));
            }
        }
        if of(first).distance.0 > 0 {
            vertex = first;
        } else {
            (vertex, position) = (rest, of(first).span.map_or(position, |(_, end)| end));
        }
    }
    Ok(None)
}

/// A choice changes only for a closer tree, so choices never lead round a cycle.
fn closest_trees(
    source: &Source<'_>,
    judge: &Judge<'_>,
    graph: &Sppf,
    root: VertexId,
) -> IdVec<VertexId, Option<Closest>> {
    let mut closest: IdVec<VertexId, Option<Closest>> = IdVec::filled(None, graph.vertices.len());
    Order::new(graph, root).relax(|vertex| {
        let of = |child: VertexId| closest.get(child).copied().unwrap_or(Some(Closest::ABSENT));
        let join = |&packing: &Packing| {
            let (first, rest) = (of(packing.first)?, of(packing.rest)?);
            let own_cost = match packing.rule {
                NONE => 0,
                label => source.grammar().rules.get(judge.best_rule(label)).cost,
            };
            let own = (judge.is_unmet(packing.rule).into(), own_cost);
            let add =
                |a: (u64, u64), b: (u64, u64)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
            let span =
                first.span.into_iter().chain(rest.span).reduce(|first, rest| (first.0, rest.1));
            Some(Closest { distance: add(add(first.distance, rest.distance), own), packing, span })
        };
        let found = match graph.content(vertex) {
            Content::Packed(packings) => {
                packings.iter().filter_map(join).min_by_key(|tree| tree.distance)
            }
            Content::Flat(nodes) => Some(Closest {
                distance: (0, cost(nodes[0].degree(source))),
                packing: Closest::LEAF,
                span: (!nodes[0].is_skip(source))
                    .then(|| (nodes[0].token_span().start as u32, nodes[0].end())),
            }),
        };
        let known = &mut closest[vertex];
        let closer =
            found.filter(|found| known.is_none_or(|known| found.distance < known.distance));
        *known = closer.or(*known);
        closer.is_some()
    });
    closest
}
