//! For `%eager`: a small lexer's DFA as nested loops, which are faster than its table.
//!
//! A step to a state that is around it goes on with that state's loop. Any other step holds a copy
//! of its target's loop. So the state is the place in the code, and no step waits for a look-up.

use flalr_runtime::tables::{Dfa, DfaStep};
use indexmap::IndexMap;
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::number;

/// Enough for the tokens of a data format. Keywords beside names need more, and keep the table.
const MAX_LOOPS: usize = 96;

/// A closure that gives the meaning and the end of the match at a position, as the table does.
pub(super) fn closure(dfa: &Dfa) -> TokenStream {
    let body = Unfolder { dfa, around: Vec::new(), loops: 0 }.state(Dfa::START);
    let body = body.unwrap_or_else(|| quote!(__rt::eager::scan(&__FLALR_TABLES, bytes, position)));
    quote! {
        #[inline(always)]
        |bytes: &[::core::primitive::u8], mut position: ::core::primitive::usize| { #body }
    }
}

struct Unfolder<'a> {
    dfa: &'a Dfa,
    /// The states whose loops are open.
    around: Vec<u32>,
    loops: usize,
}

impl Unfolder<'_> {
    /// The loop of `state`, unless that makes too many.
    fn state(&mut self, state: u32) -> Option<TokenStream> {
        self.loops += 1;
        if self.loops > MAX_LOOPS {
            return None;
        }
        let mut bytes_of = IndexMap::<u32, Vec<u8>>::new();
        for byte in 0..=u8::MAX {
            bytes_of.entry(self.dfa.step(state, byte).0).or_default().push(byte);
        }
        bytes_of.sort_by(|_, one, _, other| one.len().cmp(&other.len()));
        self.around.push(state);
        let mut arms = Vec::new();
        for (&step, bytes) in &bytes_of {
            let pattern = if arms.len() + 1 == bytes_of.len() { quote!(_) } else { pattern(bytes) };
            let step = self.step(DfaStep(step))?;
            arms.push(quote!(#pattern => { #step }));
        }
        self.around.pop();
        let label = label(state);
        Some(quote!(#label: loop { match *bytes.get(position)? { #(#arms)* } }))
    }

    fn step(&mut self, step: DfaStep) -> Option<TokenStream> {
        let meaning = number(step.number() as usize);
        Some(if step.is_dead() {
            quote!(return ::core::option::Option::Some((#meaning, position));)
        } else if step.is_final() {
            quote!(return ::core::option::Option::Some((#meaning, position + 1));)
        } else if !step.is_plain() {
            let index = number(step.loop_index());
            quote!(position = __rt::eager::skip(&__FLALR_TABLES, #index, bytes, position + 1);)
        } else if self.around.contains(&step.number()) {
            let label = label(step.number());
            quote!(position += 1; continue #label;)
        } else {
            let target = self.state(step.number())?;
            quote!(position += 1; #target)
        })
    }
}

fn label(state: u32) -> TokenStream {
    let (quote, name) = (Punct::new('\'', Spacing::Joint), format_ident!("state_{state}"));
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
