//! Which states of the parser can share a start of the quick DFA.
//!
//! It is sound to look for more tokens than a state can take: the quick scanner gives a token only
//! if all the others fail, and the parser refuses one that it has no use for. It is slow only if
//! such an extra token is a *rival* of a wanted one, since the scanner then gives up. So sets of
//! wanted tokens are merged for as long as that adds no rival.

use flalr_runtime::tables::{
    Actions, Array, Cell, DynamicLexer, FastCells, Lexer, Modes, State, Tables,
};
use rustc_hash::FxHashMap;

use crate::{
    analysis::{SetId, TokenSets},
    ir::TokenId,
};

/// Stands for the skips in a set of tokens.
pub const SKIP: TokenId = TokenId::END;

/// What the quick DFA looks for from one of its starts.
#[derive(Clone, Copy)]
pub struct Mode {
    pub tokens: SetId,
    /// Whether spellings of a degree below 1 count.
    pub is_lenient: bool,
    /// The tokens that it must never take in.
    banned: SetId,
}

/// The modes, and which of them each state uses. `rivals` has a set for each token.
///
/// Mode 0 finds nothing. It serves whatever no other has room for. Then comes [`Modes::SKIPS`].
pub fn choose(
    tables: &Tables,
    rivals: &[SetId],
    sets: &mut TokenSets,
) -> (Vec<Mode>, Array<Modes>) {
    let traits = &tables.lexer.dynamic.tokens;
    let tokens = (0..tables.grammar.token_count).map(TokenId);
    let tight = sets.of(tokens.clone().filter(|token| traits.get(token.0).loose != token.0));
    let nothing = Mode { tokens: SetId::EMPTY, is_lenient: false, banned: sets.of(tokens.clone()) };
    let skip = sets.of([SKIP]);
    let skips = Mode { tokens: skip, banned: sets.difference(nothing.banned, skip), ..nothing };
    let mut chooser =
        Chooser { modes: vec![nothing, skips], known: FxHashMap::default(), rivals, tight };
    let has_weak_spellings = tables.lexer.least_degree < 1.0;
    let (automaton, mut members) = (&tables.automaton, FxHashMap::default());
    let of_states = (0..automaton.states.len()).map(|state| {
        // Trying every token in every state would take quadratic time on a long list of names.
        let State { shifts, reductions, .. } = automaton.states.get(state);
        let own_sets = automaton.reductions.run(reductions).map(|it| it.lookahead).chain([shifts]);
        let own_sets = own_sets.map(|set| {
            let all = automaton.members(set, tables.grammar.token_count).map(TokenId);
            *members.entry(set).or_insert_with(|| sets.of(Vec::from_iter(all)))
        });
        let own_sets: Vec<_> = own_sets.collect();
        let own = sets.union(own_sets);
        let own: Vec<_> = sets.iter(own).collect();
        let [strict, lenient] = [1.0, 0.0].map(|cutoff| {
            let actions = Actions { tables, cutoff };
            let wanted = own.iter().copied().filter(|token| actions.takes(state, token.0));
            let wanted = sets.of(wanted.collect::<Vec<_>>());
            chooser.modes_for(wanted, cutoff < 1.0 && has_weak_spellings, sets)
        });
        let actions = Actions { tables, cutoff: 0.0 };
        let takes_any = |are_tight: bool| {
            own.iter().any(|&TokenId(token)| {
                (traits.get(token).loose != token) == are_tight && actions.takes(state, token)
            })
        };
        Modes {
            strict: strict[0],
            strict_after_gap: strict[1],
            lenient: lenient[0],
            lenient_after_gap: lenient[1],
            takes_gap: takes_any(false),
            takes_tight: takes_any(true),
        }
    });
    let of_states = of_states.collect();
    (chooser.modes, of_states)
}

/// [`DynamicLexer::common_modes`]. With one mode for all that they want, states need not be told apart.
pub fn common(modes: &[Mode], lexer: &Lexer) -> Array<u8> {
    let DynamicLexer { has_tight_tokens, layout_tokens, .. } = &lexer.dynamic;
    // With as many modes as there is room for, some state may have got none.
    let is_plain = !has_tight_tokens && layout_tokens.is_empty() && modes.len() <= u8::MAX.into();
    let only_mode = |is_lenient| {
        let all = (0..=u8::MAX).zip(modes).filter(|&(index, _)| index > Modes::SKIPS);
        let mut all = all.filter(|(_, mode)| mode.is_lenient == is_lenient);
        all.next().filter(|_| is_plain && all.next().is_none()).map(|(index, _)| index)
    };
    [false, lexer.least_degree < 1.0].into_iter().map_while(only_mode).collect()
}

/// Copies the modes of each state into the cells that lead to it, unless a gap changes them.
pub fn add_to_cells(modes: &Array<Modes>, fast: &mut FastCells) {
    let mut bytes = fast.cells.bytes().to_vec();
    let with_rows = fast.targets.iter().map(Cell).filter(|target| !target.has(Cell::REDUCE));
    // The number of a state stands before its row, and is no cell.
    let mut numbers = with_rows.map(|target| target.row() as usize - 1).peekable();
    for (index, entry) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
        let cell = Cell(u32::from_le_bytes(*entry));
        if numbers.next_if_eq(&index).is_none() && !cell.has(Cell::REDUCE) && cell.row() > 0 {
            let Modes { strict, strict_after_gap, lenient, lenient_after_gap, .. } =
                modes.get(fast.cells.get(cell.row() - 1));
            let pairs = [(strict, strict_after_gap), (lenient, lenient_after_gap)];
            let modes =
                pairs.map(|(at_once, after_gap)| if at_once == after_gap { at_once } else { 0 });
            *entry = cell.with_modes(modes).0.to_le_bytes();
        }
    }
    fast.cells = Array::from_bytes(bytes);
}

struct Chooser<'a> {
    modes: Vec<Mode>,
    known: FxHashMap<(SetId, bool), [u8; 2]>,
    rivals: &'a [SetId],
    tight: SetId,
}

impl Chooser<'_> {
    /// The modes for directly after a token, and for after skipped text.
    fn modes_for(&mut self, wanted: SetId, is_lenient: bool, sets: &mut TokenSets) -> [u8; 2] {
        if let Some(&known) = self.known.get(&(wanted, is_lenient)) {
            return known;
        }
        let (loose, skip) = (sets.difference(wanted, self.tight), sets.of([SKIP]));
        let skip = if loose == SetId::EMPTY { SetId::EMPTY } else { skip };
        // A state that takes no tight token has one mode, so the scanner need not look for a gap.
        let at_once = if wanted == loose { (loose, self.tight) } else { (wanted, SetId::EMPTY) };
        let modes = [at_once, (loose, self.tight)].map(|(tokens, banned)| {
            let tokens = sets.union([tokens, skip]);
            let rivals: Vec<_> = sets.iter(tokens).map(|it| self.rivals[it.0 as usize]).collect();
            let rivals = sets.union(rivals);
            let unwanted = sets.difference(rivals, tokens);
            self.merge(Mode { tokens, is_lenient, banned: sets.union([unwanted, banned]) }, sets)
        });
        self.known.insert((wanted, is_lenient), modes);
        modes
    }

    fn merge(&mut self, new: Mode, sets: &mut TokenSets) -> u8 {
        let are_apart = |a, b| sets.common(a, b).next().is_none();
        let fitting = self.modes.iter().position(|old| {
            old.is_lenient == new.is_lenient
                && are_apart(old.tokens, new.banned)
                && are_apart(new.tokens, old.banned)
        });
        let Ok(index) = u8::try_from(fitting.unwrap_or(self.modes.len())) else { return 0 };
        match self.modes.get_mut(usize::from(index)) {
            Some(old) => {
                old.tokens = sets.union([old.tokens, new.tokens]);
                old.banned = sets.union([old.banned, new.banned]);
            }
            None => self.modes.push(new),
        }
        index
    }
}
