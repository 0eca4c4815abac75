//! The packed tables of each method are those of the textbook.

use std::collections::BTreeSet;

use fastrand::Rng;
use flalr_gen::{Method, analysis::Analysis, automaton::Automaton, ir::Cfg, pack};
use flalr_runtime::tables::END;
use flalr_tests::oracle;

use super::{
    METHODS, grammar, parser, random,
    textbook::{Row, Textbook, merge_by_core},
};

/// Walks both tables in step from their entries.
fn assert_same_table(cfg: &Cfg, method: Method, rows: &[Row], seed: u64) {
    let context = format!("{method}, seed {seed}");
    let analysis = Analysis::new(cfg);
    let table = pack::automaton(cfg, &Automaton::new(cfg, &analysis, method, 100_000).unwrap());
    assert_eq!(table.states.len() as usize, rows.len(), "{context}");
    let tokens = 0..cfg.tokens.len() as u32;
    let mut counterparts = vec![None; rows.len()];
    let mut unvisited: Vec<_> = table.entries.iter().enumerate().collect();
    while let Some((row, state)) = unvisited.pop() {
        if let Some(known) = counterparts[row].replace(state) {
            assert_eq!(known, state, "{context}");
            continue;
        }
        let (row, packed) = (&rows[row], table.states.get(state));
        for token in tokens.clone() {
            let shifts =
                if token == END { row.accepts } else { row.transitions.contains_key(&token) };
            assert_eq!(table.shift(state, token).is_some(), shifts, "{context}");
        }
        for (&symbol, &target) in &row.transitions {
            let next = match tokens.contains(&symbol) {
                true => table.shift(state, symbol).unwrap(),
                false => table.goto(state, symbol),
            };
            unvisited.push((target, next));
        }
        let mut reductions = BTreeSet::new();
        for reduction in table.reductions.run(packed.reductions) {
            let on = tokens.clone().filter(|&token| table.contains(reduction.lookahead, token));
            reductions.extend(on.map(|token| (reduction.rule, token)));
        }
        assert_eq!(reductions, row.reductions, "{context}");

        let kernel = row.core.iter().filter(|&&(_, dot)| dot > 0);
        let reaches: Option<Vec<_>> = kernel
            .map(|&(rule, _)| analysis.reach.get(flalr_gen::ir::RuleId(rule as u32)))
            .collect();
        if let Some(best) = reaches.and_then(|it| it.into_iter().copied().reduce(f64::max)) {
            assert_eq!(packed.degree, best, "{context}");
        }
    }
    assert_eq!(BTreeSet::from_iter(counterparts).len(), rows.len(), "{context}");
}

#[test]
fn lalr_is_canonical_merged_by_core_and_slr_is_the_cores_with_follow_sets() {
    for seed in 0..250 {
        let cfg = random::cfg(&mut Rng::with_seed(seed));
        let book = Textbook::new(&cfg);
        let canonical = book.canonical();
        let merged = merge_by_core(&canonical);
        assert_same_table(&cfg, Method::Lr1, &canonical, seed);
        assert_same_table(&cfg, Method::Lalr, &merged, seed);
        assert_same_table(&cfg, Method::Slr, &book.with_follow_sets(merged), seed);
    }
}

#[test]
fn without_precedence_every_method_gives_the_same_parses() {
    let mut accepted = 0;
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let model = oracle::random::grammar(rng, oracle::random::Shape::PLAIN);
        let parsers = METHODS.map(|method| parser(&grammar(&model.to_string(), method)));
        for input in oracle::random::inputs(rng, &model, 6, 6).iter().map(|words| words.join(" ")) {
            let [slr, lalr, canonical] =
                parsers.each_ref().map(|parser| match parser.parse(&input) {
                    Ok(forest) => {
                        Ok((forest.count().to_string(), forest.degree(), forest.best().to_string()))
                    }
                    Err(rejection) => Err(rejection.to_string()),
                });
            assert_eq!([&slr, &canonical], [&lalr; 2], "{model}\n{input}");
            accepted += usize::from(lalr.is_ok());
        }
    }
    assert!(accepted > 100);
}
