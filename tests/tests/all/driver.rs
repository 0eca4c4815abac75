//! The driver against the oracle, on random grammars.

use flalr_tests::{
    agreement::Case,
    oracle::{
        Algebra, Degree, Form, Grammar, Rule, Symbol, Token,
        random::{self, Rng, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

const ALGEBRAS: [Algebra; 2] = [Algebra::Min, Algebra::Product];

/// How many cases of each kind were met, so that a test cannot pass by meeting only easy ones.
#[derive(Debug, Default)]
struct Tally {
    rejected: usize,
    unambiguous: usize,
    ambiguous: usize,
    infinite: usize,
}

fn check_short_inputs(shape: Shape, grammars: u64, threshold: impl Fn(&mut Rng) -> Degree) {
    let mut tally = Tally::default();
    for_grammars(shape, grammars, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for words in &random::inputs(rng, grammar, 6, 6) {
            for algebra in ALGEBRAS {
                let case = Case { grammar, words, algebra, threshold: threshold(rng) };
                match case.check(&parser).map(|parses| parses.count()) {
                    None => tally.rejected += 1,
                    Some(None) => tally.infinite += 1,
                    Some(Some(count)) if count == 1u8.into() => tally.unambiguous += 1,
                    Some(Some(_)) => tally.ambiguous += 1,
                }
            }
        }
    });
    let kinds = [tally.rejected, tally.unambiguous, tally.ambiguous, tally.infinite];
    assert!(kinds.iter().all(|&cases| cases >= 30), "{tally:?}");
}

#[test]
fn plain_grammars_agree_with_the_oracle() {
    check_short_inputs(Shape::PLAIN, 200, |_| Degree(0));
}

#[test]
fn long_rules_agree_with_the_oracle() {
    let shape = Shape { nonterminals: 3, alternatives: 3, symbols: 5, ..Shape::PLAIN };
    check_short_inputs(shape, 150, |_| Degree(0));
}

#[test]
fn thresholds_agree_with_the_oracle() {
    check_short_inputs(Shape::PLAIN, 200, |rng| Degree(rng.u8(1..=10)));
}

#[test]
fn groups_and_repeats_agree_with_the_oracle() {
    let shape = Shape { nonterminals: 2, alternatives: 2, has_groups: true, ..Shape::PLAIN };
    check_short_inputs(shape, 120, |rng| Degree(if rng.bool() { 0 } else { rng.u8(1..=10) }));
}

#[test]
fn preferences_agree_with_the_oracle() {
    let threshold = |rng: &mut Rng| Degree(if rng.bool() { 0 } else { rng.u8(1..=10) });
    let plain = Shape { has_preferences: true, ..Shape::PLAIN };
    check_short_inputs(plain, 200, threshold);
    let grouped = Shape { nonterminals: 2, alternatives: 2, has_groups: true, ..plain };
    check_short_inputs(grouped, 120, threshold);
}

/// A grammar for sentences of `inner` that each end in `;`, some of them in nested brackets.
///
/// The stack is single after each `;`, so the driver changes gear wherever `inner` has a conflict.
pub fn statements(inner: &Grammar, is_left_recursive: bool) -> Grammar {
    const OUTER: usize = 2;
    let (list, statement) = (Symbol::Nonterminal(0), Symbol::Nonterminal(1));
    let [end, open, close] = [0, 1, 2].map(|at| Symbol::Token(inner.tokens.len() + at));
    let moved = |&symbol: &Symbol| match symbol {
        Symbol::Nonterminal(nonterminal) => Symbol::Nonterminal(nonterminal + OUTER),
        token => token,
    };

    let mut grammar = Grammar { is_words: inner.is_words, ..Grammar::default() };
    grammar.tokens.extend(inner.tokens.iter().cloned().chain([";", "<", ">"].map(Token::literal)));
    let longer = if is_left_recursive { vec![list, statement] } else { vec![statement, list] };
    let statements = [vec![Symbol::Nonterminal(OUTER), end], vec![open, list, close]];
    for (name, sides) in [("List", [longer, vec![]]), ("Statement", statements)] {
        grammar.add(Form::Named(name.into()), sides.map(|rhs| (rhs, Degree::ONE)).into());
    }
    grammar.nonterminals.extend(inner.nonterminals.iter().cloned());
    grammar.rules.extend(inner.rules.iter().map(|rule| Rule {
        lhs: rule.lhs + OUTER,
        rhs: rule.rhs.iter().map(moved).collect(),
        ..*rule
    }));
    grammar
}

pub fn long_input(rng: &mut Rng, inner: &Grammar) -> Vec<&'static str> {
    let (mut words, mut depth) = (Vec::new(), 0);
    for _ in 0..30 {
        match rng.usize(..8) {
            0 => (words, depth) = ([words, vec!["<"]].concat(), depth + 1),
            1 if depth > 0 => (words, depth) = ([words, vec![">"]].concat(), depth - 1),
            _ => {
                let sentence = random::phrase(rng, inner, Symbol::Nonterminal(0), 4);
                words.extend(sentence.into_iter().flat_map(|words| [words, vec![";"]].concat()));
            }
        }
    }
    words.extend(std::iter::repeat_n(">", depth));
    words
}

#[test]
fn inputs_that_change_gear_many_times_agree_with_the_oracle() {
    let mut restless_inputs = 0;
    for_grammars(Shape { nonterminals: 3, ..Shape::PLAIN }, 50, |inner, rng| {
        let grammar = &statements(inner, rng.bool());
        let context = || format!("inside\n{grammar}");
        with_context(context, || {
            let parser = parser(&grammar.to_string());
            let words = &long_input(rng, inner);
            let case =
                Case { grammar, words, algebra: ALGEBRAS[rng.usize(..2)], threshold: Degree(0) };
            assert!(case.check(&parser).is_some());
            let gear_changes = parser.parse(&case.text()).unwrap().gear_changes();
            restless_inputs += usize::from(gear_changes >= 10);

            let mut words = words.clone();
            random::edit(rng, grammar, &mut words);
            Case { words: &words, threshold: Degree(rng.u8(0..=3)), ..case }.check(&parser);
        });
    });
    assert!(restless_inputs >= 15, "only {restless_inputs} inputs changed gear ten times");
}
