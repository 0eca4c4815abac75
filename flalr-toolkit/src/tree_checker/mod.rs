//! Checks a given tree against a grammar, as the analyser of Peters and Ritchie does.

mod chart;
mod derive;
mod read;
mod verdict;

use std::sync::Arc;

use flalr_gen::{
    Error, Grammar,
    analysis::{Analysis, Groups},
    compile,
};
use flalr_runtime::{
    Algebra, Forest, Limits, Parser, UnmetContext,
    contexts::{admissible, find_culprit},
    source::Source,
};
use rustc_hash::FxHashMap;
pub use verdict::{CheckedTree, TreeError, TreeErrorKind};

use self::derive::Derivations;

/// Gives the degree of a tree that is written in brackets, or the first node that satisfies no rule.
///
/// It reads what a [`Tree`](flalr_runtime::Tree) displays, and needs no LR table. Rules, contexts
/// and the degrees of words count; precedence does not.
///
/// ```
/// let rules = r#"S -> N V; N -> "he" | "they"; V -> "is" / "he" _ | "are" [0.4];"#;
/// let checker = flalr_toolkit::TreeChecker::new(&rules.parse()?)?;
/// assert_eq!(checker.check("(S (N he) (V are))").unwrap().degree(), 0.4);
/// assert_eq!(checker.check("(S (N they) (V is))").unwrap_err().symbol(), Some("V"));
/// # Ok::<(), flalr_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeChecker {
    /// It has the rules, the lexer and the settings, and cannot parse.
    parser: Parser,
    /// The rules of each symbol that some parse uses.
    rules: Groups<u32>,
    /// The symbols that trees show under each label, tokens first.
    labels: FxHashMap<String, Vec<u32>>,
    literals: FxHashMap<String, u32>,
    /// Whether each token is left to the user's lexer.
    is_unspelt: Vec<bool>,
}

impl TreeChecker {
    /// The checker for `grammar`, under its own algebra. It fails if the lexer cannot be built.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        let cfg = grammar.cfg();
        let tables =
            compile::without_automaton(cfg, &Analysis::new(cfg), &grammar.options().limits)
                .map_err(|fault| Error::new(fault, grammar.sources()))?;
        let packed = &tables.grammar;
        let usable = packed.rules.iter().zip(0..).filter(|(rule, _)| rule.reach > 0.0);
        let rules = usable.map(|(rule, number)| (rule.lhs, number));
        let rules = Groups::new(packed.symbols.len() as usize, rules);
        let (mut labels, mut literals) = (FxHashMap::<_, Vec<_>>::default(), FxHashMap::default());
        for (symbol, number) in packed.symbols.iter().zip(0..).skip(1) {
            let name = packed.name(number).to_owned();
            if symbol.is_literal {
                literals.insert(name, number);
            } else if !symbol.is_hidden {
                labels.entry(name).or_default().push(number);
            }
        }
        let is_unspelt = cfg.tokens.iter().map(|token| token.spellings.is_empty()).collect();
        Ok(Self { parser: Parser::from_tables(tables), rules, labels, literals, is_unspelt })
    }

    /// Sets how degrees combine, in place of the grammar's `%algebra`.
    #[must_use]
    pub fn algebra(self, algebra: Algebra) -> Self {
        Self { parser: self.parser.algebra(algebra), ..self }
    }

    /// Sets the bounds on the work of one check.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { parser: self.parser.limits(limits), ..self }
    }

    /// Checks the one tree in `text`, whose root may be any start symbol. The first node is the one
    /// whose bracket opens first.
    pub fn check(&self, text: &str) -> Result<CheckedTree, TreeError> {
        self.parser.settings().limits.check_input(text.len()).map_err(TreeError::over)?;
        let parts = read::read(text)?;
        let words = parts.iter().filter(|part| part.children.is_none());
        let sentence = words.map(|word| &*word.text).collect::<Vec<_>>().join(" ");
        let mut source = Source::new(self.parser.setup(), &sentence);
        let Derivations { mut graph, root, misfit } =
            derive::derive(self, &mut source, &parts).map_err(TreeError::over)?;

        let has_contexts = !source.grammar().contexts.is_empty();
        let admitted = match misfit {
            Some(_) => None,
            None if has_contexts => {
                admissible(&source, &mut graph, root, 0.0).map_err(TreeError::over)?
            }
            None => Some((std::mem::take(&mut graph), root)),
        };
        if let Some((graph, root)) = admitted {
            let forest = Forest::from_graph(Arc::new(source), graph, root).within_limit();
            return Ok(CheckedTree::new(&forest.map_err(TreeError::over)?.best()));
        }

        let mut faults =
            Vec::from_iter(misfit.map(|(part, why)| (TreeErrorKind::NoRule, part, why)));
        if has_contexts {
            let culprit = find_culprit(&source, &mut graph, root, 0.0).map_err(TreeError::over)?;
            faults.extend(culprit.map(|culprit| {
                let why = UnmetContext::new(&source, &culprit, 0.0).to_string();
                (TreeErrorKind::UnmetContext, culprit.shown_end as usize, why)
            }));
        }
        let first = faults.into_iter().min_by_key(|&(_, part, _)| parts[part].span.start);
        let (kind, part, why) = first.expect("a tree that is not admissible has a node to blame");
        Err(TreeError::new(kind, text, parts[part].span.clone(), why).in_node(&parts[part].text))
    }
}
