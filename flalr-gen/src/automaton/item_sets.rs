//! The collection of item sets, by closure and goto: LR(0) cores, or canonical LR(1) states.
//!
//! Most of a state's transitions come from its predicted items alone, and many states predict the
//! same. So those transitions are computed once for each prediction, and a state pays only for the
//! symbols that follow a dot in its kernel.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Budget, Closure, KernelItem, NO_STATE, Predicted, Prediction, Prefixes, Reduction, State,
    TooLarge, Transition,
};
use crate::{
    analysis::{SetId, TokenSets},
    ir::{Id, IdVec, PredictionId, PrefixId, StateId, Symbol, TokenId},
};

/// Roughly what a transition takes with its share of a closure, and what a kernel takes.
const TRANSITION_BYTES: usize = 40;
const KERNEL_BYTES: usize = 64;

pub(super) struct ItemSets {
    pub(super) states: IdVec<StateId, State>,
    pub(super) predictions: IdVec<PredictionId, Prediction>,
}

/// Builds the item sets, numbered breadth first from the entry state of each start symbol. Unless
/// they are canonical, every lookahead is left empty.
pub(super) fn build(
    prefixes: &Prefixes,
    start_count: usize,
    is_canonical: bool,
    budget: Budget,
    sets: &mut TokenSets,
) -> Result<ItemSets, TooLarge> {
    let mut builder = Builder {
        prefixes,
        closure: Closure::new(prefixes),
        sets,
        is_canonical,
        kernels: IndexSet::default(),
        kernel_states: Vec::new(),
        state_kernels: IdVec::default(),
        by_seeds: FxHashMap::default(),
        closures: IndexSet::default(),
        drafts: IdVec::default(),
        bytes: 0,
    };
    for index in 0..start_count {
        let kernel =
            builder.intern(&[KernelItem { prefix: prefixes.start(index), ..Default::default() }]);
        builder.state_of(kernel);
    }
    let mut states = IdVec::<StateId, State>::default();
    while let Some(&kernel) = builder.state_kernels.get(states.next_id()) {
        states.push(builder.expand(kernel));
        budget.allow_states(builder.state_kernels.len())?;
        budget.less(builder.bytes + builder.sets.bytes())?;
    }
    Ok(ItemSets { states, predictions: builder.into_predictions() })
}

/// A position in [`Builder::kernels`].
type KernelId = u32;

/// A prediction whose transitions lead to kernels, which may never become states: every state with
/// this prediction may add items of its own to them.
struct Draft {
    moves: Vec<(Symbol, KernelId)>,
    /// The moves that no state has taken yet.
    untaken: Vec<(Symbol, KernelId)>,
    shifts: SetId,
    empty_rules: Vec<Reduction>,
}

struct Builder<'a> {
    prefixes: &'a Prefixes,
    closure: Closure<'a>,
    sets: &'a mut TokenSets,
    is_canonical: bool,
    kernels: IndexSet<Box<[KernelItem]>, FxBuildHasher>,
    kernel_states: Vec<StateId>,
    state_kernels: IdVec<StateId, KernelId>,
    by_seeds: FxHashMap<Vec<Predicted>, PredictionId>,
    closures: IndexSet<Vec<Predicted>, FxBuildHasher>,
    drafts: IdVec<PredictionId, Draft>,
    /// An estimate of the memory in use.
    bytes: usize,
}

impl Builder<'_> {
    /// Closes `kernel` and finds its successors.
    fn expand(&mut self, kernel: KernelId) -> State {
        let kernel = self.kernels[kernel as usize].clone();
        let prediction = self.predict(&kernel);
        let own = self.goto(kernel.iter().copied(), Some(prediction));

        let draft = &mut self.drafts[prediction];
        let is_own = |symbol| own.binary_search_by_key(&symbol, |&(own, _)| own).is_ok();
        let mut taken = own.clone();
        taken.extend(draft.untaken.extract_if(.., |&mut (symbol, _)| !is_own(symbol)));
        draft.untaken.shrink_to_fit();
        taken.sort_by_key(|&(symbol, _)| symbol);

        let accepts = kernel.iter().any(|item| self.prefixes[item.prefix].accepts());
        let own_shifts = self.sets.of(tokens(&own).chain(accepts.then_some(TokenId::END)));
        let shifts = self.sets.union([draft.shifts, own_shifts]);
        let mut reductions = draft.empty_rules.clone();
        reductions.extend(self.reductions(kernel.iter().copied()));
        reductions.sort_unstable_by_key(|reduction| reduction.rule);

        self.bytes += size_of_val(&reductions[..]);
        taken.into_iter().for_each(|(_, kernel)| _ = self.state_of(kernel));
        let transitions = self.transitions(own);
        State { kernel, prediction, transitions, shifts, forbidden: SetId::EMPTY, reductions }
    }

    fn predict(&mut self, kernel: &[KernelItem]) -> PredictionId {
        let seeds = self.closure.seeds(kernel, self.is_canonical.then_some(self.sets));
        if let Some(&prediction) = self.by_seeds.get(&seeds) {
            return prediction;
        }
        let closure = self.closure.close(&seeds, self.is_canonical.then_some(self.sets));
        let (index, is_new) = self.closures.insert_full(closure);
        if is_new {
            let root = |predicted: &Predicted| KernelItem {
                prefix: self.prefixes.root(predicted.nonterminal),
                lookahead: predicted.lookahead,
            };
            let items: Vec<_> = self.closures[index].iter().map(root).collect();
            let moves = self.goto(items.iter().copied(), None);
            let empty_rules = self.reductions(items.into_iter()).collect();
            let shifts = self.sets.of(tokens(&moves));
            self.drafts.push(Draft { untaken: moves.clone(), moves, shifts, empty_rules });
        }
        self.bytes += size_of_val(&seeds[..]);
        self.by_seeds.insert(seeds, PredictionId::new(index));
        PredictionId::new(index)
    }

    /// For each symbol after a dot in `items`, the kernel that comes of moving the dot over it, in
    /// `items` and in the items of `prediction`.
    fn goto(
        &mut self,
        items: impl Iterator<Item = KernelItem>,
        prediction: Option<PredictionId>,
    ) -> Vec<(Symbol, KernelId)> {
        let prefixes = self.prefixes;
        let mut advanced = Vec::new();
        for KernelItem { prefix, lookahead } in items {
            let advance =
                |prefix: PrefixId| (prefixes[prefix].symbol, KernelItem { prefix, lookahead });
            advanced.extend(prefixes.children(prefix).map(advance));
        }
        // Each item's children are already in order, and the stable sort merges such runs.
        advanced.sort_by_key(|&(symbol, _)| symbol);

        let mut moves = Vec::new();
        let mut kernel = Vec::new();
        for run in advanced.chunk_by(|a, b| a.0 == b.0) {
            let symbol = run[0].0;
            let predicted = prediction.map_or(&[][..], |prediction| &self.drafts[prediction].moves);
            kernel.clear();
            if let Ok(position) = predicted.binary_search_by_key(&symbol, |&(symbol, _)| symbol) {
                kernel.extend_from_slice(&self.kernels[predicted[position].1 as usize]);
            }
            // Prefixes are numbered shortest first, so the kernel stays in order.
            kernel.extend(run.iter().map(|&(_, item)| item));
            moves.push((symbol, self.intern(&kernel)));
        }
        self.bytes += moves.len() * TRANSITION_BYTES;
        moves.shrink_to_fit();
        moves
    }

    fn reductions(
        &self,
        items: impl Iterator<Item = KernelItem>,
    ) -> impl Iterator<Item = Reduction> {
        items.flat_map(|KernelItem { prefix, lookahead }| {
            self.prefixes
                .complete_rules(prefix)
                .iter()
                .map(move |&rule| Reduction { rule, lookahead })
        })
    }

    fn intern(&mut self, kernel: &[KernelItem]) -> KernelId {
        debug_assert!(kernel.is_sorted());
        self.kernels.get_index_of(kernel).unwrap_or_else(|| {
            self.bytes += KERNEL_BYTES + 2 * size_of_val(kernel);
            self.kernel_states.push(NO_STATE);
            self.kernels.insert_full(kernel.into()).0
        }) as KernelId
    }

    fn state_of(&mut self, kernel: KernelId) -> StateId {
        let state = &mut self.kernel_states[kernel as usize];
        if *state == NO_STATE {
            *state = self.state_kernels.push(kernel);
        }
        *state
    }

    fn transitions(&self, moves: Vec<(Symbol, KernelId)>) -> Vec<Transition> {
        let transition =
            |(symbol, kernel)| Transition { symbol, target: self.kernel_states[kernel as usize] };
        moves.into_iter().map(transition).filter(|it| it.target != NO_STATE).collect()
    }

    fn into_predictions(mut self) -> IdVec<PredictionId, Prediction> {
        let closures = std::mem::take(&mut self.closures);
        let predictions = closures.into_iter().zip(self.drafts.ids()).map(|(nonterminals, id)| {
            let moves = std::mem::take(&mut self.drafts[id].moves);
            Prediction { nonterminals, transitions: self.transitions(moves) }
        });
        predictions.collect()
    }
}

fn tokens(moves: &[(Symbol, KernelId)]) -> impl Iterator<Item = TokenId> + Clone {
    moves.iter().map_while(|&(symbol, _)| match symbol {
        Symbol::Token(token) => Some(token),
        Symbol::Nonterminal(_) => None,
    })
}
