//! What recovery and messages know of the symbols.

use flalr_runtime::{
    recovery,
    tables::{Description, Hints, Lexer, Role, Run, TokenDegree, Usage},
};

use crate::{
    analysis::Analysis,
    ir::{Cfg, IdVec, NonterminalId, Symbol, Token, TokenId},
};

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];
/// No rule tells these from operators, which stand between phrases in the same way.
const SEPARATORS: [&str; 4] = [",", ";", "\n", "\r\n"];

/// The hints for `cfg`, without a model. Their words are added to `strings`.
pub fn hints(cfg: &Cfg, analysis: &Analysis, lexer: &Lexer, strings: &mut String) -> Hints {
    let loose = |token: TokenId| cfg.tokens[token].loose.unwrap_or(token);
    let samples = lexer.samples.iter().map(|sample| sample.text.of(strings));
    let usages = roles(cfg, samples).into_iter().zip(phrase_starters(cfg, analysis));
    let degrees = cfg.tokens.ids().flat_map(|token| {
        let degrees = cfg.tokens[loose(token)].edit_degrees.into_iter().zip([true, false]);
        degrees.filter_map(move |(degree, is_insertion)| {
            Some(TokenDegree { token: token.0, is_insertion, degree: degree? })
        })
    });
    let descriptions = cfg.descriptions.iter().map(|(&symbol, words)| {
        let text = Run { start: strings.len() as u32, len: words.len() as u32 };
        strings.push_str(words);
        Description { symbol: cfg.number(symbol), text }
    });
    let has_phrase = cfg.descriptions.keys().any(|symbol| symbol.nonterminal().is_some());
    Hints {
        error_token: cfg.error_token().map_or(0, |token| token.0),
        usages: usages.map(|(role, starts_phrase)| Usage { role, starts_phrase }).collect(),
        degrees: degrees.collect(),
        descriptions: descriptions.collect(),
        describer: has_phrase.then_some(recovery::LINK),
        ..Hints::default()
    }
}

fn roles<'a>(cfg: &Cfg, samples: impl Iterator<Item = &'a str>) -> Vec<Role> {
    let by_text = |(token, sample): (&Token, &str)| {
        let text = if token.is_literal { &token.name } else { sample };
        let kinds = [
            (&OPENERS[..], Role::Opener),
            (&CLOSERS, Role::Closer),
            (&SEPARATORS, Role::Separator),
        ];
        match (kinds.into_iter().find(|(texts, _)| texts.contains(&text)), &token.spellings[..]) {
            (Some((_, role)), _) => role,
            _ if token.is_literal => Role::Operator,
            (_, [only]) if !only.kind.is_pattern() && !cfg.is_words => Role::Operator,
            _ => Role::Content,
        }
    };
    let mut roles: IdVec<TokenId, Role> = cfg.tokens.iter().zip(samples).map(by_text).collect();
    let is_mark = |roles: &IdVec<TokenId, Role>, symbol: &Symbol| matches!(*symbol, Symbol::Token(token) if roles[token] != Role::Content);
    // A literal that is an operator anywhere, as `>` may be, is not taken for more elsewhere.
    let mut is_infix: IdVec<TokenId, bool> = vec![false; cfg.tokens.len()].into();
    let mut later = Vec::new();
    for rule in cfg.rules.iter().filter(|rule| rule.degree >= 1.0) {
        let first = rule.rhs.iter().position(|symbol| is_mark(&roles, symbol));
        for (index, &symbol) in rule.rhs.iter().enumerate() {
            let Symbol::Token(token) = symbol else { continue };
            let follows_phrase = index > 0 && !is_mark(&roles, &rule.rhs[index - 1]);
            match first {
                Some(first) if first < index && follows_phrase && index + 1 == rule.rhs.len() => {
                    later.push((token, Role::Closer));
                }
                Some(first) if first < index && follows_phrase => later.push((token, Role::Sequel)),
                _ => is_infix[token] |= cfg.tokens[token].precedence.is_some(),
            }
        }
    }
    for (token, role) in later {
        if matches!(roles[token], Role::Operator | Role::Sequel) && !is_infix[token] {
            roles[token] = role.max(roles[token]);
        }
    }
    if let Some(layout) = cfg.dynamic.as_ref().and_then(|dynamic| dynamic.indentation.as_ref()) {
        (roles[layout.newline], roles[layout.indent], roles[layout.dedent]) =
            (Role::Separator, Role::Opener, Role::Closer);
    }
    roles.iter().copied().collect()
}

/// For each token, whether a phrase that trees show can start with it.
fn phrase_starters(cfg: &Cfg, analysis: &Analysis) -> Vec<bool> {
    let mut firsts: IdVec<NonterminalId, Vec<Symbol>> =
        vec![Vec::new(); cfg.nonterminals.len()].into();
    for rule in cfg.rules.iter() {
        firsts[rule.lhs].extend(analysis.left_corners(&rule.rhs));
    }
    let shown = cfg.nonterminals.enumerate().filter(|(_, it)| !it.is_hidden).map(|(id, _)| id);
    let mut pending =
        Vec::from_iter(shown.chain(cfg.starts.iter().copied()).map(Symbol::Nonterminal));
    let mut starts = vec![false; cfg.tokens.len()];
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Token(token) => starts[token.0 as usize] = true,
            Symbol::Nonterminal(id) => pending.append(&mut firsts[id]),
        }
    }
    starts
}
