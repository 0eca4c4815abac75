//! `(A & B? & C)`: parts in any order.
//!
//! There is one helper for each set of parts that may still come. It takes any one of them and then
//! the helper for the others. So `n` parts need 2ⁿ helpers, where their orders would be `n!` rules.

use super::{
    Origin,
    expand::{Expanded, Expander, Scope},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Place, Symbol},
    syntax::ast::{Repeat, Term},
};

/// These take 4,083 helpers, and each further part would double that.
const MOST_PARTS: usize = 12;

impl<'a> Expander<'a> {
    pub fn any_order(&mut self, of: &'a [Term], place: Place, scope: &Scope) -> Expanded<Symbol> {
        if of.len() > MOST_PARTS {
            let message = format!("more than {MOST_PARTS} parts come in any order");
            return Err(Diagnostic::new(place, message)
                .help("write a repeat, as in `(A | B | C)*`, and refuse duplicates in an action"));
        }
        let parts = self.terms(of, scope)?;
        self.any_order_of(parts, place)
    }

    fn any_order_of(&mut self, parts: Vec<Symbol>, place: Place) -> Expanded<Symbol> {
        if let [only] = parts[..] {
            return Ok(only);
        }
        if let Some(&known) = self.helpers.any_orders.get(&parts) {
            return Ok(Symbol::Nonterminal(known));
        }
        self.charge_expansion(3 * parts.len(), place)?;
        let present: Vec<_> = parts.iter().map(|&part| self.present(part, place)).collect();
        let mut sides = Vec::new();
        for index in (0..parts.len()).filter(|&index| !parts[..index].contains(&parts[index])) {
            let others = [&parts[..index], &parts[index + 1..]].concat();
            sides.push(vec![present[index], self.any_order_of(others, place)?]);
        }
        if parts.iter().zip(&present).all(|(part, present)| part != present) {
            sides.push(Vec::new());
        }
        let name = format!("({})", self.describe(&parts, " & "));
        let origin = Origin::AnyOrder { parts: parts.clone(), present };
        let lhs = self.helper(name, origin, &parts, place);
        let rules: Vec<_> = sides.into_iter().map(|rhs| self.plain_rule(lhs, rhs, place)).collect();
        self.helpers.rules.extend(rules);
        self.helpers.any_orders.insert(parts, lhs);
        Ok(Symbol::Nonterminal(lhs))
    }

    /// `part` without its empty choice, and with the same type. A part that is left out then has no
    /// place in the order, which would give a parse for each.
    fn present(&mut self, part: Symbol, place: Place) -> Symbol {
        let Symbol::Nonterminal(id) = part else { return part };
        Symbol::Nonterminal(match self.annotations.origins[id].clone() {
            Origin::Repeat(Repeat::Any, turn) => self.repeat_of(turn, Repeat::Some, place),
            Origin::Repeat(Repeat::Optional, turn) => {
                self.helpers.present.get(&id).copied().unwrap_or_else(|| {
                    let name = format!("({})", self.describe(&turn, " "));
                    let origin = Origin::Repeat(Repeat::Optional, turn.clone());
                    let lhs = self.helper(name, origin, &turn, place);
                    self.helpers.rules.push(self.plain_rule(lhs, turn, place));
                    self.helpers.present.insert(id, lhs);
                    lhs
                })
            }
            _ => id,
        })
    }
}
