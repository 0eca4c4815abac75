//! `tables`.

use serde_json::json;

use crate::support::{Folder, flalr};

#[test]
fn the_summary_has_the_counts_of_each_method() {
    for (method, states, shift_reduce) in [("slr", 30, 1), ("lalr", 30, 1), ("lr1", 54, 3)] {
        let run = flalr("tables builtin:english --summary --format json --method", &[method]);
        assert_eq!(
            run.ends(0).object(),
            json!({ "method": method, "states": states, "shift_reduce": shift_reduce, "reduce_reduce": 1 })
        );
    }
}

#[test]
fn the_text_begins_with_the_summary_and_ends_with_the_comparison() {
    let text = |flag| flalr("tables builtin:english", flag).ends(0).stdout;
    let (whole, summary, comparison) = (text(&[]), text(&["--summary"]), text(&["--compare"]));
    assert_eq!(summary, "LALR(1): 30 states, 1 shift/reduce, 1 reduce/reduce\n");
    assert!(comparison.lines().last().unwrap().starts_with("canonical LR(1)       54"));
    assert!(whole.starts_with(&summary) && whole.ends_with(&comparison));
    assert!(whole.contains("\nSTATE 29 "), "{whole}");
}

#[test]
fn json_has_every_state() {
    let folder = Folder::with_grammar(r#"%left "+"; E -> E "+" E [0.5] | "n";"#);
    let mut report = folder.run("tables g.flalr --format json", &[]).ends(0).object();
    for method in report["comparison"].as_array_mut().unwrap() {
        assert!(method["bytes"].take().as_u64().unwrap() > 0);
    }
    insta::assert_snapshot!(format!("{report:#}"));
}

#[test]
fn canonical_lr_stops_at_the_limit_and_suggests_lalr() {
    let run = flalr("tables builtin:english --method lr1 --max-states 53", &[]);
    assert!(run.stderr.contains("--method lalr"), "{}", run.stderr);
    run.fails("limit of 53 states");
    flalr("tables builtin:english --method lr1 --max-states 54", &[]).ends(0);
}
