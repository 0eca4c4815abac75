//! Fuzzy Cocke-Younger-Kasami parsing, for any grammar without precedence or contexts.
//!
//! The rules become a [`Network`] of shared prefixes. One routine [fills](chart::fill) a chart in
//! any of several [`semirings`], for the weights of the best trees, their number or their total.
//! Trees are then [searched](search) for in the weights. No forest is built, so memory grows with
//! the square of the input, and only time with its cube.
//!
//! Under `min` the best tree need not be made of the best subtrees. So, as in the driver, one fill
//! finds the best degree, the *floor*, and another weighs the trees that use nothing under it.

mod chart;
mod factors;
mod network;
mod search;
mod semirings;
mod stop;

use std::{
    convert::Infallible,
    sync::{Arc, OnceLock},
};

use flalr_runtime::{
    Algebra, Count, Limit, Parser, Reason, Rejection, Tree,
    base::real::Real,
    forest::natural::Natural,
    tokens::{Input, Lexeme},
};

use self::{
    chart::{Keep, Task},
    factors::Factors,
    network::Network,
    search::{Phrase, Search, Weights},
    semirings::{Exact, Floors, Lightest, Semiring, Tally, Total},
};

/// Counting the parses of so few tokens takes too little to need a limit.
const FEW_TOKENS: usize = 64;

/// The engine for one grammar and its settings.
#[derive(Clone)]
pub struct Cyk {
    network: Arc<Network>,
    /// The weights when there is no floor.
    factors: Arc<Factors<Lightest>>,
    start: u32,
    has_empty_rules: bool,
}

/// An accepted input.
pub struct Accepted<'input> {
    cyk: Cyk,
    input: Input<'input>,
    weights: Arc<Weights>,
    pub best: Tree<'input>,
    count: OnceLock<Count>,
}

/// The lexemes of a source that has found them.
fn lexemes<'a>(source: &'a Input<'_>) -> &'a [Lexeme] {
    source.lexemes.as_deref().unwrap_or_default()
}

/// The lexemes before the first that can be no token.
fn readable<'a>(source: &'a Input<'_>) -> &'a [Lexeme] {
    let is_on = |reading| source.reading(reading).degree >= source.settings().min_degree;
    let lexemes = lexemes(source);
    &lexemes[..lexemes.iter().take_while(|lexeme| lexeme.readings.indices().any(is_on)).count()]
}

impl Cyk {
    /// Only the symbols, rules and lexer of `parser` are read.
    pub fn new(parser: &Parser) -> Self {
        let (tables, settings) = (parser.tables(), parser.settings());
        let network = Network::new(tables, settings.min_degree);
        let factors = Factors::lightest(0.0, &tables.grammar, &network);
        let start = network.of_symbol[tables.grammar.starts.get(settings.start) as usize];
        let has_empty_rules = tables.grammar.rules.iter().any(|rule| rule.rhs.len == 0);
        Self { network: Arc::new(network), factors: Arc::new(factors), start, has_empty_rules }
    }

    /// Parses `source`, whose lexemes are found.
    pub fn parse<'input>(&self, source: Input<'input>) -> Result<Accepted<'input>, Rejection> {
        let over = |limit| Rejection::over(&source.setup, limit);
        let check = |bytes| source.settings().check(bytes);
        let floor = self.best_floor(&source).map_err(over)?;
        let weights = Arc::new(self.weigh(&source, floor, check).map_err(over)?);
        let root = self.root(&source);
        if weights.of(root).is_infinite() {
            return Err(self.rejection(&source, &weights, None));
        }
        let nodes = Search::new(weights.clone(), root).next(&source, check).map_err(over)?;
        let best = Tree::new(
            Arc::new(source.source.clone()),
            nodes.expect("a phrase with a weight has a tree"),
        );
        if !best.reaches_min_degree() {
            return Err(self.rejection(&source, &weights, Some(best.degree())));
        }
        Ok(Accepted { cyk: self.clone(), input: source, weights, best, count: OnceLock::new() })
    }

    /// The rejection of an input that has no parse, or whose `best` is under the minimum degree.
    pub fn reject(&self, source: &Input<'_>, best: Option<f64>) -> Rejection {
        let check = |bytes| source.settings().check(bytes);
        let fits = chart::check_length(source, readable(source).len());
        match fits.and_then(|()| self.weigh(source, 0.0, check)) {
            Ok(weights) => self.rejection(source, &weights, best),
            Err(limit) => Rejection::over(&source.setup, limit),
        }
    }

    fn rejection(&self, source: &Input<'_>, weights: &Weights, best: Option<f64>) -> Rejection {
        let stop = stop::find(source, weights, self.start);
        match best {
            Some(degree) => Rejection::new(source.clone(), stop, Reason::BelowMinDegree(degree)),
            None => Rejection::at(source.clone(), stop),
        }
    }

    fn root(&self, source: &Input<'_>) -> Phrase {
        Phrase { node: self.start, from: 0, to: lexemes(source).len() as u32 }
    }

    fn task<'a>(&'a self, source: &'a Input<'_>) -> Task<'a> {
        Task { network: &self.network, source, lexemes: readable(source) }
    }

    /// The degree of the input under `min`; 0 if it has no parse, or the algebra needs no floor.
    fn best_floor(&self, source: &Input<'_>) -> Result<f64, Limit> {
        let (settings, readable) = (source.settings(), readable(source).len());
        chart::check_length(source, readable)?;
        let may_parse = readable == lexemes(source).len();
        if settings.algebra != Algebra::Min || source.least_degree() >= 1.0 || !may_parse {
            return Ok(0.0);
        }
        let floor = self.value(source, Floors { ceiling: 2.0 }, |bytes| settings.check(bytes))?;
        Ok(source.skipped.iter().map(|skipped| skipped.degree(source)).fold(floor.under, f64::min))
    }

    fn weigh<E>(
        &self,
        source: &Input<'_>,
        floor: f64,
        check: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Weights, E> {
        let factors = match floor > 0.0 {
            true => Arc::new(Factors::lightest(floor, source.grammar(), &self.network)),
            false => self.factors.clone(),
        };
        let chart = chart::fill(self.task(source), &factors, Keep::All, check)?;
        Ok(Weights { network: self.network.clone(), factors, chart })
    }

    /// The value of all the parses in `semiring`.
    fn value<S: Semiring, E>(
        &self,
        source: &Input<'_>,
        semiring: S,
        check: impl Fn(usize) -> Result<(), E>,
    ) -> Result<S::Value, E> {
        let factors = Factors::new(semiring, source.grammar(), &self.network, &check)?;
        let chart = chart::fill(self.task(source), &factors, Keep::EnoughFor(self.start), check)?;
        let value = match self.root(source) {
            Phrase { node, to: 0, .. } => factors.values.get(self.network.empty_factor(node)),
            Phrase { node, from, to } => chart.get(node, from, to),
        };
        Ok(value.cloned().unwrap_or(S::ZERO))
    }
}

impl<'input> Accepted<'input> {
    fn value<S: Semiring>(&self, semiring: S) -> Result<S::Value, Limit> {
        let source = &self.input;
        self.cyk.value(source, semiring, |bytes| source.settings().check(bytes))
    }

    /// Counts now if that could pass a limit. Empty phrases alone can make a count of any size.
    pub fn count_if_risky(&self) -> Result<(), Limit> {
        if self.cyk.has_empty_rules || lexemes(&self.input).len() > FEW_TOKENS {
            let count = self.count_within(|bytes| self.input.settings().check(bytes))?;
            self.count.get_or_init(|| count);
        }
        Ok(())
    }

    pub fn count(&self) -> &Count {
        self.count.get_or_init(|| {
            let Ok(count) = self.count_within(|_| Ok::<_, Infallible>(()));
            count
        })
    }

    fn count_within<E>(&self, check: impl Fn(usize) -> Result<(), E>) -> Result<Count, E> {
        Ok(Count::new(match self.cyk.value(&self.input, Tally, &check)? {
            Tally::ENDLESS.. => None,
            Tally::LARGE.. => Some(self.cyk.value(&self.input, Exact, &check)?),
            count => Some(Natural::from(count as u64)),
        }))
    }

    /// The degree of the input under `sum`.
    pub fn total(&self) -> Result<Real, Limit> {
        let source = &self.input;
        let skipped = source.skipped.iter().map(|skipped| Real::new(skipped.degree(source)));
        Ok(skipped.fold(self.value(Total)?, |total, degree| total * degree).tidy())
    }

    /// The trees, highest degree first.
    pub fn trees(&self) -> Trees<'_, 'input> {
        let search = Search::new(self.weights.clone(), self.cyk.root(&self.input));
        let floor = self.weights.factors.semiring.floor;
        Trees { accepted: self, search, floor, last_degree: Real::ONE }
    }
}

pub struct Trees<'a, 'input> {
    accepted: &'a Accepted<'input>,
    search: Search,
    floor: f64,
    last_degree: Real,
}

impl Trees<'_, '_> {
    /// Starts again at the highest floor that has a tree not given yet.
    fn lower_floor(&mut self) -> Option<()> {
        let (cyk, source) = (&self.accepted.cyk, &self.accepted.input);
        // The first fill found the best floor with every rule on, so these are within the limit.
        let unlimited = |_| Ok::<(), Infallible>(());
        let ceiling = Some(self.floor).filter(|&floor| floor > 0.0)?;
        let Ok(floor) = cyk.value(source, Floors { ceiling }, unlimited);
        self.floor = floor.under;
        let Ok(weights) =
            cyk.weigh(source, Some(floor.under).filter(|&floor| floor > 0.0)?, unlimited);
        self.search = Search::new(Arc::new(weights), cyk.root(source));
        Some(())
    }
}

impl<'input> Iterator for Trees<'_, 'input> {
    type Item = Tree<'input>;

    fn next(&mut self) -> Option<Tree<'input>> {
        let source = &self.accepted.input;
        // The listing ends at a tree that is too large. Cancelling is for the parse alone.
        let check = |bytes| source.settings().limits.check_forest(bytes);
        loop {
            let Some(nodes) = self.search.next(source, check).ok()? else {
                self.lower_floor()?;
                continue;
            };
            let mut tree = Tree::new(self.accepted.best.source().clone(), nodes);
            // A higher floor has already given the trees that lie above this one.
            if self.floor == 0.0 || tree.degree() <= self.floor {
                tree.cap_degree(self.last_degree);
                self.last_degree = tree.real_degree();
                return tree.reaches_min_degree().then_some(tree);
            }
        }
    }
}
