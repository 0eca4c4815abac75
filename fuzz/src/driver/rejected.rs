//! What must hold of a rejection, its fragments and its repair.

use flalr_runtime::Rejection;

use super::{Case, is_close};

pub(super) fn check(case: &Case, rejection: &Rejection) {
    let best = case.parser.parse_best(case.input).expect_err("only parse_best accepts");
    if best.limit().is_none() {
        assert_eq!(best.to_string(), rejection.to_string(), "{case}");
    }
    assert!(case.input.get(rejection.span()).is_some(), "{case}");
    check_fragments(case, rejection);
    check_repair(case, rejection);
}

fn check_fragments(case: &Case, rejection: &Rejection) {
    let (fragments, mut end) = (rejection.fragments(), 0);
    for fragment in &fragments {
        assert!(
            fragment.token_range().start == end && !fragment.token_range().is_empty(),
            "a gap {case}"
        );
        assert_eq!(case.input.get(fragment.span()), Some(fragment.text()), "{case}");
        assert!((0.0..=1.0).contains(&fragment.degree()), "{fragment} {case}");
        end = fragment.token_range().end;
    }
    let is_cut = fragments.cut_at().is_some();
    assert!(is_cut || end >= rejection.tokens_parsed(), "the fragments stop short {case}");
    let (with, alone) = (fragments.partial_degree(), rejection.partial_degree());
    assert!(!fragments.is_exact() || is_close(with.ln(), alone.ln()), "{with}, {alone} {case}");
}

fn check_repair(case: &Case, rejection: &Rejection) {
    let Ok(repair) = rejection.repair() else { return };
    let edits = repair.edits();
    assert!(!edits.is_empty(), "nothing is repaired {case}");
    assert!(edits.is_sorted_by(|a, b| a.span().end <= b.span().start), "{repair:?} {case}");
    for edit in edits {
        assert_eq!(case.input.get(edit.span()), Some(edit.old_text()), "{edit} {case}");
    }
    let tree = repair.tree();
    let product = edits.iter().map(|edit| edit.degree().ln()).sum::<f64>() + tree.log_degree();
    assert!(is_close(product, repair.log_degree()), "{repair:?} {case}");

    // A placeholder may have no spelling, or one that is another token as well.
    if !edits.iter().any(|edit| edit.is_placeholder()) {
        match case.parser.parse_best(repair.text()) {
            Ok(again) => {
                assert!(is_close(again.log_degree(), tree.log_degree()), "{repair:?} {case}")
            }
            Err(again) => assert!(again.limit().is_some(), "{repair:?} is rejected {case}"),
        }
    }
}
