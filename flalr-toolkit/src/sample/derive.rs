//! Random derivations of bounded length.

use std::cmp::Reverse;

use fastrand::Rng;
use flalr_gen::{
    analysis::{add_lengths, best_derivations},
    ir::{Cfg, IdVec, NonterminalId, Rule, Symbol, TokenId},
};

use super::Lottery;

/// How many derivations may outgrow the bound before one is steered to stay within it.
const FREE_TRIES: usize = 100;
/// Cycles and empty rules take steps and give no tokens. Past this many steps for each token, a
/// derivation takes the shortest way out.
const STEPS_PER_TOKEN: usize = 100;

pub(super) struct Deriver<'g> {
    /// The rules that can be completed, each with the fewest tokens that takes, shortest first.
    rules: IdVec<NonterminalId, Lottery<(u32, &'g Rule)>>,
    /// The root and the length of a shortest derivation.
    shortest: IdVec<NonterminalId, Option<(u32, &'g Rule)>>,
}

impl<'g> Deriver<'g> {
    pub fn new(cfg: &'g Cfg, can_spell: impl Fn(TokenId) -> bool) -> Self {
        let tokens = |rule: &'g Rule| {
            rule.rhs.iter().filter_map(|symbol| match *symbol {
                Symbol::Token(token) => Some(token),
                Symbol::Nonterminal(_) => None,
            })
        };
        let is_on = |rule: &&'g Rule| rule.degree > 0.0 && tokens(rule).all(&can_spell);
        let usable: Vec<_> = cfg.rules.iter().filter(|r| r.twin.is_none()).filter(is_on).collect();
        let parts = |&rule: &&'g Rule| {
            (rule.lhs, Reverse(tokens(rule).count() as u32), rule.nonterminals())
        };
        let count = cfg.nonterminals.len();
        let mut shortest: IdVec<NonterminalId, _> = vec![None; count].into();
        for (&rule, Reverse(length)) in best_derivations(count, &usable, parts, add_lengths) {
            shortest[rule.lhs] = Some((length, rule));
        }

        let mut rules: IdVec<NonterminalId, _> = vec![Vec::new(); count].into();
        for rule in usable {
            let add = |sum, child| Some(add_lengths(sum, Reverse(shortest[child]?.0)));
            let length = rule.nonterminals().try_fold(parts(&rule).1, add);
            rules[rule.lhs].extend(length.map(|Reverse(length)| (rule.degree, (length, rule))));
        }
        rules.iter_mut().for_each(|rules| rules.sort_by_key(|&(_, (length, _))| length));
        Self { rules: rules.into_iter().map(Lottery::new).collect(), shortest }
    }

    /// The fewest tokens in a phrase of `nonterminal`, if it has one.
    pub fn shortest(&self, nonterminal: NonterminalId) -> Option<u32> {
        self.shortest[nonterminal].map(|(length, _)| length)
    }

    /// A phrase of `start` with at most `room` tokens, which its shortest must not exceed.
    ///
    /// Throwing out long derivations keeps the odds among the others. Steering does not, so it is
    /// kept for grammars whose derivations hardly ever end.
    pub fn derive(&self, start: NonterminalId, room: u32, rng: &mut Rng) -> Vec<TokenId> {
        let mut tries = (0..=FREE_TRIES).map(|index| index == FREE_TRIES);
        let phrase = tries.find_map(|is_steered| self.try_once(start, room, is_steered, rng));
        phrase.expect("a steered derivation always has a rule that fits")
    }

    fn try_once(
        &self,
        start: NonterminalId,
        room: u32,
        is_steered: bool,
        rng: &mut Rng,
    ) -> Option<Vec<TokenId>> {
        // The room that is left if all that is pending takes its shortest phrase.
        let mut spare = room - self.shortest(start)?;
        let mut steps =
            (room as usize).saturating_add(self.rules.len()).saturating_mul(STEPS_PER_TOKEN);
        let (mut tokens, mut pending) = (Vec::new(), vec![Symbol::Nonterminal(start)]);
        while let Some(symbol) = pending.pop() {
            let lhs = match symbol {
                Symbol::Nonterminal(lhs) => lhs,
                Symbol::Token(token) => {
                    tokens.push(token);
                    continue;
                }
            };
            let (least, way_out) = self.shortest[lhs]?;
            if steps == 0 {
                // An empty phrase adds nothing, however large its tree.
                pending.extend(way_out.rhs.iter().rev().filter(|_| least > 0));
                continue;
            }
            steps -= 1;
            let is_allowed = |&(length, _): &(u32, _)| !is_steered || length - least <= spare;
            let &(length, rule) = self.rules[lhs].draw(rng, is_allowed)?;
            spare = spare.checked_sub(length - least)?;
            pending.extend(rule.rhs.iter().rev());
        }
        Some(tokens)
    }
}
