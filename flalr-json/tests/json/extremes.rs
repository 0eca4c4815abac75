//! Long and absurd input ends with a result or a named limit.

use flalr_json::{Error, Limit, Limits, Mender, mend};

use crate::value;

/// Work that grew with the square of this would not end.
const LONG: usize = 20_000;

#[test]
fn brackets_of_any_depth_are_closed() {
    let mended = mend(&"[".repeat(LONG)).unwrap();
    assert!(mended.json == "[".repeat(LONG) + &"]".repeat(LONG));
    assert_eq!(mended.mistakes.len(), 1);
}

#[test]
fn a_long_string_may_have_any_number_of_quotations() {
    let note = r#"say "yes" or "no", "#.repeat(LONG / 20);
    let mended = mend(&format!(r#"{{"note": "{note}.", "n": 1}}"#)).unwrap();
    assert!(value(&mended.json) == serde_json::json!({ "note": note + ".", "n": 1 }));
}

#[test]
fn a_run_of_one_piece_ends() {
    for piece in ["\"", "'", "{", "]", "{\"a\":", "\\", "/*"] {
        for start in ["", "["] {
            let text = start.to_string() + &piece.repeat(LONG / 10);
            if let Ok(mended) = mend(&text) {
                assert_eq!(mend(&mended.json).unwrap().degree, 1.0, "{start}{piece}");
            }
        }
    }
}

#[test]
fn a_limit_is_named() {
    let mut limits = Limits::default();
    limits.forest_bytes = 10_000;
    let result = Mender::new().limits(limits).mend(&"[1 2 ".repeat(1000));
    assert_eq!(result, Err(Error::Limit(Limit::ForestBytes(10_000))));
}

/// The limit leaves room for the tree, but not for all rules to be on throughout.
#[test]
fn a_mistake_that_shows_only_at_the_end_needs_no_exact_parse() {
    let items = r#"{"id": 1, "tags": ["a", "b"]}, "#.repeat(LONG / 30);
    let mut limits = Limits::default();
    limits.forest_bytes = 1 << 20;
    let mender = Mender::new().limits(limits);
    for (end, wanted) in [(r#"{"a": "cu"#, r#"{"a": "cu"}]}"#), ("7}", "7]}")] {
        let mended = mender.mend(&format!("Here:\n{{\"all\": [{items}{end}")).unwrap();
        assert!(mended.json == format!("{{\"all\": [{items}{wanted}") && !mended.optimal, "{end}");
    }
}
