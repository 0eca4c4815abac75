//! Reach and loops, against their definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use flalr_gen::{analysis::Analysis, pack};

use super::{
    random,
    textbook::{Textbook, fixed_point},
};

#[test]
fn reach_is_the_highest_threshold_at_which_a_rule_is_used() {
    for seed in 0..300 {
        let cfg = random::cfg(&mut Rng::with_seed(seed));
        let book = Textbook::new(&cfg);
        let usable =
            [1.0, 0.9, 0.7, 0.5, 0.2].map(|threshold| (threshold, book.usable_at(threshold)));
        for (rule, &reach) in Analysis::new(&cfg).reach.iter().enumerate() {
            let highest = usable.iter().find(|(_, rules)| rules.contains(&rule));
            assert_eq!(reach, highest.map_or(0.0, |it| it.0), "seed {seed}, rule {rule}");
        }
    }
}

#[test]
fn a_rule_may_loop_on_a_cycle_or_when_empty_beside_hidden_left_recursion() {
    let mut kinds_seen = BTreeSet::new();
    for seed in 0..300 {
        let cfg = random::cfg(&mut Rng::with_seed(seed));
        let book = Textbook::new(&cfg);
        let is_nullable = |symbols: &[u32]| symbols.iter().all(|it| book.nullable.contains(it));
        // A derives B with nothing but nullables before it: are there any, and is the rest nullable?
        let corners = fixed_point(|known: &BTreeSet<(u32, u32, bool, bool)>| {
            let mut found = Vec::new();
            for (lhs, rhs) in book.usable_rules() {
                for at in (0..rhs.len()).filter(|&at| is_nullable(&rhs[..at])) {
                    let (is_hidden, is_alone) = (at > 0, is_nullable(&rhs[at + 1..]));
                    found.push((lhs, rhs[at], is_hidden, is_alone));
                    let deeper = known.iter().filter(|it| it.0 == rhs[at]);
                    found.extend(deeper.map(|it| (lhs, it.1, is_hidden || it.2, is_alone && it.3)));
                }
            }
            found
        });
        let has_hidden = corners.iter().any(|it| it.0 == it.1 && it.2);
        for rule in pack::grammar(&cfg, &Analysis::new(&cfg)).rules.iter() {
            let is_cyclic = corners.iter().any(|it| (it.0, it.1) == (rule.lhs, rule.lhs) && it.3);
            let hides = has_hidden && rule.rhs.len == 0;
            assert_eq!(rule.may_loop, is_cyclic || hides, "seed {seed}");
            kinds_seen.insert((is_cyclic, hides));
        }
    }
    assert_eq!(kinds_seen.len(), 4);
}
