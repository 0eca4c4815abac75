//! Grammars with their contexts expanded.

use flalr_gen::Grammar;
use flalr_runtime::Parser;
use flalr_tests::{
    agreement::{Case, Shown},
    assert_close,
    oracle::{
        Algebra, Degree,
        random::{self, Shape},
    },
    parser,
    property::with_context,
};
use flalr_toolkit::expand_contexts;

use super::{
    AGREEMENT,
    random::{Verdicts, WITH_HELPERS, for_context_grammars},
};

/// The text of the expansion of `grammar`.
fn expanded(grammar: &str, max_rules: usize) -> Result<String, flalr_gen::Error> {
    let plain =
        expand_contexts(&Grammar::from_text(&format!("%limit rules {max_rules}; {grammar}"))?)?;
    assert!(plain.cfg().rules.iter().all(|rule| rule.context.is_none()));
    Ok(plain.to_flalr())
}

/// Returns whether the input has an admissible tree.
fn check(case: Case, verdicts: Option<Verdicts>, plain: &Parser) -> bool {
    let text = case.text();
    let forest = case.configure(plain).parse(&text);
    let Some(verdicts) = verdicts else {
        return forest.map(|_| panic!("accepted")).unwrap_or(false);
    };
    let best = verdicts.admitted().map(|tree| tree.degree(case.algebra).ln()).reduce(f64::max);
    let Ok(forest) = forest else { return best.is_some_and(|_| panic!("rejected")) };
    if !verdicts.is_complete {
        assert!(best.is_none_or(|best| forest.log_degree() >= best - 1e-8));
        return true;
    }
    assert_close(forest.log_degree(), best.expect("it is accepted"));
    let mut found: Vec<_> = forest.trees().map(|tree| Shown::of(&tree)).collect();
    for tree in verdicts.admitted().map(|tree| case.show(tree)) {
        let at = found.iter().position(|found| *found == tree);
        found.swap_remove(at.unwrap_or_else(|| panic!("missing: {tree:?}")));
    }
    assert_eq!(found, [], "not admissible");
    true
}

#[test]
fn random_grammars_keep_their_admissible_trees() {
    let (mut accepted, mut emptied) = (0, 0);
    for shape in [Shape::PLAIN, WITH_HELPERS] {
        for_context_grammars(shape, 60, |grammar, rng| {
            let plain = match expanded(&grammar.to_string(), 150) {
                Ok(text) => Some(parser(&text)),
                Err(error) if error.message().contains("exceeds the limit") => return,
                Err(error) if error.message().contains("no sentence") => None,
                Err(error) => panic!("{error}"),
            };
            emptied += usize::from(plain.is_none());
            for words in &random::inputs(rng, &grammar.plain, 6, 5) {
                let (algebra, threshold) = (Algebra::Product, Degree(0));
                let case = Case { grammar: &grammar.plain, words, algebra, threshold };
                let verdicts = Verdicts::new(grammar, case);
                with_context(
                    || format!("on {words:?}"),
                    || match &plain {
                        Some(plain) => accepted += usize::from(check(case, verdicts, plain)),
                        None => assert!(verdicts.is_none_or(|it| it.admitted().count() == 0)),
                    },
                );
            }
        });
    }
    assert!(accepted >= 50 && emptied >= 5, "{accepted} accepted, {emptied} emptied");
}

#[test]
fn agreement_becomes_the_multiplied_grammar() {
    insta::assert_snapshot!(expanded(AGREEMENT, 100).unwrap());
}

#[test]
fn every_start_symbol_is_kept() {
    let grammar = r#"%start S, X; S -> "a" X; X -> "x" / "a" _ | "x" [0.5];"#;
    let plain = parser(&expanded(grammar, 100).unwrap());
    assert_eq!(plain.parse("ax").unwrap().degree(), 1.0);
    assert_eq!(plain.start("X").unwrap().parse("x").unwrap().degree(), 0.5);
}

#[test]
fn what_cannot_be_expanded_is_refused() {
    let message = |grammar: &str, most| expanded(grammar, most).unwrap_err().message().to_owned();
    assert_eq!(message(AGREEMENT, 10), "the expansion of contexts exceeds the limit of 10 rules");
    assert_eq!(
        message(r#"%left "+"; E -> E "+" E | "n" | "m" / "+" _;"#, 100),
        "the expansion of contexts cannot honour precedence"
    );
    // Each of forty contexts may hold or not, whatever the others do.
    let layer = |n| format!(r#"L{n} -> L{0} | M{n}; M{n} -> L{0}; X -> "x" / M{n} _;"#, n + 1);
    let layers: String = (0..40).map(layer).collect();
    assert!(
        message(&format!(r#"S -> L0 X; {layers} L40 -> "a";"#), 1000).contains("limit of 1000")
    );
}
