//! A piece of text for each token, which a repair writes when it adds one.

use flalr_runtime::tables::{NONE, Sample};

use super::{Builder, patterns::Dfas};
use crate::{
    ir::{IdVec, TokenId},
    lexer::{
        matchers::example,
        samples::{WAYS_IN_FOR_WORDS, plainest_matches},
    },
};

impl Builder<'_> {
    /// The plainest text of each token's best degree; and for the end marker, a blank.
    pub(super) fn add_samples(&mut self, dfas: &Dfas) {
        let mut best: IdVec<TokenId, (f64, String)> =
            vec![Default::default(); self.cfg.tokens.len()].into();
        for (index, candidate) in self.candidates.iter().enumerate() {
            let (token, degree) =
                (candidate.token.unwrap_or(TokenId::END), candidate.spelling.degree);
            let is_better_blank =
                token == TokenId::END && dfas.get(&index).is_some_and(|dfa| dfa.accepts(" "));
            if degree < 1.0 && token == TokenId::END {
                continue;
            } else if is_better_blank {
                best[token] = (degree, " ".into());
            } else if degree > best[token].0
                && let Some(text) = self.sample(index, token, dfas)
            {
                best[token] = (degree, text);
            }
        }
        for (id, token) in self.cfg.tokens.enumerate() {
            let (degree, text) = &best[token.loose.unwrap_or(id)];
            let sample = Sample { text: self.store(text), degree: *degree };
            self.lexer.samples.append([sample]);
        }
    }

    fn sample(&self, index: usize, token: TokenId, dfas: &Dfas) -> Option<String> {
        let (tables, candidate) = (&self.lexer.dynamic, self.candidates[index]);
        let is_free = |text: &str| {
            let mut is_reserved = false;
            tables.literals.for_each_prefix(text.as_bytes(), |spelling, len| {
                is_reserved |= len == text.len() && tables.spellings.get(spelling).is_reserved;
            });
            token.0 != tables.name || !is_reserved
        };
        if !candidate.is_pattern() {
            return Some(candidate.spelling.text.clone()).filter(|text| is_free(text));
        }
        let pattern = tables.patterns.iter().find(|pattern| pattern.spelling == index as u32)?;
        match pattern.matcher {
            NONE => plainest_matches(&dfas[&index], WAYS_IN_FOR_WORDS).find(|text| is_free(text)),
            matcher => example(&self.lexer.matchers, matcher, candidate.spelling, is_free),
        }
    }
}
