//! Where the nodes and edges of a diagram go: in rows, with the tokens in the last.

use super::{Diagram, Kind, Node};

/// The least space between two nodes of a row.
const GAP: f64 = 12.0;
/// How many times edges are routed through a row. The others go straight, and may cross nodes.
const MOST_CROSSINGS: usize = 20_000;

pub(super) struct Layout {
    /// For each node, its centre and its row.
    pub places: Vec<(f64, usize)>,
    pub edges: Vec<Edge>,
    pub width: f64,
    pub rows: usize,
}

pub(super) struct Edge {
    pub parent: usize,
    pub child: usize,
    /// Where it goes straight down, as `x` and the first and last row.
    pub lanes: Vec<(f64, usize, usize)>,
}

pub(super) fn layout(diagram: &Diagram, widths: &[f64]) -> Layout {
    if diagram.is_tree { tree(&diagram.nodes, widths) } else { forest(&diagram.nodes, widths) }
}

/// Each subtree has a band of its own, so nothing crosses.
fn tree(nodes: &[Node], widths: &[f64]) -> Layout {
    let children_band = |bands: &[f64], node: &Node| node.children.iter().map(|&c| bands[c]).sum();
    let mut bands = vec![0.0; nodes.len()];
    for (index, node) in nodes.iter().enumerate().rev() {
        bands[index] = f64::max(widths[index] + GAP, children_band(&bands, node));
    }

    let mut places = vec![(bands[0] / 2.0, 0); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        let (centre, row) = places[index];
        let mut left = centre - children_band(&bands, node) / 2.0;
        for &child in &node.children {
            places[child] = (left + bands[child] / 2.0, row + 1);
            left += bands[child];
        }
    }

    let last_row = places.iter().map(|&(_, row)| row).max().unwrap_or(0);
    let mut edges = Vec::new();
    for (parent, node) in nodes.iter().enumerate().rev() {
        for &child in &node.children {
            let (x, row) = places[child];
            let is_lowered = nodes[child].kind == Kind::Token && row < last_row;
            let lanes = is_lowered.then(|| (x, row, last_row - 1)).into_iter().collect();
            places[child].1 = if is_lowered { last_row } else { row };
            edges.push(Edge { parent, child, lanes });
        }
        if let (Some(&first), Some(&last)) = (node.children.first(), node.children.last()) {
            let (centre, slack) = (places[parent].0, (bands[parent] - widths[parent] - GAP) / 2.0);
            let middle = (places[first].0 + places[last].0) / 2.0;
            places[parent].0 = middle.min(centre + slack).max(centre - slack);
        }
    }
    Layout { places, edges, width: bands[0], rows: last_row + 1 }
}

/// A node is one row above its highest child, as near the middle of its tokens as there is room.
fn forest(nodes: &[Node], widths: &[f64]) -> Layout {
    let order = children_first(nodes);
    let mut heights: Vec<Option<usize>> = vec![None; nodes.len()];
    for &index in &order {
        // A child with no height yet lies on a cycle, and its edge points upwards.
        let highest = nodes[index].children.iter().filter_map(|&child| heights[child]).max();
        let is_token = nodes[index].kind == Kind::Token;
        heights[index] = Some(if is_token { 0 } else { highest.unwrap_or(0) + 1 });
    }
    let last_row = heights[0].unwrap_or(0);
    let row = |index: usize| last_row - heights[index].unwrap_or(0);

    // An edge has a slot of no width in each row that it crosses, above its child if there is room.
    let mut xs = wishes(nodes, widths, &order);
    let mut rows = vec![Vec::new(); last_row + 1];
    order.iter().for_each(|&index| rows[row(index)].push((index, widths[index])));
    let mut routes = Vec::new();
    for (parent, node) in nodes.iter().enumerate() {
        for &child in &node.children {
            let (first_slot, crossed) = (xs.len(), row(parent) + 1..row(child));
            if first_slot - nodes.len() + crossed.len() <= MOST_CROSSINGS {
                for crossed_row in crossed.clone() {
                    rows[crossed_row].push((xs.len(), 0.0));
                    xs.push(xs[child]);
                }
            }
            routes.push((parent, child, (first_slot..xs.len()).zip(crossed)));
        }
    }
    rows.iter_mut().for_each(|slots| spread(slots, &mut xs));

    let sides = rows.iter().flatten().flat_map(|&(slot, width)| {
        [xs[slot] - (width + GAP) / 2.0, xs[slot] + (width + GAP) / 2.0]
    });
    let (left, right) = (sides.clone().fold(f64::MAX, f64::min), sides.fold(f64::MIN, f64::max));
    let edges = routes.into_iter().map(|(parent, child, slots)| {
        let mut lanes: Vec<(f64, usize, usize)> = Vec::new();
        for (slot, row) in slots {
            match lanes.last_mut() {
                Some((x, _, last)) if (xs[slot] - left - *x).abs() < 1.0 => *last = row,
                _ => lanes.push((xs[slot] - left, row, row)),
            }
        }
        Edge { parent, child, lanes }
    });
    Layout {
        places: (0..nodes.len()).map(|index| (xs[index] - left, row(index))).collect(),
        edges: edges.collect(),
        width: right - left,
        rows: last_row + 1,
    }
}

/// Every node after its children, except round a cycle.
fn children_first(nodes: &[Node]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; nodes.len()]);
    let mut path = vec![(0, nodes[0].children.iter())];
    is_seen[0] = true;
    while let Some((index, children)) = path.last_mut() {
        if let Some(&child) = children.find(|&&child| !is_seen[child]) {
            is_seen[child] = true;
            path.push((child, nodes[child].children.iter()));
        } else {
            order.push(*index);
            path.pop();
        }
    }
    order
}

/// Where each node would stand alone in its row: tokens in reading order, a phrase amid its
/// children, and an empty phrase under a parent.
fn wishes(nodes: &[Node], widths: &[f64], order: &[usize]) -> Vec<f64> {
    let mut tokens: Vec<_> = order.iter().filter(|&&it| nodes[it].kind == Kind::Token).collect();
    tokens.sort_by_key(|&&token| nodes[token].span.as_ref().map(|span| span.start));
    let (mut wishes, mut left) = (vec![None; nodes.len()], 0.0);
    for &token in tokens {
        wishes[token] = Some(left + widths[token] / 2.0);
        left += widths[token] + 3.0 * GAP;
    }
    for &index in order {
        let known: Vec<f64> = nodes[index].children.iter().filter_map(|&it| wishes[it]).collect();
        if !known.is_empty() {
            wishes[index] = Some(known.iter().sum::<f64>() / known.len() as f64);
        }
    }
    for &index in order.iter().rev() {
        for &child in &nodes[index].children {
            wishes[child] = wishes[child].or(wishes[index]);
        }
    }
    wishes.into_iter().map(Option::unwrap_or_default).collect()
}

/// Moves the slots of a row, each with its width, as little as keeps them apart. Neighbours that
/// collide move as one block, which centres on their wishes (pool adjacent violators).
fn spread(slots: &mut [(usize, f64)], xs: &mut [f64]) {
    slots.sort_by(|a, b| xs[a.0].total_cmp(&xs[b.0]));
    let mut packed = Vec::with_capacity(slots.len());
    // For each block, the total of the shifts that its slots wish for, and their number.
    let mut blocks: Vec<(f64, usize)> = Vec::new();
    let mut left = 0.0;
    for &(slot, width) in slots.iter() {
        packed.push(left + width / 2.0);
        let (mut total, mut len) = (xs[slot] - (left + width / 2.0), 1);
        while let Some((other_total, other_len)) = blocks.pop_if(|(other_total, other_len)| {
            *other_total / *other_len as f64 > total / len as f64
        }) {
            (total, len) = (total + other_total, len + other_len);
        }
        blocks.push((total, len));
        left += width + GAP;
    }
    let shifts =
        blocks.iter().flat_map(|&(total, len)| std::iter::repeat_n(total / len as f64, len));
    for ((&(slot, _), packed), shift) in slots.iter().zip(packed).zip(shifts) {
        xs[slot] = packed + shift;
    }
}
