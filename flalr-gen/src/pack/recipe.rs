//! What packed tables keep of how they were made, so that a report can rebuild their item sets.

use flalr_runtime::tables::{Array, NONE, Tables};

use crate::{
    Method,
    ir::{
        Associativity, Cfg, Nonterminal, NonterminalId, Place, Precedence, Rule, RuleId, Symbol,
        Token, TokenId,
    },
};

const METHODS: [Method; 3] = [Method::Lalr, Method::Slr, Method::Lr1];

const ASSOCIATIVITIES: [Associativity; 4] = [
    Associativity::Left,
    Associativity::Right,
    Associativity::Nonassoc,
    Associativity::Unspecified,
];

fn number<T: PartialEq>(values: &[T], value: T) -> u32 {
    values.iter().take_while(|&other| *other != value).count() as u32
}

/// The method, and then the precedence of each token and of each rule, up to the last that has one.
pub(super) fn recipe(cfg: &Cfg, method: Method) -> Array<u32> {
    let tokens = cfg.tokens.iter().map(|token| token.precedence);
    let precedences = tokens.chain(cfg.rules.iter().map(|rule| rule.precedence));
    let encode = |it: Precedence| it.level * 4 + number(&ASSOCIATIVITIES, it.associativity);
    let mut recipe = vec![number(&METHODS, method)];
    recipe.extend(precedences.map(|precedence| precedence.map_or(NONE, encode)));
    while recipe.pop_if(|last| *last == NONE).is_some() {}
    recipe.into_iter().collect()
}

/// A grammar whose automaton is that of `tables`. It has no spellings, messages or places.
pub fn unpack(tables: &Tables) -> Cfg {
    let grammar = &tables.grammar;
    let mut recipe = tables.automaton.recipe.iter();
    let method = recipe.next().map(|method| METHODS[method as usize]);
    let mut next_precedence = || {
        let code = recipe.next().filter(|&code| code != NONE)?;
        Some(Precedence { level: code / 4, associativity: ASSOCIATIVITIES[code as usize % 4] })
    };
    let nonterminal = |symbol| NonterminalId(symbol - grammar.token_count);
    let symbol = |symbol| match symbol < grammar.token_count {
        true => Symbol::Token(TokenId(symbol)),
        false => Symbol::Nonterminal(nonterminal(symbol)),
    };

    let mut cfg =
        Cfg { method, starts: grammar.starts.iter().map(nonterminal).collect(), ..Cfg::default() };
    for (packed, number) in grammar.symbols.iter().zip(0..) {
        let name = grammar.name(number).to_owned();
        if number < grammar.token_count {
            let (is_literal, precedence) = (packed.is_literal, next_precedence());
            let is_error = tables.hints.is_error(number);
            let loose =
                Some(tables.lexer.dynamic.loose(number)).filter(|&it| it != number).map(TokenId);
            cfg.tokens.push(Token {
                name,
                is_literal,
                is_error,
                loose,
                precedence,
                ..Token::default()
            });
        } else {
            let is_hidden = packed.is_hidden;
            cfg.nonterminals.push(Nonterminal { name, is_hidden, ..Nonterminal::default() });
        }
    }
    for (packed, number) in grammar.rules.iter().zip(0..) {
        let rhs = grammar.rhs(number).map(symbol).collect();
        cfg.rules.push(Rule {
            degree: packed.degree,
            preference: packed.preference,
            precedence: next_precedence(),
            twin: (packed.twin != NONE).then_some(RuleId(packed.twin)),
            ..Rule::new(nonterminal(packed.lhs), rhs, Place::default())
        });
    }
    cfg
}
