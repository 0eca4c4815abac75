//! For typed values: a small lexer's DFA as code, which is faster than its table.
//!
//! The state is the place in the code, so no step waits for a look-up. Rust has no `goto`. So each
//! state is a loop that holds the states which it dominates, each after a labelled block. A step
//! back continues a loop, and a step forward leaves a block (Ramsey, "Beyond Relooper").

use flalr_runtime::tables::{Dfa, DfaStep, Lexer, Tables};
use indexmap::{IndexMap, IndexSet};
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::{allow_lints, number};

/// A set of states, a bit each.
type States = u64;

/// Enough for the tokens of a data format. Keywords beside names need more, and keep the table.
const MAX_STATES: usize = States::BITS as usize;

/// The function that a `Scan` of the runtime needs, unless the lexer is more than a small DFA.
pub(super) fn function(tables: &Tables) -> Option<TokenStream> {
    let Tables { lexer, grammar, .. } = tables;
    if lexer.is_dynamic() || lexer.matchers.machine.is_some() {
        return None;
    }
    let (body, lints) = (Graph::new(&lexer.dfa, grammar.token_count)?.state(0), allow_lints());
    Some(quote! {
        #lints
        #[allow(unused_labels, unused_mut, unused_variables)]
        #[inline(always)]
        fn __flalr_scan(bytes: &[::core::primitive::u8], mut position: ::core::primitive::usize)
            -> ::core::option::Option<::flalr_runtime::tokens::Lexeme>
        {
            'token: loop {
                let start = position as ::core::primitive::u32;
                #body
            }
        }
    })
}

/// The steps of a state, each with its bytes. The step with the most is last.
type Steps = IndexMap<u32, Vec<u8>>;

struct Graph {
    token_count: u32,
    /// The states in reverse postorder, which numbers them. Only a step back closes a cycle.
    states: IndexMap<u32, Steps>,
    /// For each state, the others that every path to it passes.
    dominators: Vec<States>,
}

impl Graph {
    /// Gives `None` if there are too many states, or if a cycle can be entered at two of them.
    fn new(dfa: &Dfa, token_count: u32) -> Option<Self> {
        let mut states = IndexMap::new();
        add_in_postorder(dfa, Dfa::START, &mut IndexSet::new(), &mut states)?;
        states.reverse();
        let mut dominators = vec![States::MAX; states.len()];
        dominators[0] = 0;
        for (from, steps) in states.values().enumerate() {
            let passed = dominators[from] | 1 << from;
            for to in targets(steps).filter_map(|state| states.get_index_of(&state)) {
                if to > from {
                    dominators[to] &= passed;
                } else if passed >> to & 1 == 0 {
                    return None;
                }
            }
        }
        Some(Self { token_count, states, dominators })
    }

    /// The loop of a state.
    fn state(&self, index: usize) -> TokenStream {
        let steps = &self.states[index];
        let arms = steps.iter().enumerate().map(|(arm, (&step, bytes))| {
            let pattern = if arm + 1 == steps.len() { quote!(_) } else { pattern(bytes) };
            // Most blanks are one space, which a look at the next byte passes sooner.
            let enters_blank = index == 0 && bytes.contains(&b' ');
            let step = self.step(index, DfaStep(step), !enters_blank);
            quote!(#pattern => { #step })
        });
        let mut body = quote!(match *bytes.get(position)? { #(#arms)* });
        let is_held = |&other: &usize| self.dominators[other].checked_ilog2() == Some(index as u32);
        for held in (0..self.states.len()).filter(is_held) {
            let (label, code) = (label("to", held), self.state(held));
            body = quote!(#label: { #body } #code);
        }
        let label = label("state", index);
        quote!(#label: loop { #body })
    }

    fn step(&self, from: usize, step: DfaStep, may_skip: bool) -> TokenStream {
        if step.ends_match() {
            let (token, advance) =
                (number(step.number() as usize), step.is_final().then(|| quote!(position += 1;)));
            return match step.number().checked_sub(self.token_count) {
                None => quote! {
                    #advance
                    return ::core::option::Option::Some(
                        ::flalr_runtime::tokens::Lexeme::plain(#token, start, position as _)
                    );
                },
                Some(Lexer::BLANK) => quote!(#advance continue 'token;),
                Some(_) => quote!(return ::core::option::Option::None;),
            };
        }
        let advance = if step.is_looping() && may_skip {
            let index = number(step.loop_index());
            quote! {
                position = ::flalr_runtime::value::eager::skip(&__FLALR_TABLES, #index, bytes, position + 1);
            }
        } else {
            quote!(position += 1;)
        };
        let to = self.states.get_index_of(&step.number()).expect("every target was added");
        let (jump, label) = match to > from {
            true => (quote!(break), label("to", to)),
            false => (quote!(continue), label("state", to)),
        };
        quote!(#advance #jump #label;)
    }
}

fn add_in_postorder(
    dfa: &Dfa,
    state: u32,
    seen: &mut IndexSet<u32>,
    states: &mut IndexMap<u32, Steps>,
) -> Option<()> {
    if !seen.insert(state) {
        return Some(());
    } else if seen.len() > MAX_STATES {
        return None;
    }
    let mut steps = Steps::new();
    for byte in 0..=u8::MAX {
        steps.entry(dfa.step(state, byte).0).or_default().push(byte);
    }
    steps.sort_by(|_, one, _, other| one.len().cmp(&other.len()));
    targets(&steps).try_for_each(|target| add_in_postorder(dfa, target, seen, states))?;
    states.insert(state, steps);
    Some(())
}

fn targets(steps: &Steps) -> impl Iterator<Item = u32> {
    steps.keys().map(|&step| DfaStep(step)).filter(|step| !step.ends_match()).map(DfaStep::number)
}

fn label(kind: &str, index: usize) -> TokenStream {
    let (quote, name) = (Punct::new('\'', Spacing::Joint), format_ident!("{kind}_{index}"));
    quote!(#quote #name)
}

/// A pattern for `bytes`, which are in order.
fn pattern(bytes: &[u8]) -> TokenStream {
    let runs = bytes.chunk_by(|byte, next| byte + 1 == *next).map(|run| {
        let [first, last] = [run[0], run[run.len() - 1]].map(|byte| number(byte.into()));
        if run.len() == 1 { quote!(#first) } else { quote!(#first..=#last) }
    });
    quote!(#(#runs)|*)
}
