//! For typed values: a small lexer's DFA as nested loops, which are faster than its table.
//!
//! A step to a state that is around it goes on with that state's loop. Any other step holds a copy
//! of its target's loop. So the state is the place in the code, and no step waits for a look-up.

use flalr_runtime::tables::{Dfa, DfaStep, Lexer, Tables};
use indexmap::IndexMap;
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

use super::{allow_lints, number};

/// Enough for the tokens of a data format. Keywords beside names need more, and keep the table.
const MAX_LOOPS: usize = 96;

/// The function that a `Scan` of the runtime needs, unless the lexer is more than a small DFA.
pub(super) fn function(tables: &Tables) -> Option<TokenStream> {
    let Tables { lexer, grammar, .. } = tables;
    if lexer.is_dynamic() || lexer.matchers.machine.is_some() {
        return None;
    }
    let (dfa, token_count) = (&lexer.dfa, grammar.token_count);
    let body = Unfolder { dfa, token_count, around: Vec::new(), loops: 0 }.state(Dfa::START)?;
    let lints = allow_lints();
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

struct Unfolder<'a> {
    dfa: &'a Dfa,
    token_count: u32,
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
            // Most blanks are one space, which a look at the next byte passes sooner.
            let enters_blank = state == Dfa::START && bytes.contains(&b' ');
            let step = self.step(DfaStep(step), !enters_blank)?;
            arms.push(quote!(#pattern => { #step }));
        }
        self.around.pop();
        let label = label(state);
        Some(quote!(#label: loop { match *bytes.get(position)? { #(#arms)* } }))
    }

    fn step(&mut self, step: DfaStep, may_skip: bool) -> Option<TokenStream> {
        let meaning = number(step.number() as usize);
        if step.ends_match() {
            let advance = step.is_final().then(|| quote!(position += 1;));
            return Some(match step.number().checked_sub(self.token_count) {
                None => quote! {
                    #advance
                    return ::core::option::Option::Some(
                        ::flalr_runtime::tokens::Lexeme::plain(#meaning, start, position as _)
                    );
                },
                Some(Lexer::BLANK) => quote!(#advance continue 'token;),
                Some(_) => quote!(return ::core::option::Option::None;),
            });
        }
        let advance = if step.is_looping() && may_skip {
            let index = number(step.loop_index());
            quote! {
                position = ::flalr_runtime::value::eager::skip(&__FLALR_TABLES, #index, bytes, position + 1);
            }
        } else {
            quote!(position += 1;)
        };
        let target = if self.around.contains(&step.number()) {
            let label = label(step.number());
            quote!(continue #label;)
        } else {
            self.state(step.number())?
        };
        Some(quote!(#advance #target))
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
