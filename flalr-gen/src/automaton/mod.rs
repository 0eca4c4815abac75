//! The LR automaton: item sets, lookaheads and precedence.
//!
//! 1. `prefixes` makes a trie of the rules that some parse uses.
//! 2. `item_sets` builds the states by closure and goto, with lookaheads if they are canonical.
//! 3. Otherwise `lalr` computes the lookaheads, or FOLLOW supplies them.
//! 4. `precedence` removes the actions that lose. Every other conflict stays.
//! 5. `strict` sees to it that rules of degree below 1 have no say in how correct input is parsed.
//!
//! The result is an ordinary LR table: it is not right-nulled and has no default reductions.

mod budget;
mod closure;
mod conflicts;
mod item_sets;
mod lalr;
mod precedence;
mod prefixes;
mod strict;

pub use budget::TooLarge;
pub use closure::Closure;
pub use conflicts::{Cell, ConflictCounts};
pub use precedence::{Outcome, Resolution};
pub use prefixes::{Prefix, Prefixes};

use self::budget::Budget;
use crate::{
    Method,
    analysis::{Analysis, SetId, TokenSets, first_sets, follow_sets},
    ir::{Cfg, Id, IdVec, NonterminalId, PredictionId, PrefixId, RuleId, StateId, Symbol, TokenId},
};

const NO_STATE: StateId = StateId(u32::MAX);

/// The states of an LR parser. There is none after the end marker: to accept is to shift it.
#[derive(Clone, Debug)]
pub struct Automaton {
    /// How it was built.
    pub method: Method,
    /// The states, beginning with the entry state of each start symbol.
    pub states: IdVec<StateId, State>,
    /// The closures, each shared by all the states that have it.
    pub predictions: IdVec<PredictionId, Prediction>,
    /// The items.
    pub prefixes: Prefixes,
    /// The token sets that the other fields name.
    pub sets: TokenSets,
    /// The conflicts that precedence settled, in the order of their states.
    pub resolutions: Vec<Resolution>,
    /// The token `!`, if a rule has it.
    pub error_token: Option<TokenId>,
    start_count: usize,
}

/// An item set with its actions.
#[derive(Clone, Debug)]
pub struct State {
    /// The items that were not predicted here, in the order of their prefixes.
    pub kernel: Box<[KernelItem]>,
    /// The items that were.
    pub prediction: PredictionId,
    /// The transitions on the symbols that follow a dot in the kernel, in the order of those
    /// symbols, and any that lead to a copy of the prediction's target. They hide the prediction's
    /// transitions on the same symbols.
    pub transitions: Vec<Transition>,
    /// The tokens that it shifts. A transition on any other token is switched off.
    pub shifts: SetId,
    /// The tokens that `%nonassoc` makes errors, even if a reduction still lists them.
    pub forbidden: SetId,
    /// Its complete items, in the order of their rules.
    pub reductions: Vec<Reduction>,
}

/// The items that closure adds to a kernel.
#[derive(Clone, Debug)]
pub struct Prediction {
    /// The nonterminals whose rules are added, in order. Only canonical states have lookaheads here.
    pub nonterminals: Vec<Predicted>,
    /// Where these items alone lead, in the order of the symbols.
    pub transitions: Vec<Transition>,
}

/// The items of one prefix, with their lookahead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KernelItem {
    /// The items.
    pub prefix: PrefixId,
    /// The tokens that can follow their left side.
    pub lookahead: SetId,
}

/// A nonterminal whose rules closure adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Predicted {
    /// The nonterminal.
    pub nonterminal: NonterminalId,
    /// The tokens that can follow it.
    pub lookahead: SetId,
}

/// A shift or a goto.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    /// What it reads.
    pub symbol: Symbol,
    /// Where it leads.
    pub target: StateId,
}

/// A rule that a state reduces by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The rule.
    pub rule: RuleId,
    /// The tokens on which it does.
    pub lookahead: SetId,
}

impl State {
    /// Its kernel without the lookaheads.
    pub fn core(&self) -> Vec<PrefixId> {
        self.kernel.iter().map(|item| item.prefix).collect()
    }
}

impl Transition {
    /// The target of the transition on `symbol`, among `transitions` in the order of their symbols.
    pub fn find(transitions: &[Self], symbol: Symbol) -> Option<StateId> {
        let position = transitions.binary_search_by_key(&symbol, |transition| transition.symbol);
        position.ok().map(|position| transitions[position].target)
    }

    /// `own`, and those of `shared` that it does not hide. All are in the order of their symbols.
    pub(crate) fn overlay<'a>(own: &'a [Self], shared: &'a [Self]) -> impl Iterator<Item = Self> {
        let (mut own, mut shared) = (own.iter().peekable(), shared.iter().peekable());
        std::iter::from_fn(move || {
            let Some(next) = own.peek() else { return shared.next().copied() };
            let symbol = next.symbol;
            shared
                .next_if(|it| it.symbol <= symbol)
                .filter(|it| it.symbol < symbol)
                .or_else(|| own.next())
                .copied()
        })
    }
}

impl Automaton {
    /// Builds the automaton of `cfg`, with precedence applied.
    pub fn new(
        cfg: &Cfg,
        analysis: &Analysis,
        method: Method,
        max_states: usize,
    ) -> Result<Self, TooLarge> {
        let mut automaton = Self::without_precedence(cfg, analysis, method, max_states)?;
        match strict::automaton(cfg, analysis, method, max_states)? {
            Some(strict) => automaton.apply_precedence_as(&strict, cfg, Budget::new(max_states))?,
            None => automaton.apply_precedence(cfg),
        }
        Ok(automaton)
    }

    /// Builds the automaton of `cfg` with all its conflicts.
    pub fn without_precedence(
        cfg: &Cfg,
        analysis: &Analysis,
        method: Method,
        max_states: usize,
    ) -> Result<Self, TooLarge> {
        let mut sets = TokenSets::default();
        let first = first_sets(cfg, analysis, &mut sets);
        let prefixes = Prefixes::new(cfg, analysis, &first, &mut sets);
        let (start_count, budget) = (cfg.starts.len(), Budget::new(max_states));
        let is_canonical = method == Method::Lr1;
        let mut built = item_sets::build(&prefixes, start_count, is_canonical, budget, &mut sets)?;
        match method {
            Method::Lr1 => {}
            Method::Lalr => lalr::add_lookaheads(cfg, &prefixes, &mut built, &mut sets, budget)?,
            Method::Slr => {
                let follow = follow_sets(cfg, analysis, &first, &mut sets);
                for state in built.states.iter_mut() {
                    for item in state.kernel.iter_mut().filter(|it| !prefixes[it.prefix].is_start) {
                        item.lookahead = follow[prefixes[item.prefix].lhs];
                    }
                    for reduction in &mut state.reductions {
                        reduction.lookahead = follow[cfg.rules[reduction.rule].lhs];
                    }
                }
            }
        }
        let item_sets::ItemSets { states, predictions } = built;
        Ok(Self {
            method,
            states,
            predictions,
            prefixes,
            sets,
            resolutions: Vec::new(),
            error_token: cfg.error_token(),
            start_count,
        })
    }

    /// The first state for each start symbol.
    pub fn entries(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.start_count).map(StateId::new)
    }

    /// The shifts and gotos of `state`, in the order of their symbols.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = Transition> {
        let state = &self.states[state];
        Transition::overlay(&state.transitions, &self.predictions[state.prediction].transitions)
            .filter(|transition| self.is_on(state, transition.symbol))
    }

    /// Where `state` goes on `symbol`.
    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let state = &self.states[state];
        Transition::find(&state.transitions, symbol)
            .or_else(|| Transition::find(&self.predictions[state.prediction].transitions, symbol))
            .filter(|_| self.is_on(state, symbol))
    }

    /// The degree of the shifts and gotos that lead to `state`: the best reach of a kernel rule.
    pub fn degree(&self, state: StateId) -> f64 {
        let kernel = self.states[state].kernel.iter();
        kernel.map(|item| self.prefixes[item.prefix].reach).fold(0.0, f64::max)
    }

    /// Whether precedence has left `state` any transition that it has on `symbol`.
    fn is_on(&self, state: &State, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.sets.contains(state.shifts, token),
            Symbol::Nonterminal(_) => true,
        }
    }
}
