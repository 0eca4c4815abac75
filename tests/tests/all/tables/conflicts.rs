//! Explained conflicts.

use std::collections::BTreeSet;

use fastrand::Rng;
use flalr_gen::{
    Grammar, Method,
    automaton::Automaton,
    ir::{StateId, TokenId},
};
use flalr_report::{Conflicts, Limits, model::Cause};
use flalr_tests::oracle::random::{self, Shape};

use super::{METHODS, NOT_LALR, NOT_SLR, english, grammar, parser, tables, yacc};

fn explained(grammar: &Grammar) -> Conflicts {
    tables(grammar).conflicts(Limits::default())
}

#[test]
fn each_kind_of_conflict_is_explained() {
    let dangling = "S -> \"if\" \"e\" S\n  | \"if\" \"e\" S \"else\" S [0.9]\n  | \"x\";";
    let needs_two = r#"S -> A "x" "y" | B "x" "z"; A -> "a"; B -> "a";"#;
    let lalr = |text| explained(&grammar(text, Method::Lalr));
    insta::assert_snapshot!("dangling_else", lalr(dangling));
    insta::assert_snapshot!("needs_two_tokens", lalr(needs_two));
    insta::assert_snapshot!("merging", lalr(NOT_LALR));
    insta::assert_snapshot!("cycle", lalr(r#"S -> S [0.5] | "a";"#));
    insta::assert_snapshot!("follow_sets", explained(&grammar(NOT_SLR, Method::Slr)));
    insta::assert_snapshot!("duplicates", explained(&yacc("%% s: 'a' | 'a';").unwrap()));
}

#[test]
fn both_english_conflicts_are_ambiguities() {
    let conflicts = explained(&english(Method::Lalr)).explained;
    let summary =
        conflicts.iter().map(|it| (it.kind(), it.example.as_ref().unwrap().sentence.join(" ")));
    assert_eq!(
        summary.collect::<Vec<_>>(),
        [
            ("shift/reduce", "pron prep pron prep pron v".into()),
            ("reduce/reduce", "pron v pron prep pron".into())
        ]
    );
}

#[test]
fn the_search_stops_at_its_limits() {
    // Palindromes are unambiguous, and no search can tell.
    let tables = tables(&grammar(r#"S -> "a" S "a" | "b" S "b" | ;"#, Method::Lalr));
    let mut limits = Limits::default();
    limits.conflicts = 1;
    for steps in [0, 2_000] {
        limits.conflict_steps = steps;
        let conflicts = tables.conflicts(limits);
        assert!(conflicts.explained[0].example.is_none());
        assert!(conflicts.to_string().contains("1 of the 2 conflicts are not explained"));
        assert_eq!(conflicts.explained.len() + conflicts.unexplained, 2);
    }
}

#[test]
fn an_exponentially_long_input_is_not_spelled_out() {
    let doubling: String = (0..70).map(|it| format!("A{it} -> A{0} A{0};", it + 1)).collect();
    let text = format!(r#"S -> A0 E; E -> E E | "e"; {doubling} A70 -> "a";"#);
    let report = explained(&grammar(&text, Method::Lalr)).to_string();
    assert!(report.contains("too long to show\n  on the stack:   A0 E E • \"e\""), "{report}");
}

/// Whether a state of `finer` with the core of `state` has more than one action on `token`.
fn has_conflict(finer: &Automaton, coarse: &Automaton, state: usize, token: TokenId) -> bool {
    let core = |automaton: &Automaton, id: StateId| {
        Vec::from_iter(automaton.states[id].kernel.iter().map(|it| it.prefix))
    };
    let mut alike =
        finer.states.ids().filter(|&id| core(finer, id) == core(coarse, StateId(state as u32)));
    alike.any(|id| {
        finer.cell(id, token).reductions.len() + usize::from(finer.cell(id, token).shifts) > 1
    })
}

#[test]
fn causes_agree_with_the_stronger_methods_and_examples_with_the_parser() {
    let shape = Shape { has_graded_tokens: false, ..Shape::PLAIN };
    let random = (0..90).map(|seed| random::grammar(&mut Rng::with_seed(seed), shape).to_string());
    let mut limits = Limits::default();
    (limits.conflicts, limits.conflict_steps) = (6, 600);
    let (mut causes, mut examples) = (BTreeSet::new(), 0);
    for (text, method) in
        random.zip(METHODS.into_iter().cycle()).chain([(NOT_LALR.into(), Method::Slr)])
    {
        let [own, lalr, canonical] =
            [method, Method::Lalr, Method::Lr1].map(|it| tables(&grammar(&text, it)));
        let parser = parser(&grammar(&text, method));
        for conflict in own.conflicts(limits).explained {
            let context = format!("{text}\n{conflict}");
            for name in &conflict.tokens {
                let token =
                    own.names.tokens.ids().find(|&it| own.names.tokens[it] == *name).unwrap();
                let stays = |finer| has_conflict(finer, &own.automaton, conflict.state, token);
                let cause = match (stays(&canonical.automaton), stays(&lalr.automaton)) {
                    (true, _) => Cause::Grammar,
                    (false, true) => Cause::Merging,
                    (false, false) => Cause::FollowSets,
                };
                assert_eq!(conflict.cause, cause, "{context}");
                causes.insert(format!("{cause:?}"));
            }
            let input = conflict.input.as_ref().unwrap();
            let viable = parser
                .parse(&input.join(" "))
                .map_or_else(|it| it.tokens_parsed(), |_| input.len());
            assert_eq!(viable, input.len(), "{context}");
            let derived = conflict
                .choices
                .iter()
                .filter(|it| !it.derivation.is_empty() && it.own_input.is_none());
            assert_eq!(derived.count() > 1, conflict.cause == Cause::Grammar, "{context}");
            if let Some(example) = &conflict.example {
                let sentence = example.sentence.join(" ");
                assert_ne!(parser.parse(&sentence).unwrap().count().to_u64(), Some(1), "{context}");
                assert_ne!(example.trees[0].abridged, example.trees[1].abridged, "{context}");
                examples += 1;
            }
        }
    }
    assert!(causes.len() == 3 && examples > 100, "{causes:?}, {examples} examples");
}

#[test]
fn examples_are_ambiguous_under_precedence_too() {
    let mut limits = Limits::default();
    (limits.conflicts, limits.conflict_steps) = (6, 600);
    let mut examples = 0;
    for seed in 0..80 {
        let text = super::random::yacc(&mut Rng::with_seed(seed));
        let Ok(grammar) = yacc(&text) else { continue };
        let conflicts = tables(&grammar).conflicts(limits);
        // The parser takes a token that names the end for an ordinary one, so its table differs.
        let comparable = conflicts.explained.iter().filter(|_| grammar.cfg().end_alias.is_none());
        let parser = parser(&grammar);
        for (conflict, example) in comparable.filter_map(|it| Some((it, it.example.as_ref()?))) {
            let sentence = example.sentence.join(" ");
            let count = parser.parse(&sentence).map(|forest| forest.count().to_u64());
            assert!(count.is_ok_and(|count| count != Some(1)), "{text}\n{conflict}");
            examples += 1;
        }
    }
    assert!(examples > 100, "{examples} examples");
}
