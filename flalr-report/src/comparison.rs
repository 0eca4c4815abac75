//! The three methods side by side.

use std::fmt;

use flalr_gen::{
    Method,
    automaton::Automaton,
    ir::{IdVec, StateId},
    pack,
};
use rustc_hash::FxHashMap;

use crate::Tables;

const METHODS: [Method; 3] = [Method::Slr, Method::Lalr, Method::Lr1];

/// How large the tables of one method are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// As [`Tables::states`].
    pub states: usize,
    /// As [`Tables::shift_reduce`].
    pub shift_reduce: usize,
    /// As [`Tables::reduce_reduce`].
    pub reduce_reduce: usize,
    /// The bytes of ACTION and GOTO in a generated parser. They may change between versions.
    pub bytes: usize,
}

/// The sizes of a grammar's tables under each method. It displays as a table.
#[derive(Clone, Debug)]
pub struct Comparison {
    sizes: [Option<Size>; 3],
    max_states: usize,
}

/// How the canonical automaton maps onto one whose states are cores.
pub struct Merges {
    /// For each core, the canonical states that have it.
    pub canonical_states: IdVec<StateId, Vec<StateId>>,
    size: Size,
}

impl Comparison {
    /// The size under `method`, unless that automaton is past the limit on states.
    pub fn size(&self, method: Method) -> Option<Size> {
        self.iter().find(|&(listed, _)| listed == method)?.1
    }

    /// Each method with its size, from the weakest to the strongest.
    pub fn iter(&self) -> impl Iterator<Item = (Method, Option<Size>)> + use<> {
        METHODS.into_iter().zip(self.sizes)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "method            states  shift/reduce  reduce/reduce       bytes")?;
        self.iter().try_for_each(|(method, size)| {
            write!(f, "{:<15}", method.title())?;
            match size {
                Some(Size { states, shift_reduce, reduce_reduce, bytes }) => {
                    writeln!(f, "{states:>9}{shift_reduce:>14}{reduce_reduce:>15}{bytes:>12}")
                }
                None => writeln!(f, "   not built: past the limit of {} states", self.max_states),
            }
        })
    }
}

impl Tables {
    /// Builds the tables by all three methods, each up to the limit on states.
    pub fn comparison(&self) -> Comparison {
        let size = |method| match method {
            _ if method == self.method() => Some(self.size_of(&self.automaton)),
            Method::Lr1 => self.merges().map(|merges| merges.size),
            _ => self.by(method).map(|automaton| self.size_of(&automaton)),
        };
        Comparison { sizes: METHODS.map(size), max_states: self.limits.states }
    }

    /// The canonical states that each state merges. There are none to show if the states are
    /// canonical themselves, or if the canonical automaton is past the limit.
    #[doc(hidden)]
    pub fn merges(&self) -> Option<&Merges> {
        let build = || {
            let canonical = (self.method() != Method::Lr1).then(|| self.by(Method::Lr1))??;
            let states = &self.automaton.states;
            let by_core: FxHashMap<_, _> =
                states.enumerate().map(|(id, it)| (it.core(), id)).collect();
            let mut canonical_states: IdVec<_, _> = vec![Vec::new(); states.len()].into();
            for (id, state) in canonical.states.enumerate() {
                // Precedence may have cut off a core whose canonical states are still in use.
                if let Some(&merged) = by_core.get(&state.core()) {
                    canonical_states[merged].push(id);
                }
            }
            Some(Merges { canonical_states, size: self.size_of(&canonical) })
        };
        self.merges.get_or_init(build).as_ref()
    }

    fn by(&self, method: Method) -> Option<Automaton> {
        Automaton::new(&self.cfg, &self.analysis, method, self.limits.states).ok()
    }

    fn size_of(&self, automaton: &Automaton) -> Size {
        let (counts, packed) = (automaton.conflict_counts(), pack::automaton(&self.cfg, automaton));
        let arrays = [
            packed.states.bytes(),
            packed.entries.bytes(),
            packed.token_sets.bytes(),
            packed.usual_targets.bytes(),
            packed.exceptions.bytes(),
            packed.reductions.bytes(),
        ];
        Size {
            states: automaton.states.len(),
            shift_reduce: counts.shift_reduce,
            reduce_reduce: counts.reduce_reduce,
            bytes: arrays.iter().map(|bytes| bytes.len()).sum(),
        }
    }
}
