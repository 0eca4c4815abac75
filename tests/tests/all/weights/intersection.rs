//! A grammar and a fuzzy finite automaton together.

use flalr_runtime::Algebra;
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        self, Degree,
        random::{self, Rng, Shape},
    },
    property::{for_grammars, with_context},
};
use flalr_toolkit::FuzzyAutomaton;

use super::{ALGEBRAS, BRACKETS, degree, grammar, reloaded};

const STATES: u32 = 3;

struct Machine {
    starts: Vec<f64>,
    accepts: Vec<f64>,
    transitions: Vec<(u32, &'static str, u32, f64)>,
}

impl Machine {
    fn random(rng: &mut Rng, words: &[&'static str]) -> Self {
        let mut degree = || [0.0, 0.0, 0.3, 0.6, 1.0][rng.usize(..5)];
        let [starts, accepts] = [(); 2].map(|()| (0..STATES).map(|_| degree()).collect());
        let pairs =
            (0..STATES * STATES).flat_map(|pair| words.iter().map(move |&word| (pair, word)));
        let transitions = pairs.map(|(pair, word)| (pair / STATES, word, pair % STATES, degree()));
        Self { starts, accepts, transitions: transitions.collect() }
    }

    fn automaton(&self) -> FuzzyAutomaton {
        let ends = (0..STATES).fold(FuzzyAutomaton::new(), |automaton, state| {
            let index = state as usize;
            automaton.start(state, self.starts[index]).accept(state, self.accepts[index])
        });
        let add =
            |all: FuzzyAutomaton, &(from, word, to, degree)| all.transition(from, word, to, degree);
        self.transitions.iter().fold(ends, add)
    }

    fn degree(&self, words: &[&str], join: fn(f64, f64) -> f64) -> f64 {
        let mut degrees = self.starts.clone();
        for word in words {
            let mut next = vec![0.0; degrees.len()];
            for &(from, _, to, degree) in self.transitions.iter().filter(|step| step.1 == *word) {
                next[to as usize] = join(degrees[from as usize], degree).max(next[to as usize]);
            }
            degrees = next;
        }
        degrees.iter().zip(&self.accepts).map(|(&a, &b)| join(a, b)).fold(0.0, f64::max)
    }
}

#[test]
fn degrees_agree_with_the_oracle_and_the_automaton() {
    let (mut kept, mut lost) = (0, 0);
    let shape =
        Shape { nonterminals: 3, alternatives: 3, has_graded_tokens: false, ..Shape::PLAIN };
    for_grammars(shape, 50, |random, rng| {
        let (algebra, ours) = ALGEBRAS[rng.usize(..2)];
        let (name, join): (_, fn(f64, f64) -> f64) =
            if ours == Algebra::Min { ("min", f64::min) } else { ("product", |a, b| a * b) };
        let original = grammar(&format!("%algebra {name}; {random}"));
        let is_known = |name: &&str| original.cfg().tokens.iter().any(|token| token.name == *name);
        let words: Vec<_> = random.tokens.iter().map(|token| token.name).filter(is_known).collect();
        let machine = Machine::random(rng, &words);
        let both = machine.automaton().intersect(&original).ok();
        let parser = both.map(|both| reloaded(&both).parser().unwrap());
        for words in &random::inputs(rng, random, 6, 4) {
            let case = Case { grammar: random, words, algebra, threshold: Degree(0) };
            let value = |parses: oracle::Parses| parses.best(algebra).degree(algebra).ln().exp();
            let alone = case.parses().map_or(0.0, value);
            let wanted = join(alone, machine.degree(words, join));
            let found = parser.as_ref().map_or(0.0, |parser| degree(parser, &case.text()));
            with_context(|| format!("on {words:?} under {name}"), || assert_close(found, wanted));
            kept += usize::from(wanted > 0.0);
            lost += usize::from(alone > 0.0 && wanted == 0.0);
        }
    });
    assert!(kept >= 30 && lost >= 10, "{kept} kept, {lost} lost");
}

/// Square brackets only, of which more than one level deep is doubtful.
fn shallow() -> FuzzyAutomaton {
    let ends = FuzzyAutomaton::new().start(0, 1.0).accept(0, 1.0);
    let first = ends.transition(0, "[", 1, 1.0).transition(1, "]", 0, 1.0);
    first.transition(1, "[", 2, 0.5).transition(2, "]", 1, 1.0)
}

#[test]
fn trees_are_those_of_the_grammar() {
    let original = grammar(BRACKETS);
    let both = reloaded(&shallow().intersect(&original).unwrap()).parser().unwrap();
    let tree = both.parse_best("[[]][]").unwrap();
    let wanted = original.parser().unwrap().parse_best("[[]][]").unwrap();
    assert_eq!((tree.to_string(), tree.degree()), (wanted.to_string(), 0.5));
    assert_eq!(["", "()", "[[[]]]"].map(|input| degree(&both, input)), [1.0, 0.0, 0.0]);
}

#[test]
fn a_sum_is_over_trees_and_paths() {
    let ends = FuzzyAutomaton::new().start(0, 1.0).accept(0, 1.0);
    let upper =
        ends.transition(0, "a", 0, 0.5).transition(0, "a", 1, 0.25).transition(1, "a", 0, 1.0);
    let both = upper.intersect(&grammar(r#"%algebra sum; S -> S S [0.5] | "a";"#)).unwrap();
    // Two trees of 0.25 each, and three paths of 0.125 each.
    assert_eq!(degree(&both.parser().unwrap(), "a a a"), 0.1875);
}

#[test]
fn faults_are_named() {
    let with_precedence = r#"%left "["; S -> S "[" S | "]";"#;
    for (automaton, rules, reason) in [
        (FuzzyAutomaton::new(), BRACKETS, "no sentence"),
        (shallow().transition(0, "{", 0, 1.0), BRACKETS, "no token `{`"),
        (shallow().accept(1, f64::NAN), BRACKETS, "outside 0 to 1"),
        (shallow(), &format!("%limit rules 5; {BRACKETS}"), "limit of 5 rules"),
        (shallow(), with_precedence, "precedence"),
    ] {
        let error = automaton.intersect(&grammar(rules)).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
}
