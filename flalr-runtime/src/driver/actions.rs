//! The actions that are switched on.

use crate::{
    lex::Lexeme,
    source::Source,
    tables::{END, Rule, Tables},
};

/// The tables, seen with every action and reading under some degree switched off.
#[derive(Clone, Copy)]
pub struct Actions<'t> {
    /// The tables.
    pub tables: &'t Tables,
    /// The lowest degree that is on.
    pub cutoff: f64,
}

/// One reading of a lexeme, offered to the parser.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    /// The token.
    pub token: u32,
    /// The number of the reading.
    pub reading: u32,
    /// The first byte.
    pub start: u32,
    /// Just past the last.
    pub end: u32,
    /// The position after it, in the measure that the caller gives to levels.
    pub to: u32,
}

impl Actions<'_> {
    /// The state after shifting `token`. For the end marker it means nothing.
    #[inline]
    pub fn shift(&self, state: u32, token: u32) -> Option<u32> {
        let automaton = &self.tables.automaton;
        let target = automaton.shift(state, token)?;
        let is_on = self.cutoff == 0.0
            || token == END
            || automaton.states.get(target).degree >= self.cutoff;
        is_on.then_some(target)
    }

    /// The rules that `state` reduces by on any of `lookahead`.
    #[inline]
    pub fn reductions(
        &self,
        state: u32,
        lookahead: impl Iterator<Item = u32> + Clone,
    ) -> impl Iterator<Item = (u32, Rule)> {
        let Tables { automaton, grammar, .. } = self.tables;
        let reductions = automaton.reductions.run(automaton.states.get(state).reductions);
        reductions
            .filter(move |r| lookahead.clone().any(|token| automaton.contains(r.lookahead, token)))
            .map(|reduction| (reduction.rule, grammar.rules.get(reduction.rule)))
            .filter(|(_, rule)| rule.reach >= self.cutoff)
    }

    /// The readings of `lexeme`, each leading to position `to`.
    #[inline]
    pub fn offers(
        &self,
        source: &Source<'_>,
        lexeme: Lexeme,
        to: u32,
    ) -> impl Iterator<Item = Offer> + Clone {
        let Lexeme { start, end, .. } = lexeme;
        lexeme.readings.indices().filter_map(move |number| {
            let reading = source.reading(number);
            let offer = Offer { token: reading.token, reading: number, start, end, to };
            (reading.degree >= self.cutoff).then_some(offer)
        })
    }
}
