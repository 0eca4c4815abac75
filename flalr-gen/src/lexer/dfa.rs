//! All the spellings as one deterministic automaton over bytes.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{
    Candidate,
    literals::{ROOT, Trie},
    patterns::determinise,
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Place, Spelling},
    pattern::Pattern,
};

/// The state from which nothing matches.
pub const DEAD: usize = 0;
/// The first state. No step leads back to it.
pub const START: usize = 1;

/// A DFA whose steps are indexed by state and then by class of bytes.
#[derive(Clone)]
pub struct Steps {
    pub classes: [u8; 256],
    pub class_count: usize,
    pub targets: Vec<u32>,
}

impl Steps {
    /// The next state for each class.
    pub fn row(&self, state: usize) -> &[u32] {
        &self.targets[state * self.class_count..][..self.class_count]
    }

    pub fn next(&self, state: usize, byte: u8) -> usize {
        self.row(state)[usize::from(self.classes[usize::from(byte)])] as usize
    }
}

pub struct Dfa {
    pub steps: Steps,
    /// For each state, the candidates that match the text read so far.
    pub matches: Vec<Vec<u32>>,
}

impl Dfa {
    pub fn new(
        candidates: &[Candidate<'_>],
        ignores_case: bool,
        max_states: usize,
    ) -> Result<Self, Diagnostic> {
        Self::reading(candidates, ignores_case, max_states, |it| Pattern::new(it, ignores_case))
    }

    /// The same with the patterns that `read` makes of the spellings.
    pub fn reading(
        candidates: &[Candidate<'_>],
        ignores_case: bool,
        max_states: usize,
        read: impl Fn(&Spelling) -> Result<Pattern, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let too_large = |place| super::too_large(place, max_states);
        let mut literals = Trie::new(ignores_case);
        // Tokens may share a pattern, as the tags of unknown words do. It is compiled once.
        let mut owners = IndexMap::<_, Vec<u32>, FxBuildHasher>::default();
        for (index, candidate) in (0..).zip(candidates) {
            match candidate.is_pattern() {
                true => owners
                    .entry((&candidate.spelling.text, candidate.spelling.kind))
                    .or_default()
                    .push(index),
                false => literals.insert(&candidate.spelling.text, index),
            }
            if literals.nodes.len() - 1 > max_states {
                return Err(too_large(Place::default()));
            }
        }
        let distinct = || owners.values().map(|owners| candidates[owners[0] as usize].spelling);
        let patterns = distinct().map(read);
        let patterns: Vec<Pattern> = patterns.collect::<Result<_, _>>()?;
        let mut dfa = determinise(&patterns, max_states).ok_or_else(|| {
            // With several patterns to blame, the place is unknown; with one, it is worth finding.
            let is_too_large = |one| determinise(std::slice::from_ref(one), max_states).is_none();
            let culprit = distinct().zip(&patterns).find(|(_, one)| is_too_large(one));
            too_large(culprit.map_or(Place::default(), |(pattern, _)| pattern.place))
        })?;
        for matches in &mut dfa.matches {
            *matches = matches.iter().flat_map(|&each| &owners[each as usize]).copied().collect();
        }
        dfa.beside(&literals, max_states).ok_or_else(|| too_large(Place::default()))
    }

    /// The automaton that runs this one and `other` side by side.
    pub fn union(&self, other: &Self, max_states: usize) -> Option<Self> {
        let mut class_pairs = IndexSet::with_hasher(FxBuildHasher);
        let classes = std::array::from_fn(|byte| {
            let pair = [self, other].map(|dfa| usize::from(dfa.steps.classes[byte]));
            class_pairs.insert_full(pair).0 as u8
        });
        let (mut targets, mut matches) = (Vec::new(), Vec::new());
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        pairs.extend([(DEAD, DEAD), (START, START)]);
        while let Some(&(ours, theirs)) = pairs.get_index(matches.len()) {
            matches.push([&self.matches[ours][..], &other.matches[theirs]].concat());
            let (ours, theirs) = (self.steps.row(ours), other.steps.row(theirs));
            for &[our_class, their_class] in &class_pairs {
                let target = (ours[our_class] as usize, theirs[their_class] as usize);
                targets.push(pairs.insert_full(target).0 as u32);
            }
            if pairs.len() - START - 1 > max_states {
                return None;
            }
        }
        Some(Self { steps: Steps { classes, class_count: class_pairs.len(), targets }, matches })
    }

    /// The automaton that runs this one and `literals` side by side.
    fn beside(&self, literals: &Trie, max_states: usize) -> Option<Self> {
        let (classes, own_classes) = self.classes_beside(literals);
        let class_count = own_classes.len();
        let mut targets = vec![DEAD as u32; class_count];
        let mut matches = vec![Vec::new()];
        // Each state is one of this automaton, and a node while some literal may still match.
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        pairs.extend([(DEAD, None), (START, Some(ROOT))]);
        // The numbers of the pairs with no node, to which most steps lead.
        let mut alone = vec![None; self.len()];
        let mut children = vec![None; class_count];
        while let Some(&(state, node)) = pairs.get_index(matches.len()) {
            let mut found = self.matches[state].clone();
            if let Some(node) = node.map(|node| &literals.nodes[node]) {
                for &(byte, child) in &node.children {
                    children[usize::from(classes[usize::from(byte)])] = Some(child);
                }
                found.extend(node.matches.iter().filter(|_| state != START));
            }
            found.sort_unstable();
            matches.push(found);
            let (row, alone) = (self.steps.row(state), &mut alone[..]);
            for (child, &class) in children.iter_mut().zip(&own_classes) {
                let target = row[class] as usize;
                targets.push(match (child.take(), alone[target]) {
                    (None, Some(number)) => number,
                    (None, None) => {
                        *alone[target].insert(pairs.insert_full((target, None)).0 as u32)
                    }
                    (child, _) => pairs.insert_full((target, child)).0 as u32,
                });
            }
            if pairs.len() - START - 1 > max_states {
                return None;
            }
        }
        Some(Self { steps: Steps { classes, class_count, targets }, matches })
    }

    /// Classes in which each byte of a literal stands alone, and the present class of each.
    fn classes_beside(&self, literals: &Trie) -> ([u8; 256], Vec<usize>) {
        let mut literal_bytes = [None; 256];
        for &(byte, _) in literals.nodes.iter().flat_map(|node| &node.children) {
            literal_bytes[usize::from(byte)] = Some(byte);
        }
        let mut keys = IndexSet::with_hasher(FxBuildHasher);
        let key = |byte: usize| (usize::from(self.steps.classes[byte]), literal_bytes[byte]);
        let classes = std::array::from_fn(|byte| keys.insert_full(key(byte)).0 as u8);
        (classes, keys.into_iter().map(|(class, _)| class).collect())
    }

    pub fn len(&self) -> usize {
        self.matches.len()
    }

    /// The state after all of `word`.
    pub fn run(&self, word: &str) -> usize {
        word.bytes().fold(START, |state, byte| self.steps.next(state, byte))
    }
}
