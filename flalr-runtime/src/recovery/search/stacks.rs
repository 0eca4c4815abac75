//! LR stacks of states alone, each stored once.
//!
//! Different edits often leave the parser in the same states. With no trees on the stack, that
//! shows as equal numbers, and the search goes on with one of them. The same stacks also recur all
//! through a text, so what a token makes of a stack is worked out once.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    base::key_map::KeyMap,
    driver::lr::Row,
    tables::{Actions, END, NONE, Role, Rule, Run},
};

/// A run of reductions longer than this is remembered, so that trying a token at each of many
/// places in a right-recursive list does not unwind the list each time.
const LONG_RUN: usize = 16;
/// The most stacks that conflicts may make of one, for one token.
const MAX_FORKS: usize = 256;
/// How much deeper empty rules that could go on for ever may make a stack, for one token.
const MAX_GROWTH: u32 = 6;
/// A look-up in the table takes about this many steps, and one of what is known this many.
const STEPS_PER_MOVE: u64 = 16;
const STEPS_PER_RECALL: u64 = 4;
/// Marks an outcome that is an index into [`Stacks::runs`]. Any other is the one stack that a token
/// leads to, at no cost.
const LISTED: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Node {
    state: u32,
    below: u32,
    /// The symbol that led to the state.
    symbol: u32,
    depth: u32,
    /// How many tokens other than separators lie beneath it: a measure of the unfinished phrases.
    nesting: u32,
    /// The last call of [`Stacks::work_out`] that met it.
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
    /// The outcome of each stack and token so far, or [`NONE`] if the stack dies.
    outcomes: KeyMap,
    outcome_count: usize,
    runs: Vec<Run>,
    ends: Vec<Reached>,
    /// The tokens that each state takes, by an index into `runs`.
    lists: KeyMap,
    tokens: Vec<u32>,
    /// The work that has not been paid for.
    pub steps: u64,
    /// Whether no stack was dropped for a bound.
    pub are_all: bool,
}

impl<'a> Stacks<'a> {
    pub fn new(actions: Actions<'a>) -> Self {
        let (nodes, numbers, shortcuts, shortcut_ends, work) = Default::default();
        let (outcomes, runs, ends, lists, tokens) = Default::default();
        Self {
            actions,
            nodes,
            numbers,
            shortcuts,
            shortcut_ends,
            work,
            turn: 0,
            outcomes,
            outcome_count: 0,
            runs,
            ends,
            lists,
            tokens,
            steps: 0,
            are_all: true,
        }
    }

    /// The stack that has `state`, after `symbol`, on top of `below`, which may be [`NONE`].
    #[inline]
    pub fn push(&mut self, below: u32, state: u32, symbol: u32) -> u32 {
        let fresh = self.nodes.len() as u32;
        self.numbers.get_or_insert((below, state), fresh).unwrap_or_else(|| {
            let usages = &self.actions.tables.hints.usages;
            let (depth, nesting) = self.nodes.get(below as usize).map_or((0, 0), |below| {
                let counts =
                    below.symbol < usages.len() && usages.get(below.symbol).role != Role::Separator;
                (below.depth + 1, below.nesting + u32::from(counts))
            });
            self.nodes.push(Node { state, below, symbol, depth, nesting, turn: 0 });
            fresh
        })
    }

    /// The stack after `symbol`, which the state on top has a transition on.
    pub fn after(&mut self, stack: u32, symbol: u32) -> u32 {
        let tables = self.actions.tables;
        let state = Row::of(tables, self.state(stack)).after(tables, symbol).state(tables);
        self.push(stack, state, symbol)
    }

    #[inline]
    pub fn depth(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].depth
    }

    #[inline]
    pub fn nesting(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].nesting
    }

    #[inline]
    pub fn state(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].state
    }

    /// The symbol on top; [`END`] if there is none.
    #[inline]
    pub fn symbol(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].symbol
    }

    /// The stack without its top, or [`NONE`].
    #[inline]
    pub fn below(&self, stack: u32) -> u32 {
        self.nodes[stack as usize].below
    }

    /// The memory in use, taking the tables of keys to be a quarter full.
    pub fn bytes(&self) -> usize {
        (self.nodes.len() + self.shortcut_ends.len() + self.outcome_count) * 80
            + size_of_val(&*self.ends)
    }

    /// Whether the state on top has an action on `token`.
    #[inline]
    pub fn takes(&self, stack: u32, token: u32) -> bool {
        self.actions.takes(self.state(stack), token)
    }

    /// All such tokens, for [`Stacks::listed_token`].
    pub fn tokens_of(&mut self, stack: u32) -> Run {
        let (state, fresh) = (self.state(stack), self.runs.len() as u32);
        let index = self.lists.get_or_insert((state, 0), fresh).unwrap_or_else(|| {
            let (start, actions) = (self.tokens.len() as u32, self.actions);
            let count = actions.tables.grammar.token_count;
            self.tokens.extend((END + 1..count).filter(|&token| actions.takes(state, token)));
            self.runs.push(Run { start, len: self.tokens.len() as u32 - start });
            self.steps += u64::from(count) * STEPS_PER_RECALL;
            fresh
        });
        self.runs[index as usize]
    }

    #[inline]
    pub fn listed_token(&self, index: u32) -> u32 {
        self.tokens[index as usize]
    }

    /// The stacks that `stack` can be after `token`, for [`Stacks::end`].
    #[inline]
    pub fn advance(&mut self, stack: u32, token: u32) -> Range<u32> {
        self.steps += STEPS_PER_RECALL;
        match self.outcome(stack, token) {
            NONE => 0..0,
            only if only < LISTED => only..only + 1,
            listed => {
                let Run { start, len } = self.runs[(listed - LISTED) as usize];
                LISTED + start..LISTED + start + len
            }
        }
    }

    #[inline]
    pub fn end(&self, index: u32) -> Reached {
        index.checked_sub(LISTED).map_or((index, 0), |index| self.ends[index as usize])
    }

    /// The stack after `token`, which may be [`NONE`], if there is just one and it costs nothing.
    #[inline]
    pub fn only(&mut self, stack: u32, token: u32) -> Option<u32> {
        (token != NONE).then(|| self.outcome(stack, token)).filter(|&outcome| outcome < LISTED)
    }

    #[inline]
    fn outcome(&mut self, stack: u32, token: u32) -> u32 {
        self.outcomes.get((stack, token)).unwrap_or_else(|| self.learn(stack, token))
    }

    #[inline(never)]
    fn learn(&mut self, stack: u32, token: u32) -> u32 {
        self.steps += STEPS_PER_RECALL;
        if !self.takes(stack, token) {
            return NONE;
        }
        let start = self.ends.len();
        self.work_out(stack, token);
        let outcome = match self.ends[start..] {
            [] => NONE,
            [(only, 0)] => {
                self.ends.pop();
                only
            }
            ref all => {
                self.runs.push(Run { start: start as u32, len: all.len() as u32 });
                LISTED + self.runs.len() as u32 - 1
            }
        };
        self.outcomes.get_or_insert((stack, token), outcome);
        self.outcome_count += 1;
        outcome
    }

    /// Adds to `ends` each stack that `stack` can be after `token`.
    fn work_out(&mut self, stack: u32, token: u32) {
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
                let shifted = if token == END { stack } else { self.push(stack, state, token) };
                self.ends.push((shifted, cost));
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
            self.steps += STEPS_PER_MOVE;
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
        self.fold(stack, rule.rhs.len, rule.lhs)
    }

    /// The stack with `nonterminal` in place of its top `len` symbols.
    #[inline]
    pub fn fold(&mut self, stack: u32, len: u32, nonterminal: u32) -> u32 {
        self.steps += STEPS_PER_MOVE;
        let below = (0..len).fold(stack, |stack, _| self.below(stack));
        let state = self.actions.tables.automaton.goto(self.state(below), nonterminal);
        self.push(below, state, nonterminal)
    }
}
