//! The words of the refined grammar.
//!
//! An *open* tag is a token. It lists its words, and has patterns for the words that the treebank
//! lacks, learnt from those that it has only once or twice. A rare word also borrows tags from its
//! shape. A *closed* tag takes no new words, so it can be a nonterminal and be split by its parent.

use flalr_gen::ir::{Place, Spelling, SpellingKind};

use super::{
    counts::Map,
    shapes::{Shape, Shapes},
};
use crate::BracketTree;

/// Words with no more uses than this stand in for the unknown ones.
const RARE_USES: f64 = 2.0;
/// Words with more uses than this borrow no tags.
const SETTLED_USES: f64 = 20.0;
/// A tag is closed if less than this share of its uses are rare words.
const CLOSED_SHARE: f64 = 0.02;
/// The uses that an ending needs for a pattern. Fewer patterns make the grammar quicker to load.
const SUFFIX_USES: f64 = 100.0;
/// How many uses the tags of a word's shape count for beside its own.
const SHAPE_WEIGHT: f64 = 0.5;
/// How many uses the tags of a wider shape count for beside those of a narrower.
const WIDER_WEIGHT: f64 = 5.0;
/// A borrowed tag with a smaller share is left out.
const LEAST_SHARE: f64 = 0.01;
/// How much less a pattern weighs for each step of [`Shape::generality`].
const GENERALITY_STEP: f64 = 0.1;

/// Counts or shares, by tag.
type ByTag<'a> = Map<&'a str, f64>;

#[derive(Default)]
pub struct Lexicon<'a> {
    words: Map<&'a str, ByTag<'a>>,
    tags: ByTag<'a>,
    /// The uses of rare words in each shape. A shape comes after those that it narrows.
    shapes: Map<Shape, Evidence<'a>>,
}

struct Evidence<'a> {
    wider: Option<usize>,
    tags: ByTag<'a>,
}

fn total(tags: &ByTag<'_>) -> f64 {
    tags.values().sum()
}

/// The share of each tag in `counts`, with `weight` more uses spread as in `prior`.
fn smoothed<'a>(counts: &ByTag<'a>, prior: &ByTag<'a>, weight: f64) -> ByTag<'a> {
    let mut shares: ByTag = prior.iter().map(|(&tag, share)| (tag, share * weight)).collect();
    counts.iter().for_each(|(tag, count)| *shares.entry(tag).or_default() += count);
    let total = total(&shares);
    shares.values_mut().for_each(|share| *share /= total);
    shares
}

impl<'a> Lexicon<'a> {
    pub fn new(trees: &'a [BracketTree]) -> Self {
        let mut lexicon = Self::default();
        for tree in trees {
            for (index, node) in tree.nodes.iter().enumerate().skip(1) {
                let Some(word) = tree.tagged_word(index) else { continue };
                *lexicon.words.entry(word).or_default().entry(&node.text).or_default() += 1.0;
                *lexicon.tags.entry(&node.text).or_default() += 1.0;
            }
        }
        let rarest = lexicon.words.values().map(total).fold(f64::INFINITY, f64::min);
        for (word, tags) in &lexicon.words {
            if total(tags) > rarest.max(RARE_USES) {
                continue;
            }
            let mut wider = None;
            for shape in Shapes::of(word) {
                let entry = lexicon.shapes.entry(shape);
                let index = entry.index();
                let evidence = entry.or_insert(Evidence { wider, tags: ByTag::default() });
                tags.iter()
                    .for_each(|(tag, count)| *evidence.tags.entry(tag).or_default() += count);
                wider = Some(index);
            }
        }
        lexicon
    }

    /// Whether `tag` is common and yet its words are hardly ever rare.
    pub fn is_closed(&self, tag: &str) -> bool {
        let rare = self.shapes.first().and_then(|(_, any)| any.tags.get(tag)).unwrap_or(&0.0);
        rare + 1.0 < CLOSED_SHARE * self.tags[tag]
    }

    /// The spellings of each open tag, each with about the chance that the tag is that word.
    pub fn spellings(&self) -> Map<&'a str, Vec<Spelling>> {
        let mut spellings = Map::<_, Vec<_>>::default();
        let mut add = |text: &str, kind, shares: &ByTag<'a>, uses: f64, seen: &ByTag<'a>| {
            for (&tag, &share) in shares {
                if !self.is_closed(tag) && (share >= LEAST_SHARE || seen.contains_key(tag)) {
                    let degree = rounded(share * uses / self.tags[tag]);
                    let spelling =
                        Spelling { degree, ..Spelling::new(text, kind, Place::default()) };
                    spellings.entry(tag).or_default().push(spelling);
                }
            }
        };

        let (patterns, none) = (Shapes::new(self.words.keys().copied()), ByTag::default());
        let mut guesses: Vec<ByTag> = Vec::new();
        for evidence in self.shapes.values() {
            let prior = evidence.wider.map_or(&none, |wider| &guesses[wider]);
            guesses.push(smoothed(&evidence.tags, prior, WIDER_WEIGHT));
        }
        for (&word, tags) in &self.words {
            let uses = total(tags);
            let shape = Shapes::of(word).iter().rev().find_map(|shape| self.trusted(shape));
            let guess =
                shape.filter(|_| uses <= SETTLED_USES).map_or(&none, |shape| &guesses[shape]);
            add(word, SpellingKind::Exact, &smoothed(tags, guess, SHAPE_WEIGHT), uses, tags);
        }
        for (index, (shape, evidence)) in self.shapes.iter().enumerate() {
            if self.trusted(shape).is_some() {
                // A token takes its best pattern, so a narrower one must outweigh a wider.
                let uses = GENERALITY_STEP.powi(shape.generality());
                let seen = if *shape == Shape::Any { &evidence.tags } else { &none };
                add(&patterns.pattern(shape), SpellingKind::Pattern, &guesses[index], uses, seen);
            }
        }
        spellings
    }

    /// The index of `shape`, if there is enough evidence for it.
    fn trusted(&self, shape: &Shape) -> Option<usize> {
        let (index, _, evidence) = self.shapes.get_full(shape)?;
        let is_suffix = matches!(shape, Shape::Suffix { .. });
        (!is_suffix || total(&evidence.tags) >= SUFFIX_USES).then_some(index)
    }
}

/// To three digits, which keeps the file small and loses nothing that the counts could tell.
fn rounded(degree: f64) -> f64 {
    format!("{:.2e}", degree.min(1.0)).parse().unwrap_or(degree)
}
