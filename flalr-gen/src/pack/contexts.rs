//! The contexts of rules.

use flalr_runtime::tables::{Contexts, Extension, NONE, Prefixes, Run, Twin};
use indexmap::IndexSet;

use crate::{
    analysis::{Analysis, Groups},
    ir::{Cfg, Context, RuleId, Symbol},
};

/// Packs the contexts that a parse can meet, and adds their texts to `strings`.
pub(super) fn contexts(cfg: &Cfg, analysis: &Analysis, strings: &mut String) -> Contexts {
    let mut contexts = Contexts::default();
    if cfg.rules.iter().all(|rule| rule.context.is_none()) {
        return contexts;
    }
    let leader = |id: RuleId| cfg.rules[id].twin.unwrap_or(id);
    let usable = cfg.rules.ids().filter(|&id| cfg.rules[id].degree > 0.0);
    let twins = Groups::new(cfg.rules.len(), usable.map(|id| (leader(id).0, id)));
    let (mut left, mut right) = (Trie::default(), Trie::default());
    let mut runs = vec![Run::default(); cfg.rules.len()];
    let has_context = |id: &RuleId| cfg.rules[*id].context.is_some();
    for id in cfg.rules.ids().filter(|id| analysis.reach[*id] > 0.0 && has_context(id)) {
        let mut twins = twins.get(id.0).to_vec();
        twins.sort_by_key(|&twin| std::cmp::Reverse(cfg.rules[twin].merit()));
        twins.truncate(twins.iter().take_while(|id| has_context(id)).count() + 1);
        runs[id.0 as usize] = contexts.twins.append(twins.into_iter().map(|id| {
            let Some(context) = &cfg.rules[id].context else {
                return Twin { rule: id.0, left: NONE, right: NONE, text: Run::default() };
            };
            let start = strings.len() as u32;
            strings.push_str(&written(cfg, context));
            Twin {
                rule: id.0,
                left: left.add(cfg, context.left.iter()),
                right: right.add(cfg, context.right.iter().rev()),
                text: Run { start, len: strings.len() as u32 - start },
            }
        }));
    }
    if !contexts.twins.is_empty() {
        contexts.twins_of = cfg.rules.ids().map(|id| runs[leader(id).0 as usize]).collect();
        (contexts.left, contexts.right) = (left.pack(), right.pack());
        contexts.enforcer = Some(flalr_runtime::contexts::LINK);
    }
    contexts
}

/// `context` as in `Det Npl _`.
fn written(cfg: &Cfg, context: &Context) -> String {
    let names = |side: &[Symbol]| side.iter().map(|&symbol| cfg.describe(symbol)).collect();
    [names(&context.left), vec!["_".to_owned()], names(&context.right)].concat().join(" ")
}

/// Each prefix as a shorter one and the symbol after it.
#[derive(Default)]
struct Trie(IndexSet<(u32, u32)>);

impl Trie {
    /// The number of the prefix that is all of `symbols`.
    fn add<'a>(&mut self, cfg: &Cfg, symbols: impl Iterator<Item = &'a Symbol>) -> u32 {
        symbols.fold(NONE, |from, &symbol| self.0.insert_full((from, cfg.number(symbol))).0 as u32)
    }

    fn pack(&self) -> Prefixes {
        let symbols = self.0.iter().map(|&(_, symbol)| symbol + 1).max().unwrap_or(0);
        let edges =
            self.0.iter().zip(0..).map(|(&(from, symbol), to)| (symbol, Extension { from, to }));
        let edges = Groups::new(symbols as usize, edges);
        let mut prefixes = Prefixes::default();
        let runs = (0..symbols)
            .map(|symbol| prefixes.extensions.append(edges.get(symbol).iter().copied()));
        prefixes.extensions_of = runs.collect();
        prefixes
    }
}
