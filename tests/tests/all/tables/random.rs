//! Seeded random grammars, larger than the parsing oracle can take.

use fastrand::Rng;
use flalr_gen::{
    analysis::productive,
    ir::{Cfg, Nonterminal, NonterminalId, Rule, Symbol, Token, TokenId},
};

/// A grammar with empty rules, cycles, useless rules and perhaps a second start symbol. Its tokens
/// are strewn among unused ones, so that token sets span several words or are listed.
pub fn cfg(rng: &mut Rng) -> Cfg {
    let mut cfg = Cfg::default();
    let token_count = match rng.usize(..64) {
        0 => 5_000,
        1..16 => 200,
        _ => rng.u32(2..7),
    };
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
                    preference: 0,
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

/// A yacc file with precedence, mid-rule actions, aliases and duplicates. It may derive nothing.
pub fn yacc(rng: &mut Rng) -> String {
    const TOKENS: [&str; 7] = ["'+'", "'*'", "A", "\"alias\"", "B", "error", "EOI"];
    const LEVELS: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];
    let mut text = String::from("%token A B C \"alias\" EOI 0\n");
    let mut unranked = Vec::from(&TOKENS[..5]);
    rng.shuffle(&mut unranked);
    for level in unranked[..rng.usize(..=5)].chunks(rng.usize(1..3)) {
        text += &format!("{} {}\n", LEVELS[rng.usize(..4)], level.join(" "));
    }
    text += if rng.usize(..8) == 0 { "%no-default-prec\n%%\n" } else { "%%\n" };

    // The start symbol is in no rule, so that only its added rule can end with the end marker.
    text += "start: n0;\n";
    let (count, token_count) = (rng.usize(1..5), rng.usize(2..=TOKENS.len()));
    for lhs in 0..count {
        let alternatives = (0..rng.usize(2..6)).map(|_| {
            let symbols = (0..rng.usize(..4)).map(|_| match rng.usize(..16) {
                0 => "{ act('}'); }".to_owned(),
                1..8 => TOKENS[rng.usize(..token_count)].to_owned(),
                _ => format!("n{}", rng.usize(..count)),
            });
            let symbols = symbols.collect::<Vec<_>>().join(" ");
            let prec = (rng.usize(..4) == 0).then(|| format!(" %prec {}", TOKENS[rng.usize(..5)]));
            symbols + &prec.unwrap_or_default()
        });
        text += &format!("n{lhs}: {} ;\n", alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}
