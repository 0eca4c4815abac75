//! Under precedence too, rules of degree below 1 do not change the trees of degree 1.

use std::collections::BTreeSet;

use fastrand::Rng;
use flalr_gen::Method;
use flalr_runtime::{Parser, value::Needs};
use flalr_tests::property::{effort, with_context};

use super::{METHODS, counts, grammar, parser, tables};

const UNCLOSED: &str =
    r#"%left "+"; %left "("; E -> E "+" E | E "(" E ")" | "(" E ")" | "n" | "(" E [0.4];"#;

/// The degree and the trees of `text`, which every method must agree on.
fn parses(rules: &str, text: &str) -> (f64, Vec<String>) {
    let [slr, lalr, lr1] = METHODS.map(|method| {
        let parser = parser(&grammar(rules, method));
        let Ok(forest) = parser.parse(text) else { return (0.0, Vec::new()) };
        assert_eq!(parser.parse_best(text).unwrap().to_string(), forest.best().to_string());
        (
            forest.degree(),
            forest.trees().map(|tree| tree.to_string().replace("(E n)", "n")).collect(),
        )
    });
    assert_eq!((&slr, &lr1), (&lalr, &lalr), "{text}");
    lalr
}

#[test]
fn a_mistake_rule_does_not_remove_a_shift_that_correct_input_needs() {
    assert_eq!(parses(UNCLOSED, "(n + n)").0, 1.0);
    assert_eq!(parses(UNCLOSED, "(n + n").0, 0.4);
    let rules = r#"%left "+" "-"; %left "*";
        E -> E "-" E | E "*" E | "n" | E "*" [0.4] | "-" E %prec "*";"#;
    let (degree, trees) = parses(rules, "n * - n");
    assert_eq!((degree, &*trees[0]), (1.0, "(E n * (E - n))"));
}

#[test]
fn a_mistake_rule_does_not_remove_a_reduction_that_correct_input_needs() {
    for directive in [r#"%left "+"; %left ")";"#, r#"%nonassoc "+" ")";"#] {
        let rules = format!(r#"{directive} E -> E "+" E | "(" E ")" | "n" | E ")" [0.4];"#);
        assert_eq!(parses(&rules, "(n + n)").0, 1.0);
    }
}

#[test]
fn a_mistake_rule_gives_no_lookahead_with_which_another_rule_beats_a_shift() {
    let rules = r#"%left "a" "x"; S -> A "y" | "a" "x" | A "x" "x" [0.5]; A -> "a";"#;
    assert_eq!(parses(rules, "a x"), (1.0, vec!["(S a x)".into()]));
    assert_eq!(parses(rules, "a x x").0, 0.5);
}

#[test]
fn a_cycle_through_a_mistake_does_not_change_which_correct_tree_is_smaller() {
    for mistake in ["", "| H [0.5]", "| H Gap", "| H (Gap Gap)"] {
        let rules = format!(r#"S -> A | H; A -> "x"; Gap as _ -> [0.5]; H as _ -> "x" {mistake};"#);
        let forest = flalr_tests::parser(&rules).parse("x").unwrap();
        let trees = Vec::from_iter(forest.trees().take(3).map(|tree| format!("{tree:?}")));
        assert_eq!(trees[..2], ["1 (S x)", "1 (S (A x))"], "{rules}");
    }
}

#[test]
fn a_correct_phrase_stays_whole_inside_a_mistake() {
    let rules = format!(r#"{UNCLOSED} E -> "?" E "?" [0.5];"#);
    assert_eq!(parses(&rules, "? (n + n) ?").0, 0.5);
}

#[test]
fn precedence_groups_the_phrases_of_a_mistake_rule() {
    let rules = r#"%nonassoc "=<"; %left "+"; %left "x"; %right "**";
        E -> E "+" E | "n" | E "x" E [0.5] | E "**" E [0.5] | E "=<" E [0.5];"#;
    for (text, tree) in [
        ("n + n x n + n", "(E (E n + (E n x n)) + n)"),
        ("n x n x n", "(E (E n x n) x n)"),
        ("n ** n ** n x n", "(E (E n ** (E n ** n)) x n)"),
        ("n + n =< n + n", "(E (E n + n) =< (E n + n))"),
    ] {
        assert_eq!(parses(rules, text), (0.5, vec![tree.into()]));
    }
    assert_eq!(parses(rules, "n =< n =< n").0, 0.0);
    for method in METHODS {
        let all_correct = grammar(&rules.replace("[0.5]", ""), method);
        assert_eq!(counts(&grammar(rules, method)), counts(&all_correct));
    }
}

#[test]
fn precedence_groups_a_grammar_that_has_no_tree_of_degree_one() {
    let rules = r#"%left "+"; %left "*"; E -> E "+" E | E "*" E [0.5] | "n" [0.5];"#;
    let (_, trees) = parses(rules, "n + n * n + n");
    assert_eq!(trees, ["(E (E n + (E n * n)) + n)"]);
}

/// After `a n` and after `b n` the items are the same, but only after `a` are both of degree 1.
#[test]
fn a_state_is_copied_only_if_correct_input_needs_it_settled_in_two_ways() {
    let rules = r#"S -> "a" A "+" | "a" B | "b" A "+" [0.5] | "b" B; A -> "n"; B -> "n" "+" "n";"#;
    let states = |rules: &str| counts(&grammar(rules, Method::Lalr))[0];
    let settled = format!(r#"%left "n" "+"; {rules}"#);
    let degrees = ["a n +", "a n + n", "b n +", "b n + n"].map(|text| parses(&settled, text).0);
    assert_eq!(degrees, [1.0, 0.0, 0.5, 1.0]);
    assert_eq!(states(&settled), states(rules) + 1);
    assert_eq!(states(&format!(r#"%precedence "n" "+"; {rules}"#)), states(rules));
}

#[test]
fn expect_takes_the_count_of_the_table_or_that_of_plain_precedence() {
    let loads = |count| grammar(&format!("%expect {count}; {UNCLOSED}"), Method::Lalr).parser();
    assert_eq!(counts(&grammar(UNCLOSED, Method::Lalr))[1..], [3, 0]);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|count| loads(count).is_ok()),
        [false, true, false, true, false]
    );
}

const TOKENS: [&str; 6] = ["+", "*", "~", "(", ")", "n"];
const NONTERMINALS: [&str; 3] = ["E", "F", "O"];
/// `@` is any operator.
const SHAPES: [&str; 14] = [
    "E @ E", "E @ E", "E @ E", "@ E", "E @", "( E )", "E ( E )", "E @ F", "F @ E", "F", "E @ E O",
    "@ O E", "E E", "( F @",
];

struct Rule {
    lhs: &'static str,
    rhs: Vec<&'static str>,
    precedence: Option<&'static str>,
    is_mistake: bool,
}

struct OperatorGrammar {
    declarations: String,
    rules: Vec<Rule>,
}

impl OperatorGrammar {
    fn random(rng: &mut Rng) -> Self {
        let mut tokens = TOKENS;
        rng.shuffle(&mut tokens);
        let declared = &tokens[..rng.usize(3..=tokens.len())];
        let mut declarations = String::from("%start E;");
        for level in declared.chunks(rng.usize(1..=2)) {
            let directive =
                rng.choice(["left", "left", "right", "nonassoc", "precedence"]).unwrap();
            declarations += &format!("%{directive} \"{}\";", level.join("\" \""));
        }
        let rule = |lhs, rhs, is_mistake, rng: &mut Rng| {
            let precedence = rng.choice(declared).copied().filter(|_| rng.u8(..4) == 0);
            Rule { lhs, rhs, precedence, is_mistake }
        };
        let mut shapes = vec![("E", "n"), ("F", "n"), ("O", "@")];
        shapes.extend(rng.bool().then_some(("O", "")));
        for lhs in ["E", "E", "E", "E", "F"] {
            shapes.push((lhs, rng.choice(SHAPES).unwrap()));
        }
        let mut rules = Vec::new();
        for (lhs, shape) in shapes {
            let symbol = |it| if it == "@" { TOKENS[rng.usize(..3)] } else { it };
            rules.push(rule(lhs, shape.split_whitespace().map(symbol).collect(), false, rng));
        }
        // A mistake is a slip in another rule. It may empty the rule, or give it another left side.
        for _ in 0..rng.usize(1..=4) {
            let Rule { lhs, rhs, .. } = &rules[rng.usize(..rules.len())];
            let (mut lhs, mut rhs) = (*lhs, rhs.clone());
            let any = rng.choice([&TOKENS[..], &NONTERMINALS].concat()).unwrap();
            match (rng.u8(..5), rng.usize(..=rhs.len())) {
                (0, _) => lhs = rng.choice(NONTERMINALS).unwrap(),
                (1, at) if at < rhs.len() => rhs[at] = any,
                (2, at) => rhs.insert(at, any),
                (3, at) if at < rhs.len() => _ = rhs.remove(at),
                _ => _ = rhs.pop(),
            }
            rules.insert(rng.usize(..=rules.len()), rule(lhs, rhs, true, rng));
        }
        Self { declarations, rules }
    }

    fn text(&self, has_mistakes: bool) -> String {
        let mut text = self.declarations.clone();
        for rule in self.rules.iter().filter(|rule| has_mistakes || !rule.is_mistake) {
            let written = |it: &&str| match TOKENS.contains(it) {
                true => format!(" {it:?}"),
                false => format!(" {it}"),
            };
            text +=
                &format!("\n{} ->{}", rule.lhs, String::from_iter(rule.rhs.iter().map(written)));
            text.extend(rule.precedence.map(|token| format!(" %prec {token:?}")));
            text += if rule.is_mistake { " [0.5];" } else { ";" };
        }
        text
    }

    /// A phrase of `symbol` by the rules of degree 1, which precedence may still reject.
    fn phrase(&self, symbol: &'static str, depth: u32, rng: &mut Rng) -> Vec<&'static str> {
        let rules = self.rules.iter().filter(|rule| rule.lhs == symbol && !rule.is_mistake);
        let rules: Vec<_> = rules.take(if depth == 0 { 1 } else { usize::MAX }).collect();
        let Some(rule) = rng.choice(rules) else { return vec![symbol] };
        rule.rhs.iter().flat_map(|it| self.phrase(it, depth.saturating_sub(1), rng)).collect()
    }
}

/// The first trees of degree 1 in order, and the best one by each way to ask for it.
fn correct_trees(parser: &Parser, text: &str) -> (Vec<String>, [Option<String>; 2]) {
    let shown = |tree: flalr_runtime::Tree| (tree.degree() == 1.0).then(|| tree.to_string());
    let forest = parser.parse(text).ok();
    let trees = forest.iter().flat_map(|forest| forest.trees()).take(8).map_while(shown);
    let all = [1; 64];
    let for_values = parser.parse_for_actions(text, Needs { tokens: &all, rules: &all });
    (trees.collect(), [parser.parse_best(text), for_values].map(|tree| tree.ok().and_then(shown)))
}

#[test]
fn random_mistake_rules_leave_the_trees_of_degree_one_as_they_are() {
    let (mut accepted, mut rejected) = (0, 0);
    for mut rng in (0..40 * effort()).map(Rng::with_seed) {
        let rules = OperatorGrammar::random(&mut rng);
        let texts = (0..16).map(|_| rules.phrase("E", 3, &mut rng)).filter(|it| it.len() <= 9);
        let texts: BTreeSet<_> = texts.map(|tokens| tokens.join(" ")).collect();
        for method in METHODS {
            let [strict, lenient] = [false, true].map(|it| grammar(&rules.text(it), method));
            let (strict_parser, lenient_parser) = (parser(&strict), parser(&lenient));
            for text in &texts {
                let expected = correct_trees(&strict_parser, text);
                *if expected.0.is_empty() { &mut rejected } else { &mut accepted } += 1;
                with_context(
                    || format!("{}\nby {method} on {text}", rules.text(true)),
                    || assert_eq!(correct_trees(&lenient_parser, text), expected),
                );
            }
            if rng.u8(..8) == 0 {
                let (tables, mut limits) = (tables(&lenient), flalr_report::Limits::default());
                limits.conflict_steps = 200;
                let has_conflicts = tables.shift_reduce() + tables.reduce_reduce() > 0;
                assert_eq!(
                    tables.conflicts(limits).to_string().contains("in state"),
                    has_conflicts
                );
            }
        }
    }
    assert!(accepted > 400 && rejected > 40, "{accepted} accepted, {rejected} rejected");
}
