//! The DFA of the quick scanner: from each mode's start, a token only where it has no living rival.
//!
//! It follows the DFA of all the spellings, and remembers the shorter matches that may still lead to
//! a parse. Most do not: the next byte is one that no sentence has after them, a longer match of
//! their own token drops them, or a name cuts them. Where one remains, or anything is in doubt, the
//! match has no meaning and the careful lexer takes over. So this only ever saves time.

use flalr_runtime::tables::{DynamicLexer, Lexer, NONE, Tables};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    modes::{self, Mode, SKIP},
    spelling_dfa::{Hit, SpellingDfa},
};
use crate::{
    analysis::{SetId, TokenSets},
    ir::{Cfg, TokenId},
    lexer::{
        dfa::{DEAD, Dfa, START, Steps},
        minimise::minimise,
        rows, starts,
    },
};

/// A larger DFA would cost more to build and to keep than it saves.
pub const MAX_STATES: usize = 30_000;
/// With more patterns of a degree below 1, finding that the DFA is too large would take seconds.
const MOST_WEAK_PATTERNS: usize = 24;

/// Adds the modes to `tables`, which have their automaton, and the DFA unless it is too large.
pub fn add_quick_path(cfg: &Cfg, tables: &mut Tables) {
    // The patterns of mistakes must not cost correct input its DFA.
    let Lexer { dynamic, readings, least_degree, .. } = &tables.lexer;
    let is_weak = |spelling| readings.get(dynamic.spellings.get(spelling).reading).degree < 1.0;
    let weak_patterns = dynamic.patterns.iter().filter(|it| is_weak(it.spelling)).count();
    let has_mistakes = least_degree.min(tables.grammar.least_degree) < 1.0;
    let is_done = weak_patterns <= MOST_WEAK_PATTERNS && try_to_add(cfg, tables, false);
    if !is_done && has_mistakes {
        try_to_add(cfg, tables, true);
    }
    modes::add_to_cells(&tables.lexer.dynamic.modes, &mut tables.fast);
}

/// Says whether there is a DFA.
fn try_to_add(cfg: &Cfg, tables: &mut Tables, cuts_mistakes: bool) -> bool {
    let mut sets = TokenSets::default();
    let all = SpellingDfa::new(cfg, &tables.lexer, cuts_mistakes, &mut sets);
    let rivals = all.as_ref().map(|all| all.rivals(&mut sets));
    let rivals = rivals.unwrap_or_else(|| vec![SetId::EMPTY; cfg.tokens.len()]);
    let (modes, of_states) = modes::choose(tables, &rivals, &mut sets);
    let dfa = all.and_then(|all| {
        let (dfa, meanings) = explore(&all, &modes, &mut sets)?;
        let unknown = tables.grammar.token_count + Lexer::UNKNOWN;
        let mut dfa = rows::pack(minimise(&dfa, &meanings, modes.len()), unknown)?;
        starts::add(&mut dfa, modes.len(), tables.grammar.token_count);
        Some(dfa)
    });
    tables.lexer.dynamic.modes = of_states;
    tables.lexer.dynamic.common_modes = modes::common(&modes, &tables.lexer);
    dfa.map(|dfa| tables.lexer.dfa = dfa).is_some()
}

/// A match that is shorter than the text read so far, and may still lead to a parse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Shorter {
    token: TokenId,
    is_literal: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum State {
    Dead,
    /// Only the careful lexer can tell.
    GivenUp,
    /// Nothing is read yet in this mode.
    Starting(usize),
    Scanning(Scan),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Scan {
    /// The tokens of its mode that can still match. Scans from different modes soon agree on them.
    wanted: SetId,
    is_lenient: bool,
    /// The state of the DFA of all the spellings.
    at: usize,
    shorter: Vec<Shorter>,
    /// Whether a skip of degree 1 has matched, which leaves only tight tokens and longer skips.
    is_skipping: bool,
    /// Whether a skip that matches now may make a token for layout.
    has_line_break: bool,
}

/// The DFA, whose starts follow its dead state, and the meaning of each state.
fn explore(all: &SpellingDfa<'_>, modes: &[Mode], sets: &mut TokenSets) -> Option<(Dfa, Vec<u32>)> {
    let mut explorer = Explorer { all, sets, intersections: FxHashMap::default() };
    let start = |mode: &Mode| Scan {
        wanted: mode.tokens,
        is_lenient: mode.is_lenient,
        at: START,
        shorter: Vec::new(),
        is_skipping: false,
        has_line_break: false,
    };
    let mut states: IndexSet<State, FxBuildHasher> = IndexSet::from_iter([State::Dead]);
    states.extend((0..modes.len()).map(State::Starting));
    let (mut targets, mut meanings) = (Vec::new(), Vec::new());
    while let Some(state) = states.get_index(meanings.len()).cloned() {
        let dead_end = |meaning| (meaning, vec![State::Dead; all.bytes.len()]);
        let (meaning, row) = match state {
            State::Dead => dead_end(NONE),
            State::GivenUp => dead_end(all.meaning(Lexer::UNKNOWN)),
            State::Starting(mode) => explorer.row(start(&modes[mode])),
            State::Scanning(scan) => explorer.row(scan),
        };
        meanings.push(meaning);
        targets.extend(row.into_iter().map(|target| match target {
            State::Dead => DEAD as u32,
            _ => states.insert_full(target).0 as u32,
        }));
        if states.len() > MAX_STATES {
            return None;
        }
    }
    let steps = Steps { classes: all.classes, class_count: all.bytes.len(), targets };
    Some((Dfa { steps, matches: vec![Vec::new(); meanings.len()] }, meanings))
}

struct Explorer<'a> {
    all: &'a SpellingDfa<'a>,
    sets: &'a mut TokenSets,
    intersections: FxHashMap<[SetId; 2], SetId>,
}

impl Explorer<'_> {
    /// The meaning of `scan`, and the state after each class of bytes.
    fn row(&mut self, mut scan: Scan) -> (u32, Vec<State>) {
        let (bytes, unknown) = (self.all.bytes.iter(), self.all.meaning(Lexer::UNKNOWN));
        let Some(hits_by_byte) = self.all.hits_by_byte.get(&scan.at) else {
            let hits = self.hits(&self.all.hits[scan.at], &mut scan);
            let row = bytes.map(|&byte| self.step(&scan, &hits, byte)).collect();
            return (self.meaning(&scan, &hits), row);
        };
        // A state has one meaning, so a byte that would end the match with another gives up.
        let mut chosen = None;
        let row = bytes.zip(hits_by_byte).map(|(&byte, here)| {
            let mut scan = scan.clone();
            let hits = self.hits(here, &mut scan);
            match (self.step(&scan, &hits, byte), self.meaning(&scan, &hits)) {
                (State::Dead, it) if it == unknown || it != *chosen.get_or_insert(it) => {
                    State::GivenUp
                }
                (target, _) => target,
            }
        });
        let row = row.collect();
        (chosen.unwrap_or(unknown), row)
    }

    fn intersection(&mut self, one: SetId, other: SetId) -> SetId {
        *self
            .intersections
            .entry([one, other])
            .or_insert_with(|| self.sets.intersection(one, other))
    }

    /// Those of the matches `here` that count. Drops the shorter ones that they are sure to end.
    fn hits(&mut self, here: &[Hit], scan: &mut Scan) -> Vec<Hit> {
        let is_sure = |hit: &&Hit| !hit.is_weak && !hit.is_doubtful;
        scan.is_skipping |= self.sets.contains(scan.wanted, SKIP)
            && here.iter().filter(is_sure).any(|hit| hit.token == SKIP);
        if scan.is_skipping {
            scan.wanted = self.intersection(scan.wanted, self.all.survive_skips);
            scan.shorter.retain(|it| self.sets.contains(self.all.survive_skips, it.token));
        }
        let is_in_name = here.iter().filter(is_sure).any(|hit| self.all.is_name(hit.token));
        let is_cut =
            |it: &Shorter| is_in_name && it.is_literal && !self.all.precedes_tight(it.token);
        scan.shorter.retain(|it| !is_cut(it));
        let counts = |hit: &&Hit| {
            let is_on = !hit.is_weak || scan.is_lenient && !(scan.is_skipping && hit.token == SKIP);
            is_on && self.sets.contains(scan.wanted, hit.token)
        };
        here.iter().filter(counts).copied().collect()
    }

    /// The meaning of the text read so far, if nothing more matches and no literal is cut. It is
    /// never [`NONE`], or a doubtful state could be merged with the dead one, and a shorter match win.
    fn meaning(&self, scan: &Scan, hits: &[Hit]) -> u32 {
        let Some(winner) = hits.iter().find(|hit| !hit.is_weak && !hit.is_lost) else {
            return self.all.meaning(Lexer::UNKNOWN);
        };
        let is_dropped = |token| hits.iter().any(|hit| hit.token == token && !hit.is_weak);
        let is_alone =
            hits.iter().all(|it| !it.is_doubtful && (it.token == winner.token || it.is_lost))
                && scan.shorter.iter().all(|shorter| is_dropped(shorter.token));
        match winner.token {
            _ if !is_alone => self.all.meaning(Lexer::UNKNOWN),
            SKIP if scan.has_line_break => self.all.meaning(DynamicLexer::LINE_BREAK),
            SKIP => self.all.meaning(Lexer::BLANK),
            TokenId(token) => token,
        }
    }

    fn step(&mut self, scan: &Scan, hits: &[Hit], byte: u8) -> State {
        let at = self.all.next(scan.at, byte);
        let wanted = match at {
            DEAD => SetId::EMPTY,
            _ => self.intersection(scan.wanted, self.all.ahead(at, scan.is_lenient)),
        };
        // The skips are first in every set.
        let first_ahead = self.sets.iter(wanted).next();
        let may_be_cut = |hit: &Hit| self.all.may_be_cut(hit, byte);
        if hits.iter().any(|it| {
            it.is_doubtful || may_be_cut(it) && (it.token == SKIP || first_ahead.is_none())
        }) {
            return State::GivenUp;
        }
        if first_ahead.is_none() {
            return State::Dead;
        }
        let drops = |hit: &Hit, token| hit.token == token && !hit.is_weak && !may_be_cut(hit);
        let mut shorter = scan.shorter.clone();
        shorter.retain(|shorter| !hits.iter().any(|hit| drops(hit, shorter.token)));
        let living = hits.iter().filter(|hit| !hit.is_lost && self.all.may_follow(hit.token, byte));
        shorter.extend(living.map(|hit| Shorter { token: hit.token, is_literal: hit.is_literal }));
        shorter.sort_unstable();
        shorter.dedup();
        let has_line_break =
            first_ahead == Some(SKIP) && (scan.has_line_break || self.all.is_line_break(byte));
        State::Scanning(Scan { wanted, at, shorter, has_line_break, ..*scan })
    }
}
