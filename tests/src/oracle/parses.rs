//! The parses of an accepted input.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use num_bigint::BigUint;

use super::{Algebra, Chart, Degree, Grammar, Lattice, Phrase, Step, Tree};

/// The phrases that some parse uses, each with the ways to make it.
pub struct Parses<'g> {
    grammar: &'g Grammar,
    /// Children come before their parents, except on a cycle. The last is the whole input.
    phrases: Vec<(Phrase, Vec<Step>)>,
}

impl<'g> Parses<'g> {
    /// The parses made of rules and tokens that reach `threshold`, if there are any.
    pub fn new(grammar: &'g Grammar, input: &Lattice, threshold: Degree) -> Option<Self> {
        let chart = Chart::new(grammar, input, threshold);
        let mut parses = Self { grammar, phrases: Vec::new() };
        parses.visit(&chart, chart.sentence()?, &mut BTreeSet::new());
        Some(parses)
    }

    fn visit(&mut self, chart: &Chart, phrase: Phrase, seen: &mut BTreeSet<Phrase>) {
        if seen.insert(phrase) {
            let steps = chart.steps(phrase);
            for &child in steps.iter().flat_map(|step| &step.children) {
                self.visit(chart, child, seen);
            }
            self.phrases.push((phrase, steps));
        }
    }

    fn whole(&self) -> &Phrase {
        &self.phrases[self.phrases.len() - 1].0
    }

    /// The ways to make `phrase`, or none if no parse uses it.
    pub fn steps(&self, phrase: Phrase) -> &[Step] {
        self.phrases.iter().find(|(other, _)| *other == phrase).map_or(&[], |(_, steps)| steps)
    }

    /// How many there are, or `None` for infinitely many.
    pub fn count(&self) -> Option<BigUint> {
        let mut counts = BTreeMap::new();
        for (phrase, steps) in &self.phrases {
            // A child that has no count yet is also an ancestor.
            let ways = |step: &Step| -> Option<BigUint> {
                step.children.iter().map(|child| counts.get(child)).product()
            };
            let count: BigUint = steps.iter().map(ways).sum::<Option<_>>()?;
            counts.insert(*phrase, count);
        }
        counts.remove(self.whole())
    }

    /// The tree that comes first. Under `min` it is the first by product of those whose weakest
    /// part is as strong as can be.
    pub fn best(&self, algebra: Algebra) -> Rc<Tree> {
        let floors = match algebra {
            Algebra::Min => Degree::LEAST.0..=Degree::ONE.0,
            Algebra::Product => Degree::LEAST.0..=Degree::LEAST.0,
        };
        floors.rev().find_map(|floor| self.best_from(Degree(floor))).expect("there is a parse")
    }

    /// Improves each phrase's tree until none improves, with no rule or token under `floor`.
    fn best_from(&self, floor: Degree) -> Option<Rc<Tree>> {
        let mut best: BTreeMap<Phrase, Rc<Tree>> = BTreeMap::new();
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for (phrase, steps) in &self.phrases {
                for step in steps.iter().filter(|step| step.degree >= floor) {
                    let children = step.children.iter().map(|child| best.get(child).cloned());
                    let Some(children) = children.collect() else { continue };
                    let tree = Tree::new(self.grammar, *phrase, step, children);
                    if best.get(phrase).is_none_or(|known| tree.order(known).is_lt()) {
                        best.insert(*phrase, Rc::new(tree));
                        has_improved = true;
                    }
                }
            }
        }
        best.remove(self.whole())
    }

    /// All the trees if there are at most `most`, and otherwise that many of them, in no order.
    pub fn trees(&self, most: usize) -> Vec<Rc<Tree>> {
        let mut trees: BTreeMap<Phrase, Vec<Rc<Tree>>> =
            self.phrases.iter().map(|(phrase, _)| (*phrase, Vec::new())).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (phrase, steps) in &self.phrases {
                if trees[phrase].len() < most {
                    let made = steps.iter().flat_map(|step| {
                        let build = |children| Tree::new(self.grammar, *phrase, step, children);
                        choices(&step.children, &trees, most).into_iter().map(build)
                    });
                    let made: Vec<_> = made.take(most).map(Rc::new).collect();
                    has_grown |= made.len() > trees[phrase].len();
                    trees.insert(*phrase, made);
                }
            }
        }
        trees.remove(self.whole()).unwrap_or_default()
    }
}

/// Up to `most` ways to choose a tree for each of `phrases`.
fn choices(
    phrases: &[Phrase],
    trees: &BTreeMap<Phrase, Vec<Rc<Tree>>>,
    most: usize,
) -> Vec<Vec<Rc<Tree>>> {
    phrases.iter().fold(vec![Vec::new()], |chosen, phrase| {
        let longer = chosen.iter().flat_map(|chosen| {
            trees[phrase].iter().map(move |tree| chosen.iter().chain([tree]).cloned().collect())
        });
        longer.take(most).collect()
    })
}
