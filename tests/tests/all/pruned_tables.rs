//! With precedence, the parses are the runs of the table that it leaves. This holds the driver,
//! which shares work between runs, to a machine that tries every run on its own.

use std::collections::BTreeSet;

use fastrand::Rng;
use flalr_gen::Grammar;
use flalr_runtime::tables::{END, Tables};
use flalr_tests::property::with_context;

const OPERATORS: [&str; 3] = ["+", "*", "~"];

/// No rule is cyclic or hides left recursion, so every run ends.
fn random_grammar(rng: &mut Rng) -> String {
    let mut grammar = String::from(r#"%words; %token Any = "?"; %token Other = "?";"#);
    let mut tokens: Vec<_> = OPERATORS.map(|operator| format!("{operator:?}")).into();
    tokens.extend(["Any", "Other"].map(String::from));
    rng.shuffle(&mut tokens);
    let declared = &tokens[..rng.usize(1..=tokens.len())];
    for token in declared {
        grammar += &format!("%{} {token};", rng.choice(["left", "right", "nonassoc"]).unwrap());
    }
    let shapes = ["E @ E", "E @ E", "@ E", "E @", "E @ F", "F @ E", "E @ E O", "@ O E", "E E"];
    let shapes = rng.choose_multiple(shapes, 4);
    let mut rule = |shape: &str| {
        let precedence = rng.choice(declared).filter(|_| rng.u8(..4) == 0);
        shape.replace('@', rng.choice(&tokens).unwrap())
            + &precedence.map_or(String::new(), |token| format!(" %prec {token}"))
    };
    let rules: Vec<_> = shapes.into_iter().map(&mut rule).collect();
    let (inner, empty, optional) = (rule("E @ E"), rule(""), rule("@"));
    grammar
        + &format!(
            r#"E -> "n" | {}; F -> "n" | {inner}; O -> {empty} | {optional};"#,
            rules.join(" | ")
        )
}

#[derive(Default)]
struct Runs {
    trees: Vec<String>,
    /// The most words that a run shifted.
    furthest: usize,
}

impl Runs {
    /// `words` gives the tokens that each word may be. `next` is the one chosen for the next word.
    fn explore(
        &mut self,
        tables: &Tables,
        words: &[(&str, Vec<u32>)],
        stack: &[(u32, String)],
        at: usize,
        next: u32,
    ) {
        let (automaton, grammar) = (&tables.automaton, &tables.grammar);
        let (state, tree) = &stack[stack.len() - 1];
        match automaton.shift(*state, next) {
            Some(_) if next == END => self.trees.push(tree.clone()),
            Some(target) => {
                self.furthest = self.furthest.max(at + 1);
                let leaf = match words[at].0 {
                    "?" => format!("({} ?)", grammar.name(next)),
                    literal => literal.to_owned(),
                };
                let stack = [stack, &[(target, leaf)]].concat();
                words[at + 1]
                    .1
                    .iter()
                    .for_each(|&next| self.explore(tables, words, &stack, at + 1, next));
            }
            None => {}
        }
        for reduction in automaton.reductions.run(automaton.states.get(*state).reductions) {
            if automaton.contains(reduction.lookahead, next) {
                let rule = grammar.rules.get(reduction.rule);
                let (below, children) = stack.split_at(stack.len() - rule.rhs.len as usize);
                let children: String =
                    children.iter().map(|(_, tree)| format!(" {tree}")).collect();
                let phrase = format!("({}{children})", grammar.name(rule.lhs));
                let target = automaton.goto(below[below.len() - 1].0, rule.lhs);
                self.explore(tables, words, &[below, &[(target, phrase)]].concat(), at, next);
            }
        }
    }

    fn of(tables: &Tables, input: &[&str]) -> Self {
        let tokens = |word: &str| {
            let names = if word == "?" { vec!["Any", "Other"] } else { vec![word] };
            (0..tables.grammar.token_count)
                .filter(|&t| names.contains(&tables.grammar.name(t)))
                .collect()
        };
        let words: Vec<(_, Vec<u32>)> =
            input.iter().chain(&["<end>"]).map(|&w| (w, tokens(w))).collect();
        let (mut runs, bottom) =
            (Self::default(), [(tables.automaton.entries.get(0), String::new())]);
        words[0].1.iter().for_each(|&next| runs.explore(tables, &words, &bottom, 0, next));
        runs
    }
}

#[test]
fn the_driver_finds_exactly_the_runs_of_a_table_with_precedence() {
    let mut ambiguous = 0;
    for mut rng in (0..120).map(Rng::with_seed) {
        let grammar = random_grammar(&mut rng);
        let parser = Grammar::from_text(&grammar).and_then(|grammar| grammar.parser()).unwrap();
        for _ in 0..20 {
            let word = |index: usize| match index.is_multiple_of(2) ^ (rng.u8(..8) == 0) {
                true => "n",
                false => rng.choice(["+", "*", "~", "?"]).unwrap(),
            };
            let input: Vec<_> = (0..7).map(word).collect();
            let input = &input[..rng.usize(3..=7)];
            let (text, mut runs) = (input.join(" "), Runs::of(parser.tables(), input));
            with_context(
                || format!("{grammar}\non {text}"),
                || match parser.parse(&text) {
                    Ok(forest) => {
                        let mut trees: Vec<_> =
                            forest.trees().map(|tree| tree.to_string()).collect();
                        assert_eq!(forest.count(), trees.len() as u64);
                        ambiguous +=
                            usize::from(trees.len() > 1 && parser.tables().automaton.is_pruned);
                        trees.sort();
                        runs.trees.sort();
                        assert_eq!(trees, runs.trees);
                    }
                    Err(rejection) => {
                        assert_eq!(
                            (rejection.tokens_parsed(), 0),
                            (runs.furthest, runs.trees.len())
                        );
                        let prefix = &input[..runs.furthest];
                        let can_follow = |word: &&str| {
                            Runs::of(parser.tables(), &[prefix, &[*word]].concat()).furthest
                                > prefix.len()
                        };
                        let literals: BTreeSet<_> =
                            ["n", "+", "*", "~"].into_iter().filter(can_follow).collect();
                        let expected = rejection.expected().map(|token| token.name());
                        assert_eq!(
                            expected.filter(|name| name.len() == 1).collect::<BTreeSet<_>>(),
                            literals
                        );
                    }
                },
            );
        }
    }
    assert!(ambiguous > 100, "only {ambiguous} inputs kept a conflict");
}
