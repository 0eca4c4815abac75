//! Finds the shortest prefix after which reductions really are right before a token.
//!
//! A merged state does not say which of the ways into it gave a lookahead. So the search goes
//! backwards from the conflict, and carries for each reduction the items whose lookahead would have
//! to hold the token, until some item puts the token there itself. This is Pager's lane tracing.
//! It visits just the canonical states that matter: if no prefix suits two actions at once, no
//! canonical state has the conflict.

use std::{cmp::Reverse, collections::BinaryHeap};

use flalr_gen::{
    automaton::Automaton,
    ir::{NonterminalId, PrefixId, StateId, TokenId},
};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Action, Budget, Explainer, OutOfSteps};

/// What the part of the prefix still unknown must provide for one action.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Need {
    Nothing,
    /// The token in the lookahead of one of these kernel items. With none, the action is wrong.
    Lookahead(Vec<PrefixId>),
}

impl Need {
    fn is_possible(&self) -> bool {
        !matches!(self, Self::Lookahead(items) if items.is_empty())
    }
}

impl Explainer<'_> {
    /// The shortest path from an entry to `state` after which at least `wanted` of `actions` are
    /// right before `token`.
    pub(super) fn trace(
        &self,
        state: StateId,
        token: TokenId,
        actions: &[Action],
        wanted: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StateId>>, OutOfSteps> {
        let mut tracer =
            Tracer { explainer: self, automaton: &self.tables.automaton, token, budget };
        let needs = actions.iter().map(|&action| tracer.first_need(state, action));
        let needs: Vec<_> = needs.collect::<Result<_, _>>()?;

        // Each point visited, with the point that it was reached from, which is nearer the conflict.
        let mut visited = IndexMap::<(StateId, Vec<Need>), Option<usize>, FxBuildHasher>::default();
        let mut points = vec![(state, needs, 0_u32, None)];
        let mut offers = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, index))) = offers.pop() {
            let (state, needs, length, successor) = std::mem::take(&mut points[index]);
            let key = (state, needs);
            if visited.contains_key(&key) {
                continue;
            }
            if key.1.iter().filter(|&need| *need == Need::Nothing).count() >= wanted {
                let later = std::iter::successors(successor, |&index| visited[index]);
                let mut path = self.routes.shortest_to(state);
                path.extend(
                    later.filter_map(|index| visited.get_index(index)).map(|(key, _)| key.0),
                );
                return Ok(Some(path));
            }
            let length = length.saturating_add(self.phrases.length(&[self.routes.symbol(state)]));
            for source in self.routes.sources(state) {
                let needs = key.1.iter().map(|need| tracer.need_before(source, need));
                let needs: Vec<_> = needs.collect::<Result<_, _>>()?;
                if needs.iter().filter(|need| need.is_possible()).count() >= wanted {
                    offers.push(Reverse((
                        length.saturating_add(self.routes.distance(source)),
                        points.len(),
                    )));
                    points.push((source, needs, length, Some(visited.len())));
                }
            }
            visited.insert(key, successor);
        }
        Ok(None)
    }
}

struct Tracer<'a> {
    explainer: &'a Explainer<'a>,
    automaton: &'a Automaton,
    token: TokenId,
    budget: &'a mut Budget,
}

impl Tracer<'_> {
    fn first_need(&mut self, state: StateId, action: Action) -> Result<Need, OutOfSteps> {
        let Action::Reduce(rule) = action else { return Ok(Need::Nothing) };
        self.budget.spend(1 + self.automaton.states[state].kernel.len() / 16)?;
        let kernel = self.automaton.states[state].kernel.iter().map(|item| item.prefix);
        match kernel
            .into_iter()
            .find(|&it| self.automaton.prefixes.complete_rules(it).contains(&rule))
        {
            Some(complete) => Ok(Need::Lookahead(vec![complete])),
            None => self.close(state, Vec::new(), vec![self.explainer.tables.cfg.rules[rule].lhs]),
        }
    }

    /// What `need` asks of `source`, the state before.
    fn need_before(&mut self, source: StateId, need: &Need) -> Result<Need, OutOfSteps> {
        self.budget.spend(1)?;
        let Need::Lookahead(items) = need else { return Ok(Need::Nothing) };
        let (mut kernel, mut predicted) = (Vec::new(), Vec::new());
        for prefix in items.iter().map(|&item| &self.automaton.prefixes[item]) {
            if prefix.dot == 1 { predicted.push(prefix.lhs) } else { kernel.push(prefix.parent) }
        }
        self.close(source, kernel, predicted)
    }

    /// What it takes for the token to follow one of `kernel` or of `predicted` in `state`.
    fn close(
        &mut self,
        state: StateId,
        mut kernel: Vec<PrefixId>,
        mut predicted: Vec<NonterminalId>,
    ) -> Result<Need, OutOfSteps> {
        let Automaton { states, prefixes, sets, .. } = self.automaton;
        let mut seen: FxHashSet<_> = predicted.iter().copied().collect();
        while let Some(nonterminal) = predicted.pop() {
            self.budget.spend(1)?;
            for user in self.explainer.routes.users(state, nonterminal).map(|it| &prefixes[it]) {
                if sets.contains(user.tail_first, self.token) {
                    return Ok(Need::Nothing);
                } else if user.is_tail_nullable && user.dot > 1 {
                    kernel.push(user.parent);
                } else if user.is_tail_nullable && seen.insert(user.lhs) {
                    predicted.push(user.lhs);
                }
            }
        }
        // The table's lookaheads hold all that any way in can give.
        let items =
            states[state].kernel.iter().filter(|it| sets.contains(it.lookahead, self.token));
        Ok(Need::Lookahead(
            items.map(|item| item.prefix).filter(|it| kernel.contains(it)).collect(),
        ))
    }
}
