//! Which of the equally right splits comes first.

use flalr_report::model::Picture;
use flalr_tests::parser;

fn best(rules: &str, text: &str) -> String {
    let parser = parser(&format!("%lexer dynamic; {rules}"));
    let (forest, tree) = (parser.parse(text).unwrap(), parser.parse_best(text).unwrap());
    assert_eq!(forest.best(), tree);
    assert_eq!(forest.trees().next().unwrap(), tree);
    tree.to_string()
}

#[test]
fn later_ends_come_before_fewer_nodes_and_after_preference() {
    let rules = r#"S -> "a" "bc" PREFER | A B; A -> "ab"; B -> "c";"#;
    assert_eq!(best(&rules.replace("PREFER", ""), "abc"), "(S (A ab) (B c))");
    assert_eq!(best(&rules.replace("PREFER", "%prefer 1"), "abc"), "(S a bc)");
}

#[test]
fn any_end_beats_none() {
    assert_eq!(best(r#"S -> "a" | "a" ~" ";"#, "a "), r#"(S a " ")"#);
}

#[test]
fn a_skip_is_neither_a_token_nor_a_node() {
    let rules = r#"%skip "-" [0.5] | "--" [0.25]; S -> "a" "b" | "a" ~"--b" [0.25];"#;
    assert_eq!(best(rules, "a--b"), "(S a b)");
}

#[test]
fn a_cut_token_ties_with_one_that_is_not() {
    for (first, second) in [(r#""a""#, "One"), ("One", r#""a""#)] {
        let rules = format!(
            r#"%keywords Name; %token Name = r"[a-z]+"; %token One = r"[a]";
               S -> X ~"b"; X -> P | Q; P -> {first}; Q -> {second};"#
        );
        assert!(best(&rules, "ab").starts_with("(S (X (P "), "{rules}");
    }
}

#[test]
fn a_graded_skip_parts_no_neighbours() {
    let rules = r#"%skip " " | "um" [0.8]; S -> A B; A -> "a" / _ "b"; B -> "b" / A _;"#;
    assert_eq!(best(rules, "um a um b um"), "(S (A a) (B b))");
    let rules = r#"%lexer dynamic; %skip " " | "um" [0.8]; S -> ("a" | "c") B; B -> "b" / "c" _;"#;
    assert_eq!(parser(rules).parse("a um b").unwrap_err().span(), 5..6);
}

/// Each step has a tie between two lists that differ only at their starts, or only at their ends.
#[test]
fn ties_at_every_step_of_a_long_text_are_settled() {
    let lists = [
        (r#"S -> S "a" | A "a" | B "a"; A -> A "a" | "x" "y"; B -> B "a" | "xy";"#, "xy", ""),
        (r#"S -> "a" S | "a" A | "a" B; A -> "a" A | "x" "y"; B -> "a" B | "xy";"#, "", "xy"),
    ];
    for (rules, head, tail) in lists {
        let tree = best(rules, &format!("{head}{}{tail}", "a".repeat(5_000)));
        assert_eq!(tree.matches("(B xy)").count(), 1);
    }
}

#[test]
fn a_picture_of_the_forest_names_its_skips() {
    let rules = r#"%lexer dynamic; %skip "-" [0.5]; S -> "a" "b" "-"? | "a-b";"#;
    let mut picture = Picture::new(&[], 1_000);
    picture.add_forest(&parser(rules).parse("a-b-").unwrap()).unwrap();
    for drawing in [picture.dot().to_string(), picture.svg().to_string()] {
        assert!(drawing.contains("%skip") && !drawing.contains("end&gt;"), "{drawing}");
    }
}
