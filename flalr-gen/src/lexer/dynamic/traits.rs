//! What the rules say of each token.

use flalr_runtime::tables::{NONE, TokenTraits};
use rustc_hash::FxHashMap;

use super::{Builder, ByteSet};
use crate::{
    analysis::{Analysis, TokenSets, first_sets, symbol_follow_sets},
    ir::{IdVec, Symbol, TokenId},
};

/// A pattern that can start with more ASCII characters is taken to be free text. A name can start
/// with 63 or so, and free text with 90 or more.
const MOST_FIRST_CHARACTERS: usize = 80;

impl Builder<'_> {
    pub(super) fn add_traits(&mut self, analysis: &Analysis) {
        let cfg = self.cfg;
        let loose = |token: TokenId| cfg.tokens[token].loose.unwrap_or(token);
        // The end marker's entry is for the skips.
        let mut first_bytes = IdVec::from(vec![ByteSet::EMPTY; cfg.tokens.len()]);
        let mut is_catch_all = IdVec::from(vec![false; cfg.tokens.len()]);
        for (candidate, &bytes) in self.candidates.iter().zip(&self.first_bytes) {
            let token = candidate.token.unwrap_or(TokenId::END);
            first_bytes[token] = first_bytes[token] | bytes;
            is_catch_all[token] |= candidate.is_pattern()
                && (b' '..=b'~').filter(|&byte| bytes.contains(byte)).count()
                    > MOST_FIRST_CHARACTERS;
        }
        let mut is_used = IdVec::from(vec![false; cfg.tokens.len()]);
        let mut reach = IdVec::from(vec![0f64; cfg.tokens.len()]);
        for (id, rule) in cfg.rules.enumerate() {
            for symbol in &rule.rhs {
                if let Symbol::Token(token) = *symbol {
                    is_used[token] = true;
                    reach[token] = reach[token].max(analysis.reach[id]);
                }
            }
        }

        let mut sets = TokenSets::default();
        let first = first_sets(cfg, analysis, &mut sets);
        let follow = symbol_follow_sets(cfg, analysis, &first, &mut sets);
        let mut known = FxHashMap::default();
        for (token, followers) in cfg.tokens.ids().zip(follow) {
            let (next_bytes, precedes_tight) = *known.entry(followers).or_insert_with(|| {
                let bytes = sets.iter(followers).map(|follower| first_bytes[loose(follower)]);
                let bytes = bytes.fold(first_bytes[TokenId::END], |all, more| all | more);
                let is_tight = |follower| cfg.tokens[follower].loose.is_some();
                (bytes.store(self.tables()), sets.iter(followers).any(is_tight))
            });
            let tight = self.tight[token];
            let traits = TokenTraits {
                tight: tight.map_or(NONE, |tight| tight.0),
                loose: loose(token).0,
                next_bytes,
                precedes_tight,
                is_catch_all: is_catch_all[token] || tight.is_some() && !is_used[token],
                reach: reach[token],
            };
            self.tables().tokens.append([traits]);
        }
        self.add_indentation();
    }

    fn add_indentation(&mut self) {
        let Some(indentation) = &self.settings.indentation else { return };
        let mut changes = IdVec::from(vec![0; self.cfg.tokens.len()]);
        for (&bracket, change) in indentation
            .brackets
            .as_flattened()
            .iter()
            .zip([1i8, -1].repeat(indentation.brackets.len()))
        {
            for token in [Some(bracket), self.tight[bracket]].into_iter().flatten() {
                changes[token] = change.cast_unsigned();
            }
        }
        let tokens = [indentation.newline, indentation.indent, indentation.dedent];
        self.tables().layout_tokens = tokens.into_iter().map(|token| token.0).collect();
        self.tables().brackets = changes.into_iter().collect();
    }
}
