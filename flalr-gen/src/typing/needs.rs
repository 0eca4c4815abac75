//! Which nodes of a tree the actions can do without.

use super::{Carrier, Step, Work};
use crate::{
    ir::{Cfg, IdVec, RuleId, Symbol, TokenId},
    syntax::ast::Bound,
};

/// The tokens and rules whose nodes the evaluator reads.
#[derive(Clone, Debug)]
pub struct Needs {
    pub tokens: IdVec<TokenId, bool>,
    pub rules: IdVec<RuleId, bool>,
}

/// What `steps` need, if the runtime can leave the rest out for this grammar.
pub fn needs(cfg: &Cfg, steps: &[(RuleId, Step)], starts: &[Carrier]) -> Option<Needs> {
    if cfg.is_words || cfg.rules.iter().any(|rule| rule.context.is_some()) {
        return None;
    }
    // A phrase finds its span in its first token, whichever that is.
    let needs_spans =
        starts.contains(&Carrier::Phrase) || steps.iter().any(|(_, step)| reads_a_span(step));
    let is_more_than_a_link = |rhs: &[Symbol]| !matches!(rhs, [Symbol::Nonterminal(_)]);
    let mut needs = Needs {
        tokens: vec![needs_spans; cfg.tokens.len()].into(),
        rules: cfg.rules.iter().map(|rule| is_more_than_a_link(&rule.rhs)).collect(),
    };
    for (rule, step) in steps {
        needs.rules[*rule] = true;
        for (child, symbol) in cfg.rules[*rule].rhs.iter().enumerate() {
            if let Symbol::Token(token) = *symbol {
                needs.tokens[token] |= step.uses(child);
            }
        }
    }
    Some(needs)
}

fn reads_a_span(step: &Step) -> bool {
    let is_phrase = |(child, &carrier)| carrier == Carrier::Phrase && step.uses(child);
    let is_span = |bound| matches!(bound, Bound::Span | Bound::Text);
    step.is_fallible()
        || step.children.iter().enumerate().any(is_phrase)
        || matches!(&step.work, Work::Call(call) if call.parameters.iter().any(|p| is_span(p.bound)))
}

impl Needs {
    /// Whether a thin tree has a node for `symbol`.
    pub fn has(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.tokens[token],
            Symbol::Nonterminal(_) => true,
        }
    }
}
