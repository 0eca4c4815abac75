//! Random grammars whose tokens overlap, on random texts.

use std::collections::{BTreeMap, BTreeSet};

use flalr_gen::Grammar;
use flalr_runtime::{Algebra, Forest, Parser, Reason, Rejection, Tree, value::Needs};
use flalr_tests::{
    assert_close,
    oracle::{
        Degree,
        random::Rng,
        splits::{DynamicGrammar, Splits},
    },
    parser,
    property::{effort, with_context},
};
use num_bigint::BigUint;

use super::reference::{Parse, Prefix, Reference, Search, Shown, Split};

/// Up to this many trees are compared one by one.
const MOST_TREES: u64 = 24;

/// How many cases of each kind were met, so that a test cannot pass by meeting only easy ones.
#[derive(Debug, Default)]
struct Tally(BTreeMap<&'static str, usize>);

impl Tally {
    fn note(&mut self, kind: &'static str, is_met: bool) {
        *self.0.entry(kind).or_default() += usize::from(is_met);
    }
}

/// One text with the settings to parse it under.
struct Case<'a> {
    reference: &'a Reference<'a>,
    splits: Splits<'a>,
    /// The same text, perhaps with capitals.
    typed: &'a str,
    algebra: Algebra,
    threshold: Degree,
}

impl Case<'_> {
    fn configure(&self, parser: &Parser) -> Parser {
        let typo_degree = self.splits.typo_degree.map_or(0.0, Degree::value);
        let parser = parser.clone().algebra(self.algebra).min_degree(self.threshold.value());
        parser.typo_degree(typo_degree)
    }

    fn reaches_threshold(&self, parse: &Parse) -> bool {
        self.threshold == Degree(0) || parse.standing.0.0.0 >= self.threshold.into()
    }

    /// The splits that have an admissible tree, with their forests.
    fn forests<'s>(&self, of: &'s Search, algebra: Algebra) -> Vec<(&'s Split, Forest<'static>)> {
        let forest =
            |split| Some((split, self.reference.forest(split, algebra, self.threshold).ok()?));
        of.splits.iter().filter_map(forest).collect()
    }

    /// Checks all that `parser` says, and returns its best tree.
    fn check(&self, parser: &Parser, search: &Search, tally: &mut Tally) -> Option<Shown> {
        let parser = self.configure(parser);
        let (forest, best) = (parser.parse(self.typed), parser.parse_best(self.typed));
        let forests = self.forests(search, self.algebra);
        let first = |(split, forest): &(&Split, Forest)| {
            self.reference.parse(split, &forest.best(), self.algebra)
        };
        let mut firsts: Vec<_> = forests.iter().map(first).collect();
        firsts.retain(|parse| self.reaches_threshold(parse));
        firsts.sort_by(|one, other| {
            (&one.standing, &one.ranks).cmp(&(&other.standing, &other.ranks))
        });
        tally.note("rejected", search.splits.is_empty());
        tally.note(
            "refused by contexts or the threshold",
            !search.splits.is_empty() && firsts.is_empty(),
        );
        if firsts.is_empty() {
            let rejection = forest.expect_err("parse accepts");
            assert_eq!(best.expect_err("parse_best accepts").to_string(), rejection.to_string());
            self.check_rejection(&rejection, search);
            return None;
        }
        let (forest, best) = (forest.unwrap(), best.expect("parse_best rejects"));
        let shown = Shown::of(&forest.best());
        assert_eq!(Shown::of(&best), shown, "parse_best is not best");
        self.check_first(&shown, &firsts);
        self.check_for_actions(&parser, &best);
        self.check_degree(&forest, &forests, &firsts[0]);
        self.check_trees(&forest, &self.forests(search, Algebra::Min));

        let is_tied = |other: &Parse| {
            let (ours, theirs) = (&firsts[0].standing.0.0, &other.standing.0.0);
            (ours.0, ours.1, ours.2) == (theirs.0, theirs.1, theirs.2) && ours.3 != theirs.3
        };
        tally.note("several splits", firsts.len() > 1);
        tally.note("settled by token ends", firsts.iter().any(is_tied));
        tally.note("a graded skip in the best tree", !firsts[0].skips.is_empty());
        tally.note("a cut literal", forests.iter().any(|(split, _)| split.has_cut()));
        tally.note("long, in the plain loop", self.typed.len() > 24 && forest.gear_changes() == 0);
        tally.note("changes gear often", forest.gear_changes() >= 4);
        Some(shown)
    }

    /// No order is promised among equal trees that take different skips.
    fn check_first(&self, found: &Shown, firsts: &[Parse]) {
        let tied = firsts.iter().take_while(|parse| parse.standing == firsts[0].standing);
        let mut wanted: Vec<&Parse> = Vec::new();
        for parse in tied {
            if wanted.iter().all(|earlier| earlier.skips != parse.skips) {
                wanted.push(parse);
            }
        }
        if wanted.iter().all(|parse| parse.shown != *found) {
            assert_eq!(*found, wanted[0].shown, "the best tree");
        }
    }

    /// The path of `parse_value`, with every node kept.
    fn check_for_actions(&self, parser: &Parser, best: &Tree) {
        let grammar = &parser.tables().grammar;
        if grammar.contexts.is_empty() {
            let all = vec![1; grammar.token_count.max(grammar.rules.len()) as usize];
            let tree = parser.parse_for_actions(self.typed, Needs { tokens: &all, rules: &all });
            assert_eq!(Shown::of(&tree.unwrap()), Shown::of(best), "the tree for actions");
        }
    }

    fn check_degree(&self, found: &Forest, forests: &[(&Split, Forest)], first: &Parse) {
        let log_degree = first.standing.0.0.0.ln();
        assert_close(found.best().log_degree(), log_degree);
        if self.algebra != Algebra::Sum {
            assert_close(found.degree(), log_degree.exp());
        } else if self.threshold == Degree(0) && !found.count().is_infinite() {
            let totals = forests.iter().map(|(split, forest)| {
                split.skips().map(|skip| skip.degree.ln()).sum::<f64>().exp() * forest.degree()
            });
            assert_close(found.degree(), totals.sum());
        }
    }

    /// Under `min` the `forests` have every tree whose rules are switched on.
    fn check_trees(&self, found: &Forest, forests: &[(&Split, Forest)]) {
        let counts =
            forests.iter().map(|(_, forest)| forest.count().to_string().parse::<BigUint>());
        let count = counts.sum::<Result<BigUint, _>>().map_or("infinite".into(), |n| n.to_string());
        assert_eq!(found.count().to_string(), count, "the count");

        let listed: Vec<_> = found.trees().take(MOST_TREES as usize + 1).collect();
        let mut shown: Vec<_> = listed.iter().map(Shown::of).collect();
        assert_eq!(shown[0], Shown::of(&found.best()), "the first of the trees is not best");
        assert!(listed.is_sorted_by(|one, other| one.degree() >= other.degree()), "{listed:?}");
        if found.count().to_u64().is_some_and(|count| count <= MOST_TREES) {
            let parses = forests.iter().flat_map(|(split, forest)| {
                forest.trees().map(|tree| self.reference.parse(split, &tree, self.algebra))
            });
            let parses = parses.filter(|parse| self.reaches_threshold(parse));
            let mut wanted: Vec<_> = parses.map(|parse| parse.shown).collect();
            wanted.sort();
            shown.sort();
            assert_eq!(shown, wanted, "the trees");
        }
    }

    fn check_rejection(&self, rejection: &Rejection, search: &Search) {
        let is_refusal =
            matches!(rejection.reason(), Reason::UnmetContext | Reason::BelowMinDegree(_));
        assert_eq!(is_refusal, !search.splits.is_empty(), "{rejection}");
        if is_refusal {
            return;
        }
        let uncut = search.prefixes.iter().filter(|prefix| !prefix.is_cut);
        let furthest = uncut.map(|prefix| prefix.end).max().unwrap();
        let place = self.splits.after_plain_skips(furthest);
        let mut wanted = BTreeSet::new();
        for Prefix { end, is_cut, gap_ends, expected } in &search.prefixes {
            let gets_there = |is_tight| match is_tight {
                true => *end == place || *end == furthest && !is_cut,
                false => gap_ends.contains(&place),
            };
            wanted.extend(expected.iter().filter(|it| gets_there(it.1)).map(|it| it.0.as_str()));
        }
        let mut found: Vec<_> = rejection.expected().map(|token| token.name()).collect();
        found.sort_unstable();
        assert_eq!(rejection.span().start, place, "the place of {rejection}");
        assert_eq!(found, Vec::from_iter(wanted), "the expected tokens");
        assert_eq!(rejection.reason() == Reason::UnexpectedEnd, place == self.typed.len());
    }
}

/// Statements for as long as the text stays a sentence with few splits.
fn long_text(rng: &mut Rng, reference: &Reference) -> String {
    let (grammar, mut text) = (reference.grammar, String::new());
    let most_splits = if rng.bool() { 1 } else { 6 };
    for _ in 0..14 {
        let longer = text.clone() + &grammar.text(rng);
        let splits = Splits { lexicon: &grammar.lexicon, text: &longer, typo_degree: None };
        let search = reference.search(splits, Degree(0));
        if search.is_some_and(|search| (1..=most_splits).contains(&search.splits.len())) {
            text = longer;
        }
    }
    text
}

fn check_grammar(grammar: &DynamicGrammar, rng: &mut Rng, tally: &mut Tally) {
    let (reference, parser) = (Reference::new(grammar), parser(&grammar.to_string()));
    // With no derivation of degree 1 it does not load.
    let strict = Grammar::from_text(&grammar.without_mistakes().to_string());
    let strict = strict.ok().map(|strict| strict.parser().unwrap());
    let mut texts: Vec<_> = (0..16).map(|_| grammar.text(rng)).collect();
    if grammar.is_list && rng.usize(..3) == 0 {
        let long = long_text(rng, &reference);
        texts.extend([DynamicGrammar::edited(rng, &long), long]);
    }
    texts.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    texts.dedup();
    for text in &texts {
        let mut capital = |it: char| grammar.ignores_case && it.is_ascii() && rng.bool();
        let typed = text.chars().map(|it| if capital(it) { it.to_ascii_uppercase() } else { it });
        let typed = &typed.collect::<String>();
        let typo_degree = (rng.usize(..5) == 0).then_some(Degree(5));
        let splits = Splits { lexicon: &grammar.lexicon, text, typo_degree };
        let algebra = [Algebra::Min, Algebra::Product, Algebra::Sum][rng.usize(..5) / 2];
        let threshold = Degree(if rng.usize(..4) == 0 { rng.u8(1..=10) } else { 0 });
        let case = Case { reference: &reference, splits, typed, algebra, threshold };
        let context =
            || format!("on {typed:?} under {algebra:?} from {threshold}, {typo_degree:?}");
        with_context(context, || {
            let best = match reference.search(splits, threshold) {
                Some(search) => case.check(&parser, &search, tally),
                None => case.configure(&parser).parse_best(typed).ok().map(|it| Shown::of(&it)),
            };
            let perfect = strict.as_ref().and_then(|strict| strict.parse(typed).ok());
            tally.note("of degree 1", perfect.is_some());
            if let Some(perfect) = perfect {
                assert_eq!(best, Some(Shown::of(&perfect.best())), "mistakes change the best tree");
            }
        });
    }
}

#[test]
fn overlapping_tokens_agree_with_trying_every_split() {
    let seeds = (0..100 * effort()).map(Rng::with_seed);
    let mut cases: Vec<_> = seeds.map(|mut rng| (DynamicGrammar::random(&mut rng), rng)).collect();
    cases.sort_by_cached_key(|(grammar, _)| grammar.to_string().len());
    let mut tally = Tally::default();
    for (grammar, mut rng) in cases {
        let context = || format!("with the grammar\n{grammar}");
        with_context(context, || check_grammar(&grammar, &mut rng, &mut tally));
    }
    assert!(tally.0.values().all(|&cases| cases >= 2), "{tally:?}");
}
