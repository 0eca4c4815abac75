use flalr_runtime::{Parser, Reason};
use flalr_tests::parser;

fn pets() -> Parser {
    parser(
        r#"%words; %ignore_case; %algebra product;
           %token n = "horse" | "house" [0.8] | "ox" | "café";
           %token v = "snores" | "hoses" [0.6];
           S -> "the" n v ".";"#,
    )
}

#[test]
fn the_degree_falls_with_each_slip() {
    let parser = pets().typo_degree(0.5);
    let rows = [
        ("horse", 1.0),
        ("house", 0.8),
        ("hrose", 0.5),
        ("HORS", 0.5),
        ("horsse", 0.5),
        ("harse", 0.5),
        ("housse", 0.4),
        ("ohrsey", 0.25),
        ("cafe", 0.5),
        ("ax", 0.5),
        ("x", 0.0),
        ("hxxxe", 0.0),
        ("hoses", 0.0),
    ];
    for (word, degree) in rows {
        let text = format!("the {word} snores.");
        assert_eq!(parser.parse(&text).map_or(0.0, |forest| forest.degree()), degree, "{word}");
    }
    assert_eq!(pets().parse("the hrose snores.").unwrap_err().reason(), Reason::UnknownToken);
}

#[test]
fn the_grammar_decides_which_word_was_meant() {
    let tree = pets().typo_degree(0.5).parse_best("Teh horses horses.").unwrap();
    let mistakes: Vec<_> = tree.mistakes().iter().map(|mistake| format!("{mistake:?}")).collect();
    let wanted = [
        r#"0..3 [0.5] a typo for "the""#,
        r#"4..10 [0.5] a typo for "horse""#,
        r#"11..17 [0.3] a typo for "hoses""#,
    ];
    assert_eq!(mistakes, wanted);
}

#[test]
fn typos_hold_in_repairs_orders_and_pushes() {
    let parser = pets().typo_degree(0.5);
    let repair = parser.repair("teh ox snres").unwrap();
    assert_eq!((repair.text(), repair.degree()), ("teh ox snres .", 0.125));
    assert_eq!(parser.permutations("ox teh snres.").unwrap().next().unwrap().degree(), 0.25);
    let mut input = parser.push_parser();
    ["teh", "hrose snres", "."].into_iter().try_for_each(|piece| input.push(piece)).unwrap();
    assert_eq!(input.parse().unwrap().degree(), 0.125);
}
