//! Seeded random grammars, larger than the parsing oracle can take.

use fastrand::Rng;
use flalr_gen::{
    analysis::productive,
    ir::{Cfg, Nonterminal, NonterminalId, Rule, Symbol, Token, TokenId},
};

/// A grammar with empty rules, cycles, useless rules and perhaps a second start symbol. Its tokens
/// are strewn among unused ones, so that token sets span several words.
pub fn cfg(rng: &mut Rng) -> Cfg {
    let mut cfg = Cfg::default();
    let token_count = if rng.bool() { rng.u32(2..7) } else { 200 };
    for token in 0..token_count {
        cfg.tokens.push(Token { name: format!("t{token}"), ..Token::default() });
    }
    let tokens: Vec<_> = (0..rng.usize(1..6)).map(|_| TokenId(rng.u32(1..token_count))).collect();
    let count = rng.u32(1..7);
    for index in 0..count {
        let lhs = cfg
            .nonterminals
            .push(Nonterminal { name: format!("N{index}"), ..Nonterminal::default() });
        for _ in 0..rng.usize(1..5) {
            let rhs = (0..rng.usize(0..4)).map(|_| match rng.bool() {
                true => Symbol::Token(tokens[rng.usize(..tokens.len())]),
                false => Symbol::Nonterminal(NonterminalId(rng.u32(..count))),
            });
            let rhs: Vec<_> = rhs.collect();
            if !cfg.rules.iter().any(|rule| rule.lhs == lhs && rule.rhs == rhs) {
                cfg.rules.push(Rule {
                    lhs,
                    rhs,
                    degree: [1.0, 1.0, 1.0, 1.0, 0.9, 0.7, 0.5, 0.2, 0.0][rng.usize(..9)],
                    message: None,
                    precedence: None,
                    context: None,
                    twin: None,
                    place: Default::default(),
                });
            }
        }
    }
    cfg.starts = (0..count.min(1 + u32::from(rng.usize(..4) == 0))).map(NonterminalId).collect();
    let productive = productive(&cfg);
    if cfg.starts.iter().all(|&start| productive[start]) { cfg } else { self::cfg(rng) }
}
