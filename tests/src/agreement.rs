//! Asserts that the runtime's answers are the oracle's.

use std::{ops::Range, rc::Rc};

use flalr_runtime::{ExpectedKind, Node, Parser, Rejection, Tree};
use flalr_toolkit::{Engine, EngineOptions, EngineParser};

use crate::{
    assert_close,
    oracle::{self, Algebra, Degree, Form, Grammar, Lattice, Parses, Phrase, Prefix, Symbol},
    property::with_context,
};

/// Up to this many trees are compared one by one.
const MOST_TREES: usize = 24;

/// One input of one grammar, with the settings to parse it under.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// The input.
    pub words: &'a [&'a str],
    /// The algebra.
    pub algebra: Algebra,
    /// The minimum degree; 0 for none.
    pub threshold: Degree,
}

impl<'a> Case<'a> {
    /// The input as text. Blanks of several lengths lie round the words, for spans to leave out.
    pub fn text(&self) -> String {
        let spaced = self.words.iter().enumerate().flat_map(|(at, word)| [blanks(at), word]);
        spaced.chain([" "]).collect()
    }

    /// The bytes of [`Case::text`] that a phrase spans, unless it is empty.
    pub fn span(&self, phrase: Phrase) -> Option<Range<usize>> {
        let end = |len| (0..len).map(|at| blanks(at).len() + self.words[at].len()).sum::<usize>();
        let Phrase { from, to, .. } = phrase;
        (from < to).then(|| end(from) + blanks(from).len()..end(to))
    }

    /// `parser` with this case's settings.
    pub fn configure(&self, parser: &Parser) -> Parser {
        parser.clone().min_degree(self.threshold.value()).algebra(self.runtime_algebra())
    }

    /// `engine` with this case's settings.
    pub fn options(&self, engine: Engine) -> EngineOptions {
        EngineOptions::from(engine)
            .algebra(self.runtime_algebra())
            .min_degree(self.threshold.value())
    }

    fn runtime_algebra(&self) -> flalr_runtime::Algebra {
        match self.algebra {
            Algebra::Min => flalr_runtime::Algebra::Min,
            Algebra::Product => flalr_runtime::Algebra::Product,
        }
    }

    /// The oracle's parses by the rules and tokens that are switched on.
    pub fn parses(&self) -> Option<Parses<'a>> {
        Parses::new(self.grammar, &Lattice::of_words(self.grammar, self.words), self.floor())
    }

    fn floor(&self) -> Degree {
        self.threshold.max(Degree::LEAST)
    }

    fn reaches_threshold(&self, tree: &oracle::Tree) -> bool {
        self.threshold == Degree(0) || tree.degree(self.algebra) >= self.threshold.into()
    }

    fn is_plain(&self) -> bool {
        self.grammar.nonterminals.iter().all(|form| matches!(form, Form::Named(_)))
    }

    /// Checks all that `parse` and `parse_best` say, and returns the oracle's parses if the input
    /// is accepted.
    pub fn check(&self, parser: &Parser) -> Option<Parses<'a>> {
        let (parser, text) = (self.configure(parser), self.text());
        let context = || format!("on {text:?} under {:?} from {}", self.algebra, self.threshold);
        with_context(context, || {
            let (forest, best) = (parser.parse(&text), parser.parse_best(&text));
            let Some(parses) = self.parses() else {
                let prefix = Prefix::longest(self.grammar, self.words, self.floor());
                self.check_rejection(&forest.expect_err("parse accepts"), &prefix);
                self.check_rejection(&best.expect_err("parse_best accepts"), &prefix);
                return None;
            };
            let wanted = parses.best(self.algebra);
            if !self.reaches_threshold(&wanted) {
                assert!(forest.is_err() && best.is_err(), "accepted under the threshold");
                return None;
            }
            let (forest, best) = (forest.unwrap(), best.unwrap());
            let count = parses.count().map_or("infinite".into(), |count| count.to_string());
            assert_eq!(forest.count().to_string(), count, "the count");
            assert_close(forest.log_degree(), wanted.degree(self.algebra).ln());
            assert_close(forest.degree(), wanted.degree(self.algebra).ln().exp());

            let first = Shown::of(&forest.best());
            assert_eq!(Shown::of(&best), first, "parse_best is not best");
            self.check_first(&best, &wanted);
            self.check_trees(forest.trees(), &parses, &first);
            Some(parses)
        })
    }

    /// The same for `parsers` made with [`Case::options`], which may break ties as they like.
    pub fn check_engines(&self, parsers: &[EngineParser]) -> Option<Parses<'a>> {
        let (text, parses) = (self.text(), self.parses());
        let wanted = parses.as_ref().map(|parses| (parses, parses.best(self.algebra)));
        let accepted = wanted.filter(|(_, best)| self.reaches_threshold(best));
        let prefix =
            accepted.is_none().then(|| Prefix::longest(self.grammar, self.words, self.floor()));
        for parser in parsers {
            let (engine, Self { algebra, threshold, .. }) = (parser.engine(), self);
            let context = || format!("by {engine} on {text:?} under {algebra:?} from {threshold}");
            with_context(context, || match (parser.parse(&text), &accepted, &prefix) {
                (Err(rejection), _, Some(prefix)) => self.check_rejection(&rejection, prefix),
                (Ok(found), Some((parses, wanted)), _) => {
                    assert_close(found.log_degree(), wanted.degree(self.algebra).ln());
                    let (best, first) = (found.best(), Shown::of(&found.best()));
                    assert_eq!(parser.parse_best(&text).unwrap(), best, "parse_best is not best");
                    if self.is_plain() {
                        let derived = self.derive(parses, best.root(), Symbol::Nonterminal(0), 0);
                        assert_eq!(first, self.show(&derived), "the best tree");
                    }
                    if matches!(engine, Engine::Glr | Engine::Cyk) {
                        let count = parses.count().map_or("infinite".into(), |n| n.to_string());
                        assert_eq!(found.count().unwrap().to_string(), count, "the count");
                        assert_close(first.log_product(), self.show(wanted).log_product());
                        self.check_trees(found.trees(), parses, &first);
                    }
                }
                (found, ..) => panic!("the oracle disagrees with {found:?}"),
            });
        }
        let is_accepted = accepted.is_some();
        parses.filter(|_| is_accepted)
    }

    fn check_first(&self, found: &Tree, wanted: &oracle::Tree) {
        assert_close(found.log_degree(), wanted.degree(self.algebra).ln());
        let (found, wanted) = (Shown::of(found), self.show(wanted));
        if self.is_plain() {
            assert_eq!(found, wanted, "the first tree");
        } else {
            // Which rule is earlier is not defined inside groups and repeats.
            assert_close(found.log_product(), wanted.log_product());
            assert_eq!(found.preference, wanted.preference, "the preference of the first tree");
        }
    }

    /// The trees are true ones, in order and each once, and none is passed over.
    fn check_trees<'i>(
        &self,
        trees: impl Iterator<Item = Tree<'i>>,
        parses: &Parses,
        first: &Shown,
    ) {
        let listed: Vec<_> = trees.take(MOST_TREES).collect();
        let shown: Vec<_> = listed.iter().map(Shown::of).collect();
        assert_eq!(&shown[0], first, "the first of the trees is not best");
        let logs: Vec<_> = listed.iter().map(Tree::log_degree).collect();
        assert!(logs.is_sorted_by(|a, b| a + 1e-8 >= *b), "out of order: {logs:?}");
        for (shown, &log) in shown.iter().zip(&logs) {
            assert_close(log, shown.log_degree(self.algebra));
        }
        for pair in shown.windows(2) {
            assert!(!pair[1].is_preferred_to(&pair[0], self.algebra), "out of order: {pair:?}");
        }

        let known = parses.trees(MOST_TREES);
        let mut unmatched: Vec<_> = shown.iter().collect();
        for tree in known.iter().filter(|tree| self.reaches_threshold(tree)) {
            let wanted = self.show(tree);
            if let Some(at) = unmatched.iter().position(|&found| *found == wanted) {
                unmatched.swap_remove(at);
            } else {
                let is_later = tree.degree(self.algebra).ln() <= logs[logs.len() - 1] + 1e-8
                    && !wanted.is_preferred_to(&shown[shown.len() - 1], self.algebra);
                assert!(listed.len() == MOST_TREES && is_later, "missing: {wanted:?}");
            }
        }
        if known.len() < MOST_TREES {
            assert!(unmatched.is_empty(), "not among the parses: {unmatched:?}");
        } else if self.is_plain() {
            for (at, tree) in listed.iter().enumerate() {
                assert!(!shown[..at].contains(&shown[at]), "twice: {tree}");
                let derived = self.derive(parses, tree.root(), Symbol::Nonterminal(0), 0);
                assert_eq!(shown[at], self.show(&derived));
                assert!(self.reaches_threshold(&derived), "under the threshold: {tree}");
            }
        }
    }

    /// The oracle's tree for `node`, which starts at word `from`; it panics if there is none.
    fn derive(&self, parses: &Parses, node: Node, symbol: Symbol, from: usize) -> Rc<oracle::Tree> {
        let rule = node.rule().map(|rule| rule.index());
        let rhs = rule.map_or(&[][..], |rule| &self.grammar.rules[rule].rhs);
        let mut to = from + usize::from(node.is_token());
        let mut children = Vec::new();
        for (child, &symbol) in node.children().zip(rhs) {
            children.push(self.derive(parses, child, symbol, to));
            to = children[children.len() - 1].phrase.to;
        }
        let phrase = Phrase { symbol, from, to };
        let step = parses.steps(phrase).iter().find(|step| {
            step.rule == rule && step.children.iter().eq(children.iter().map(|c| &c.phrase))
        });
        let step = step.unwrap_or_else(|| panic!("no parse has {node}"));
        Rc::new(oracle::Tree::new(self.grammar, phrase, step, children))
    }

    fn check_rejection(&self, rejection: &Rejection, prefix: &Prefix) {
        assert_eq!(rejection.tokens_parsed(), prefix.len, "tokens parsed");
        let tokens = prefix.expected.iter().map(|&token| &self.grammar.tokens[token]);
        let mut wanted: Vec<_> = tokens
            .map(|token| match token.is_literal {
                true => (token.name.to_owned(), ExpectedKind::Literal),
                false => (token.name.to_owned(), ExpectedKind::Named),
            })
            .chain(prefix.is_sentence.then(|| ("<end>".to_owned(), ExpectedKind::End)))
            .collect();
        let mut found: Vec<_> =
            rejection.expected().map(|token| (token.name().to_owned(), token.kind())).collect();
        wanted.sort_by(|a, b| a.0.cmp(&b.0));
        found.sort_by(|a, b| a.0.cmp(&b.0));
        assert_eq!(found, wanted, "expected tokens");

        if prefix.len < self.words.len() {
            let word = Phrase { symbol: Symbol::Token(0), from: prefix.len, to: prefix.len + 1 };
            assert_eq!(Some(rejection.span()), self.span(word), "the offending token");
        }
    }

    /// What a user should see of one of the oracle's trees.
    pub fn show(&self, tree: &oracle::Tree) -> Shown {
        let subtrees = tree.subtrees();
        let visible =
            subtrees.iter().filter(|tree| self.grammar.name(tree.phrase.symbol).is_some());
        let graded = |tree: &&oracle::Tree| (self.span(tree.phrase), tree.own_degree.value());
        Shown::new(
            tree.brackets(self.grammar, self.words),
            visible.map(graded).collect(),
            subtrees.iter().filter(|tree| tree.own_degree < Degree::ONE).map(graded).collect(),
            tree.preference,
        )
    }
}

fn blanks(word: usize) -> &'static str {
    [" ", "  ", "\n"][word % 3]
}

/// A span, or none if it is empty, and a degree.
type Graded = (Option<Range<usize>>, f64);

/// All that a user sees of a tree.
#[derive(Debug, PartialEq)]
pub struct Shown {
    brackets: String,
    nodes: Vec<Graded>,
    mistakes: Vec<Graded>,
    preference: i32,
}

impl Shown {
    fn new(
        brackets: String,
        nodes: Vec<Graded>,
        mut mistakes: Vec<Graded>,
        preference: i32,
    ) -> Self {
        mistakes.sort_by_key(|(span, degree)| {
            (span.as_ref().map(|span| (span.start, span.end)), degree.to_bits())
        });
        Self { brackets, nodes, mistakes, preference }
    }

    /// What a user sees of one of the runtime's trees.
    pub fn of(tree: &Tree) -> Self {
        let graded = |span: Range<usize>, degree| ((!span.is_empty()).then_some(span), degree);
        let (mut nodes, mut pending) = (Vec::new(), vec![tree.root()]);
        while let Some(node) = pending.pop() {
            nodes.push(graded(node.span(), node.own_degree()));
            let first_child = pending.len();
            pending.extend(node.children());
            pending[first_child..].reverse();
        }
        let mistakes = tree.mistakes().iter().map(|m| graded(m.span(), m.degree())).collect();
        let rules = tree.nodes().iter().filter_map(|node| node.rule());
        let preferences = rules.map(|rule| tree.source().grammar().rules.get(rule).preference);
        Self::new(tree.to_string(), nodes, mistakes, preferences.sum())
    }

    /// Whether the two are equally right, and this has the higher preference.
    pub fn is_preferred_to(&self, other: &Self, algebra: Algebra) -> bool {
        self.preference > other.preference
            && (self.log_degree(algebra) - other.log_degree(algebra)).abs() < 1e-8
            && (self.log_product() - other.log_product()).abs() < 1e-8
    }

    fn log_product(&self) -> f64 {
        self.mistakes.iter().map(|(_, degree)| degree.ln()).sum()
    }

    fn log_degree(&self, algebra: Algebra) -> f64 {
        match algebra {
            Algebra::Min => self.mistakes.iter().map(|(_, degree)| degree.ln()).fold(0.0, f64::min),
            Algebra::Product => self.log_product(),
        }
    }
}
