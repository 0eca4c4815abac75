//! The shortcuts at the start of a token: past one space, and past a whole word.

use flalr_runtime::tables::{ByteRanges, Dfa, DfaStart, DfaStep, Keywords, Lexer, NONE};
use indexmap::{IndexMap, IndexSet};

/// No perfect hash would be found for more keys.
const MOST_KEYS: usize = 96;
/// At the most keys, one factor in about 14,000 serves.
const FACTORS_TRIED: usize = 1 << 14;
/// The most starts of keywords that are followed from one first byte.
const MOST_PREFIXES: usize = 512;

/// Adds the [`DfaStart`]s and the [`Keywords`] to `dfa`, whose first `count` states are its starts.
pub fn add(dfa: &mut Dfa, count: usize, token_count: u32) {
    let [blank, unknown] = [Lexer::BLANK, Lexer::UNKNOWN].map(|index| token_count + index);
    let width = dfa.classes.iter().max().map_or(0, u32::from) + 2;
    let starts: Vec<u32> = (0..count as u32).map(|index| Dfa::START + index * width).collect();
    let words = Words::find(dfa, &starts);
    let (mut entries, mut state_lists) = (Vec::new(), IndexSet::new());
    for &start in &starts {
        let mut steps = std::array::from_fn(|byte| dfa.step(start, byte as u8));
        let mut list = 0;
        if let Some(words) = &words {
            list = state_lists.insert_full(words.states(dfa, start)).0;
            for (byte, step) in (0..=u8::MAX).zip(&mut steps) {
                if let Some(&name) = words.names.get(&(start, byte)) {
                    *step = DfaStep::word(name);
                }
            }
        }
        let drops_space = drops_space(dfa, start, blank, unknown);
        entries.extend(DfaStart::encode(
            steps,
            start,
            drops_space,
            (list * Keywords::SLOTS) as u32,
        ));
    }
    dfa.starts = entries.into_iter().collect();
    if let Some(Words { ranges, factor, slots, .. }) = words {
        dfa.keywords.append(ranges.into_iter().chain(factor.to_le_bytes()));
        dfa.keywords.append(slots.into_iter().flat_map(u64::to_le_bytes));
        dfa.keywords.append(state_lists.into_iter().flatten().flat_map(u32::to_le_bytes));
    }
}

/// The state that `step` leads to, unless it ends the match.
fn target(step: DfaStep) -> Option<u32> {
    (!step.ends_match()).then_some(step.number())
}

/// Whether a space is a blank, and any longer match that starts with it is a blank without it too.
fn drops_space(dfa: &Dfa, start: u32, blank: u32, unknown: u32) -> bool {
    let first = dfa.step(start, b' ');
    let Some(after_space) = target(first) else { return first == DfaStep::last(blank) };
    let mut steps = IndexSet::new();
    for byte in (0..=u8::MAX).filter(|&byte| !dfa.step(after_space, byte).is_dead()) {
        if dfa.step(after_space, byte) != dfa.step(start, byte) {
            return false;
        }
        steps.insert(dfa.step(start, byte).0);
    }
    let mut explored = 0;
    while let Some(step) = steps.get_index(explored).map(|&step| DfaStep(step)) {
        let meaning = target(step).map_or(step.number(), |state| dfa.meaning(state));
        if ![blank, unknown, NONE].contains(&meaning) {
            return false;
        }
        if let Some(state) = target(step) {
            steps.extend((0..=u8::MAX).map(|byte| dfa.step(state, byte).0));
        }
        explored += 1;
    }
    dfa.meaning(after_space) == blank
}

/// The words of a DFA.
struct Words {
    ranges: [u8; ByteRanges::SIZE],
    /// For each start and first byte whose words can be looked up, the state of a plain name.
    names: IndexMap<(u32, u8), u32>,
    factor: u64,
    /// The key in each slot, or 0.
    slots: Vec<u64>,
}

impl Words {
    /// Takes for the bytes of a word those of the loop that serves the most first steps.
    fn find(dfa: &Dfa, starts: &[u32]) -> Option<Self> {
        let loops = dfa.loops.bytes().as_chunks().0.iter();
        let searches = loops.filter_map(|ranges| Search::run(dfa, ranges, starts));
        let Search { ranges, names, keys, .. } = searches.max_by_key(|it| it.names.len())?;
        // Odd numbers that are spread evenly, and the same on every run.
        let factors =
            (1..=FACTORS_TRIED as u64).map(|it| it.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1);
        { factors }.find_map(|factor| {
            let mut slots = [0; Keywords::SLOTS];
            let is_perfect = keys
                .iter()
                .all(|&key| std::mem::replace(&mut slots[Keywords::slot(key, factor)], key) == 0);
            is_perfect.then(|| Self { ranges, names: names.clone(), factor, slots: slots.into() })
        })
    }

    /// The state that each slot's key leads to from `start`. Where it leads to none, none is read.
    fn states(&self, dfa: &Dfa, start: u32) -> Vec<u32> {
        let state = |key: &u64| {
            let mut bytes = key.to_le_bytes().into_iter().take_while(|&byte| byte != 0);
            bytes.try_fold(start, |state, byte| target(dfa.step(state, byte))).filter(|_| *key != 0)
        };
        self.slots.iter().map(|key| state(key).unwrap_or(0)).collect()
    }
}

/// The search for the words that are made of the bytes of one loop.
struct Search<'a> {
    dfa: &'a Dfa,
    ranges: [u8; ByteRanges::SIZE],
    inside: Vec<u8>,
    /// A byte of each class that has one outside the loop.
    outside: Vec<u8>,
    names: IndexMap<(u32, u8), u32>,
    keys: IndexSet<u64>,
}

impl<'a> Search<'a> {
    /// Gives `None` unless the loop has keywords, and few enough.
    fn run(dfa: &'a Dfa, ranges: &[u8; ByteRanges::SIZE], starts: &[u32]) -> Option<Self> {
        let (inside, mut outside): (Vec<u8>, Vec<u8>) =
            (0..=u8::MAX).partition(|&byte| ByteRanges(ranges).run_in(&[byte; 16]).is_none());
        // Zeros fill the key of a short word, and a loop with spaces is that of no name.
        if inside.contains(&0) || inside.contains(&b' ') {
            return None;
        }
        outside.sort_by_key(|&byte| dfa.classes.get(byte.into()));
        outside.dedup_by_key(|byte| dfa.classes.get((*byte).into()));
        let (names, keys) = Default::default();
        let mut search = Self { dfa, ranges: *ranges, inside, outside, names, keys };
        let mut known = IndexMap::new();
        for &start in starts {
            for byte in search.inside.clone() {
                let Some(state) = target(dfa.step(start, byte)) else { continue };
                let name =
                    *known.entry((state, byte)).or_insert_with(|| search.follow(state, byte));
                search.names.extend(name.map(|name| ((start, byte), name)));
                if search.keys.len() > MOST_KEYS {
                    return None;
                }
            }
        }
        (!search.keys.is_empty()).then_some(search)
    }

    /// Adds the keys of the words that start with `first`, which leads to `state`, and gives the
    /// state of a plain name. It fails if a match can end inside a word.
    fn follow(&mut self, state: u32, first: u8) -> Option<u32> {
        let dfa = self.dfa;
        let targets = |state| self.inside.iter().map(move |&byte| target(dfa.step(state, byte)));
        let stays = |&state: &u32| targets(state).all(|next| next == Some(state));
        let name = std::iter::once(state).chain(targets(state).flatten()).find(stays)?;
        let (mut prefixes, mut explored) = (vec![(state, u64::from(first), 1)], 0);
        let mut keys = Vec::new();
        while let Some(&(state, key, len)) = prefixes.get(explored).filter(|it| it.0 != name) {
            // A word that is shorter than a key has a byte from outside the loop after it.
            let differs = |&byte: &u8| dfa.step(state, byte) != dfa.step(name, byte);
            if len == Keywords::KEY_LEN || self.outside.iter().any(differs) {
                keys.push(key);
            }
            for (&byte, next) in self.inside.iter().zip(targets(state)) {
                if len < Keywords::KEY_LEN && next? != name {
                    prefixes.push((next?, key | u64::from(byte) << (8 * len), len + 1));
                }
            }
            explored += 1;
            if prefixes.len() > MOST_PREFIXES {
                return None;
            }
        }
        self.keys.extend(keys);
        Some(name)
    }
}
