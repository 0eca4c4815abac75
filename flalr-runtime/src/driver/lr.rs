//! The fast gear: a plain LR loop, for as long as there is one stack and one action.

use alloc::vec::Vec;

use super::sprint::{Pause, sprint};
use crate::{
    base::Limit,
    source::Source,
    tables::{Actions, Cell, END, Tables},
    tokens::{Lexeme, Offer, Place, TokenStream},
    tree::{FlatNode, Label, flat::children_backwards},
};

/// The fewest flat nodes or frames that room is made for at a time.
const MIN_ROOM: usize = 32;
/// The most flat nodes that room is made for at a time, so that limits are looked at often.
const MAX_ROOM: usize = 1 << 22;

/// A state, named by its row of the fast cells if it has one.
#[derive(Clone, Copy, Debug)]
pub struct Row(pub u32);

impl Row {
    /// Marks the number of a state that has no row. It puts every cell out of bounds.
    const NONE: u32 = 1 << 31;

    #[inline]
    pub fn of(tables: &Tables, state: u32) -> Self {
        let targets = &tables.fast.targets;
        match (!targets.is_empty()).then(|| Cell(targets.get(state))) {
            Some(target) if !target.has(Cell::REDUCE) => Self(target.row()),
            _ => Self(state | Self::NONE),
        }
    }

    #[inline]
    pub fn state(self, tables: &Tables) -> u32 {
        self.0.checked_sub(Self::NONE).unwrap_or_else(|| tables.fast.cells.get(self.0 - 1))
    }

    /// What the state does on any token, if the fast cells have that in place of its row.
    #[inline]
    pub fn fused_reduction(self, tables: &Tables) -> Option<Cell> {
        Some(Cell(tables.fast.targets.get(self.0.checked_sub(Self::NONE)?)))
    }

    /// The state after `symbol`, which this one has a transition on.
    pub fn after(self, tables: &Tables, symbol: u32) -> Self {
        let (automaton, state) = (&tables.automaton, self.state(tables));
        let target = match symbol < tables.grammar.token_count {
            true => automaton.shift(state, symbol).expect("it was shifted before"),
            false => automaton.goto(state, symbol),
        };
        Self::of(tables, target)
    }
}

/// An entry of the stack.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub row: Row,
    /// Where its subtree starts in the flat nodes. It runs up to the next frame's.
    pub first: u32,
}

/// How far the input has been read.
#[derive(Clone, Copy, Debug)]
pub struct Cursor {
    /// The next lexeme.
    pub lookahead: Lexeme,
    /// The byte at which the one before it ends.
    pub last_end: u32,
    /// How many have been shifted.
    pub shifted: usize,
}

impl Cursor {
    /// After `shifted` tokens, of which the last ends at `last_end` and led to `state`.
    #[inline]
    pub fn new(tokens: &mut impl TokenStream, state: u32, last_end: u32, shifted: usize) -> Self {
        Self { lookahead: tokens.next(state), last_end, shifted }
    }
}

/// Which nodes go into the flat tree. Only a rule of one nonterminal may be left out.
pub trait Keep: Copy {
    fn token(self, token: u32) -> bool;
    fn rule(self, rule: u32) -> bool;
}

#[derive(Clone, Copy)]
pub struct Everything;

impl Keep for Everything {
    #[inline(always)]
    fn token(self, _: u32) -> bool {
        true
    }

    #[inline(always)]
    fn rule(self, _: u32) -> bool {
        true
    }
}

/// For each token and each rule, 1 if the actions need its nodes and 0 if not.
#[derive(Clone, Copy, Debug)]
pub struct Needs<'a> {
    /// By token.
    pub tokens: &'a [u8],
    /// By rule.
    pub rules: &'a [u8],
}

impl Keep for Needs<'_> {
    #[inline(always)]
    fn token(self, token: u32) -> bool {
        self.tokens[token as usize] != 0
    }

    #[inline(always)]
    fn rule(self, rule: u32) -> bool {
        self.rules[rule as usize] != 0
    }
}

/// The nodes that are needed of the tree of `tokens`, if the plain loop alone finds it.
pub fn run_alone(
    actions: Actions<'_>,
    source: &Source<'_>,
    needs: Needs<'_>,
    tokens: &mut impl TokenStream,
) -> Option<Vec<FlatNode>> {
    let mut stack = Stack::new(source, source.text.len() as u32);
    let (exit, _, nodes) = stack.run_to_end(actions, source, needs, tokens).ok()?;
    matches!(exit, Exit::Accepted).then_some(nodes)
}

/// Why the loop returned.
pub enum Exit {
    Accepted,
    /// The frames or the flat nodes have no room for another action.
    Full,
    /// There is no action or more than one, or a reduction reaches under the bottom frame.
    Stuck,
}

#[derive(Clone, Copy)]
pub enum Action {
    Shift { state: u32, reading: u32 },
    Reduce(u32),
    Accept,
    Stuck,
}

/// A stack whose bottom frame has a state but no subtree.
pub struct Stack {
    pub frames: Vec<Frame>,
    /// The byte at which the input ends.
    end: u32,
}

impl Stack {
    /// The stack before any input.
    pub fn new(source: &Source<'_>, end: u32) -> Self {
        let mut frames = Vec::with_capacity(2 * MIN_ROOM);
        frames.push(Frame { row: Row::of(source.tables(), source.setup.entry()), first: 0 });
        Self { frames, end }
    }

    /// The loop never allocates, so this does it beforehand.
    fn make_room(&mut self, cursor: &Cursor, flat: &mut Vec<FlatNode>) {
        self.frames.reserve(MIN_ROOM);
        make_room(flat, MIN_ROOM, cursor.last_end, self.end);
    }

    /// Runs from the start of `tokens` until it accepts or is stuck, and gives the nodes so far.
    pub fn run_to_end(
        &mut self,
        actions: Actions<'_>,
        source: &Source<'_>,
        keep: impl Keep,
        tokens: &mut impl TokenStream,
    ) -> Result<(Exit, Cursor, Vec<FlatNode>), Limit> {
        let (mut cursor, mut nodes) = (Cursor::new(tokens, source.setup.entry(), 0, 0), Vec::new());
        loop {
            match self.run(actions, source, keep, tokens, &mut cursor, &mut nodes) {
                Exit::Full => self.check_limits(source, &nodes)?,
                exit => return Ok((exit, cursor, nodes)),
            }
        }
    }

    /// Whether a parse that holds just this stack and `nodes` may go on.
    pub fn check_limits(&self, source: &Source<'_>, nodes: &[FlatNode]) -> Result<(), Limit> {
        source.settings().check(size_of_val(nodes) + size_of_val(&*self.frames))
    }

    /// Sprints on the fast cells, and takes from the full tables each action that they lack.
    pub fn run(
        &mut self,
        actions: Actions<'_>,
        source: &Source<'_>,
        keep: impl Keep,
        tokens: &mut impl TokenStream,
        cursor: &mut Cursor,
        flat: &mut Vec<FlatNode>,
    ) -> Exit {
        self.make_room(cursor, flat);
        let (tables, frames) = (actions.tables, &mut self.frames);
        let has_fast_cells = !tables.fast.cells.is_empty() && actions.cutoff <= 1.0;
        loop {
            if has_fast_cells {
                let pause = match tokens.needs_state() {
                    true => sprint::<true>(actions, keep, tokens, cursor, frames, flat),
                    false => sprint::<false>(actions, keep, tokens, cursor, frames, flat),
                };
                match pause {
                    Pause::NoCell => {}
                    Pause::Scanned => continue,
                    Pause::Exit(exit) => return exit,
                }
            }
            if flat.len() >= flat.capacity() || frames.len() >= frames.capacity() {
                return Exit::Full;
            }
            let Cursor { lookahead, last_end, .. } = *cursor;
            let (top, index) = (frames[frames.len() - 1].row, flat.len() as u32);
            match only_action(actions, source, top.state(tables), lookahead) {
                Action::Shift { state, reading } => {
                    frames.push(Frame { row: Row::of(tables, state), first: index });
                    if keep.token(source.reading(reading).token) {
                        flat.push(FlatNode::token(reading, lookahead.start, lookahead.end));
                    }
                    *cursor = Cursor::new(tokens, state, lookahead.end, cursor.shifted + 1);
                }
                Action::Reduce(number) => {
                    let rule = tables.grammar.rules.get(number);
                    let Some(below) = (frames.len() - 1).checked_sub(rule.rhs.len as usize) else {
                        return Exit::Stuck;
                    };
                    let first = frames.get(below + 1).map_or(index, |frame| frame.first);
                    flat.extend(keep.rule(number).then(|| match rule.rhs.len {
                        0 => FlatNode::empty(number, last_end, lookahead.start),
                        _ => FlatNode::phrase(number, index + 1 - first, last_end),
                    }));
                    frames.truncate(below + 1);
                    frames.push(Frame { row: frames[below].row.after(tables, rule.lhs), first });
                }
                Action::Accept => return Exit::Accepted,
                Action::Stuck => return Exit::Stuck,
            }
        }
    }

    /// Undoes the reductions since the last shift.
    ///
    /// The other gear then sees every phrase that ends here, so the forest does not depend on
    /// where gears changed, and the expected tokens do not depend on merged lookaheads.
    pub fn rewind(&mut self, tables: &Tables, flat: &mut Vec<FlatNode>) {
        while let [.., below, _] = self.frames[..]
            && let Label::Rule(rule) = flat[flat.len() - 1].label()
        {
            let mut row = below.row;
            self.frames.pop();
            let base = self.frames.len();
            let firsts = children_backwards(flat, flat.len() - 1)
                .map(|child| (child + 1 - flat[child].size()) as u32);
            self.frames.extend(firsts.map(|first| Frame { row, first }));
            self.frames[base..].reverse();
            flat.pop();
            for (frame, symbol) in self.frames[base..].iter_mut().zip(tables.grammar.rhs(rule)) {
                row = row.after(tables, symbol);
                frame.row = row;
            }
        }
    }
}

/// Makes room for at least `spare` more `items`, when `read` of the input's `end` bytes are read.
/// The rest is taken to be like those, which saves copying and overshoots less than doubling does.
#[inline]
pub fn make_room<T>(items: &mut Vec<T>, spare: usize, read: u32, end: u32) {
    if items.capacity() - items.len() < spare {
        let (len, read) = (items.len() as u64, u64::from(read));
        let likely = (len + 1) * u64::from(end).saturating_sub(read) / (read + 1) + len / 16;
        let room = likely.clamp(len / 8, len * 8 + 256).min(MAX_ROOM as u64);
        items.reserve_exact(room as usize + spare);
    }
}

/// The action of `state` on `lookahead`, if the full tables have exactly one.
pub fn only_action(
    actions: Actions<'_>,
    source: &Source<'_>,
    state: u32,
    lookahead: Lexeme,
) -> Action {
    // Plain loops, since every program contains this, and adapters make it three times as large.
    let (mut action, mut actions_found, mut offers_found) = (Action::Stuck, 0, 0);
    let offers = lookahead.offers(source, actions.cutoff, Place::default());
    for Offer { token, reading, .. } in offers.clone() {
        offers_found += 1;
        if let Some(state) = actions.shift(state, token) {
            action = if token == END { Action::Accept } else { Action::Shift { state, reading } };
            actions_found += 1;
        }
    }
    for (number, rule) in actions.reductions(state, offers.map(|offer| offer.token)) {
        action = if rule.may_loop { Action::Stuck } else { Action::Reduce(number) };
        actions_found += 1;
    }
    // With precedence, a reduction made for one reading may be forbidden before another.
    let is_in_doubt = actions.tables.automaton.is_pruned && offers_found > 1;
    if actions_found == 1 && !is_in_doubt { action } else { Action::Stuck }
}
