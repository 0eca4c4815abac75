//! The hidden nonterminals behind groups and repeats.
//!
//! Equal helpers are one nonterminal: two copies would make the parser choose between them before
//! it has seen why. Repeats recurse on the left, so that they take no stack.

use std::collections::HashMap;

use super::{
    Origin,
    expand::{Expanded, Expander, Scope, shorten},
};
use crate::{
    analysis,
    diagnostics::Diagnostic,
    ir::{Context, Nonterminal, NonterminalId, Place, Precedence, Rule, Symbol},
    syntax::ast::{Alternative, Repeat, Term, TermKind},
};

#[derive(Default)]
pub struct Helpers {
    /// They follow all named rules.
    pub rules: Vec<Rule>,
    groups: HashMap<Vec<Branch>, NonterminalId>,
    repeats: HashMap<(Repeat, Vec<Symbol>), NonterminalId>,
    pub any_orders: HashMap<Vec<Symbol>, NonterminalId>,
    /// For `X?`, the helper that has only its `X`.
    pub present: HashMap<NonterminalId, NonterminalId>,
}

/// All that makes two alternatives of a group equal; the degree is in bits.
type Branch = (Vec<Symbol>, u64, i32, Option<String>, Option<Precedence>, Option<Context>);

fn branch(rule: &Rule) -> Branch {
    let Rule { rhs, degree, preference, message, precedence, context, .. } = rule.clone();
    (rhs, degree.to_bits(), preference, message, precedence, context)
}

impl<'a> Expander<'a> {
    pub fn group(
        &mut self,
        of: &'a [Alternative],
        place: Place,
        scope: &Scope,
    ) -> Expanded<Symbol> {
        let mut rules = Vec::with_capacity(of.len());
        for alternative in of {
            rules.push(self.rule(NonterminalId::default(), alternative, scope)?);
        }
        Ok(Symbol::Nonterminal(self.group_of(rules, place)))
    }

    fn group_of(&mut self, rules: Vec<Rule>, place: Place) -> NonterminalId {
        let key: Vec<_> = rules.iter().map(branch).collect();
        if let Some(&known) = self.helpers.groups.get(&key) {
            return known;
        }
        let branches: Vec<_> = rules.iter().map(|rule| self.describe(&rule.rhs, " ")).collect();
        let parts: Vec<_> = rules.iter().flat_map(|rule| rule.rhs.iter().copied()).collect();
        let lhs = self.helper(format!("({})", branches.join(" | ")), Origin::Group, &parts, place);
        self.helpers.rules.extend(rules.into_iter().map(|rule| Rule { lhs, ..rule }));
        self.helpers.groups.insert(key, lhs);
        lhs
    }

    pub fn repeat(
        &mut self,
        inner: &'a Term,
        repeat: Repeat,
        place: Place,
        scope: &Scope,
    ) -> Expanded<Symbol> {
        // A plain sequence goes straight into the repeat, which saves a reduction on each turn.
        let turn = match &inner.kind {
            TermKind::Group(alternatives) if is_plain_sequence(alternatives) => {
                self.rule(NonterminalId::default(), &alternatives[0], scope)?.rhs
            }
            _ => vec![self.term(inner, scope)?],
        };
        Ok(Symbol::Nonterminal(self.repeat_of(turn, repeat, place)))
    }

    pub fn repeat_of(&mut self, turn: Vec<Symbol>, repeat: Repeat, place: Place) -> NonterminalId {
        if let Some(&known) = self.helpers.repeats.get(&(repeat, turn.clone())) {
            return known;
        }
        let (name, sign) = (self.describe(&turn, " "), repeat.sign());
        let name =
            if turn.len() == 1 { format!("{name}{sign}") } else { format!("({name}){sign}") };
        let lhs = self.helper(name, Origin::Repeat(repeat, turn.clone()), &turn, place);
        let again = || [&[Symbol::Nonterminal(lhs)], turn.as_slice()].concat();
        let sides = match repeat {
            Repeat::Optional => [turn.clone(), Vec::new()],
            Repeat::Any => [again(), Vec::new()],
            Repeat::Some => [again(), turn.clone()],
        };
        let rules = sides.map(|rhs| self.plain_rule(lhs, rhs, place));
        self.helpers.rules.extend(rules);
        self.helpers.repeats.insert((repeat, turn), lhs);
        lhs
    }

    pub fn helper(
        &mut self,
        name: String,
        of: Origin,
        parts: &[Symbol],
        place: Place,
    ) -> NonterminalId {
        let helper = Nonterminal { name: shorten(name), label: None, is_hidden: true, place };
        self.add_nonterminal(helper, of, parts)
    }

    /// Refuses a repeat that could take any number of empty turns.
    pub fn check_repeats(&self) -> Expanded<()> {
        let nullable = analysis::nullable(&self.cfg);
        let is_nullable =
            |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(n) if nullable[n]);
        for (id, origin) in self.annotations.origins.enumerate() {
            if let Origin::Repeat(Repeat::Any | Repeat::Some, turn) = origin
                && turn.iter().all(is_nullable)
            {
                let message = "this is a repeat of something that can be empty";
                return Err(Diagnostic::new(self.cfg.nonterminals[id].place, message).help(
                    "every input would have endless parses: make each turn take at least one \
                     token, as in `X*` for `(X?)*`",
                ));
            }
        }
        Ok(())
    }
}

fn is_plain_sequence(alternatives: &[Alternative]) -> bool {
    matches!(alternatives, [only] if !only.terms.is_empty() && only.is_plain())
}
