//! One DFA for all the spellings, with what each match means to the dynamic lexer.

use flalr_runtime::tables::{DynamicLexer, Lexer, NONE};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    modes::SKIP,
    stand_ins::{self, Accepted},
};
use crate::{
    analysis::{Inclusions, SetId, TokenSets},
    ir::{Cfg, TokenId},
    lexer::{
        Candidate, candidates,
        dfa::{DEAD, Dfa},
    },
};

/// A match of a token or a skip that ends in some state.
#[derive(Clone, Copy)]
pub struct Hit {
    pub token: TokenId,
    pub is_literal: bool,
    /// Whether it is a literal within which a name can start.
    holds_name: bool,
    /// Whether its degree is below 1.
    pub is_weak: bool,
    /// Whether it is a name that a reserved literal takes. It still drops shorter names.
    pub is_lost: bool,
    /// Whether only the pattern's matcher can tell if, and where, it matches.
    pub is_doubtful: bool,
}

pub struct SpellingDfa<'a> {
    dfa: Dfa,
    tables: &'a DynamicLexer,
    /// The matches that may end in each state.
    pub hits: Vec<Vec<Hit>>,
    /// Where that depends on the next byte, those that do end there, for each of `bytes`.
    pub hits_by_byte: FxHashMap<usize, Vec<Vec<Hit>>>,
    /// The tokens that can match in each state or after it: at degree 1, and at any.
    ahead: [Vec<SetId>; 2],
    /// The class of each byte. Bytes of one class are alike to every method here.
    pub classes: [u8; 256],
    /// A byte of each class.
    pub bytes: Vec<u8>,
    /// The skips and the tight tokens.
    pub survive_skips: SetId,
}

impl<'a> SpellingDfa<'a> {
    /// The DFA, unless it is too large. If it `cuts_mistakes`, it leaves the patterns that only
    /// mistakes use to the careful lexer.
    pub fn new(
        cfg: &Cfg,
        lexer: &'a Lexer,
        cuts_mistakes: bool,
        sets: &mut TokenSets,
    ) -> Option<Self> {
        let (tables, candidates) = (&lexer.dynamic, candidates(cfg));
        let is_for_mistakes = |candidate: &Candidate<'_>| {
            let is_weak = |token| token == NONE || tables.tokens.get(token).reach < 1.0;
            let has_weak_uses =
                |TokenId(token)| is_weak(token) && is_weak(tables.tokens.get(token).tight);
            candidate.spelling.degree < 1.0 || candidate.token.is_some_and(has_weak_uses)
        };
        let (dfa, accepted) =
            stand_ins::dfa_of(cfg, &candidates, |it| cuts_mistakes && is_for_mistakes(it))?;
        let reserves = |index: u32, kind| {
            tables.spellings.get(index).is_reserved && accepted[index as usize] == kind
        };
        // It reads only the first word of a phrase, so it cannot see one take a name's match.
        if tables.name != NONE
            && b" \t\n".iter().any(|&blank| tables.has_byte(tables.name_bytes, blank))
            && (0..tables.spellings.len()).any(|index| reserves(index, Accepted::Start))
        {
            return None;
        }
        let name_starts = tables.patterns.iter().map(|pattern| pattern.spelling);
        let name_starts: Vec<u32> =
            name_starts.filter(|&it| tables.spellings.get(it).token == tables.name).collect();
        let starts_name = |byte: u8| {
            let patterns = tables.starters.run(tables.patterns_by_byte.get(byte.into()));
            { patterns }.any(|pattern| name_starts.contains(&tables.patterns.get(pattern).spelling))
        };
        let has_listed_names =
            candidates.iter().any(|it| !it.is_pattern() && it.token == Some(TokenId(tables.name)));
        let holds_name = |text: &str| {
            let is_unsure =
                |byte: u8| !byte.is_ascii() || cfg.ignores_case && byte.is_ascii_alphabetic();
            tables.name != NONE
                && (has_listed_names || text.bytes().any(|it| is_unsure(it) || starts_name(it)))
        };
        let hits_of = |matches: &[u32], is_before_ascii: bool| {
            let is_reserved = matches.iter().any(|&index| reserves(index, Accepted::Match));
            let hits = matches.iter().flat_map(|&index| {
                let (candidate, loose) =
                    (candidates[index as usize], tables.spellings.get(index).token);
                let hit = |token| Hit {
                    token: TokenId(token),
                    is_literal: !candidate.is_pattern(),
                    holds_name: !candidate.is_pattern() && holds_name(&candidate.spelling.text),
                    is_weak: candidate.spelling.degree < 1.0,
                    is_lost: is_reserved && loose == tables.name,
                    is_doubtful: match accepted[index as usize] {
                        Accepted::Match => false,
                        Accepted::MatchAndNext => !is_before_ascii,
                        Accepted::Start => true,
                    },
                };
                [loose, tables.tokens.get(loose).tight].map(|it| (it != NONE).then(|| hit(it)))
            });
            hits.flatten().collect()
        };

        let mut keys = IndexSet::with_hasher(FxBuildHasher);
        let mut bytes = Vec::new();
        let classes = std::array::from_fn(|index| {
            let byte = index as u8;
            let byte_sets = (0..tables.byte_sets.len()).step_by(32);
            let memberships: Vec<bool> = byte_sets.map(|set| tables.has_byte(set, byte)).collect();
            let (class, is_new) =
                keys.insert_full((dfa.steps.classes[index], byte == b'\n', memberships));
            bytes.extend(is_new.then_some(byte));
            class as u8
        });

        let accepted_in = |state: usize, is_late: bool| {
            let (accepted, all) = (&accepted, dfa.matches[state].iter().copied());
            all.filter(move |&it| (accepted[it as usize] == Accepted::MatchAndNext) == is_late)
        };
        let (mut hits, mut hits_by_byte) = (Vec::<Vec<Hit>>::new(), FxHashMap::default());
        for state in 0..dfa.len() {
            let before = |&byte: &u8| accepted_in(dfa.steps.next(state, byte), true);
            let mut possible: Vec<u32> = bytes.iter().flat_map(before).collect();
            if !possible.is_empty() {
                let hits_before = |byte: &u8| {
                    let matches: Vec<u32> = accepted_in(state, false).chain(before(byte)).collect();
                    hits_of(&matches, byte.is_ascii())
                };
                hits_by_byte.insert(state, bytes.iter().map(hits_before).collect());
            }
            possible.extend(accepted_in(state, false));
            possible.sort_unstable();
            possible.dedup();
            hits.push(hits_of(&possible, true));
        }
        let ahead = [false, true].map(|is_lenient| tokens_ahead(&dfa, &hits, is_lenient, sets));
        let tight = cfg.tokens.ids().filter(|&token| cfg.tokens[token].loose.is_some());
        let survive_skips = sets.of(tight.chain([SKIP]));
        Some(Self { dfa, tables, hits, hits_by_byte, ahead, classes, bytes, survive_skips })
    }

    /// The meaning that is no token and has `index`, such as [`Lexer::BLANK`].
    pub fn meaning(&self, index: u32) -> u32 {
        self.tables.tokens.len() + index
    }

    pub fn next(&self, state: usize, byte: u8) -> usize {
        self.dfa.steps.next(state, byte)
    }

    /// The tokens that can match in `state` or after it.
    pub fn ahead(&self, state: usize, is_lenient: bool) -> SetId {
        self.ahead[usize::from(is_lenient)][state]
    }

    pub fn is_name(&self, token: TokenId) -> bool {
        self.tables.tokens.get(token.0).loose == self.tables.name
    }

    pub fn precedes_tight(&self, token: TokenId) -> bool {
        self.tables.tokens.get(token.0).precedes_tight
    }

    /// Whether some sentence can have `byte` directly after `token`.
    pub fn may_follow(&self, token: TokenId, byte: u8) -> bool {
        token == SKIP || self.tables.has_byte(self.tables.tokens.get(token.0).next_bytes, byte)
    }

    /// Whether `hit` may turn out to be cut, given the byte after it.
    pub fn may_be_cut(&self, hit: &Hit, byte: u8) -> bool {
        hit.holds_name && self.tables.has_byte(self.tables.name_bytes, byte)
    }

    /// Whether skipping `byte` may make a token.
    pub fn is_line_break(&self, byte: u8) -> bool {
        byte == b'\n' && !self.tables.layout_tokens.is_empty()
    }

    /// For each token, those with which it would often make the quick scanner give up.
    pub fn rivals(&self, sets: &mut TokenSets) -> Vec<SetId> {
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        for (state, hits) in self.hits.iter().enumerate() {
            let kept = hits.iter().filter(|hit| !hit.is_lost);
            let here = sets.of(kept.clone().map(|hit| hit.token));
            for hit in kept {
                pairs.insert((hit.token, here));
                for &byte in self.bytes.iter().filter(|&&byte| self.may_follow(hit.token, byte)) {
                    let next = self.next(state, byte);
                    let goes_on = self.hits[next].iter().any(|longer| longer.token == hit.token);
                    if next != DEAD && !goes_on && !self.may_be_cut(hit, byte) {
                        pairs.insert((hit.token, self.ahead(next, true)));
                    }
                }
            }
        }
        let mut rivals = vec![Vec::new(); self.tables.tokens.len() as usize];
        for (token, others) in pairs {
            for other in sets.iter(others).filter(|&other| other != token) {
                // A skip simply beats any token that is not tight.
                let survives = |it| sets.contains(self.survive_skips, it);
                if token != SKIP && other != SKIP || survives(token) && survives(other) {
                    rivals[token.0 as usize].push(other);
                    rivals[other.0 as usize].push(token);
                }
            }
        }
        rivals.into_iter().map(|rivals| sets.of(rivals)).collect()
    }
}

fn tokens_ahead(
    dfa: &Dfa,
    hits: &[Vec<Hit>],
    is_lenient: bool,
    sets: &mut TokenSets,
) -> Vec<SetId> {
    let mut ahead = Inclusions::new(hits.len());
    for (state, hits) in (0..).zip(hits) {
        let counted = hits.iter().filter(|hit| is_lenient || !hit.is_weak);
        ahead.seed(state, sets.of(counted.map(|hit| hit.token)));
        let mut targets = dfa.steps.row(state as usize).to_vec();
        targets.sort_unstable();
        targets.dedup();
        targets.into_iter().for_each(|target| ahead.include(state, target));
    }
    ahead.solve(sets)
}
