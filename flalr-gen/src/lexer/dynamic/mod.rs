//! The tables of `%lexer dynamic`.
//!
//! The runtime has two ways to find tokens. The careful one matches each spelling on its own, as
//! the manual describes; `literals`, `patterns` and `traits` make its tables. The quick one runs a
//! single DFA that gives up wherever there may be a choice; `modes` and `quick` make that.

mod byte_sets;
mod literals;
mod modes;
mod patterns;
mod quick;
mod samples;
mod spelling_dfa;
mod stand_ins;
mod traits;

use flalr_runtime::{
    base::cost::cost,
    driver::splits,
    forest::token_ends,
    tables::{self, DynamicLexer, END, Lexer, NONE, Reading, Run},
};
pub(super) use patterns::append_dfa;
pub use quick::add_quick_path;
use rustc_hash::FxHashMap;

use self::byte_sets::ByteSet;
use super::{Candidate, candidates, meanings::Meanings};
use crate::{
    analysis::Analysis,
    diagnostics::Diagnostic,
    ir::{Cfg, Dynamic, IdVec, SpellingKind, Symbol, TokenId},
};

/// The lexer of `cfg`, without its quick path. Messages and samples are added to `strings`.
pub fn build(
    cfg: &Cfg,
    settings: &Dynamic,
    analysis: &Analysis,
    strings: &mut String,
    max_states: usize,
) -> Result<Lexer, Diagnostic> {
    let lexer = Meanings::new(cfg, strings, false).finish();
    let mut tight = IdVec::from(vec![None; cfg.tokens.len()]);
    for (id, token) in cfg.tokens.enumerate() {
        token.loose.into_iter().for_each(|loose| tight[loose] = Some(id));
    }
    let candidates = candidates(cfg);
    let mut builder = Builder {
        first_bytes: vec![ByteSet::EMPTY; candidates.len()],
        cfg,
        settings,
        candidates,
        tight,
        strings,
        lexer,
    };
    builder.add_spellings();
    let dfas = builder.add_patterns(max_states)?;
    builder.add_literals(&dfas);
    builder.add_names(&dfas);
    builder.add_traits(analysis);
    builder.add_samples(&dfas);
    let Lexer { dynamic, .. } = &mut builder.lexer;
    dynamic.has_tight_tokens = builder.tight.iter().any(Option::is_some);
    (dynamic.driver, dynamic.splitter) = (Some(splits::DRIVER), Some(splits::SPLITTER));
    dynamic.ranker = Some(token_ends::RANKER);
    dynamic.typos = Some(flalr_runtime::source::TYPOS);
    Ok(builder.lexer)
}

struct Builder<'a> {
    cfg: &'a Cfg,
    settings: &'a Dynamic,
    /// The spellings, numbered as in [`DynamicLexer::spellings`].
    candidates: Vec<Candidate<'a>>,
    /// The bytes that each can start with.
    first_bytes: Vec<ByteSet>,
    /// `~X` by `X`.
    tight: IdVec<TokenId, Option<TokenId>>,
    strings: &'a mut String,
    lexer: Lexer,
}

impl Builder<'_> {
    fn tables(&mut self) -> &mut DynamicLexer {
        &mut self.lexer.dynamic
    }

    fn store(&mut self, text: &str) -> Run {
        let start = self.strings.len() as u32;
        self.strings.push_str(text);
        Run { start, len: text.len() as u32 }
    }

    fn add_spellings(&mut self) {
        let reserves = self.reserving_tokens();
        let mut best_degrees: Vec<f64> = self.lexer.best_degrees.iter().collect();
        let mut known = FxHashMap::default();
        for Candidate { token, spelling } in self.candidates.clone() {
            let (degree, message) = (spelling.degree, spelling.message.as_deref());
            let tight = token.and_then(|token| self.tight[token]);
            let mut reading = |TokenId(token)| {
                best_degrees[token as usize] = best_degrees[token as usize].max(degree);
                if degree == 1.0 {
                    return token;
                }
                *known.entry((token, degree.to_bits(), message)).or_insert_with(|| {
                    let message = message.map_or(Run::default(), |text| self.store(text));
                    let cost = cost(degree);
                    let reading = Reading { token, degree, cost, message, is_typo: false };
                    self.lexer.readings.append([reading]).start
                })
            };
            let record = tables::Spelling {
                token: token.map_or(END, |token| token.0),
                reading: reading(token.unwrap_or(TokenId::END)),
                tight_reading: tight.map_or(NONE, reading),
                is_reserved: spelling.kind == SpellingKind::Exact
                    && degree == 1.0
                    && token.is_some_and(|token| reserves[token]),
            };
            self.tables().spellings.append([record]);
            self.lexer.least_degree = self.lexer.least_degree.min(degree);
        }
        self.lexer.best_degrees = best_degrees.into_iter().collect();
    }

    /// The tokens whose literals are no names. One that only a mistake uses is not among them, or
    /// a new mistake rule could take a name from correct input.
    fn reserving_tokens(&self) -> IdVec<TokenId, bool> {
        let mut reserves = IdVec::from(vec![false; self.cfg.tokens.len()]);
        let Some(name) = self.settings.keywords else { return reserves };
        let analysis = Analysis::with_token_degrees(self.cfg, |_| 1.0);
        let correct = self.cfg.rules.enumerate().filter(|&(id, _)| analysis.reach[id] >= 1.0);
        for symbol in correct.flat_map(|(_, rule)| &rule.rhs) {
            if let Symbol::Token(token) = *symbol {
                reserves[self.cfg.tokens[token].loose.unwrap_or(token)] = true;
            }
        }
        self.settings.declared.iter().for_each(|&token| reserves[token] = true);
        reserves[name] = false;
        reserves
    }
}
