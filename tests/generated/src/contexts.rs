//! Contexts choose among rules with the same sides, and so among their actions.

mod signs {
    flalr_macros::grammar! {
        %token Digit = r"[0-9]";

        Line: String -> parts:Part+ => { parts.join(" ") };
        Part: &'static str
            -> Number               => { "number" }
             | Pair                 => { "pair" }
             | "-" / Number _ Digit => { "minus" }
             | "-" / _ Number       => { "negative" }
             | "-" / Pair _ [0.5]   => { "dash" };
        Number -> Digit;
        Pair -> Digit Digit [0.9];
    }
}

fn reading(text: &str) -> (f64, String) {
    let graded = signs::parse_value(text).unwrap();
    (graded.degree, graded.value)
}

#[test]
fn the_action_is_that_of_the_best_satisfied_rule() {
    assert_eq!(reading("1-2"), (1.0, "number minus number".into()));
    assert_eq!(reading("-2"), (1.0, "negative number".into()));
    assert_eq!(reading("12-"), (0.5, "pair dash".into()));
    assert_eq!(signs::parse("1-").unwrap_err().unmet_context().unwrap().symbol(), "Part");
}

#[test]
fn values_come_from_the_admissible_trees_alone() {
    let forest = signs::parse("12-34").unwrap();
    let mut values: Vec<_> = signs::values_of(&forest).map(|it| it.unwrap().value).collect();
    values.sort();
    let wanted = [
        "number number minus number number",
        "number number minus pair",
        "pair dash pair",
        "pair negative number number",
    ];
    assert_eq!(values, wanted);
}
