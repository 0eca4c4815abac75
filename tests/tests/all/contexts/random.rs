//! Random grammars with contexts, against checking every tree.

use std::rc::Rc;

use flalr_runtime::{Forest, Node, Parser, Reason, Rejection, Tree, tree::Label};
use flalr_tests::{
    agreement::{Case, Shown},
    assert_close,
    oracle::{
        self, Algebra, ContextGrammar, Degree, Phrase, Step, Symbol,
        random::{self, Rng, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

/// The oracle checks up to this many trees of an input.
const MOST_TREES: usize = 100;

pub const WITH_HELPERS: Shape =
    Shape { nonterminals: 2, alternatives: 2, has_groups: true, ..Shape::PLAIN };

/// Calls `check` with random grammars, and prints the one that fails.
pub fn for_context_grammars(
    shape: Shape,
    count: u64,
    mut check: impl FnMut(&ContextGrammar, &mut Rng),
) {
    for_grammars(shape, count, |plain, rng| {
        let grammar = ContextGrammar::random(rng, plain);
        with_context(|| format!("with the contexts\n{grammar}"), || check(&grammar, rng));
    });
}

/// One input's trees with contexts ignored, each with the oracle's verdict.
pub struct Verdicts {
    pub trees: Vec<(Rc<oracle::Tree>, Verdict)>,
    /// Whether these are all of its trees.
    pub is_complete: bool,
}

type Verdict = Result<Rc<oracle::Tree>, Vec<Phrase>>;

impl Verdicts {
    pub fn new(grammar: &ContextGrammar, case: Case) -> Option<Self> {
        let parses = case.parses()?;
        let is_complete = parses.count().is_some_and(|count| count <= MOST_TREES.into());
        let trees = parses.trees(if is_complete { MOST_TREES } else { MOST_TREES / 5 });
        let judge = |tree: Rc<oracle::Tree>| (tree.clone(), grammar.admit(&tree, floor(case)));
        Some(Self { trees: trees.into_iter().map(judge).collect(), is_complete })
    }

    pub fn admitted(&self) -> impl Iterator<Item = &Rc<oracle::Tree>> {
        self.trees.iter().filter_map(|(_, verdict)| verdict.as_ref().ok())
    }
}

fn floor(case: Case) -> Degree {
    case.threshold.max(Degree::LEAST)
}

fn reaches_threshold(case: Case, tree: &oracle::Tree) -> bool {
    case.threshold == Degree(0) || tree.degree(case.algebra) >= case.threshold.into()
}

/// How many cases of each kind were met, so that a test cannot pass by meeting only easy ones.
#[derive(Debug, Default)]
struct Tally {
    all_refused: usize,
    some_refused: usize,
    best_refused: usize,
    lower_twin: usize,
    infinite: usize,
}

fn check_short_inputs(shape: Shape, grammars: u64, threshold: impl Fn(&mut Rng) -> Degree) {
    let mut tally = Tally::default();
    for_context_grammars(shape, grammars, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for words in &random::inputs(rng, &grammar.plain, 8, 6) {
            let algebra = if rng.bool() { Algebra::Min } else { Algebra::Product };
            let case = Case { grammar: &grammar.plain, words, algebra, threshold: threshold(rng) };
            let context = || format!("on {words:?} under {algebra:?} from {}", case.threshold);
            with_context(context, || check(grammar, case, &parser, &mut tally));
        }
    });
    let Tally { all_refused, some_refused, best_refused, lower_twin, infinite } = tally;
    let kinds = [all_refused, some_refused, best_refused, lower_twin, infinite];
    assert!(kinds.iter().all(|&cases| cases >= 5), "{tally:?}");
}

fn check(grammar: &ContextGrammar, case: Case, parser: &Parser, tally: &mut Tally) {
    let (parser, text) = (case.configure(parser), case.text());
    let (forest, best) = (parser.parse(&text), parser.parse_best(&text));
    let Some(verdicts) = Verdicts::new(grammar, case) else {
        assert_ne!(forest.expect_err("parse accepts").reason(), Reason::UnmetContext);
        return assert!(best.is_err(), "parse_best accepts");
    };
    let forest = match forest {
        Ok(forest) => forest,
        Err(rejection) => {
            assert_eq!(best.expect_err("parse_best accepts").to_string(), rejection.to_string());
            tally.all_refused += 1;
            return check_rejection(case, &verdicts, &rejection);
        }
    };
    let best = best.expect("parse_best rejects");
    assert_eq!(best, forest.best(), "parse_best is not best");
    check_trees(grammar, case, &verdicts, &forest);

    let is_lower = |(tree, verdict): &(Rc<oracle::Tree>, Verdict)| {
        verdict.as_ref().is_ok_and(|admitted| admitted.product < tree.product)
    };
    let plain_best = case.parses().unwrap().best(case.algebra);
    tally.some_refused += usize::from(verdicts.admitted().count() < verdicts.trees.len());
    tally.best_refused += usize::from(grammar.admit(&plain_best, floor(case)).is_err());
    tally.lower_twin += usize::from(verdicts.trees.iter().any(is_lower));
    tally.infinite += usize::from(forest.count().is_infinite());
}

fn check_rejection(case: Case, verdicts: &Verdicts, rejection: &Rejection) {
    assert!(!verdicts.admitted().any(|tree| reaches_threshold(case, tree)), "{rejection}");
    assert_eq!(rejection.tokens_parsed(), case.words.len(), "tokens parsed ignore contexts");
    if let Reason::BelowMinDegree(_) = rejection.reason() {
        return assert!(!verdicts.is_complete || verdicts.admitted().count() > 0);
    }
    assert_eq!(verdicts.admitted().count(), 0);
    let blamed = rejection.unmet_context().expect("a phrase is blamed").span();
    if verdicts.is_complete {
        let unmet = verdicts.trees.iter().filter_map(|(_, verdict)| verdict.as_ref().err());
        let fewest = unmet.clone().map(Vec::len).min();
        let mut firsts = unmet.filter(|unmet| Some(unmet.len()) == fewest).map(|unmet| unmet[0]);
        let blamed = (!blamed.is_empty()).then_some(blamed);
        assert!(firsts.any(|phrase| case.span(phrase) == blamed), "{rejection}");
    }
}

/// The listed trees are admissible, each with its best rules, in order and each once; and no
/// admissible tree is passed over.
fn check_trees(grammar: &ContextGrammar, case: Case, verdicts: &Verdicts, forest: &Forest) {
    let most = if verdicts.is_complete { MOST_TREES + 1 } else { MOST_TREES / 5 };
    let listed: Vec<_> = forest.trees().take(most).collect();
    assert_eq!(listed[0], forest.best(), "the first of the trees is not best");
    let found: Vec<_> = listed.iter().map(|tree| derivation(grammar, tree)).collect();
    for (at, (tree, derived)) in listed.iter().zip(&found).enumerate() {
        assert_eq!(grammar.admit(derived, floor(case)).as_ref(), Ok(derived), "{tree}");
        assert_eq!(Shown::of(tree), case.show(derived));
        assert_close(tree.log_degree(), derived.degree(case.algebra).ln());
        assert!(!found[..at].contains(derived), "twice: {tree}");
    }
    assert!(found.is_sorted_by_key(|tree| std::cmp::Reverse(tree.degree(case.algebra))));

    let last_degree = found[found.len() - 1].degree(case.algebra);
    let is_plain =
        grammar.plain.nonterminals.iter().all(|form| matches!(form, oracle::Form::Named(_)));
    for tree in verdicts.admitted().filter(|tree| reaches_threshold(case, tree)) {
        let is_later = listed.len() == most && tree.degree(case.algebra) <= last_degree;
        assert!(is_later || found.contains(tree), "missing: {:?}", case.show(tree));
        // Helper nodes on a cycle count towards a tree's size, which the oracle does not know.
        if (is_plain || verdicts.is_complete)
            && tree.degree(case.algebra) == found[0].degree(case.algebra)
        {
            assert!(found[0].order(tree).is_le(), "comes first: {:?}", case.show(tree));
        }
    }
    if verdicts.is_complete {
        assert_eq!(forest.count().to_string(), verdicts.admitted().count().to_string());
    } else if listed.len() < most && case.threshold == Degree(0) {
        assert_eq!(forest.count().to_string(), listed.len().to_string());
    }
}

/// One of the runtime's trees as the oracle has them.
fn derivation(grammar: &ContextGrammar, tree: &Tree) -> Rc<oracle::Tree> {
    let (plain, mut orphans, mut position) = (&grammar.plain, Vec::<Rc<oracle::Tree>>::new(), 0);
    for (index, flat) in tree.nodes().iter().enumerate() {
        let node = Node::new(tree.source(), tree.nodes(), index);
        let rule: Option<usize> = node.rule().map(|rule| rule.message().unwrap().parse().unwrap());
        position += usize::from(matches!(flat.label(), Label::Token(_)));
        let token = || plain.tokens.iter().position(|token| token.name == node.symbol()).unwrap();
        let (symbol, len) = match rule.map(|rule| &plain.rules[rule]) {
            Some(rule) => (Symbol::Nonterminal(rule.lhs), rule.rhs.len()),
            None => (Symbol::Token(token()), 0),
        };
        let children = orphans.split_off(orphans.len() - len);
        let from =
            children.first().map_or(position - usize::from(rule.is_none()), |c| c.phrase.from);
        let degree = Degree((node.own_degree() * 10.0).round() as u8);
        let step = Step { rule, degree, children: Vec::new() };
        let phrase = Phrase { symbol, from, to: position };
        orphans.push(Rc::new(oracle::Tree::new(plain, phrase, &step, children)));
    }
    orphans.pop().unwrap()
}

#[test]
fn plain_grammars_agree_with_checking_every_tree() {
    check_short_inputs(Shape::PLAIN, 160, |_| Degree(0));
}

#[test]
fn thresholds_agree_with_checking_every_tree() {
    check_short_inputs(Shape::PLAIN, 200, |rng| Degree(rng.u8(1..=7)));
}

#[test]
fn preferences_agree_with_checking_every_tree() {
    check_short_inputs(Shape { has_preferences: true, ..Shape::PLAIN }, 200, |_| Degree(0));
}

#[test]
fn hidden_rules_agree_with_checking_every_tree() {
    check_short_inputs(WITH_HELPERS, 100, |_| Degree(0));
}
