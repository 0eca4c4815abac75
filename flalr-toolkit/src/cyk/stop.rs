//! Where a rejected input stops being the start of a sentence.
//!
//! A node is *wanted* at a position if some sentence begins with the input up to there and then has
//! that node. Every node of the network can be completed, so the wanted tokens are exactly those
//! that can come next.

use flalr_runtime::{
    rejection::Stop,
    tables::{END, NONE},
    tokens::{Input, Lexeme},
};

use super::{
    network::Node,
    search::{Phrase, Weights},
};

/// `weights` must cover the input up to its first lexeme that has no reading.
pub fn find(source: &Input<'_>, weights: &Weights, start: u32) -> Stop {
    let (network, lexemes) = (&*weights.network, super::lexemes(source));
    let min_degree = source.settings().min_degree;
    // For each position, the slots of the symbols that earlier prefixes want there.
    let mut awaited = vec![vec![false; network.slots.len()]; weights.chart.len() as usize + 1];
    let mut is_wanted = vec![false; network.nodes.len()];
    let (mut position, mut pending) = (0, vec![start]);
    loop {
        let slots = network.slots.iter().zip(&awaited[position as usize]);
        pending.extend(slots.filter(|(_, is_awaited)| **is_awaited).map(|(&node, _)| node));
        while let Some(node) = pending.pop() {
            if node == NONE || std::mem::replace(&mut is_wanted[node as usize], true) {
                continue;
            }
            pending.extend(network.completions.get(node).iter().map(|completion| completion.node));
            let Node::Prefix { left, right } = network.nodes[node as usize] else { continue };
            pending.push(left);
            if weights.of(Phrase { node: left, from: position, to: position }).is_finite() {
                pending.push(right);
            }
            let (first, row) = weights.chart.row(left, position);
            for (awaited, weight) in awaited[first as usize..].iter_mut().zip(row) {
                awaited[network.slot_of[right as usize] as usize] |= weight.is_finite();
            }
        }

        let can_follow = |token: u32| is_wanted[network.of_symbol[token as usize] as usize];
        let found = lexemes.get(position as usize).copied().unwrap_or(Lexeme::end_of(source.end()));
        let mut readings = found.readings.indices().map(|reading| source.reading(reading));
        if !readings.any(|reading| reading.degree >= min_degree && can_follow(reading.token)) {
            let is_sentence = weights.of(Phrase { node: start, from: 0, to: position }).is_finite();
            let tokens = 0..source.grammar().token_count;
            let expected =
                tokens.filter(|&token| if token == END { is_sentence } else { can_follow(token) });
            return Stop { tokens_parsed: position as usize, found, expected: expected.collect() };
        }
        is_wanted.fill(false);
        position += 1;
    }
}
