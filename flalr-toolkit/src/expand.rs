//! A grammar with contexts as one without.

use flalr_gen::{
    Error, Grammar,
    analysis::AdmissibleTrees,
    check::no_sentence,
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, Nonterminal, NonterminalId, Place, Rule, RuleId, Symbol, TokenId},
};
use flalr_runtime::{
    forest::sppf::{Packing, Sppf, VertexId},
    tables::NONE,
};
use rustc_hash::FxHashMap;

use crate::rewrite::{Names, require_no_table_features, with_rules};

/// The memory allowed for each rule of the limit, and at least. Some goes on rules that turn out
/// to be in no tree.
const BYTES_PER_RULE: usize = 256;
const LEAST_BYTES: usize = 8 << 20;

/// A grammar without contexts in which every input has the same degree, the same number of parses
/// and the same trees. Each nonterminal is split by what it needs of its neighbours and what it
/// offers them, and the parts keep its name in trees.
///
/// The size can be exponential in the number of contexts. It fails past the grammar's limit on
/// [`rules`](flalr_gen::Limits::rules), if contexts leave a start symbol no sentence, and for a
/// grammar with both contexts and precedence.
///
/// ```
/// let rules = r#"S -> N V; N -> "he" | "they"; V -> "is" / "he" _ | "are" / "they" _;"#;
/// let plain = flalr_toolkit::expand_contexts(&rules.parse()?)?;
/// let tree = plain.parser()?.parse_best("they are").unwrap();
/// assert_eq!(tree.to_string(), "(S (N they) (V are))");
/// # Ok::<(), flalr_gen::Error>(())
/// ```
pub fn expand_contexts(grammar: &Grammar) -> Result<Grammar, Error> {
    let (cfg, sources) = (grammar.cfg(), grammar.sources());
    if cfg.rules.iter().all(|rule| rule.context.is_none()) {
        return Ok(grammar.clone());
    }
    let max_rules = grammar.options().limits.rules;
    let plain = expand(cfg, max_rules).map_err(|fault| Error::new(fault, sources))?;
    Grammar::from_cfg(plain, sources.clone(), &grammar.options().clone().normalize(false))
}

fn expand(cfg: &Cfg, max_rules: usize) -> Result<Cfg, Diagnostic> {
    require_no_table_features(cfg, "the expansion of contexts")?;
    let too_large = || {
        let message = format!("the expansion of contexts exceeds the limit of {max_rules} rules");
        Diagnostic::new(Place::default(), message)
            .help("raise `--max-rules` or `Limits::rules`; parsing needs no expansion")
    };
    let max_bytes = max_rules.saturating_mul(BYTES_PER_RULE).max(LEAST_BYTES);
    let trees = AdmissibleTrees::new(cfg, max_bytes).map_err(|_| too_large())?;
    let mut parts =
        Parts { cfg, graph: &trees.graph, vertices: IdVec::default(), ids: FxHashMap::default() };
    let starts = cfg.starts.iter().zip(&trees.starts).map(|(&start, vertex)| {
        vertex.map(|vertex| parts.nonterminal(vertex)).ok_or_else(|| no_sentence(cfg, start))
    });
    let starts = starts.collect::<Result<Vec<_>, _>>()?;

    let (mut rules, mut lhs) = (IdVec::<RuleId, _>::default(), NonterminalId(0));
    while (lhs.0 as usize) < parts.vertices.len() {
        let mut packings = parts.graph.packings_of(parts.vertices[lhs]).to_vec();
        if rules.len() + packings.len() > max_rules {
            return Err(too_large());
        }
        packings.sort_by_key(|packing| packing.rule);
        packings.into_iter().for_each(|packing| _ = rules.push(parts.rule(lhs, packing)));
        lhs.0 += 1;
    }
    Ok(with_rules(cfg, parts.named(starts.len()), rules, starts))
}

/// The vertices that have become nonterminals, in the order in which rules first use them.
struct Parts<'a> {
    cfg: &'a Cfg,
    graph: &'a Sppf,
    vertices: IdVec<NonterminalId, VertexId>,
    ids: FxHashMap<VertexId, NonterminalId>,
}

impl Parts<'_> {
    fn nonterminal(&mut self, vertex: VertexId) -> NonterminalId {
        *self.ids.entry(vertex).or_insert_with(|| self.vertices.push(vertex))
    }

    /// The number of the symbol that `vertex` is part of, or [`NONE`] for a tail.
    fn origin(&self, vertex: VertexId) -> u32 {
        self.graph.vertices[vertex].end
    }

    /// A tail that can go several ways becomes a hidden nonterminal: written out, the ways of a
    /// long rule would multiply.
    fn rule(&mut self, lhs: NonterminalId, packing: Packing) -> Rule {
        let (mut rhs, mut pending) = (Vec::new(), Vec::from_iter(packing.children().rev()));
        while let Some(child) = pending.pop() {
            match (self.graph.packings_of(child), self.origin(child)) {
                ([], token) => rhs.push(Symbol::Token(TokenId(token))),
                ([only], NONE) => pending.extend(only.children().rev()),
                _ => rhs.push(Symbol::Nonterminal(self.nonterminal(child))),
            }
        }
        if packing.rule == NONE {
            return Rule::new(lhs, rhs, Place::default());
        }
        let Rule { degree, preference, ref message, place, .. } =
            self.cfg.rules[RuleId(packing.rule)];
        Rule { degree, preference, message: message.clone(), ..Rule::new(lhs, rhs, place) }
    }

    /// The nonterminals, of which the first `start_count` are the start symbols. Those keep their
    /// names, as does one that was not split.
    fn named(&self, start_count: usize) -> IdVec<NonterminalId, Nonterminal> {
        let mut counts = FxHashMap::<u32, usize>::default();
        self.vertices
            .iter()
            .for_each(|&vertex| *counts.entry(self.origin(vertex)).or_default() += 1);
        let mut names = Names::new(self.cfg);
        let parts = self.vertices.iter().map(|&vertex| self.origin(vertex)).enumerate();
        let named = parts.map(|(index, origin)| {
            if origin == NONE {
                let name = names.numbered("Rest_");
                return Nonterminal { name, is_hidden: true, ..Nonterminal::default() };
            }
            let whole =
                &self.cfg.nonterminals[NonterminalId(origin - self.cfg.tokens.len() as u32)];
            if index < start_count || counts[&origin] == 1 {
                return whole.clone();
            }
            let label = Some(whole.label.as_ref().unwrap_or(&whole.name).clone());
            Nonterminal {
                name: names.numbered(&format!("{}_", whole.name)),
                label,
                ..whole.clone()
            }
        });
        named.collect()
    }
}
