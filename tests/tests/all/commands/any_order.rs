//! `(A & B? & C)`

use flalr_gen::Grammar;
use flalr_tests::parser;

use super::{best, count};

#[test]
fn each_part_comes_at_most_once_and_each_order_has_one_parse() {
    let parser = parser(r#"S -> ("a" & "b"? & "c"? & "d"* & "e");"#);
    for len in 0..=6 {
        for number in 0..5usize.pow(len) {
            let letter = |place| b"abcde"[number / 5usize.pow(place) % 5] as char;
            let text: String = (0..len).map(letter).collect();
            let times = |letter| text.matches(letter).count();
            let is_one_run = text.trim_matches(|it| it != 'd').chars().all(|it| it == 'd');
            let is_sentence = times('a') == 1
                && times('e') == 1
                && times('b') < 2
                && times('c') < 2
                && is_one_run;
            assert_eq!(count(&parser, &text), u64::from(is_sentence), "{text}");
        }
    }
}

#[test]
fn parts_are_any_phrases_and_trees_do_not_show_the_group() {
    let parser =
        parser(r#"S -> Both<"x", ("a" | "b")?>; Both<A, B> as _ -> (A & B & "in" "r" [0.5]);"#);
    assert_eq!(best(&parser, "in r b x"), Some(("in|r|b|x".into(), 0.5)));
    assert_eq!(parser.parse_best("x in r").unwrap().root().children().len(), 3);
    assert_eq!(["x in r", "in x r", "a b x in r"].map(|text| count(&parser, text)), [1, 0, 0]);
}

#[test]
fn twelve_parts_need_no_list_of_orders_and_make_no_conflict() {
    let rules = |parts: usize| {
        let parts = Vec::from_iter((0..parts).map(|part| format!(r#""p{part}"?"#)));
        format!("%expect 0; S -> ({});", parts.join(" & "))
    };
    let parser = parser(&rules(12));
    assert_eq!(["", "p11 p3 p7 p0", "p3 p7 p3"].map(|text| count(&parser, text)), [1, 1, 0]);
    let error = Grammar::from_text(&rules(13)).unwrap_err();
    assert_eq!(error.message(), "more than 12 parts come in any order");
}

#[test]
fn a_misplaced_sign_is_explained() {
    for rules in [r#"S -> "a" & "b";"#, r#"S -> ("a" | "b" & "c");"#, r#"S -> ("a" & "b" | "c");"#]
    {
        let error = Grammar::from_text(rules).unwrap_err().to_string();
        assert!(error.contains("brackets of their own"), "{error}");
    }
    let error = Grammar::from_text(r#"S -> ("a" && "b");"#).unwrap_err();
    assert_eq!(error.message(), "this part is empty");
}
