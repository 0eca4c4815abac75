//! Puts the results of the searches together for one conflict.

use flalr_gen::{
    Method,
    ir::{Id, RuleId, StateId, Symbol, TokenId},
};
use indexmap::IndexMap;

use super::{Action, Budget, Cause, Choice, ChoiceItem, Conflict, Explainer, OutOfSteps};
use crate::{Tables, actions::Actions};

/// Only this many of a cell's actions are paired in the search for an ambiguity.
const MOST_PAIRED: usize = 6;

impl Explainer<'_> {
    /// One conflict for each cause that the cells of `cells` have.
    pub(super) fn explain(&self, state: StateId, cells: &Actions, steps: usize) -> Vec<Conflict> {
        let reductions = cells.reductions.iter().map(|&rule| Action::Reduce(rule));
        let actions: Vec<_> =
            cells.shift.map(|_| Action::Shift).into_iter().chain(reductions).collect();
        let is_original = |action: &Action| match *action {
            Action::Reduce(rule) => {
                self.tables.cfg.rules[rule].twin.is_none_or(|it| !cells.reductions.contains(&it))
            }
            Action::Shift => true,
        };
        let distinct: Vec<_> = actions.iter().copied().filter(is_original).collect();

        let mut budget = Budget(steps);
        let mut by_cause = IndexMap::<_, (Vec<_>, _)>::new();
        for &token in &cells.tokens {
            let (cause, path) = self.diagnose(state, token, &distinct, &mut budget);
            by_cause.entry(cause).or_insert((Vec::new(), path)).0.push(token);
        }
        let conflicts = by_cause.into_iter().map(|(cause, (tokens, path))| {
            let (token, budget) = (tokens[0], &mut Budget(steps));
            let choices =
                actions.iter().map(|&action| self.choice(&path, token, action, budget)).collect();
            let may_be_ambiguous = matches!(cause, Cause::Grammar | Cause::Unknown);
            let ambiguity = may_be_ambiguous
                .then(|| self.find_ambiguity(&path, token, &pairs(&distinct), budget));
            let example = ambiguity.flatten().map(|ambiguity| self.example(&ambiguity, &actions));
            let (names, stack) = (&self.tables.names, self.routes.symbols(&path));
            let mut conflict = Conflict {
                state: state.index(),
                tokens: tokens.iter().map(|&token| names.tokens[token].clone()).collect(),
                cause: if example.is_some() { Cause::Grammar } else { cause },
                input: self.input(&path),
                stack: stack.into_iter().map(|symbol| names.of(symbol).to_owned()).collect(),
                choices,
                example,
                remedies: Vec::new(),
            };
            conflict.remedies = super::text::remedies(&conflict);
            conflict
        });
        conflicts.collect()
    }

    /// The cause of a conflict, and the shortest path that shows it.
    fn diagnose(
        &self,
        state: StateId,
        token: TokenId,
        actions: &[Action],
        budget: &mut Budget,
    ) -> (Cause, Vec<StateId>) {
        let method = self.tables.method();
        let mut search = || -> Result<_, OutOfSteps> {
            if actions.len() < 2 {
                return Ok((Cause::Duplicates, None));
            }
            if let Some(path) = self.trace(state, token, actions, 2, budget)? {
                return Ok((Cause::Grammar, Some(path)));
            }
            let paths =
                actions.iter().map(|&action| self.trace(state, token, &[action], 1, budget));
            let paths: Vec<_> = paths.filter_map(Result::transpose).collect::<Result<_, _>>()?;
            let cause = if paths.len() < 2 && method == Method::Slr {
                Cause::FollowSets
            } else {
                Cause::Merging
            };
            Ok((cause, paths.into_iter().next()))
        };
        // Merging adds no shift to a state, so it makes no shift/reduce conflict.
        let is_inherent =
            method == Method::Lr1 || method == Method::Lalr && actions[0] == Action::Shift;
        let (cause, path) = search().unwrap_or((Cause::Unknown, None));
        let cause = if is_inherent && cause != Cause::Duplicates { Cause::Grammar } else { cause };
        (cause, path.unwrap_or_else(|| self.routes.shortest_to(state)))
    }

    fn choice(
        &self,
        path: &[StateId],
        token: TokenId,
        action: Action,
        budget: &mut Budget,
    ) -> Choice {
        let state = path[path.len() - 1];
        let items = self.items(state, token, action);
        let verb = match action {
            Action::Shift if items.is_empty() => "accept",
            Action::Shift => "shift",
            Action::Reduce(_) => "reduce",
        };
        let mut choice = Choice { action: verb, items, own_input: None, derivation: Vec::new() };
        if let Some(derivation) = self.derive(path, token, action) {
            choice.derivation = self.staircase(path, &derivation);
        } else if let Ok(Some(path)) = self.trace(state, token, &[action], 1, budget)
            && let Some(derivation) = self.derive(&path, token, action)
        {
            choice.derivation = self.staircase(&path, &derivation);
            choice.own_input = self.input(&path);
        }
        choice
    }

    fn items(&self, state: StateId, token: TokenId, action: Action) -> Vec<ChoiceItem> {
        let Tables { cfg, automaton, sources, .. } = self.tables;
        let mut items = Vec::new();
        if let Action::Reduce(rule) = action {
            items.push((rule, cfg.rules[rule].rhs.len()));
        } else if let Some(target) = automaton.target(state, Symbol::Token(token)) {
            for item in &automaton.states[target].kernel {
                let dot = automaton.prefixes[item.prefix].dot as usize - 1;
                items.extend(automaton.prefixes.rules(item.prefix).iter().map(|&rule| (rule, dot)));
            }
            items.sort_unstable();
        }
        let item = |(rule, dot): (RuleId, usize)| ChoiceItem {
            rule,
            text: self.tables.dotted_rule(rule, Some(dot)),
            location: sources.locate(cfg.rules[rule].place).map(|location| location.to_string()),
        };
        items.into_iter().map(item).collect()
    }
}

fn pairs(actions: &[Action]) -> Vec<[Action; 2]> {
    let actions = &actions[..actions.len().min(MOST_PAIRED)];
    let later =
        |(index, &first): (usize, &Action)| actions[index + 1..].iter().map(move |&it| [first, it]);
    actions.iter().enumerate().flat_map(later).collect()
}
