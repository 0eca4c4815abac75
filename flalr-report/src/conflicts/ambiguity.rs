//! Searches for a sentence with two parses that part at a conflict.
//!
//! Two parsers start in the conflict's state, take different actions, and then read the same
//! symbols until both have reduced everything to one nonterminal. What lies beneath the conflict on
//! their stacks is chosen only when a reduction reaches it. The idea is that of Isradisaikul and
//! Myers; here the parsers run on the table, so precedence is respected. Ambiguity is undecidable,
//! so the search has a budget, and what it finds is replayed on the table before it is reported.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::{
    analysis::{SetId, TokenSets},
    automaton::Automaton,
    ir::{RuleId, StateId, Symbol, TokenId},
};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    Action, Budget, Explainer, OutOfSteps,
    phrases::{Step, tokens},
};

/// One token of the sentence weighs this much in the order of the search, and a move weighs 1.
const TOKEN_WEIGHT: u64 = 4;

/// Looking at this many moves costs a step, as does making one.
const LOOKS_PER_STEP: usize = 16;

/// Two parses of one sentence.
pub(super) struct Ambiguity {
    pub(super) parses: [Vec<Step>; 2],
    /// The action that each parse takes at the conflict.
    pub(super) actions: [Action; 2],
    /// How many tokens come before the conflict.
    pub(super) position: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    /// Both begin with the same state.
    stacks: [Vec<StateId>; 2],
    /// The action that each parser has yet to take at the conflict.
    owed: [Option<Action>; 2],
    /// The tokens that the reductions since the last shift allow next; none if there were none.
    allowed: Option<SetId>,
    /// Whether the conflict's token has been shifted.
    is_past_conflict: bool,
    /// The first parser that may still reduce before the next shift. Fixing the order of their
    /// moves avoids trying every interleaving.
    turn: usize,
}

#[derive(Clone, Copy)]
enum Move {
    Begin([Action; 2]),
    /// This state is put beneath both stacks.
    Deepen(StateId),
    /// The parsers that are marked reduce.
    Reduce([bool; 2], RuleId),
    Shift(Symbol),
}

struct Search<'a> {
    explainer: &'a Explainer<'a>,
    automaton: &'a Automaton,
    sets: &'a mut TokenSets,
    state: StateId,
    token: TokenId,
    /// If not empty, the only states that may be put beneath the stacks.
    corridor: &'a [StateId],
    /// Whether, past the conflict, only symbols that go on with an open rule are shifted.
    is_narrow: bool,
    /// Each pair, with the one before it, the move between them, and the weight of all its moves.
    pairs: IndexMap<Pair, (Option<usize>, Move, u64), FxBuildHasher>,
    offers: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Explainer<'_> {
    /// Two parses that take different `actions` in the last state of `path`, before `token`.
    pub(super) fn find_ambiguity(
        &self,
        path: &[StateId],
        token: TokenId,
        actions: &[[Action; 2]],
        budget: &mut Budget,
    ) -> Option<Ambiguity> {
        let (automaton, state) = (&self.tables.automaton, path[path.len() - 1]);
        let mut sets = self.sets.borrow_mut();
        let allowed = Some(sets.of([token]));
        // Most ambiguities lie along the shortest path and begin no new phrase after the conflict,
        // which leaves far less to try. Each round may take half of the steps that are left.
        let rounds = [(path, true), (&[][..], true), (path, false), (&[][..], false)];
        rounds.into_iter().find_map(|(corridor, is_narrow)| {
            let share = budget.0 / 2;
            let (pairs, offers) = Default::default();
            let mut search = Search {
                explainer: self,
                automaton,
                sets: &mut sets,
                state,
                token,
                corridor,
                is_narrow,
                pairs,
                offers,
            };
            for &actions in actions {
                let stacks = [vec![state], vec![state]];
                let pair = Pair {
                    stacks,
                    owed: actions.map(Some),
                    allowed,
                    is_past_conflict: false,
                    turn: 0,
                };
                search.offer(pair, None, Move::Begin(actions));
            }
            let mut left = Budget(share);
            let found = search.run(&mut left);
            budget.0 -= share - left.0;
            found.ok()?
        })
    }

    /// Whether the table allows `steps` from `entry`, and then accepts.
    fn is_parse(&self, entry: StateId, steps: &[Step]) -> bool {
        let crate::Tables { cfg, automaton, .. } = self.tables;
        let mut upcoming = tokens(steps).peekable();
        let mut stack = vec![entry];
        let mut take = |step: &Step| {
            let symbol = match *step {
                Step::Shift(_) => Symbol::Token(upcoming.next()?),
                Step::Reduce(rule) => {
                    let (top, token) =
                        (*stack.last()?, upcoming.peek().copied().unwrap_or(TokenId::END));
                    let is_forbidden =
                        automaton.sets.contains(automaton.states[top].forbidden, token);
                    (automaton.cell(top, token).reductions.contains(&rule) && !is_forbidden)
                        .then_some(())?;
                    stack.truncate(stack.len() - cfg.rules[rule].rhs.len());
                    Symbol::Nonterminal(cfg.rules[rule].lhs)
                }
            };
            stack.push(automaton.target(*stack.last()?, symbol)?);
            Some(())
        };
        steps.iter().all(|step| take(step).is_some())
    }
}

impl Search<'_> {
    fn run(&mut self, budget: &mut Budget) -> Result<Option<Ambiguity>, OutOfSteps> {
        while let Some(Reverse((_, index))) = self.offers.pop() {
            let Some((pair, _)) = self.pairs.get_index(index) else { break };
            let pair = pair.clone();
            if self.is_finished(&pair) {
                if let Some(ambiguity) = self.replay(index, &pair) {
                    return Ok(Some(ambiguity));
                }
                // A replay may visit the whole grammar.
                budget.spend(100 + self.automaton.prefixes.count() / LOOKS_PER_STEP)?;
            }
            let known = self.pairs.len();
            let looks = self.offer_reductions(index, &pair) + self.offer_shifts(index, &pair);
            // Long stacks cost more to copy, and must not outgrow the budget's hold on memory.
            let size = 1 + (pair.stacks[0].len() + pair.stacks[1].len()) / 16;
            budget.spend((1 + self.pairs.len() - known + looks / LOOKS_PER_STEP) * size)?;
        }
        Ok(None)
    }

    fn is_finished(&self, pair: &Pair) -> bool {
        let ([_, top], true) = (&pair.stacks[0][..], pair.stacks[0] == pair.stacks[1]) else {
            return false;
        };
        if self.token == TokenId::END {
            let kernel = &self.automaton.states[*top].kernel;
            kernel.iter().any(|item| self.automaton.prefixes[item.prefix].accepts())
                && pair.is_ready_to_shift()
        } else {
            pair.is_past_conflict
                && matches!(self.explainer.routes.symbol(*top), Symbol::Nonterminal(_))
        }
    }

    /// Returns how many moves it looked at.
    fn offer_reductions(&mut self, index: usize, pair: &Pair) -> usize {
        // Once the stacks are equal the parses have differed, and both can go on alike.
        let is_united = pair.stacks[0] == pair.stacks[1] && pair.owed == [None, None];
        let first_owes = matches!(pair.owed[0], Some(Action::Reduce(_)));
        let sides = if is_united || first_owes { 0..1 } else { pair.turn..2 };
        let (mut must_deepen, mut looks) = (false, 0);
        for side in sides {
            let stack = &pair.stacks[side];
            for reduction in &self.automaton.states[stack[stack.len() - 1]].reductions {
                looks += 1;
                let allowed = pair.allowed.map_or(reduction.lookahead, |it| {
                    self.sets.intersection(it, reduction.lookahead)
                });
                let action = Action::Reduce(reduction.rule);
                if allowed == SetId::EMPTY || pair.owed[side].is_some_and(|owed| owed != action) {
                    continue;
                }
                let rule = &self.explainer.tables.cfg.rules[reduction.rule];
                let Some(base) = stack.len().checked_sub(rule.rhs.len() + 1) else {
                    must_deepen = true;
                    continue;
                };
                let mut next = Pair { allowed: Some(allowed), turn: side, ..pair.clone() };
                let movers = [side == 0, side == 1 || is_united];
                for mover in (0..2).filter(|&mover| movers[mover]) {
                    next.owed[mover] = None;
                    next.stacks[mover].truncate(base + 1);
                    next.stacks[mover]
                        .extend(self.automaton.target(stack[base], Symbol::Nonterminal(rule.lhs)));
                }
                self.offer(next, Some(index), Move::Reduce(movers, reduction.rule));
            }
        }
        if must_deepen {
            for source in self.explainer.routes.sources(pair.stacks[0][0]) {
                looks += 1;
                if self.corridor.is_empty() || self.corridor.contains(&source) {
                    let mut next = pair.clone();
                    next.stacks.iter_mut().for_each(|stack| stack.insert(0, source));
                    self.offer(next, Some(index), Move::Deepen(source));
                }
            }
        }
        looks
    }

    /// Returns how many moves it looked at. A nonterminal is shifted as its shortest phrase, which
    /// spares the search its tokens.
    fn offer_shifts(&mut self, index: usize, pair: &Pair) -> usize {
        if !pair.is_ready_to_shift() {
            return 0;
        }
        let tops = pair.stacks.each_ref().map(|stack| stack[stack.len() - 1]);
        let automaton = self.automaton;
        let symbols: Vec<_> = if self.is_narrow && pair.is_past_conflict {
            tops.iter()
                .flat_map(|&top| &automaton.states[top].transitions)
                .map(|it| it.symbol)
                .collect()
        } else {
            automaton.transitions(tops[0]).map(|transition| transition.symbol).collect()
        };
        for &symbol in &symbols {
            let first = self.explainer.phrases.first(symbol).filter(|&it| it != TokenId::END);
            if first
                .is_some_and(|first| pair.allowed.is_none_or(|it| self.sets.contains(it, first)))
                && let [Some(left), Some(right)] = tops.map(|top| automaton.target(top, symbol))
            {
                let mut stacks = pair.stacks.clone();
                stacks[0].push(left);
                stacks[1].push(right);
                let next = Pair {
                    stacks,
                    owed: [None; 2],
                    allowed: None,
                    is_past_conflict: true,
                    turn: 0,
                };
                self.offer(next, Some(index), Move::Shift(symbol));
            }
        }
        symbols.len()
    }

    fn offer(&mut self, pair: Pair, previous: Option<usize>, by: Move) {
        let Explainer { phrases, routes, .. } = self.explainer;
        let read = match by {
            Move::Shift(symbol) => phrases.length(&[symbol]),
            Move::Deepen(_) => phrases.length(&[routes.symbol(pair.stacks[0][1])]),
            Move::Begin(_) | Move::Reduce(..) => 0,
        };
        let is_growth = matches!(by, Move::Shift(_) | Move::Deepen(_));
        let weight = previous.map_or(0, |it| self.pairs[it].2)
            + u64::from(read) * TOKEN_WEIGHT
            + u64::from(is_growth);

        // At least this much is still to come: a way to the bottom, and the end of a rule on top.
        let unread = pair.stacks.each_ref().map(|stack| {
            let kernel = self.automaton.states[stack[stack.len() - 1]].kernel.iter();
            kernel.map(|item| phrases.tail(item.prefix).0).min().unwrap_or(0)
        });
        let tokens =
            u64::from(routes.distance(pair.stacks[0][0])) + u64::from(unread[0].max(unread[1]));
        let open = (pair.stacks[0].len() + pair.stacks[1].len()) as u64;
        if let indexmap::map::Entry::Vacant(entry) = self.pairs.entry(pair) {
            self.offers.push(Reverse((weight + tokens * TOKEN_WEIGHT + open, entry.index())));
            entry.insert((previous, by, weight));
        }
    }

    /// The two whole parses that the moves up to `index` stand for, if the table allows both.
    fn replay(&self, index: usize, pair: &Pair) -> Option<Ambiguity> {
        let explainer @ Explainer { tables, phrases, routes, .. } = self.explainer;
        let indices = std::iter::successors(Some(index), |&index| self.pairs[index].0);
        let moves: Vec<_> = indices.map(|index| self.pairs[index].1).collect();
        let (&Move::Begin(actions), Symbol::Nonterminal(root)) =
            (moves.last()?, routes.symbol(pair.stacks[0][1]))
        else {
            return None;
        };
        let mut path = routes.shortest_to(pair.stacks[0][0]);
        let surroundings = explainer.surround(&path, root)?;
        let deepened = moves
            .iter()
            .filter_map(|it| if let Move::Deepen(state) = it { Some(*state) } else { None });
        path.extend(deepened.chain([self.state]).skip(1));

        let mut start = Vec::new();
        phrases.expand(&routes.symbols(&path), &mut start)?;
        let position = tokens(&start).count();
        let mut parses = [start.clone(), start];
        for (side, steps) in parses.iter_mut().enumerate() {
            for made in moves.iter().rev() {
                match *made {
                    Move::Shift(symbol) => phrases.expand(&[symbol], steps)?,
                    Move::Reduce(movers, rule) if movers[side] => steps.push(Step::Reduce(rule)),
                    _ => {}
                }
            }
            for level in surroundings.iter().rev() {
                phrases.expand(&tables.cfg.rules[level.rule].rhs[level.dot + 1..], steps)?;
                steps.push(Step::Reduce(level.rule));
            }
        }
        let is_sound =
            parses[0] != parses[1] && parses.iter().all(|it| explainer.is_parse(path[0], it));
        is_sound.then_some(Ambiguity { parses, actions, position })
    }
}

impl Pair {
    fn is_ready_to_shift(&self) -> bool {
        !self.owed.iter().any(|owed| matches!(owed, Some(Action::Reduce(_))))
    }
}
