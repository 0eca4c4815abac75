//! LR stacks of states alone, each stored once.
//!
//! Different edits often leave the parser in the same states. With no trees on the stack, that
//! shows as equal numbers, and the search goes on with one of them.

use alloc::vec::Vec;

use crate::{
    base::key_map::KeyMap,
    tables::{Actions, END, NONE, Rule},
};

/// A run of reductions longer than this is remembered, so that trying a token at each of many
/// places in a right-recursive list does not unwind the list each time.
const LONG_RUN: usize = 16;
/// The most stacks that conflicts may make of one, for one token.
const MAX_FORKS: usize = 256;
/// How much deeper empty rules that could go on for ever may make a stack, for one token.
const MAX_GROWTH: u32 = 6;

#[derive(Clone, Copy)]
struct Node {
    state: u32,
    below: u32,
    depth: u32,
    /// The last call of [`Stacks::advance`] that met it.
    turn: u32,
}

/// A stack, and the summed cost of the rules that were reduced by on the way to it.
pub type Reached = (u32, u64);

pub struct Stacks<'a> {
    actions: Actions<'a>,
    nodes: Vec<Node>,
    /// The stacks by what is below their top, and its state.
    numbers: KeyMap,
    /// Where long runs of reductions end, by a stack on the way and the lookahead.
    shortcuts: KeyMap,
    shortcut_ends: Vec<Reached>,
    work: Vec<Reached>,
    turn: u32,
    /// How many actions were looked up.
    pub moves: u64,
    /// Whether no stack was dropped for a bound.
    pub are_all: bool,
}

impl<'a> Stacks<'a> {
    pub fn new(actions: Actions<'a>) -> Self {
        let (nodes, numbers, shortcuts, shortcut_ends, work) = Default::default();
        let (turn, moves, are_all) = (0, 0, true);
        Self { actions, nodes, numbers, shortcuts, shortcut_ends, work, turn, moves, are_all }
    }

    /// The stack that has `state` on top of `below`, which may be [`NONE`].
    #[inline]
    pub fn push(&mut self, below: u32, state: u32) -> u32 {
        let fresh = self.nodes.len() as u32;
        self.numbers.get_or_insert((below, state), fresh).unwrap_or_else(|| {
            let depth = if below == NONE { 0 } else { self.depth(below) + 1 };
            self.nodes.push(Node { state, below, depth, turn: 0 });
            fresh
        })
    }

    #[inline]
    pub fn depth(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].depth
    }

    /// The memory in use, taking the tables of keys to be a quarter full.
    pub fn bytes(&self) -> usize {
        (self.nodes.len() + self.shortcut_ends.len()) * 80
    }

    /// Calls `shifted` for each stack that `stack` can be after `token`.
    pub fn advance(&mut self, stack: u32, token: u32, mut shifted: impl FnMut(Reached)) {
        let settled = self.settle(stack, token);
        let deepest = self.depth(settled.0) + MAX_GROWTH;
        let actions = self.actions;
        self.turn = self.turn.wrapping_add(1);
        self.work.clear();
        self.work.push(settled);
        let (mut next, mut forks) = (0, 0);
        while let Some(&(stack, cost)) = self.work.get(next) {
            next += 1;
            let state = self.nodes[stack as usize].state;
            let shift = actions.shift(state, token);
            if let Some(state) = shift {
                shifted((if token == END { stack } else { self.push(stack, state) }, cost));
            }
            for (index, (_, rule)) in actions.reductions(state, [token].into_iter()).enumerate() {
                forks += usize::from(index > 0);
                let reduced = self.reduce(stack, &rule);
                if index > 0 && forks > MAX_FORKS || rule.may_loop && self.depth(reduced) > deepest
                {
                    self.are_all = false;
                } else if core::mem::replace(&mut self.nodes[reduced as usize].turn, self.turn)
                    != self.turn
                {
                    self.work.push((reduced, cost.saturating_add(rule.cost)));
                }
            }
        }
    }

    /// Reduces for as long as that is the only action.
    #[inline]
    fn settle(&mut self, mut stack: u32, token: u32) -> Reached {
        let actions = self.actions;
        let mut cost = 0u64;
        self.work.clear();
        loop {
            self.moves += 1;
            let state = self.nodes[stack as usize].state;
            let mut rules = actions.reductions(state, [token].into_iter());
            let (Some((_, rule)), None) = (rules.next(), rules.next()) else { break };
            if rule.may_loop || actions.shift(state, token).is_some() {
                break;
            }
            if self.work.len() > LONG_RUN
                && let Some(index) = self.shortcuts.get((stack, token))
            {
                let (end, more) = self.shortcut_ends[index as usize];
                (stack, cost) = (end, cost.saturating_add(more));
                break;
            }
            self.work.push((stack, cost));
            (stack, cost) = (self.reduce(stack, &rule), cost.saturating_add(rule.cost));
        }
        for &(passed, so_far) in self.work.iter().filter(|_| self.work.len() > LONG_RUN) {
            if self
                .shortcuts
                .get_or_insert((passed, token), self.shortcut_ends.len() as u32)
                .is_none()
            {
                self.shortcut_ends.push((stack, cost - so_far));
            }
        }
        (stack, cost)
    }

    #[inline]
    fn reduce(&mut self, stack: u32, rule: &Rule) -> u32 {
        self.moves += 1;
        let below = (0..rule.rhs.len).fold(stack, |stack, _| self.nodes[stack as usize].below);
        let state = self.actions.tables.automaton.goto(self.nodes[below as usize].state, rule.lhs);
        self.push(below, state)
    }
}
